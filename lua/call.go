package lua

import (
	"math"

	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// AllResults asks a call for as many results as it has.
const AllResults = -1

// Call pops nargs arguments and the function below them, calls it, and pushes
// nresults results: extra ones are dropped, and missing ones are nil. It raises
// the callee's error. The callee cannot yield; see [State.CallK].
func (L *State) Call(nargs, nresults int) {
	L.checkCall(nargs, nresults, 0)
	L.world.beginCall()
	L.do(nargs+1, func() { L.world.vm.Call(nargs, nresults) })
}

// PCall is [State.Call], but returns the callee's error as an [*Error], having
// pushed nothing. Unless it is zero, handler is the index of a function below the
// callee. That gets the error's value where it is raised, and returns another.
func (L *State) PCall(nargs, nresults, handler int) error {
	slot := L.checkCall(nargs, nresults, handler)
	return L.catch(nargs+1, slot, func() { L.world.vm.Call(nargs, nresults) })
}

// checkCall returns the slot of the message handler, or zero.
func (L *State) checkCall(nargs, nresults, handler int) stack.Offset {
	if nargs < 0 || nresults < AllResults || nresults > math.MaxInt16 {
		misuse("a call cannot have %d arguments and %d results", nargs, nresults)
	}
	if L.need(min(nargs, stack.MaxSlots) + 1); handler == 0 {
		return 0
	}
	above := len(L.from(handler))
	if L.getTyped(handler, TypeFunction); above <= nargs+1 {
		misuse("the message handler is not below the function")
	}
	return L.th.Offset(L.th.Top.Plus(-above))
}

// A request is what a Function has asked to happen once it returns.
type request struct {
	kind                     requestKind
	thread                   *State
	count, nresults, handler int
	then                     Function
	thenCatch                func(L *State, err error) int
}

type requestKind uint8

const (
	noRequest requestKind = iota
	callRequest
	pcallRequest
	yieldRequest
)

// handedOver is the result of a Function that has made a request.
const handedOver = math.MinInt32

// CallK is a [State.Call] that the callee may yield across. A [Function] ends with
//
//	return L.CallK(nargs, nresults, k)
//
// and the call is made after that. When it is over, whether or not it has yielded,
// k goes on in the function's place, with its stack and upvalues and with the
// results on top. A nil k returns the results.
//
// k does not run once the state's context is done, nor in a coroutine that is
// closed or abandoned. What must be released belongs in a to-be-closed userdata.
func (L *State) CallK(nargs, nresults int, k Function) int {
	if k == nil {
		below := L.Top() - nargs - 1
		k = func(L *State) int { return L.Top() - below }
	}
	return L.ask(request{kind: callRequest, count: nargs, nresults: nresults, then: k})
}

// PCallK is a [State.PCall] that the callee may yield across. It is used as
// [State.CallK] is, and k gets what PCall would return.
func (L *State) PCallK(nargs, nresults, handler int, k func(L *State, err error) int) int {
	if k == nil {
		misuse("nil continuation")
	}
	return L.ask(request{kind: pcallRequest, count: nargs, nresults: nresults, handler: handler, thenCatch: k})
}

func (L *State) ask(r request) int {
	w := L.world
	if L.check(); w.callbacks == 0 || L.th != w.vm.Thread() {
		misuse("CallK, PCallK and Yield are for a Function to call on its own State")
	}
	if L.inHook() {
		if r.kind != yieldRequest || r.count != 0 || r.then != nil {
			misuse("a hook can have no continuation, and can yield no values")
		}
		L.hookYields = true
		return 0
	}
	w.request, w.request.thread = r, L
	L.checkRequest(handedOver)
	return handedOver
}

// checkRequest is repeated when the Function returns, as it may have gone on working.
func (L *State) checkRequest(result int) {
	switch r := &L.world.request; {
	case r.kind == noRequest || r.thread != L || result != handedOver:
		misuse("a Function must end by returning the result of CallK, PCallK or Yield")
	case r.kind == yieldRequest:
		L.need(r.count)
	default:
		L.checkCall(r.count, r.nresults, r.handler)
	}
}

// handOver returns the result of a vm.GoFunc that has made a request.
func (w *world) handOver() int {
	m, r := w.vm, w.request
	w.request = request{}
	switch r.kind {
	case callRequest:
		return m.CallThen(r.count, r.nresults, w.continuation(r.then))
	case yieldRequest:
		return m.YieldThen(r.count, w.continuation(r.then))
	}
	result := m.PCallThen(r.count, r.nresults, r.handler, w.catchingContinuation(r.thenCatch))
	m.Thread().Handler |= vm.Traced
	return result
}

func (w *world) continuation(k Function) vm.Continuation {
	if k == nil {
		return nil
	}
	return func(m *vm.State, _ vm.Status) int { return w.adapt(k)(m) }
}

func (w *world) catchingContinuation(k func(L *State, err error) int) vm.Continuation {
	return func(m *vm.State, status vm.Status) int {
		return w.adapt(func(L *State) int {
			if status == vm.OK {
				return k(L, nil)
			}
			return k(L, w.caughtError(status, m.Pop()))
		})(m)
	}
}
