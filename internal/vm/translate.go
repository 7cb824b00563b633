package vm

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A translator writes the running form of one function.
type translator struct {
	source       *code.Proto
	proto        *heap.Proto
	loopBudget   int32
	nextTemplate int // the index of a value that is kept for a template
}

func (t *translator) run(L *State) {
	first := instrAt(t.proto.Code())
	for pc, i := range t.source.Code {
		*first.plus(pc) = t.translate(pc, i)
		L.CheckStop()
	}
}

func scaled(register int) uint16 { return uint16(register * heap.ValueSize) }

var sameOperands = [...]opcode{
	code.OpMove: opMove, code.OpLFalseSkip: opLFalseSkip, code.OpGetTable: opGetTable,
	code.OpAdd: opAdd, code.OpSub: opSub, code.OpMul: opMul, code.OpDiv: opDiv, code.OpMod: opMod,
	code.OpIDiv: opIDiv, code.OpPow: opPow, code.OpBAnd: opBAnd, code.OpBOr: opBOr, code.OpBXor: opBXor,
	code.OpShl: opShl, code.OpShr: opShr, code.OpUnm: opUnm, code.OpBNot: opBNot, code.OpNot: opNot,
	code.OpLen: opLen, code.OpTBC: opTBC, code.OpClose: opClose, code.OpReturn0: opReturn0, code.OpReturn1: opReturn1,
	code.OpVarargPrep: opVarargPrep, code.OpExtraArg: opStep,
}

