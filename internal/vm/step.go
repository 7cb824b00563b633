package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// protoOf returns the compiled function of a Lua frame.
func (L *State) protoOf(ci *stack.CallInfo) *code.Proto {
	return L.protos.Get(ci.Closure().Proto().Handle)
}

// pcOf returns the index of the instruction that a Lua frame last started, or -1.
func pcOf(ci *stack.CallInfo) int {
	return int(ci.PC-ci.Closure().Proto().Code()) / heap.InstructionSize
}

// An execution is the current instruction in its frame. It is stale once the
// stack may have moved.
type execution struct {
	*State
	ci   *stack.CallInfo
	base heap.Addr
	code []code.Instruction
	pc   int
	i    code.Instruction
}

func (x *execution) load(L *State) {
	ci := L.th.Current()
	x.State, x.ci, x.base, x.code, x.pc = L, ci, L.th.Base(), L.protoOf(ci).Code, pcOf(ci)
	x.i = x.code[x.pc]
}

func (x *execution) reg(r int) Value      { return *x.base.Plus(r).Slot() }
func (x *execution) constant(k int) Value { return x.ci.Closure().Proto().Values()[k] }
func (x *execution) upvalue(u int) Value  { return x.ci.Closure().Upvalue(u).Get() }
func (x *execution) ra() heap.Addr        { return x.base.Plus(x.i.A()) }

// rkC returns operand C, a constant if k is set.
func (x *execution) rkC() Value {
	if x.i.K() {
		return x.constant(x.i.C())
	}
	return x.reg(x.i.C())
}

func (x *execution) setA(v Value) flow {
	x.ra().Slot().Set(v)
	return flowLua
}

// jump goes on n instructions after the next.
func (x *execution) jump(n int) flow {
	x.ci.PC += heap.Addr(n * heap.InstructionSize)
	return flowLua
}

// takeExtraArg skips the EXTRAARG that follows, and returns its operand.
func (x *execution) takeExtraArg() int {
	x.jump(1)
	return x.code[x.pc+1].Ax()
}

