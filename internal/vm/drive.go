package vm

import "github.com/perigee-lua/perigee/internal/stack"

// A flow is what the running thread needs next.
type flow uint8

const (
	flowLua    flow = iota // go on with the instruction after the current frame's PC
	flowStep               // execute the instruction at PC, in its general form
	flowPoll               // collect or serve an interrupt before the instruction after PC
	flowResume             // finish the instruction or Go frame whose Awaited call has returned
	flowThrow              // deliver State.thrown
	flowDone               // a Fresh call has returned
	flowCall               // start the call that Go code is waiting for
	flowStart              // start or continue the coroutine that Go code is waiting for
	flowAwait              // start the call at the current Go frame's Saved
	flowYield              // yield, once the Go code that waits on the thread has returned
	numFlows
)

// A goCaller is where Go code is waiting for a call. Errors that no frame above
// it catches must leave by a panic.
type goCaller struct {
	thread      *Thread
	frame       int
	bufferTop   int
	nargs, want int
}

// run drives a call that Go code makes, until it returns. The call starts inside
// drive, since the callee may be a pcall or a resume that has to catch a panic.
// The result is flowDone, or flowYield if the caller's own thread is to yield.
func (L *State) run(caller *goCaller, f flow) flow {
	for {
		if f = L.drive(caller, f); f != flowThrow {
			return f
		}
	}
}

// drive returns as run does, or flowThrow when it has stopped a panic.
func (L *State) drive(caller *goCaller, f flow) (result flow) {
	defer func() {
		if L.thrown.panicking && L.canCatch(caller) {
			L.stopPanic(recover())
			L.pinned, L.buffer.top = caller.thread, caller.bufferTop
			result = flowThrow
		}
	}()
	for {
		switch f {
		case flowLua:
			if L.th.HookMask != 0 {
				f = L.traceNext()
			} else if L.th.Current().Resume != 0 {
				f = L.tier.Run()
			} else {
				f = L.interpret()
			}
		case flowStep:
			f = L.step()
		case flowPoll:
			L.CheckGC()
			L.Poll()
			f = flowLua
		case flowResume:
			if L.th.Current().IsLua() {
				L.Poll() // metamethods can recurse for ever with no loop and no CALL
				f = L.finishInstruction()
			} else {
				f = L.continueGo()
			}
		case flowThrow:
			f = L.catch(caller)
		case flowCall:
			fn := L.th.Top.Plus(-caller.nargs - 1)
			if L.stop.Load() != nil {
				L.checkFreshCall(fn, caller.nargs)
			}
			f = L.call(fn, caller.want, stack.Fresh)
		case flowStart:
			L.CheckStop()
			f = L.proceed(L.th.Top.Plus(-caller.nargs), caller.nargs)
		case flowAwait:
			f = L.call(L.th.Slot(stack.Offset(L.th.Current().Saved)), L.passing, stack.Awaited)
		case flowYield:
			if L.th == caller.thread {
				return flowYield
			}
			f = L.leaveCoroutine(stack.Suspended, L.passing)
		default:
			return flowDone
		}
	}
}

// What a Go frame does when the call that it has handed to the VM ends.
const (
	thenReturn     stack.Continuation = iota // return the call's results
	thenReport                               // return true and the results, or catch an error
	thenClose                                // an error was caught: close variables, then return false and it
	thenGuard                                // run the frame's continuation, after catching any error
	thenRecover                              // an error was caught: close variables, then run the continuation
	thenContinue                             // run the continuation
	thenCloseFrame                           // close the frame's variables, then return Saved results
	thenStep                                 // a Lua frame whose hook has yielded: execute the instruction at PC
	thenFinish                               // the base frame: the coroutine's body has returned
	thenResumed                              // coroutine.resume: report what the coroutine yields or raises
	thenUnwrapped                            // coroutine.wrap: return what it yields, raise what it raises
)

func (L *State) continueGo() flow {
	th := L.th
	ci := th.Current()
	first := th.Slot(stack.Offset(ci.Saved))
	switch ci.Then {
	case thenFinish:
		return L.leaveCoroutine(stack.Idle, th.Top.Since(first))
	case thenClose, thenRecover:
		return L.closeAfterError()
	case thenGuard:
		th.Handler = ci.Guard().Handler
		return L.runContinuation()
	case thenContinue:
		return L.runContinuation()
	case thenCloseFrame:
		return L.finishGo(L.Return(int(ci.Saved)))
	case thenReport:
		th.Handler, ci.Then = ci.Guard().Handler, thenReturn // its return hook is not protected
		first = first.Plus(-1)
	}
	return L.returnValues(first, th.Top.Since(first))
}
