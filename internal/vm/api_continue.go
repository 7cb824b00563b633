package vm

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Continuation is the rest of a Go function that has handed control to the VM.
// It runs in the same frame, and returns as a GoFunc does. status is OK, or
// Yielded after YieldThen, or that of the error that PCallThen has caught.
type Continuation func(L *State, status Status) int

// A waitingFrame is a Go frame's continuation. A thread lists them outermost
// first. Those that an error has abandoned are dropped when their place is needed.
type waitingFrame struct {
	index  int
	k      Continuation
	status Status
}

// waitingBytes is about what a thread's list takes in Go's heap.
const waitingBytes = 128

// wait sets the continuation of the current frame.
func (L *State) wait(k Continuation, status Status) {
	list, index := L.waitingList(), L.th.FrameIndex()
	at := len(*list)
	for at > 0 && (*list)[at-1].index >= index {
		at--
	}
	*list = append(slices.Delete(*list, at, len(*list)), waitingFrame{index, k, status})
}

func (L *State) waitingList() *[]waitingFrame {
	th := L.th
	if th.Waiting == 0 {
		th.Waiting = L.waiting.Add(&L.heap, th.Addr(), new([]waitingFrame), waitingBytes)
	}
	return L.waiting.Get(th.Waiting)
}

// currentWait returns the entry of the current frame, which has one.
func (L *State) currentWait() *waitingFrame {
	list, index := L.waitingList(), L.th.FrameIndex()
	at := len(*list) - 1
	for (*list)[at].index > index {
		at--
	}
	*list = slices.Delete(*list, at+1, len(*list))
	return &(*list)[at]
}

// runContinuation goes on with the current Go frame.
func (L *State) runContinuation() flow {
	entry := L.currentWait()
	k, status := entry.k, entry.status
	entry.k, L.th.Current().Then = nil, thenReturn
	bufferTop := L.buffer.top
	n := k(L, status)
	if L.buffer.top = bufferTop; n >= 0 {
		n = L.Return(n)
	}
	return L.finishGo(n)
}

// finishGo acts on the result of a Go function.
func (L *State) finishGo(n int) flow {
	if n < 0 {
		return flow(-1 - n)
	}
	L.CheckGC()
	L.Poll()
	return L.returnValues(L.th.Top.Plus(-n), n)
}

// CallThen hands a call to the VM, so that the callee may yield. A GoFunc returns
// its result, and k then finds the call's results on top of the frame.
func (L *State) CallThen(nargs, want int, k Continuation) int {
	fn := L.prepareToWait(nargs, want, k)
	L.th.Current().Then = thenContinue
	return L.callLater(fn, want)
}

// PCallThen is CallThen in protected mode: k finds an error in place of the
// results. handler is the index of a message handler, or zero.
func (L *State) PCallThen(nargs, want, handler int, k Continuation) int {
	fn, th := L.prepareToWait(nargs, want, k), L.th
	L.guard(th.Current(), th.Offset(fn), th.Handler)
	th.Handler = L.handlerSlot(handler)
	return L.callLater(fn, want)
}

// callLater leaves the start of a call to the loop in drive, so that none of the
// callee runs, and no error is raised, until the Go function has returned.
func (L *State) callLater(fn heap.Addr, want int) int {
	L.th.Current().Saved, L.passing = uint32(L.th.Offset(fn)), want
	return handOver(flowAwait)
}

func (L *State) prepareToWait(nargs, want int, k Continuation) (fn heap.Addr) {
	L.Poll()
	L.reserve(want - nargs)
	L.wait(k, OK)
	return L.th.Top.Plus(-nargs - 1)
}

// guard makes a Go frame catch the errors of the call at fn.
func (L *State) guard(ci *stack.CallInfo, fn, outerHandler stack.Offset) {
	ci.Then, ci.Saved = thenGuard, uint32(fn)
	*ci.Guard() = stack.Guard{Handler: outerHandler, Depth: int16(L.depth) - L.th.BaseDepth, InHook: L.th.InHook}
}

// YieldThen is Yield, after which k finds the values of the next resume in place
// of those yielded. A nil k returns them. The thread is not suspended until the
// GoFunc has returned the result.
func (L *State) YieldThen(n int, k Continuation) int {
	L.checkYieldable()
	if k == nil {
		L.th.Current().Then = thenCloseFrame
	} else {
		L.wait(k, Yielded)
		L.th.Current().Then = thenContinue
	}
	L.passing = n
	return handOver(flowYield)
}

// CallYieldable is lua_callk: a Call that the callee may yield across. If it does,
// yielded is true, and the GoFunc must at once return Suspend's result; k then
// runs, with the status Yielded, when the call has ended.
func (L *State) CallYieldable(nargs, want int, k Continuation) (yielded bool) {
	th := L.th
	if !L.IsYieldable(th) || th.Current().IsLua() {
		L.Call(nargs, want)
		return false
	}
	L.reserve(want - nargs)
	L.wait(k, Yielded)
	caller := goCaller{th, th.FrameIndex(), L.buffer.top, nargs, want}
	L.yieldableCalls++
	defer func() { L.yieldableCalls-- }()
	if L.run(&caller, flowCall) == flowDone {
		L.currentWait().k = nil
		return false
	}
	th.FrameAt(caller.frame).Then = thenContinue
	callee := th.FrameAt(caller.frame + 1)
	callee.Flags = callee.Flags&^stack.Fresh | stack.Awaited
	return true
}

// PCallYieldable is lua_pcallk: a PCall that the callee may yield across, as
// with CallYieldable. The status is then Yielded.
func (L *State) PCallYieldable(nargs, want, handler int, k Continuation) Status {
	th, yielded := L.th, false
	frame, fn, outer, depth := th.FrameIndex(), th.Offset(th.Top.Plus(-nargs-1)), th.Handler, L.depth
	var inner stack.Offset
	status := L.protectAt(th.Slot(fn), L.handlerSlot(handler), func() {
		yielded = L.CallYieldable(nargs, want, k)
		inner = th.Handler
	})
	if !yielded {
		return status
	}
	L.depth, th.Handler = depth, inner
	L.guard(th.FrameAt(frame), fn, outer)
	return Yielded
}

// Suspend returns the result of a GoFunc whose yieldable call has yielded.
func (L *State) Suspend() int { return handOver(flowYield) }

// MarkToClose makes the value at an index a to-be-closed variable. The index must
// be above any other such, and the GoFunc must end with Return or a continuation.
func (L *State) MarkToClose(i int) { L.markToClose(L.th.Base().Plus(L.AbsIndex(i) - 1)) }

// HasToClose reports whether a slot from a positive index up is to be closed.
func (L *State) HasToClose(i int) bool { return L.th.HasToClose(L.th.Offset(L.th.Base().Plus(i - 1))) }

// CloseSlots closes the variables from a positive index up, newest first, and
// leaves the stack as it is. They cannot yield.
func (L *State) CloseSlots(i int) {
	for L.HasToClose(i) {
		L.prepareClose(heap.Nil(), false)
		L.Call(2, 0)
	}
}

// Return returns the result of a GoFunc that has n results, and may have
// to-be-closed variables. Those may yield.
func (L *State) Return(n int) int {
	th := L.th
	if !th.HasToClose(th.Current().Base) {
		return n
	}
	fn := L.prepareClose(heap.Nil(), false)
	th.Current().Then, th.Current().Saved = thenCloseFrame, uint32(n)
	return handOver(L.call(fn, 0, stack.Awaited))
}
