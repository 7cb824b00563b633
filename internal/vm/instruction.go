package vm

import (
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// An instr is the running form of one official instruction, at the same index.
// Registers are byte offsets from the frame's base, and a constant is carried in
// the instruction, so the interpreter needs nothing but pc and base.
type instr struct {
	op      opcode
	aux     uint8
	a, b, c uint16
	imm     uint64
}

var _ [heap.InstructionSize]byte = [unsafe.Sizeof(instr{})]byte{}

// An opcode is an operation of the running form. Each does only what its comment
// says, and leaves any other operands to State.step.
type opcode uint8

// R[x] is a register. "slot" is the node where the field was last found. "RK" is a
// register if aux is zero, and otherwise a constant that far from the instruction.
// Arithmetic skips its MMBIN. A test goes c instructions on if its outcome is aux,
// and otherwise skips its JMP.
const (
	opStep opcode = iota // always State.step
	opTrap               // stands in for an instruction that the tier wants to see

	opMove       // R[a] = R[b]
	opLoad       // R[a] = the value with tag aux and payload imm
	opLFalseSkip // R[a] = false, and skip an instruction
	opLoadNil    // R[a] up to R[b], exclusive, = nil
	opGetUpval   // R[a] = upvalue b
	opSetUpval   // upvalue b = R[a]

	opGetTabUp // R[a] = upvalue b [string imm], in slot c
	opGetField // R[a] = R[b][string imm], in slot c
	opSelf     // R[a+1] = R[b], R[a] = R[b][string imm], in slot c of its __index
	opGetTable // R[a] = R[b][R[c]]
	opGetI     // R[a] = R[b][integer imm]
	opSetTabUp // upvalue a [string imm] = RK[c], in slot b
	opSetField // R[a][string imm] = RK[c], in slot b
	opSetTable // R[a][R[b]] = RK[c]
	opSetI     // R[a][integer imm] = RK[c]

	opNewTable     // R[a] = a table with b list items and c other keys; aux counts runs, imm is the template's value
	opNewTableLike // R[a] = a table with b list items and the keys of template imm
	opSetList      // R[a][imm+i] = R[a+i], for i from 1 to b
	opClosure      // R[a] = a closure of proto imm

	opAdd // R[a] = R[b] + R[c], and so on
	opSub
	opMul
	opDiv
	opMod
	opIDiv
	opPow
	opBAnd
	opBOr
	opBXor
	opShl
	opShr

	opAddInt   // R[a] = R[b] + integer imm
	opMulInt   // R[a] = R[b] * integer imm
	opModInt   // R[a] = R[b] % integer imm, which is positive
	opIDivInt  // R[a] = R[b] // integer imm, which is positive
	opBAndInt  // R[a] = R[b] & imm
	opBOrInt   // R[a] = R[b] | imm
	opBXorInt  // R[a] = R[b] ~ imm
	opShlInt   // R[a] = R[b] << imm, which is below 64
	opShrInt   // R[a] = R[b] >> imm, which is below 64
	opIntShl   // R[a] = imm << R[b]
	opAddFloat // R[a] = R[b] + float imm
	opMulFloat // R[a] = R[b] * float imm
	opDivFloat // R[a] = R[b] / float imm
	opArithK   // R[a] = R[b] op the number with tag aux and payload imm, for event c
	// opMetamethod is an MMBIN: R[a] = R[b] op R[c], or op the value with tag c and payload imm.
	opMetamethod

	opUnm    // R[a] = -R[b]
	opBNot   // R[a] = ~R[b]
	opNot    // R[a] = not R[b]
	opLen    // R[a] = #R[b]
	opConcat // R[a] = the b values from R[a] on, joined

	opJump     // go imm.offset bytes on
	opLoop     // the same backwards, counting imm.budget down to a poll
	opEq       // R[a] == R[b]
	opLt       // R[a] < R[b]
	opLe       // R[a] <= R[b]
	opEqInt    // R[a] == integer imm, which a float holds exactly
	opEqString // R[a] == short string imm
	opEqTag    // R[a] is nil, false or true, as b says
	opLtInt    // R[a] < integer imm, which is small
	opLeInt
	opGtInt
	opGeInt
	opTest    // R[a] is true
	opTestSet // R[b] is true; if the jump is taken, R[a] = R[b]

	opCall     // call R[a] with the values up to R[b], or the top if b is zero, wanting c results
	opTailCall // the same, in place of the current call
	opReturn   // return b values from R[a] on
	opReturn0
	opReturn1 // return R[a]
	opVarargPrep
	opVararg // c values from R[a] on = the extra arguments
	opTBC    // mark R[a] as to be closed
	opClose  // close the upvalues and variables from R[a] on

	opForPrep  // start the loop at R[a], or go imm.offset on
	opForLoop  // go back imm.offset for its next iteration, counting as opLoop does
	opTForPrep // go imm.offset on, to the loop's opTForCall
	opTForCall // call the iterator at R[a], wanting c results
	opTForLoop // if R[a+4] is not nil, R[a+2] = R[a+4] and go back as opLoop does

	// opLeave is in no function. Helpers return one to make the interpreter return the flow in aux.
	opLeave opcode = opMask
	// The cases of the interpreter's switch span opMask, so it needs no range check.
	opMask = 127
)

// A jumpImm is the imm of a jump.
type jumpImm struct{ offset, budget int32 }

// pollInterval is how many iterations of a loop, or calls of a function, pass
// between looks at State.interrupt, unless a tier sets the budgets.
const pollInterval = 1000

func instrAt(a heap.Addr) *instr { return (*instr)(unsafe.Add(nil, a)) }

func (pc *instr) addr() heap.Addr { return heap.Addr(unsafe.Pointer(pc)) }

// plus returns the instruction n further on.
func (pc *instr) plus(n int) *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(pc), n*heap.InstructionSize))
}

