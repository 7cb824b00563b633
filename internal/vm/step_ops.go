package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// await calls a metamethod. finishInstruction gets its result.
func (x *execution) await(p pending) flow {
	if p.failed {
		return x.raise(p)
	}
	return x.call(x.pushCall(p.handler, p.a, p.b), 1, stack.Awaited)
}

func (x *execution) result(v Value, p pending) flow {
	if p.needed() {
		return x.await(p)
	}
	return x.setA(v)
}

// created stores a new object, which is a safe point: no register above it is live.
func (x *execution) created(v Value) flow {
	x.setA(v)
	x.th.Top = x.ra().Plus(1)
	return flowPoll
}

// setTop ends a list of n-1 values after register A. For zero, the top is already there.
func (x *execution) setTop(n int) {
	if n != 0 {
		x.th.Top = x.ra().Plus(n)
	}
}

func (x *execution) get(key Value) flow {
	return x.result(x.index(x.reg(x.i.B()), key, register(x.i.B())))
}

func (x *execution) set(object, key Value, from operand) flow {
	v := x.rkC()
	if p := x.assign(object, key, v, from); p.failed {
		return x.raise(p)
	} else if p.needed() {
		return x.call(x.pushCall(p.handler, p.a, p.b, v), 0, stack.Awaited)
	}
	return flowLua
}

// tableSizes decodes a NEWTABLE.
func tableSizes(i code.Instruction, extraArg int) (size, others int) {
	if size = i.C(); i.K() {
		size += extraArg * (code.MaxC + 1)
	}
	if i.B() > 0 {
		others = 1 << min(i.B()-1, 40)
	}
	return size, others
}

// maxItems is more than a constructor of this function can list. Only hand-made
// bytecode says more, and a few bytes of it must not cost gigabytes.
func (x *execution) maxItems() int { return len(x.code) * code.MaxRegisters }

func (x *execution) setList() flow {
	n, offset := x.i.B(), x.i.C()
	if n == 0 {
		n = x.th.Top.Since(x.ra()) - 1
	}
	if !x.reg(x.i.A()).IsTable() {
		return x.raise(x.typeFailure(x.reg(x.i.A()), "index", register(x.i.A())))
	}
	if x.i.K() {
		offset += x.takeExtraArg() * (code.MaxC + 1)
	}
	if offset > x.maxItems() {
		x.runtimeError("table overflow")
	}
	x.storeList(x.reg(x.i.A()).Table(), offset, x.ra().Plus(1), n)
	return flowLua
}

// storeList stores n values under the keys after offset.
func (L *State) storeList(t *Table, offset int, first heap.Addr, n int) {
	if n <= 0 {
		return
	}
	if offset+n > len(t.Array()) {
		L.heap.GrowArray(t, offset+n)
	}
	for i, to := 0, t.Array()[offset:offset+n]; i < n; i++ {
		to[i].Set(*first.Plus(i).Slot())
	}
	L.heap.Touch(&t.Header)
}

func (L *State) newClosure(p *heap.Proto, parent *heap.Closure, base heap.Addr) Value {
	upvalues := L.protos.Get(p.Handle).Upvalues
	c := L.heap.NewClosure(p, len(upvalues))
	for i := range upvalues {
		if u := &upvalues[i]; u.InStack {
			c.SetUpvalue(i, L.threads.Capture(&L.heap, L.th, base.Plus(int(u.Index))))
		} else {
			c.SetUpvalue(i, parent.Upvalue(int(u.Index)))
		}
	}
	return c.Value()
}

// arith skips the MMBIN that follows, unless the operands need it.
func (x *execution) arith(event code.Event, a, b Value) flow {
	if v, ok := x.rawArith(event, a, b); ok {
		x.jump(1)
		return x.setA(v)
	}
	return flowLua
}

// arithFallback executes an MMBIN, whose k bit says that the operands were swapped.
func (x *execution) arithFallback(b Value, fromB operand) flow {
	a, fromA := x.reg(x.i.A()), register(x.i.A())
	if x.i.K() && x.i.Op() != code.OpMMBin {
		a, b, fromA, fromB = b, a, fromB, fromA
	}
	return x.await(x.arithMetamethod(code.Event(x.i.C()), a, b, fromA, fromB))
}

func (x *execution) unary(event code.Event) flow {
	a, from := x.reg(x.i.B()), register(x.i.B())
	if v, ok := x.rawArith(event, a, a); ok {
		return x.setA(v)
	}
	return x.await(x.arithMetamethod(event, a, a, from, from))
}

func (x *execution) concat() flow {
	if p := x.concatDown(x.ra()); p.needed() {
		return x.await(p)
	}
	return flowPoll
}

// immediate returns the number in a comparison's B, which C says was written as a float.
func (x *execution) immediate() Value {
	if x.i.C() != 0 {
		return heap.Float(float64(x.i.SB()))
	}
	return heap.Int(int64(x.i.SB()))
}

// branch takes the JMP that follows if the outcome equals k, and skips it otherwise.
func (x *execution) branch(outcome bool) flow {
	if outcome != x.i.K() {
		return x.jump(1)
	}
	offset := x.code[x.pc+1].SJ()
	if offset < 0 && x.th.HookMask == 0 {
		return flowLua // the JMP itself polls, which a loop must
	}
	return x.jump(1 + offset)
}

func (x *execution) compared(outcome bool, p pending) flow {
	if !p.needed() {
		return x.branch(outcome)
	}
	if outcome {
		x.ci.Flags |= stack.Negated
	}
	return x.await(p)
}

// returnClosing executes a RETURN, again after each variable that it has to close.
func (x *execution) returnClosing() flow {
	th, n := x.th, x.i.B()-1
	if n == stack.All {
		n = max(th.Top.Since(x.ra()), 0)
	}
	if x.i.K() {
		if th.CloseUpvalues(&x.heap, x.base); th.HasToClose(x.ci.Base) {
			x.ci.Saved = uint32(n)
			th.Top = max(th.Top, th.Slot(x.ci.End()))
			return x.call(x.prepareClose(heap.Nil(), false), 0, stack.Awaited)
		}
	}
	return x.returnValues(x.ra(), n)
}
