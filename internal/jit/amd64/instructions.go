package amd64

// load extends with zeros.
func (a *assembler) load(s size, dst reg, src operand) {
	switch {
	case s == byte1:
		a.encode(byte1, 0x0FB6, dst, src)
	case s == word2:
		a.encode(long4, 0x0FB7, dst, src)
	case s != quad8 || !src.is(dst):
		a.encode(s, 0x8B, dst, src)
	}
}

func (a *assembler) mov(dst, src reg)                   { a.load(quad8, dst, direct(src)) }
func (a *assembler) loadSigned32(dst reg, src operand)  { a.encode(quad8, 0x63, dst, src) }
func (a *assembler) lea(dst reg, src operand)           { a.encode(quad8, 0x8D, dst, src) }
func (a *assembler) store(s size, dst operand, src reg) { a.encode(s, sized(s, 0x88), src, dst) }

func (a *assembler) storeImm(s size, dst operand, n int32) {
	a.encode(s, sized(s, 0xC6), 0, dst)
	a.immediate(s, n)
}

// movImm leaves the flags alone.
func (a *assembler) movImm(dst reg, n int64) {
	switch {
	case n>>32 == 0:
		a.withRegister(0xB8, dst)
		a.imm32(int32(n))
	case fits32(n):
		a.storeImm(quad8, direct(dst), int32(n))
	default:
		a.bytes(0x48|byte(dst>>3), 0xB8|byte(dst&7))
		a.imm64(n)
	}
}

func (a *assembler) withRegister(op byte, r reg) {
	if r >= r8 {
		a.bytes(0x41)
	}
	a.bytes(op | byte(r&7))
}

func (a *assembler) push(r reg) { a.withRegister(0x50, r) }
func (a *assembler) pop(r reg)  { a.withRegister(0x58, r) }
func (a *assembler) ret()       { a.bytes(0xC3) }

// An aluOp is one of the eight operations that share their encodings.
type aluOp reg

const (
	add aluOp = 0
	or  aluOp = 1
	and aluOp = 4
	sub aluOp = 5
	xor aluOp = 6
	cmp aluOp = 7
)

func (a *assembler) alu(op aluOp, s size, dst reg, src operand) {
	a.encode(s, sized(s, opcode(op)<<3|2), dst, src)
}

// aluTo is alu with the operand on the left.
func (a *assembler) aluTo(op aluOp, s size, dst operand, src reg) {
	a.encode(s, sized(s, opcode(op)<<3), src, dst)
}

func (a *assembler) aluImm(op aluOp, s size, dst operand, n int32) {
	if s != byte1 && fits8(int64(n)) {
		a.encode(s, 0x83, reg(op), dst)
		a.bytes(byte(n))
		return
	}
	a.encode(s, sized(s, 0x80), reg(op), dst)
	a.immediate(s, n)
}

func (a *assembler) test(s size, x operand, y reg) { a.encode(s, sized(s, 0x84), y, x) }

func (a *assembler) testImm(s size, x operand, n int32) {
	a.encode(s, sized(s, 0xF6), 0, x)
	a.immediate(s, n)
}

// bitTest copies a bit of a register into the carry flag.
func (a *assembler) bitTest(bits, index reg) { a.encode(quad8, 0x0FA3, index, direct(bits)) }

// A shiftOp is the opcode extension of a shift.
type shiftOp reg

const (
	shl shiftOp = 4
	shr shiftOp = 5
	sar shiftOp = 7
)

func (a *assembler) shift(op shiftOp, dst reg, count uint8) {
	a.encode(quad8, 0xC1, reg(op), direct(dst))
	a.bytes(count)
}

func (a *assembler) shiftByCL(op shiftOp, dst reg) { a.encode(quad8, 0xD3, reg(op), direct(dst)) }

func (a *assembler) imul(dst reg, src operand) { a.encode(quad8, 0x0FAF, dst, src) }

func (a *assembler) imulImm(dst reg, src operand, n int32) {
	a.encode(quad8, 0x69, dst, src)
	a.imm32(n)
}

// mul and div are unsigned, on rdx:rax.
func (a *assembler) mul(src operand)         { a.encode(quad8, 0xF7, 4, src) }
func (a *assembler) div(s size, src operand) { a.encode(s, 0xF7, 6, src) }

// byteSwap reverses the four bytes of a 32-bit register below r8.
func (a *assembler) byteSwap(r reg) { a.bytes(0x0F, 0xC8|byte(r)) }

