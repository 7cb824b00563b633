package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

// lowerInstruction lowers the current instruction, and returns how many of those
// that follow belong to it.
func (b *Lowerer) lowerInstruction() (extra int) {
	f, i := b.frame, b.instruction()
	switch op := i.Op(); op {
	case code.OpMove:
		b.setA(b.reg(i.B()))
	case code.OpLoadI:
		b.setA(b.integer(i.SBx()))
	case code.OpLoadF:
		b.setA(b.constant(heap.Float(float64(i.SBx()))))
	case code.OpLoadK:
		b.setA(b.literal(i.Bx()))
	case code.OpLoadKX:
		b.setA(b.literal(f.Source.Code[f.pc+1].Ax()))
		return 1
	case code.OpLoadFalse, code.OpLoadTrue:
		b.setA(b.constant(heap.Bool(op == code.OpLoadTrue)))
	case code.OpLFalseSkip:
		b.setA(b.constant(heap.Bool(false)))
		b.goTo(f.pc + 2)
	case code.OpLoadNil:
		for r := range i.B() + 1 {
			b.setReg(i.A()+r, b.nilValue())
		}
	case code.OpGetUpval:
		b.setA(b.getUpvalue(i.B()))
	case code.OpSetUpval:
		b.setUpvalue(i.B(), b.reg(i.A()))

	case code.OpGetTabUp:
		b.index(b.getUpvalue(i.B()), b.literal(i.C()))
	case code.OpGetTable:
		b.index(b.reg(i.B()), b.reg(i.C()))
	case code.OpGetI:
		b.index(b.reg(i.B()), b.integer(i.C()))
	case code.OpGetField:
		b.index(b.reg(i.B()), b.literal(i.C()))
	case code.OpSelf:
		b.index(b.reg(i.B()), b.rkC())
	case code.OpSetTabUp:
		b.assign(b.getUpvalue(i.A()), b.literal(i.B()), b.rkC())
	case code.OpSetTable:
		b.assign(b.reg(i.A()), b.reg(i.B()), b.rkC())
	case code.OpSetI:
		b.assign(b.reg(i.A()), b.integer(i.B()), b.rkC())
	case code.OpSetField:
		b.assign(b.reg(i.A()), b.literal(i.B()), b.rkC())
	case code.OpNewTable:
		b.newTable()
		return 1
	case code.OpSetList:
		if b.setList(); i.K() {
			return 1
		}
	case code.OpClosure:
		b.newClosure()
	case code.OpLen:
		b.length(b.reg(i.B()))
	case code.OpConcat:
		b.concat()

	case code.OpAddI:
		return b.arith(code.EventAdd, b.reg(i.B()), b.integer(i.SC()))
	case code.OpShrI:
		return b.arith(code.EventShr, b.reg(i.B()), b.integer(i.SC()))
	case code.OpShlI:
		return b.arith(code.EventShl, b.integer(i.SC()), b.reg(i.B()))
	case code.OpAddK, code.OpSubK, code.OpMulK, code.OpModK, code.OpPowK, code.OpDivK, code.OpIDivK,
		code.OpBAndK, code.OpBOrK, code.OpBXorK:
		return b.arith(code.EventAdd+code.Event(op-code.OpAddK), b.reg(i.B()), b.literal(i.C()))
	case code.OpAdd, code.OpSub, code.OpMul, code.OpMod, code.OpPow, code.OpDiv, code.OpIDiv,
		code.OpBAnd, code.OpBOr, code.OpBXor, code.OpShl, code.OpShr:
		return b.arith(code.EventAdd+code.Event(op-code.OpAdd), b.reg(i.B()), b.reg(i.C()))
	case code.OpUnm:
		b.arith(code.EventUnm, b.reg(i.B()), b.reg(i.B()))
	case code.OpBNot:
		b.arith(code.EventBNot, b.reg(i.B()), b.reg(i.B()))
	case code.OpNot:
		b.setA(b.boolean(b.Compare(ir.Le, b.reg(i.B()).tag, b.tagConst(heap.TagFalse))))

	case code.OpJmp:
		b.goTo(f.pc + 1 + i.SJ())
	case code.OpEq:
		b.equal(b.reg(i.A()), b.reg(i.B()))
	case code.OpEqK:
		b.equalConstant(b.reg(i.A()), f.Proto.Values()[i.B()])
	case code.OpEqI:
		b.equalConstant(b.reg(i.A()), heap.Int(int64(i.SB())))
	case code.OpLt, code.OpLe:
		b.order(b.reg(i.A()), b.reg(i.B()), op == code.OpLe)
	case code.OpLtI, code.OpLeI:
		b.order(b.reg(i.A()), b.immediate(i), op == code.OpLeI)
	case code.OpGtI, code.OpGeI:
		b.order(b.immediate(i), b.reg(i.A()), op == code.OpGeI)
	case code.OpTest:
		b.branchOnTruth(b.reg(i.A()))
	case code.OpTestSet:
		b.testSet(b.reg(i.B()))

	case code.OpCall:
		b.callInstruction(i.C() - 1)
	case code.OpTailCall:
		b.tailCall()
	case code.OpReturn:
		b.returnInstruction()
	case code.OpReturn0:
		b.returnValues(f.base+i.A(), b.Int(0))
	case code.OpReturn1:
		b.returnValues(f.base+i.A(), b.Int(1))
	case code.OpVarargPrep: // the entry code has done it
	case code.OpVararg:
		b.vararg(f.base+i.A(), i.C()-1)
	case code.OpClose:
		b.closeVariables(i.A(), func() {})
	case code.OpTBC:
		b.markToClose(i.A())

	case code.OpForPrep:
		b.forPrep()
	case code.OpForLoop:
		b.forLoop()
	case code.OpTForPrep:
		b.genericForPrep()
	case code.OpTForCall:
		b.iterate()
		return 1
	default:
		b.step()
	}
	return 0
}

func (b *Lowerer) integer(i int) value { return b.typed(heap.TagInt, b.Int(int64(i))) }

// boolean makes a value of 0 or 1.
func (b *Lowerer) boolean(truth ir.Ref) value {
	return value{b.Plus(truth, int64(heap.TagFalse)), b.Int(0)}
}

// immediate returns the number in a comparison's B, which C says was written as a float.
func (b *Lowerer) immediate(i code.Instruction) value {
	if i.C() != 0 {
		return b.constant(heap.Float(float64(i.SB())))
	}
	return b.integer(i.SB())
}
