package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A GoFunc is a function that Lua can call. It finds its arguments at the indices
// 1 to Top, and returns how many of the top values are its results. It can
// instead return the result of a method that hands control to the VM, such as
// Yield, and must then do nothing else after that method.
type GoFunc func(L *State) int

// handOver encodes a flow as the result of a GoFunc.
func handOver(f flow) int { return -1 - int(f) }

const (
	maxDepth = 200
	// Past maxDepth, this much more is left for handling that error.
	maxErrorDepth = maxDepth + maxDepth/10
	// maxChain bounds a chain of __index, __newindex or __call values.
	maxChain = 2000
)

// call starts a call of the value at fn, whose arguments run up to the top.
func (L *State) call(fn heap.Addr, want int, flags stack.Flags) flow {
	th := L.th
	if flags&stack.Nested != 0 {
		if L.depth++; L.depth >= maxDepth {
			L.checkDepth()
		}
	}
	if v := *fn.Slot(); !v.IsFunction() {
		handler := L.metamethod(v, code.EventCall)
		if handler.IsNil() {
			return L.raise(L.callFailure(v))
		}
		fn = L.resolveCall(fn, handler)
	}
	if !th.HasSpareFrame() {
		th.GrowFrames(&L.heap)
	}
	if fn.Slot().Tag() == heap.TagGoFunction {
		return L.callGo(fn, int16(want), flags)
	}
	fn = L.prepareFrame(fn)
	ci := th.PushFrame(fn.Slot().Addr(), fn.Plus(1), int16(want), flags)
	return L.enterLua(ci)
}

func (L *State) checkDepth() {
	if L.depth == maxDepth {
		L.runtimeError("C stack overflow")
	} else if L.depth >= maxErrorDepth {
		L.throw(ErrInHandler, L.messages.inHandler)
	}
}

// prepareFrame makes room for the registers of the Lua function at fn, and sets
// its missing parameters to nil. It returns fn, which may have moved.
func (L *State) prepareFrame(fn heap.Addr) heap.Addr {
	th, p := L.th, fn.Slot().Closure().Proto()
	if th.Top+heap.Addr(p.FrameBytes) > th.Limit {
		at := th.Offset(fn)
		L.growStack(int(p.FrameBytes) / heap.ValueSize)
		fn = th.Slot(at)
	}
	if params := fn.Plus(1) + heap.Addr(p.ParamBytes); th.Top < params {
		stack.Clear(th.Top, params)
		th.Top = params
	}
	return fn
}

// enterLua starts the function of the current frame, ci.
func (L *State) enterLua(ci *stack.CallInfo) flow {
	p := ci.Closure().Proto()
	ci.PC, ci.Resume = p.Code()-heap.InstructionSize, 0
	if L.th.HookMask != 0 {
		if !L.protoOf(ci).IsVararg {
			L.hookLuaCall()
		}
		L.th.SteppedPC = beforeEntry
		return flowLua
	}
	if p.Entry == 0 {
		if p.Budget--; p.Budget >= 0 {
			return flowLua
		}
		if p.Budget = pollInterval; L.tier != nil {
			L.tier.Called(p)
		}
	}
	if p.Entry != 0 {
		p.Budget = 0 // so that the interpreter's own calls come here
		L.enterNative(p.Entry)
	}
	return flowLua
}

// resolveCall inserts __call metamethods before the value at fn until a function is there.
func (L *State) resolveCall(fn heap.Addr, first Value) heap.Addr {
	th := L.th
	if first.IsFunction() && th.HasRoom(1) {
		for slot := th.Top; slot > fn; slot = slot.Plus(-1) {
			slot.Slot().Set(*slot.Plus(-1).Slot())
		}
		fn.Slot().Set(first)
		th.Top = th.Top.Plus(1)
		return fn
	}
	at, n := th.Offset(fn), 0
	// A loop of handlers overflows the stack.
	for v := *fn.Slot(); !v.IsFunction() && n <= stack.MaxSlots; n++ {
		v = L.callHandler(v)
	}
	L.reserve(n)
	fn, th.Top = th.Slot(at), th.Top.Plus(n)
	values := fn.Slots(th.Top.Since(fn))
	copy(values[n:], values)
	// Making room may have collected a handler that a weak metatable held.
	for ; n > 0; n-- {
		values[n-1].Set(L.callHandler(values[n]))
	}
	return fn
}

func (L *State) callHandler(v Value) Value {
	handler := L.metamethod(v, code.EventCall)
	if handler.IsNil() {
		L.Throw(L.callFailure(v).a)
	}
	return handler
}

