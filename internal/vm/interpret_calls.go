package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// These are the interpreter's helpers for calls, returns and loops.

// callOther makes any call but the plain one of a Lua function. PC and the top are set.
//
//go:noinline
func (L *State) callOther(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	th, fn, want := L.th, base+heap.Addr(pc.a), int16(pc.c)
	if fn.Slot().Tag() != heap.TagGoFunction || !th.HasSpareFrame() {
		return L.follow(L.call(L.pollBefore(fn), int(want), 0))
	}
	if fn.Slot().GoFunction().Intrinsic != 0 && L.tryIntrinsic(fn, int(want)) {
		return pc.plus(1), base
	}
	L.OfferSample(Sample{}) // or the callee would be charged for the time before it
	return L.follow(L.callGo(fn, want, 0))
}

// pollBefore polls before a call, and returns fn, which may have moved.
func (L *State) pollBefore(fn heap.Addr) heap.Addr {
	if L.interrupt.Load() == nil {
		return fn
	}
	at := L.th.Offset(fn)
	L.serveInterrupt()
	return L.th.Slot(at)
}

func (L *State) callInTail(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	th, fn := L.th, base+heap.Addr(pc.a)
	if th.Current().PC = pc.addr(); pc.b != 0 {
		th.Top = base + heap.Addr(pc.b)
	}
	if th.HasOpenUpvalues(base) {
		th.CloseUpvalues(&L.heap, base)
	}
	if fn.Slot().Tag() == heap.TagGoFunction {
		return L.callOther(pc, base)
	}
	return L.follow(L.tailCall(L.pollBefore(fn)))
}

//go:noinline
func (L *State) returnFrom(pc *instr, base heap.Addr, n int) (*instr, heap.Addr) {
	return L.follow(L.returnValues(base+heap.Addr(pc.a), n))
}

func (L *State) returnClosing(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	th, first, n := L.th, base+heap.Addr(pc.a), int(int16(pc.b))
	if th.HasToClose(th.Current().Base) {
		return L.decline(pc)
	}
	if th.HasOpenUpvalues(base) {
		th.CloseUpvalues(&L.heap, base)
	}
	if n == stack.All {
		n = max(th.Top.Since(first), 0)
	}
	return L.follow(L.returnValues(first, n))
}

func (L *State) varargPrep(pc *instr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	L.prepareVarargs()
	return position(L.th)
}

func (L *State) vararg(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	L.loadVarargs(base+heap.Addr(pc.a), int(int16(pc.c)))
	return position(L.th)
}

// pollLoop takes a backward jump whose budget has run out. Tables can grow
// without reaching a safe point, so this is one too.
//
//go:noinline
func (L *State) pollLoop(pc *instr) (*instr, heap.Addr) {
	pc.jump().budget = pollInterval
	th := L.th
	th.Current().PC, th.Top = pc.addr(), th.Slot(th.Current().End())
	if L.heap.Pressed() {
		L.collectStep()
	}
	L.Poll()
	if p := th.Current().Closure().Proto(); L.tier != nil && th.HookMask == 0 {
		var entry heap.Addr
		pc.jump().budget, entry = L.tier.Looped(p, pcOf(th.Current()))
		L.enterNative(entry)
	}
	th.Current().PC = pc.target().plus(-1).addr()
	return L.follow(flowLua)
}

func (L *State) forPrep(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	loop := loopAt(base + heap.Addr(pc.a))
	switch {
	case !bothInts(&loop.index, &loop.limit) || !loop.step.IsInt() || loop.step.Int() == 0:
		return L.decline(pc)
	case loop.startInts(loop.limit.Int()):
		return pc.plus(1), base
	}
	return pc.target(), base
}

func (L *State) floatLoop(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	if !loopAt(base + heap.Addr(pc.a)).advanceFloats() {
		return pc.plus(1), base
	}
	return L.repeat(pc, base)
}

// repeat takes the backward jump of the instruction at pc.
func (L *State) repeat(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	if pc.exhausted() || L.Stopped() {
		return L.pollLoop(pc)
	}
	return pc.target(), base
}

// iterate executes an opTForCall, and for next and ipairs its opTForLoop too.
func (L *State) iterate(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.checkStopAt(pc)
	loop := genericLoopAt(base + heap.Addr(pc.a))
	if loop.iterator.Tag() == heap.TagGoFunction && loop.state.IsTable() && pc.c <= 2 {
		t := loop.state.Table()
		switch loop.iterator.GoFunction().Intrinsic {
		case IntrinsicNext:
			if cursor, ok := loop.cursor(t); ok {
				key, value, next := t.Next(cursor)
				loop.key.Set(key)
				if key.IsNil() {
					return pc.plus(2), base
				}
				loop.closing.Set(heap.MakeValue(heap.TagNil, uint64(next)))
				loop.control.Set(key)
				loop.value.Set(value)
				return L.repeat(pc.plus(1), base)
			}
		case IntrinsicIPairsStep:
			if i := loop.control.Int() + 1; loop.control.IsInt() {
				if value := t.GetInt(i); !value.IsNil() {
					loop.control.SetInt(i)
					loop.key.SetInt(i)
					loop.value.Set(value)
					return L.repeat(pc.plus(1), base)
				} else if !t.HasMetatable() {
					return pc.plus(2), base
				}
			}
		}
	}
	th, fn := L.th, (base + heap.Addr(pc.a)).Plus(4)
	stack.Move(fn, fn.Plus(-4), 3)
	th.Current().PC, th.Top = pc.addr(), fn.Plus(3)
	return L.follow(L.call(L.pollBefore(fn), int(pc.c), 0))
}

// cursor returns the place after the loop's last key. The one kept in the loop is
// only a guess, since the table may have been rebuilt.
func (loop *genericLoop) cursor(t *Table) (heap.Cursor, bool) {
	if !loop.closing.IsNil() {
		return 0, false
	}
	if guess := heap.Cursor(loop.closing.Bits()); t.Follows(guess, loop.control) {
		return guess, true
	}
	return t.CursorAfter(loop.control)
}