func (a *assembler) setIf(c cc, dst reg)               { a.encode(byte1, 0x0F90|opcode(c), 0, direct(dst)) }
func (a *assembler) moveIf(c cc, dst reg, src operand) { a.encode(quad8, 0x0F40|opcode(c), dst, src) }

// shortReach returns the displacement of a two-byte jump, if the label is bound and near.
func (a *assembler) shortReach(l label) (byte, bool) {
	distance := a.labels[l] - a.here() - 2
	return byte(distance), a.labels[l] >= 0 && fits8(int64(distance))
}

func (a *assembler) jump(l label) {
	if distance, ok := a.shortReach(l); ok {
		a.bytes(0xEB, distance)
	} else {
		a.longJump(l)
	}
}

// longJump always takes five bytes.
func (a *assembler) longJump(l label) {
	a.bytes(0xE9)
	a.displacement(l)
}

func (a *assembler) jumpIf(c cc, l label) {
	if distance, ok := a.shortReach(l); ok {
		a.bytes(0x70|byte(c), distance)
		return
	}
	a.bytes(0x0F, 0x80|byte(c))
	a.displacement(l)
}

func (a *assembler) jumpTo(target operand) { a.encode(long4, 0xFF, 4, target) }

func (a *assembler) callLabel(l label) {
	a.bytes(0xE8)
	a.displacement(l)
}

// A routine is the offset of one of the shared routines from the first of them.
type routine int32

func (a *assembler) toRoutine(r routine, opcode ...byte) {
	a.bytes(opcode...)
	a.outside = append(a.outside, a.here())
	a.imm32(int32(r))
}

func (a *assembler) callRoutine(r routine)         { a.toRoutine(r, 0xE8) }
func (a *assembler) jumpRoutine(r routine)         { a.toRoutine(r, 0xE9) }
func (a *assembler) jumpRoutineIf(c cc, r routine) { a.toRoutine(r, 0x0F, 0x80|byte(c)) }
func (a *assembler) leaRoutine(dst reg, r routine) { a.toRoutine(r, 0x48, 0x8D, byte(dst<<3|5)) }

var nops = [...]string{
	"", "\x90", "\x66\x90", "\x0F\x1F\x00", "\x0F\x1F\x40\x00", "\x0F\x1F\x44\x00\x00", "\x66\x0F\x1F\x44\x00\x00",
	"\x0F\x1F\x80\x00\x00\x00\x00", "\x0F\x1F\x84\x00\x00\x00\x00\x00",
}

func (a *assembler) nop(n int) {
	for ; n > 0; n -= len(nops) - 1 {
		a.code = append(a.code, nops[min(n, len(nops)-1)]...)
	}
}

func (a *assembler) align(n int) { a.nop(-len(a.code) & (n - 1)) }

// These take an XMM register and an XMM register or memory.
const (
	movsd   opcode = 0xF2000F10
	movups  opcode = 0x0F10
	movaps  opcode = 0x0F28
	sqrtsd  opcode = 0xF2000F51
	andps   opcode = 0x0F54
	xorps   opcode = 0x0F57
	addsd   opcode = 0xF2000F58
	mulsd   opcode = 0xF2000F59
	subsd   opcode = 0xF2000F5C
	divsd   opcode = 0xF2000F5E
	ucomisd opcode = 0x66000F2E

	// These store.
	movsdTo  opcode = 0xF2000F11
	movupsTo opcode = 0x0F11
)

func (a *assembler) sse(op opcode, x reg, other operand) { a.encode(long4, op, x, other) }

func (a *assembler) bitsToFloat(x, src reg)           { a.encode(quad8, 0x66000F6E, x, direct(src)) }
func (a *assembler) floatToBits(dst, x reg)           { a.encode(quad8, 0x66000F7E, x, direct(dst)) }
func (a *assembler) intToFloat(x reg, src operand)    { a.encode(quad8, 0xF2000F2A, x, src) }
func (a *assembler) truncateFloat(dst reg, x operand) { a.encode(quad8, 0xF2000F2C, dst, x) }

// A rounding is the immediate of ROUNDSD.
type rounding byte

const (
	roundDown rounding = 9
	roundUp   rounding = 10
)

func (a *assembler) round(mode rounding, x reg) {
	a.encode(long4, 0x660F3A0B, x, direct(x))
	a.bytes(byte(mode))
}