// step executes the instruction at the current frame's PC.
func (L *State) step() flow {
	var x execution
	x.load(L)
	i, th := x.i, L.th
	if !i.UsesTop() && i.Op() != code.OpVarargPrep {
		th.Top = th.Slot(x.ci.End())
	}
	switch op := i.Op(); op {
	case code.OpMove:
		return x.setA(x.reg(i.B()))
	case code.OpLoadI:
		return x.setA(heap.Int(int64(i.SBx())))
	case code.OpLoadF:
		return x.setA(heap.Float(float64(i.SBx())))
	case code.OpLoadK:
		return x.setA(x.constant(i.Bx()))
	case code.OpLoadKX:
		return x.setA(x.constant(x.takeExtraArg()))
	case code.OpLoadFalse:
		return x.setA(heap.Bool(false))
	case code.OpLFalseSkip:
		x.jump(1)
		return x.setA(heap.Bool(false))
	case code.OpLoadTrue:
		return x.setA(heap.Bool(true))
	case code.OpLoadNil:
		stack.Clear(x.ra(), x.ra().Plus(i.B()+1))
	case code.OpGetUpval:
		return x.setA(x.upvalue(i.B()))
	case code.OpSetUpval:
		L.heap.SetUpvalue(x.ci.Closure().Upvalue(i.B()), x.reg(i.A()))

	case code.OpGetTabUp:
		return x.result(L.index(x.upvalue(i.B()), x.constant(i.C()), upvalue(i.B())))
	case code.OpGetTable:
		return x.get(x.reg(i.C()))
	case code.OpGetI:
		return x.get(heap.Int(int64(i.C())))
	case code.OpGetField:
		return x.get(x.constant(i.C()))
	case code.OpSelf:
		object, key := x.reg(i.B()), x.rkC()
		x.ra().Plus(1).Slot().Set(object)
		return x.result(L.index(object, key, register(i.B())))
	case code.OpSetTabUp:
		return x.set(x.upvalue(i.A()), x.constant(i.B()), upvalue(i.A()))
	case code.OpSetTable:
		return x.set(x.reg(i.A()), x.reg(i.B()), register(i.A()))
	case code.OpSetI:
		return x.set(x.reg(i.A()), heap.Int(int64(i.B())), register(i.A()))
	case code.OpSetField:
		return x.set(x.reg(i.A()), x.constant(i.B()), register(i.A()))
	case code.OpNewTable:
		size, others := tableSizes(i, x.takeExtraArg())
		return x.created(L.heap.NewTable(min(size, x.maxItems()), min(others, 2*len(x.code))).Value())
	case code.OpSetList:
		return x.setList()
	case code.OpClosure:
		child := x.constant(len(L.protoOf(x.ci).Constants) + i.Bx()).Proto()
		return x.created(L.newClosure(child, x.ci.Closure(), x.base))

	case code.OpAddI:
		return x.arith(code.EventAdd, x.reg(i.B()), heap.Int(int64(i.SC())))
	case code.OpShrI:
		return x.arith(code.EventShr, x.reg(i.B()), heap.Int(int64(i.SC())))
	case code.OpShlI:
		return x.arith(code.EventShl, heap.Int(int64(i.SC())), x.reg(i.B()))
	case code.OpAddK, code.OpSubK, code.OpMulK, code.OpModK, code.OpPowK, code.OpDivK, code.OpIDivK,
		code.OpBAndK, code.OpBOrK, code.OpBXorK:
		return x.arith(code.EventAdd+code.Event(op-code.OpAddK), x.reg(i.B()), x.constant(i.C()))
	case code.OpAdd, code.OpSub, code.OpMul, code.OpMod, code.OpPow, code.OpDiv, code.OpIDiv,
		code.OpBAnd, code.OpBOr, code.OpBXor, code.OpShl, code.OpShr:
		return x.arith(code.EventAdd+code.Event(op-code.OpAdd), x.reg(i.B()), x.reg(i.C()))
	case code.OpMMBin:
		return x.arithFallback(x.reg(i.B()), register(i.B()))
	case code.OpMMBinI:
		return x.arithFallback(heap.Int(int64(i.SB())), operand{})
	case code.OpMMBinK:
		return x.arithFallback(x.constant(i.B()), operand{})
	case code.OpUnm:
		return x.unary(code.EventUnm)
	case code.OpBNot:
		return x.unary(code.EventBNot)
	case code.OpNot:
		return x.setA(heap.Bool(x.reg(i.B()).IsFalsy()))
	case code.OpLen:
		return x.result(L.length(x.reg(i.B()), register(i.B())))
	case code.OpConcat:
		th.Top = x.ra().Plus(i.B())
		return x.concat()

	case code.OpJmp:
		return x.jump(i.SJ())
	case code.OpEq:
		return x.compared(L.equal(x.reg(i.A()), x.reg(i.B())))
	case code.OpLt, code.OpLe:
		return x.compared(L.order(x.reg(i.A()), x.reg(i.B()), op == code.OpLe))
	case code.OpEqK:
		return x.branch(heap.RawEqual(x.reg(i.A()), x.constant(i.B())))
	case code.OpEqI:
		return x.branch(heap.RawEqual(x.reg(i.A()), x.immediate()))
	case code.OpLtI, code.OpLeI:
		return x.compared(L.order(x.reg(i.A()), x.immediate(), op == code.OpLeI))
	case code.OpGtI, code.OpGeI:
		return x.compared(L.order(x.immediate(), x.reg(i.A()), op == code.OpGeI))
	case code.OpTest:
		return x.branch(!x.reg(i.A()).IsFalsy())
	case code.OpTestSet:
		v := x.reg(i.B())
		if v.IsFalsy() != i.K() {
			x.setA(v)
		}
		return x.branch(!v.IsFalsy())

	case code.OpCall:
		x.setTop(i.B())
		return L.call(x.ra(), i.C()-1, 0)
	case code.OpTailCall:
		x.setTop(i.B())
		th.CloseUpvalues(&L.heap, x.base)
		return L.tailCall(x.ra())
	case code.OpReturn:
		return x.returnClosing()
	case code.OpReturn0:
		return L.returnValues(x.base, 0) // its A may be anything
	case code.OpReturn1:
		return L.returnValues(x.ra(), 1)
	case code.OpVararg:
		L.loadVarargs(x.ra(), i.C()-1)
	case code.OpVarargPrep:
		if L.prepareVarargs(); th.HookMask != 0 {
			L.hookLuaCall()
			th.LastPC, th.SteppedPC = 1, 0 // so that the next instruction starts a line
		}
	case code.OpTBC:
		L.markToClose(x.ra())
	case code.OpClose:
		if th.CloseUpvalues(&L.heap, x.ra()); th.HasToClose(th.Offset(x.ra())) {
			return L.call(L.prepareClose(heap.Nil(), false), 0, stack.Awaited)
		}

	case code.OpForPrep:
		if !L.prepareLoop(loopAt(x.ra())) {
			return x.jump(i.Bx() + 1)
		}
	case code.OpForLoop:
		if loop := loopAt(x.ra()); loop.step.IsInt() && loop.advanceInts() ||
			!loop.step.IsInt() && loop.advanceFloats() {
			return x.jump(-i.Bx())
		}
	case code.OpTForPrep:
		L.markToClose(x.ra().Plus(3))
		x.jump(i.Bx() + 1)
		return flowStep
	case code.OpTForCall:
		fn := x.ra().Plus(4)
		stack.Move(fn, x.ra(), 3)
		th.Top = fn.Plus(3)
		return L.call(fn, i.C(), 0)
	case code.OpTForLoop:
		if control := x.reg(i.A() + 4); !control.IsNil() {
			x.ra().Plus(2).Slot().Set(control)
			return x.jump(-i.Bx())
		}
	}
	return flowLua
}

// again repeats the current instruction. Hooks see that only after a yield, as in C Lua.
func (x *execution) again() flow {
	if x.th.HookMask != 0 && x.th.Resumed {
		return x.jump(-1)
	}
	return flowStep
}

// finishInstruction completes the current instruction, whose metamethod has returned.
func (L *State) finishInstruction() flow {
	var x execution
	x.load(L)
	th := L.th
	switch op := x.i.Op(); {
	case op.IsMMBin():
		x.base.Plus(x.code[x.pc-1].A()).Slot().Set(th.Pop())
	case op.IsTest():
		negated := x.ci.Flags&stack.Negated != 0
		x.ci.Flags &^= stack.Negated
		outcome := th.Pop().IsFalsy() == negated
		if outcome == x.i.K() && th.HookMask != 0 && th.Resumed {
			return flowLua // after a yield, hooks see the JMP on its own
		}
		return x.branch(outcome)
	case op == code.OpConcat:
		joined := th.Pop()
		th.Top = th.Top.Plus(-2)
		th.Push(joined)
		return x.concat()
	case op == code.OpReturn:
		th.Top = x.ra().Plus(int(x.ci.Saved))
		return x.again()
	case op == code.OpClose:
		return x.again()
	case op.SetsA():
		return x.setA(th.Pop())
	}
	return flowLua
}