func (t *translator) translate(pc int, i code.Instruction) instr {
	a, b, c := scaled(i.A()), scaled(i.B()), scaled(i.C())
	values := t.proto.Values()
	switch op := i.Op(); op {
	case code.OpLoadI:
		return load(a, heap.Int(int64(i.SBx())))
	case code.OpLoadF:
		return load(a, heap.Float(float64(i.SBx())))
	case code.OpLoadK:
		return load(a, values[i.Bx()])
	case code.OpLoadFalse, code.OpLoadTrue:
		return load(a, heap.Bool(op == code.OpLoadTrue))
	case code.OpLoadNil:
		if i.B() == 0 {
			return load(a, heap.Nil())
		}
		return instr{op: opLoadNil, a: a, b: scaled(i.A() + i.B() + 1)}
	case code.OpGetUpval:
		return instr{op: opGetUpval, a: a, b: uint16(i.B())}
	case code.OpSetUpval:
		return instr{op: opSetUpval, a: a, b: uint16(i.B())}

	case code.OpGetTabUp:
		return instr{op: opGetTabUp, a: a, b: uint16(i.B()), imm: values[i.C()].Bits()}
	case code.OpGetField:
		return instr{op: opGetField, a: a, b: b, imm: values[i.C()].Bits()}
	case code.OpGetI:
		return instr{op: opGetI, a: a, b: b, imm: uint64(i.C())}
	case code.OpSelf:
		if i.K() && values[i.C()].Tag() == heap.TagShortString {
			return instr{op: opSelf, a: a, b: b, imm: values[i.C()].Bits()}
		}
	case code.OpSetTabUp:
		return t.store(pc, i, instr{op: opSetTabUp, a: uint16(i.A()), imm: values[i.B()].Bits()})
	case code.OpSetField:
		return t.store(pc, i, instr{op: opSetField, a: a, imm: values[i.B()].Bits()})
	case code.OpSetTable:
		return t.store(pc, i, instr{op: opSetTable, a: a, b: b})
	case code.OpSetI:
		return t.store(pc, i, instr{op: opSetI, a: a, imm: uint64(i.B())})
	case code.OpNewTable:
		return t.newTable(i)
	case code.OpSetList:
		if !i.K() {
			return instr{op: opSetList, a: a, b: uint16(i.B()), imm: uint64(i.C())}
		}
	case code.OpClosure:
		return instr{op: opClosure, a: a, imm: values[len(t.source.Constants)+i.Bx()].Bits()}

	case code.OpAddI:
		return arithConstant(a, b, code.EventAdd, heap.Int(int64(i.SC())))
	case code.OpShrI:
		return arithConstant(a, b, code.EventShr, heap.Int(int64(i.SC())))
	case code.OpShlI:
		return instr{op: opIntShl, a: a, b: b, imm: uint64(i.SC())}
	case code.OpAddK, code.OpSubK, code.OpMulK, code.OpModK, code.OpPowK, code.OpDivK, code.OpIDivK,
		code.OpBAndK, code.OpBOrK, code.OpBXorK:
		return arithConstant(a, b, code.EventAdd+code.Event(op-code.OpAddK), values[i.C()])
	case code.OpMMBin, code.OpMMBinI, code.OpMMBinK:
		return t.metamethod(pc, i)
	case code.OpConcat:
		return instr{op: opConcat, a: a, b: uint16(i.B())}

	case code.OpJmp:
		if i.SJ() < 0 {
			return t.jump(opLoop, 0, i.SJ())
		}
		return t.jump(opJump, 0, i.SJ())
	case code.OpEq:
		return t.test(pc, instr{op: opEq, a: a, b: b})
	case code.OpLt:
		return t.test(pc, instr{op: opLt, a: a, b: b})
	case code.OpLe:
		return t.test(pc, instr{op: opLe, a: a, b: b})
	case code.OpEqK:
		return t.test(pc, equalsConstant(a, values[i.B()]))
	case code.OpEqI:
		return t.test(pc, equalsConstant(a, heap.Int(int64(i.SB()))))
	case code.OpLtI, code.OpLeI, code.OpGtI, code.OpGeI:
		return t.test(pc, instr{op: opLtInt + opcode(op-code.OpLtI), a: a, imm: uint64(i.SB())})
	case code.OpTest:
		return t.test(pc, instr{op: opTest, a: a})
	case code.OpTestSet:
		return t.test(pc, instr{op: opTestSet, a: a, b: b})

	case code.OpCall:
		return instr{op: opCall, a: a, b: argumentsEnd(i), c: uint16(i.C() - 1)}
	case code.OpTailCall:
		return instr{op: opTailCall, a: a, b: argumentsEnd(i), c: stack.All & math.MaxUint16}
	case code.OpReturn:
		return instr{op: opReturn, a: a, b: uint16(i.B() - 1)}
	case code.OpVararg:
		return instr{op: opVararg, a: a, c: uint16(i.C() - 1)}

	case code.OpForPrep:
		return t.jump(opForPrep, a, i.Bx()+1)
	case code.OpForLoop:
		return t.jump(opForLoop, a, -i.Bx())
	case code.OpTForPrep:
		return t.jump(opTForPrep, a, i.Bx())
	case code.OpTForCall:
		return instr{op: opTForCall, a: a, c: uint16(i.C())}
	case code.OpTForLoop:
		return t.jump(opTForLoop, a, -i.Bx())
	default:
		return instr{op: sameOperands[op], a: a, b: b, c: c}
	}
	return instr{op: opStep}
}

func load(a uint16, v Value) instr {
	return instr{op: opLoad, a: a, aux: uint8(v.Tag()), imm: v.Bits()}
}

// jump makes an instruction that goes n instructions past the next.
func (t *translator) jump(op opcode, a uint16, n int) instr {
	in := instr{op: op, a: a}
	*in.jump() = jumpImm{offset: int32((n + 1) * heap.InstructionSize), budget: t.loopBudget}
	return in
}

func argumentsEnd(call code.Instruction) uint16 {
	if call.B() == 0 {
		return 0
	}
	return scaled(call.A() + call.B())
}

// store fills in the value operand of a table store.
func (t *translator) store(pc int, i code.Instruction, in instr) instr {
	if !i.K() {
		in.c = scaled(i.C())
		return in
	}
	distance := (len(t.source.Code)-pc)*heap.InstructionSize + i.C()*heap.ValueSize
	if distance > math.MaxUint16 {
		return instr{op: opStep}
	}
	in.aux, in.c = 1, uint16(distance)
	return in
}

