package vm

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Status says how a call ended. The numbers are the C API's.
type Status uint8

const (
	OK Status = iota
	Yielded
	ErrRun
	ErrSyntax
	ErrMemory
	ErrInHandler
)

// thrown is the error on its way to a protected call.
type thrown struct {
	value     Value
	status    Status
	panicking bool
}

// A luaPanic leaves the Go frames between an error and the code that catches it.
type luaPanic struct{}

func (luaPanic) Error() string { return "unprotected Lua error" }

// throw raises an error without calling the message handler.
func (L *State) throw(status Status, v Value) {
	L.thrown = thrown{v, status, true}
	panic(luaPanic{})
}

func (L *State) stopPanic(recovered any) {
	L.thrown.panicking = false
	if _, ours := recovered.(luaPanic); !ours && recovered != nil {
		panic(recovered)
	}
}

// OutOfMemoryError raises "not enough memory".
func (L *State) OutOfMemoryError() { L.throw(ErrMemory, L.messages.noMemory) }

// Throw raises v as an error. It does not return.
func (L *State) Throw(v Value) {
	L.prepareError(v)
	L.throw(L.thrown.status, L.thrown.value)
}

// Raise is a cheaper Throw, for a GoFunc to return the result of.
func (L *State) Raise(v Value) int {
	L.prepareError(v)
	return handOver(flowThrow)
}

// prepareError passes v through the message handler, into State.thrown.
func (L *State) prepareError(v Value) {
	if heap.RawEqual(v, L.messages.noMemory) {
		L.thrown = thrown{value: v, status: ErrMemory}
		return
	}
	if L.monitors.uncaught != nil && !L.Stopped() {
		L.reportIfUncaught(v)
	}
	if L.th.Handler != 0 && !L.Stopped() {
		v = L.handle(v)
	}
	L.thrown = thrown{value: v, status: ErrRun}
}

func (L *State) handle(v Value) Value {
	th, trace := L.th, L.trace
	if th.Handler&Traced != 0 {
		trace = Trace{Traceback: L.Traceback(th, 0)}
	}
	if slot := th.Handler &^ Traced; slot != 0 {
		if th.Handler&Traced != 0 && v.IsString() && v.Str().Len() <= heap.LongWork {
			trace.Unhandled = strings.Clone(v.Text())
		}
		L.pushCall(*th.Slot(slot).Slot(), v)
		L.Call(1, 1)
		v = th.Pop()
	}
	L.trace = trace
	return v
}

func (L *State) takeError() (Status, Value) {
	t := L.thrown
	L.thrown = thrown{}
	return t.status, t.value
}

// catchingFrame returns the index of the running thread's innermost pcall frame
// above floor, or zero.
func (L *State) catchingFrame(floor int) int {
	if L.Stopped() {
		return 0
	}
	for i := L.th.FrameIndex(); i > floor; i-- {
		if catches(L.th.FrameAt(i)) {
			return i
		}
	}
	return 0
}

func catches(ci *stack.CallInfo) bool { return thenReport <= ci.Then && ci.Then <= thenRecover }

// canCatch reports whether a pcall or a resume lies between the error and caller.
func (L *State) canCatch(caller *goCaller) bool {
	return L.th != caller.thread || L.catchingFrame(caller.frame) != 0
}

// catch delivers State.thrown to the innermost pcall or resume.
func (L *State) catch(caller *goCaller) flow {
	th, floor := L.th, 0
	if th == caller.thread {
		floor = caller.frame
	}
	frame := L.catchingFrame(floor)
	switch {
	case frame == 0 && th == caller.thread:
		L.throw(L.thrown.status, L.thrown.value)
	case frame == 0:
		return L.failCoroutine()
	}
	th.Unwind(frame)
	ci := th.Current()
	if ci.Then < thenGuard {
		ci.Then = thenClose
	} else {
		ci.Then, L.currentWait().status = thenRecover, L.thrown.status
	}
	ci.Flags &^= stack.Hooked
	th.InHook = ci.Guard().InHook
	L.depth = min(L.depth, int(th.BaseDepth+ci.Guard().Depth))
	slot := th.Slot(stack.Offset(ci.Saved))
	th.CloseUpvalues(&L.heap, slot)
	_, v := L.takeError()
	slot.Slot().Set(v)
	return L.closeAfterError()
}

// closeAfterError closes the next variable that a caught error has left, or
// returns from the pcall. The error is in the slot of the call that failed.
func (L *State) closeAfterError() flow {
	th := L.th
	ci := th.Current()
	level := stack.Offset(ci.Saved)
	if th.HasToClose(level + heap.ValueSize) {
		return L.call(L.prepareClose(*th.Slot(level).Slot(), true), 0, stack.Awaited)
	}
	recovering := ci.Then == thenRecover
	th.Handler, ci.Then = ci.Guard().Handler, thenReturn
	if th.Top = th.Slot(level).Plus(1); recovering {
		L.afterError()
		return L.runContinuation()
	}
	th.Top.Plus(-2).Slot().Set(heap.Bool(false))
	L.afterError()
	return L.returnValues(th.Top.Plus(-2), 2)
}

// afterError frees what a failed call has left: its room for errors, and its garbage.
func (L *State) afterError() {
	if L.th.Overflowed() {
		L.th.Shrink(&L.heap)
	}
	if L.heap.StepDue() && !L.finalizing {
		L.heap.Step() // the error has been reported once already, if memory is short
		L.runFinalizers()
	}
}

// protect runs f with a message handler, which may be zero. After an error it
// closes the variables from level on and cuts the stack there. The error value is
// not on the stack, so push it before the next safe point.
func (L *State) protect(level, handler stack.Offset, f func()) (Status, Value) {
	th := L.th
	outer, enclosing := th.Handler, L.protection
	th.Handler, L.protection = handler, protection{caller: Frame{th, th.FrameIndex()}}
	status, v := L.try(f)
	if status != OK {
		status, v = L.closeProtected(min(level, th.Offset(th.Top)), status, v) // a host may have popped meanwhile
		if th.Overflowed() {
			th.Shrink(&L.heap)
		}
	}
	th.Handler, L.protection = outer, enclosing
	return status, v
}

// try runs f, and after an error restores the running frame.
func (L *State) try(f func()) (status Status, v Value) {
	th, pinned, depth, bufferTop := L.th, L.pinned, L.depth, L.buffer.top
	frame, flags, handler, inHook := th.FrameIndex(), th.Current().Flags, th.Handler, th.InHook
	defer func() {
		if !L.thrown.panicking {
			return
		}
		L.stopPanic(recover())
		L.pinned, L.depth, L.buffer.top = pinned, depth, bufferTop
		th.Unwind(frame)
		ci := th.Current()
		ci.Flags = flags&^stack.Direct | ci.Flags&stack.Direct // its caller's code may have gone since
		th.Handler, th.InHook = handler, inHook
		status, v = L.takeError()
	}()
	f()
	return OK, heap.Nil()
}