func (pc *instr) jump() *jumpImm { return (*jumpImm)(unsafe.Pointer(&pc.imm)) }

// target returns where a jump goes.
func (pc *instr) target() *instr { return (*instr)(unsafe.Add(unsafe.Pointer(pc), pc.jump().offset)) }

// exhausted counts a backward jump, and reports whether it is time to poll.
func (pc *instr) exhausted() bool {
	j := pc.jump()
	j.budget--
	return j.budget < 0
}

// branch returns where a test goes. ifTrue and ifFalse are for a known outcome.
func (pc *instr) branch(outcome bool) *instr {
	if outcome == (pc.aux != 0) {
		return pc.plus(int(pc.c))
	}
	return pc.plus(2)
}

func (pc *instr) ifTrue() *instr {
	if pc.aux != 0 {
		return pc.plus(int(pc.c))
	}
	return pc.plus(2)
}

func (pc *instr) ifFalse() *instr {
	if pc.aux == 0 {
		return pc.plus(int(pc.c))
	}
	return pc.plus(2)
}

func (pc *instr) key() *heap.String { return (*heap.String)(unsafe.Add(nil, pc.imm)) }
func (pc *instr) int() int64        { return int64(pc.imm) }
func (pc *instr) float() float64    { return *(*float64)(unsafe.Pointer(&pc.imm)) }

// rk returns the value that a store stores.
func (pc *instr) rk(base heap.Addr) *Value {
	if pc.aux != 0 {
		base = pc.addr()
	}
	return (*Value)(unsafe.Add(nil, base+heap.Addr(pc.c)))
}

func reg(base heap.Addr, r uint16) *Value { return (*Value)(unsafe.Add(nil, base+heap.Addr(r))) }

func loopAt(a heap.Addr) *numericLoop { return (*numericLoop)(unsafe.Add(nil, a)) }

// A genericLoop is the state of a generic for, and its first two variables.
type genericLoop struct {
	iterator, state, control Value
	// closing is nil in a loop over next, and then its payload is a heap.Cursor.
	closing    Value
	key, value Value
}

func genericLoopAt(a heap.Addr) *genericLoop { return (*genericLoop)(unsafe.Add(nil, a)) }

var leaving = [numFlows]instr{
	{op: opLeave, aux: uint8(flowLua)}, {op: opLeave, aux: uint8(flowStep)},
	{op: opLeave, aux: uint8(flowPoll)}, {op: opLeave, aux: uint8(flowResume)},
	{op: opLeave, aux: uint8(flowThrow)}, {op: opLeave, aux: uint8(flowDone)},
	flowAwait: {op: opLeave, aux: uint8(flowAwait)},
	flowYield: {op: opLeave, aux: uint8(flowYield)},
}

// leave makes the interpreter return f. The frame's PC has been stored.
func leave(f flow) (*instr, heap.Addr) { return &leaving[f], 0 }

// decline leaves the instruction at pc to State.step.
func (L *State) decline(pc *instr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	return &leaving[flowStep], 0
}

// position returns where the interpreter goes on in a Lua frame.
func position(th *Thread) (*instr, heap.Addr) {
	ci := (*stack.CallInfo)(unsafe.Add(nil, th.Frame))
	return instrAt(ci.PC + heap.InstructionSize), th.Bottom + heap.Addr(ci.Base)
}

// follow goes on after something that may have changed frames, threads or hooks.
func (L *State) follow(f flow) (*instr, heap.Addr) {
	switch th := L.th; {
	case th.HookMask != 0:
	case f == flowLua && th.Current().Resume == 0:
		return position(th)
	case f == flowResume:
		return L.finish()
	}
	return &leaving[f], 0
}