// callGo calls the Go function at fn. A CallInfo is known to be spare.
func (L *State) callGo(fn heap.Addr, want int16, flags stack.Flags) flow {
	th, f := L.th, fn.Slot().GoFunction()
	th.PushFrame(f.Addr(), fn.Plus(1), want, flags|stack.IsGo)
	if th.HookMask&stack.MaskCall != 0 {
		L.hook(EventCall, noLine, transfer{first: 1, count: L.Top()})
	}
	bufferTop := L.buffer.top
	n := L.goFuncs.Get(f.Handle)(L)
	L.buffer.top = bufferTop
	if n < 0 {
		return flow(-1 - n)
	}
	L.CheckGC()
	L.Poll()
	if n == 1 && want == 1 && flags == 0 && th.HookMask == 0 { // by far the commonest
		result := th.Slot(th.Current().Results)
		result.Slot().Set(*th.Top.Plus(-1).Slot())
		th.Top = result.Plus(1)
		th.PopFrame()
		return flowLua
	}
	return L.returnValues(th.Top.Plus(-n), n)
}

// tailCall replaces the current Lua frame with a call of the value at fn.
func (L *State) tailCall(fn heap.Addr) flow {
	th := L.th
	if v := *fn.Slot(); !v.IsFunction() {
		if handler := L.metamethod(v, code.EventCall); !handler.IsNil() {
			fn = L.resolveCall(fn, handler)
		}
	}
	if fn.Slot().Tag() != heap.TagLuaFunction {
		// The frame stays, so that errors can name the function, and the
		// RETURN that follows passes on the results.
		return L.call(fn, stack.All, 0)
	}
	ci, p, n := th.Current(), fn.Slot().Closure().Proto(), th.Top.Since(fn)
	// The slots of varargs, below the frame, are given up, and so count as room.
	L.reserve((int(p.FrameBytes) - int(ci.Base-heap.ValueSize-ci.Results)) / heap.ValueSize)
	ci = th.Current()
	to := th.Slot(ci.Results)
	stack.Move(to, th.Top.Plus(-n), n)
	th.Top = max(to.Plus(n), to.Plus(1)+heap.Addr(p.ParamBytes))
	stack.Clear(to.Plus(n), th.Top)
	ci.Func, ci.Base = to.Slot().Addr(), ci.Results+heap.ValueSize
	ci.Flags |= stack.Tail
	return L.enterLua(ci)
}

// returnValues ends the current call with the n values from first on.
func (L *State) returnValues(first heap.Addr, n int) flow {
	th := L.th
	if th.HookMask != 0 {
		first = L.hookReturn(first, n)
	}
	ci := th.Current()
	to, want := th.Slot(ci.Results), int(ci.Want)
	if want == stack.All {
		want = n
	}
	stack.Move(to, first, min(n, want))
	th.Top = to.Plus(want)
	stack.Clear(to.Plus(n), th.Top)
	th.PopFrame()
	if ci.Flags&stack.Nested == 0 {
		return flowLua
	}
	// Calls made before the last yield are no longer counted.
	L.depth = max(L.depth-1, int(th.BaseDepth))
	if ci.Flags&stack.Fresh != 0 {
		return flowDone
	}
	if ci.Flags&stack.Direct != 0 && th.Current().IsLua() && L.NativeResume() != 0 {
		return flowLua
	}
	return flowResume
}

// prepareVarargs moves the function and its fixed parameters above the extra
// arguments, which so stay below the frame.
func (L *State) prepareVarargs() {
	th := L.th
	p := th.Current().Closure().Proto()
	th.Top = max(th.Top, th.Base()+heap.Addr(p.ParamBytes)) // missing parameters are nil already
	L.reserve(int(p.FrameBytes)/heap.ValueSize + 1)
	ci, base, params := th.Current(), th.Base(), int(p.ParamBytes)/heap.ValueSize
	fn := th.Top
	stack.Move(fn, base.Plus(-1), 1+params)
	stack.Clear(base, base.Plus(params))
	ci.Base = th.Offset(fn.Plus(1))
	th.Top = fn.Plus(1 + params)
}

// loadVarargs copies want extra arguments, or All, to the slots from to on.
func (L *State) loadVarargs(to heap.Addr, want int) {
	th := L.th
	first, n := th.Current().Varargs()
	if want == stack.All {
		want, th.Top = n, to
		L.reserve(n)
		to = th.Top
		th.Top = to.Plus(n)
	}
	stack.Move(to, th.Slot(first), min(n, want))
	stack.Clear(to.Plus(n), to.Plus(want))
}

// reserve makes room for n values above the top.
func (L *State) reserve(n int) {
	if !L.th.HasRoom(n) {
		L.growStack(n)
	}
}

func (L *State) growStack(n int) {
	th := L.th
	if th.Overflowed() {
		L.throw(ErrInHandler, L.messages.inHandler)
	}
	if !th.Grow(&L.heap, n) {
		th.GrowForError(&L.heap)
		L.runtimeError("stack overflow")
	}
}

// hold keeps v alive through an emergency collection, until the next push.
func (L *State) hold(v Value) {
	L.th.Top.Slot().Set(v)
	L.th.Holding = true
}

// pushCall pushes a function and its arguments, and returns the function's slot.
// They go into the slack first, which keeps them alive while the stack grows.
func (L *State) pushCall(values ...Value) heap.Addr {
	th := L.th
	for i, v := range values {
		th.Top.Plus(i).Slot().Set(v)
	}
	L.reserve(len(values))
	fn := th.Top
	th.Top = fn.Plus(len(values))
	return fn
}
