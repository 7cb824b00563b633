package lua

import (
	"maps"
	"slices"

	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Function is a Go function that Lua can call. It finds its arguments on a stack
// of its own, and returns how many of the top values are its results. L is the
// calling thread, which in a coroutine is not the State that [New] returned.
type Function func(L *State) int

// PushFunction pushes a Go function.
func (L *State) PushFunction(f Function) { L.PushClosure(f, 0) }

// PushClosure pops n values, and pushes a Go function that has them as its
// upvalues. See [UpvalueIndex].
func (L *State) PushClosure(f Function, n int) {
	if L.need(n); f == nil {
		misuse("nil Function")
	} else if n > maxUpvalues {
		misuse("a function cannot have %d upvalues", n)
	}
	L.do(n, func() { L.world.vm.PushClosure(L.world.adapt(f), n) })
}

// Register makes a Go function a global.
func (L *State) Register(name string, f Function) {
	L.PushFunction(f)
	L.SetGlobal(name)
}

// SetFunctions puts functions in the table below the top n values, and pops those.
// Each function gets copies of them as its upvalues.
func (L *State) SetFunctions(functions map[string]Function, n int) {
	L.need(n)
	L.needPresent(n + 1)
	for _, name := range slices.Sorted(maps.Keys(functions)) {
		for range n {
			L.PushValue(-n)
		}
		L.PushClosure(functions[name], n)
		L.SetField(-n-2, name)
	}
	L.Pop(n)
}

// NewLibrary pushes a new table of functions.
func (L *State) NewLibrary(functions map[string]Function) {
	L.CreateTable(0, len(functions))
	L.SetFunctions(functions, 0)
}

// Preload has require(name) call open, which returns the module.
func (L *State) Preload(name string, open Function) {
	L.PushFunction(open)
	L.take(1, func(m *vm.State) { m.RawSetField(stdlib.PreloadTable(m), name, m.Get(-1)) })
}

func (w *world) adapt(f Function) vm.GoFunc {
	return func(m *vm.State) int {
		L := w.stateOf(m.Thread())
		n, failure := w.callHost(L, f)
		if failure != nil {
			return w.raise(failure)
		}
		if n == handedOver {
			return w.handOver()
		}
		return m.Return(n)
	}
}

// callHost hands control from the VM to the host. The function's result is sound,
// unless there is a failure.
func (w *world) callHost(L *State, f Function) (n int, failure *Error) {
	if w.hasOutput() {
		w.flush()
	}
	w.mode, w.request.kind = ready, noRequest
	w.callbacks++
	returned, outer := false, w.vm.Spare()
	defer func() {
		w.vm.EndSparing(outer)
		// The lua command works on the VM directly, so its errors come by as they are.
		if w.callbacks--; !returned && w.mode == ready && !w.vm.IsThrowing() {
			failure = asFailure(recover())
		}
		if w.mode == ready {
			w.mode = busy
		}
	}()
	n = f(L)
	L.checkResult(n)
	w.checkContext()
	returned = true
	return n, nil
}

func asFailure(recovered any) *Error {
	switch problem := recovered.(type) {
	case nil: // runtime.Goexit goes on
		return nil
	case *Error:
		if problem != nil {
			return problem
		}
	}
	return asError(newPanicError(recovered))
}

func (L *State) checkResult(n int) {
	if n == handedOver || L.world.request.kind != noRequest {
		L.checkRequest(n)
	} else if top := L.Top(); n < 0 || n > top {
		misuse("a Function returned %d results from a stack of %d values", n, top)
	}
}

// raise returns the result of a vm.GoFunc that fails.
func (w *world) raise(e *Error) (result int) {
	m := w.vm
	w.request = request{}
	w.checkContext()
	handled := e.handledIn == m.Thread() && e.origin == w.errors.origin
	if handled && e.status == vm.ErrMemory {
		m.OutOfMemoryError()
	}
	if m.CheckStack(1) || m.Top() == 0 {
		w.pushError(e)
	} else { // the error may be that the stack is full
		m.Drop(1)
		w.pushError(e)
	}
	if handled {
		e.handledIn = nil
		result = m.Reraise(e.status, m.Get(-1))
	} else {
		result = m.Raise(m.Get(-1))
	}
	if e.Traceback != "" {
		m.SetTraceback(e.Traceback)
	}
	return result
}
