#include "textflag.h"

// func enter(context *abi.Context, routines, target heap.Addr) (request abi.Request, first uint32, second int)
//
// The frame makes the assembler save BP, and Go's callers expect every other
// register to be lost. The stack check is where Go's scheduler gets in, and
// guarantees room for the few words that the routines push.
TEXT ·enter(SB), 0, $256-40
	MOVQ context+0(FP), R14
	MOVQ routines+8(FP), BX
	MOVQ target+16(FP), AX
	CALL BX
	MOVL AX, request+24(FP)
	MOVL CX, first+28(FP)
	MOVQ DX, second+32(FP)
	RET

// func cpuFeatures() uint32
TEXT ·cpuFeatures(SB), NOSPLIT, $0-4
	MOVL $1, AX
	XORL CX, CX
	CPUID
	MOVL CX, ret+0(FP)
	RET