// test folds a test's JMP into it, unless that jump is long or must poll.
func (t *translator) test(pc int, in instr) instr {
	if t.source.Code[pc].K() {
		in.aux = 1
	}
	in.c = 1
	if offset := t.source.Code[pc+1].SJ(); offset >= 0 && offset+2 <= math.MaxUint16 {
		in.c = uint16(offset + 2)
	}
	return in
}

func (t *translator) metamethod(pc int, i code.Instruction) instr {
	in := instr{op: opMetamethod, aux: uint8(i.C()), a: scaled(t.source.Code[pc-1].A()), b: scaled(i.A()), c: scaled(i.B())}
	if i.Op() == code.OpMMBin {
		return in
	}
	k := heap.Int(int64(i.SB()))
	if i.Op() == code.OpMMBinK {
		k = t.proto.Values()[i.B()]
	}
	if in.aux |= secondIsConstant; i.K() {
		in.aux |= operandsSwapped
	}
	in.c, in.imm = uint16(k.Tag()), k.Bits()
	return in
}

func equalsConstant(a uint16, k Value) instr {
	switch {
	case k.Tag() <= heap.TagTrue:
		return instr{op: opEqTag, a: a, b: uint16(k.Tag())}
	case k.Tag() == heap.TagShortString:
		return instr{op: opEqString, a: a, imm: k.Bits()}
	}
	if n, ok := exactInt(k); ok && -1<<53 <= n && n <= 1<<53 {
		return instr{op: opEqInt, a: a, imm: uint64(n)}
	}
	return instr{op: opStep}
}

// arithConstant picks the instruction for R[a] = R[b] op k.
func arithConstant(a, b uint16, event code.Event, k Value) instr {
	var op opcode
	var imm Value
	if k.IsInt() {
		op, imm = arithInt(event, k.Int())
	} else {
		op, imm = arithFloat(event, k.Float())
	}
	if op == opArithK {
		return instr{op: op, a: a, b: b, c: uint16(event), aux: uint8(k.Tag()), imm: k.Bits()}
	}
	return instr{op: op, a: a, b: b, imm: imm.Bits()}
}

func arithInt(event code.Event, k int64) (opcode, Value) {
	switch {
	case event == code.EventAdd:
		return opAddInt, heap.Int(k)
	case event == code.EventSub && k != -k: // as floats, zero and the least integer do not negate
		return opAddInt, heap.Int(-k)
	case event == code.EventMul:
		return opMulInt, heap.Int(k)
	case event == code.EventDiv:
		return opDivFloat, heap.Float(float64(k))
	case event == code.EventMod && k > 0:
		return opModInt, heap.Int(k)
	case event == code.EventIDiv && k > 0:
		return opIDivInt, heap.Int(k)
	case code.EventBAnd <= event && event <= code.EventBXor:
		return opBAndInt + opcode(event-code.EventBAnd), heap.Int(k)
	case event == code.EventShr && 0 <= k && k < 64:
		return opShrInt, heap.Int(k)
	case event == code.EventShr && -64 < k && k < 0:
		return opShlInt, heap.Int(-k)
	}
	return opArithK, heap.Nil()
}

func arithFloat(event code.Event, k float64) (opcode, Value) {
	switch event {
	case code.EventAdd:
		return opAddFloat, heap.Float(k)
	case code.EventSub:
		return opAddFloat, heap.Float(-k)
	case code.EventMul:
		return opMulFloat, heap.Float(k)
	case code.EventDiv:
		return opDivFloat, heap.Float(k)
	}
	return opArithK, heap.Nil()
}

func (t *translator) newTable(i code.Instruction) instr {
	if !isSmallConstructor(i) {
		return instr{op: opStep}
	}
	size, others := tableSizes(i, 0)
	in := instr{op: opNewTable, a: scaled(i.A()), b: uint16(size), c: uint16(others), imm: noTemplate}
	if mayHaveTemplate(i) {
		in.aux, in.imm = runsBeforeTemplate, uint64(t.nextTemplate)
		t.nextTemplate++
	}
	return in
}
