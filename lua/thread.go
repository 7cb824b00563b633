package lua

import (
	"runtime"

	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Status is a thread's status, as coroutine.status reports it.
type Status int

// The statuses of a thread.
const (
	StatusRunning   Status = iota
	StatusSuspended        // it has yielded, or has a function and has not started
	StatusNormal           // it is waiting for another
	StatusDead             // it has returned and is empty, or has failed
)

// String returns the name that coroutine.status gives.
func (s Status) String() string {
	if s < StatusRunning || s > StatusDead {
		return "invalid status"
	}
	return vm.CoroutineStatus(s).String()
}

// NewThread pushes a new thread, and returns it. It is collected like any value,
// so keep it on a stack or in a [Ref] for as long as it is needed.
func (L *State) NewThread() (thread *State) {
	L.check()
	L.do(0, func() { thread = L.world.stateOf(L.world.vm.PushThread()) })
	return thread
}

// ToThread returns the thread at an index, or nil.
func (L *State) ToThread(index int) (thread *State) {
	if th := vm.ToThread(L.peek(index)); th != nil {
		L.do(0, func() { thread = L.world.stateOf(th) })
	}
	return thread
}

// PushThread pushes L itself, and reports whether it is the main thread.
func (L *State) PushThread() (isMain bool) {
	L.check()
	L.push(L.th.Value())
	return L == &L.world.main
}

// XMove pops n values, and pushes them on another thread of the same state.
func (L *State) XMove(to *State, n int) {
	L.need(n)
	if to == nil {
		misuse("cannot move values to a nil State")
	}
	if to.check(); to.world != L.world {
		misuse("cannot move values to another state")
	}
	if to == L {
		return
	}
	m := L.world.vm
	L.do(0, func() { // on L, which keeps it alive
		m.On(to.th, func() {
			m.NeedStack(n, "too many values to move")
			L.drop(n)
			m.PushAll(L.th.Top.Slots(n))
		})
	})
}

// Status returns the thread's status.
func (L *State) Status() Status {
	L.check()
	status := Status(L.world.vm.StatusOf(L.th))
	runtime.KeepAlive(L)
	return status
}

// IsYieldable reports whether the thread could yield from where it is.
func (L *State) IsYieldable() bool {
	L.check()
	yieldable := L.world.vm.IsYieldable(L.th)
	runtime.KeepAlive(L)
	return yieldable
}

// Resume pops nargs values, and starts the function below them or, if the thread
// has yielded, makes them the results of that yield. It returns when the thread
// yields or returns, with its nresults values on top: pop them before the next
// Resume. After an error the thread is dead, and keeps its calls for inspection.
func (L *State) Resume(nargs int) (nresults int, yielded bool, err error) {
	L.need(nargs)
	err = L.fromOutside(func(m *vm.State) (status vm.Status, problem vm.Value) {
		if status, nresults = m.ResumeThread(L.th, nargs); status <= vm.Yielded {
			yielded = status == vm.Yielded
			return vm.OK, problem
		}
		m.SetTraceback(m.Traceback(L.th, 0))
		return status, L.th.Pop()
	})
	if err != nil {
		return 0, false, err
	}
	return nresults, yielded, nil
}

// fromOutside has the running thread do f, which runs L and returns its error.
func (L *State) fromOutside(f func(m *vm.State) (vm.Status, vm.Value)) error {
	w := L.world
	w.beginCall()
	var status vm.Status
	var problem vm.Value
	if own, ownProblem := w.try(w.vm.Thread(), 0, 0, func() { status, problem = f(w.vm) }); own != vm.OK {
		status, problem = own, ownProblem
	}
	if status != vm.OK {
		return L.withOwnCause(w.caughtError(status, problem))
	}
	return nil
}

// Yield suspends the running coroutine, yielding the top n values. A [Function]
// ends with
//
//	return L.Yield(n)
//
// and its results are the values of the next resume. A count or line [Hook] may
// call Yield(0), which takes effect when it returns.
func (L *State) Yield(n int) int { return L.YieldK(n, nil) }

// YieldK is [State.Yield], after which k goes on in the function's place, with its
// stack and upvalues, and with the values of the next resume for those yielded.
func (L *State) YieldK(n int, k Function) int {
	return L.ask(request{kind: yieldRequest, count: n, then: k})
}

// CloseThread closes the pending variables of a suspended or dead thread, and
// leaves it empty and ready for another function. It returns the error that
// stopped the thread, or that closing raised.
func (L *State) CloseThread() error {
	if L.check(); L.th.State == stack.Running {
		misuse("cannot close a %s thread", L.Status())
	}
	defer func() { L.raised = nil }()
	return L.fromOutside(func(m *vm.State) (vm.Status, vm.Value) { return m.CloseThread(L.th) })
}
