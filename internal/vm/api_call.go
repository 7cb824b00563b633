package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// AllResults asks for every result of a call.
const AllResults = stack.All

// Call calls the function below the top nargs values, and leaves want results in
// their place. The callee cannot yield.
func (L *State) Call(nargs, want int) {
	th := L.th
	if want > nargs {
		L.reserve(want - nargs)
	}
	if ci := th.Current(); !ci.IsLua() && th.HasOpenUpvalues(th.Base()) {
		// Only hand-made bytecode leaves one here. See the fourth invariant.
		th.CloseUpvalues(&L.heap, th.Base())
	}
	pinned := L.pinned
	L.pinned = th
	L.run(&goCaller{th, th.FrameIndex(), L.buffer.top, nargs, want}, flowCall)
	L.pinned = pinned
}

// PCall is Call, but an error leaves its value in place of the results. handler
// is the index of a message handler, or zero.
func (L *State) PCall(nargs, want, handler int) Status {
	return L.protectAt(L.th.Top.Plus(-nargs-1), L.handlerSlot(handler), func() { L.Call(nargs, want) })
}

// Protect runs f in the current frame. After an error it pushes the error value,
// in place of whatever f has pushed.
func (L *State) Protect(f func()) Status { return L.protectAt(L.th.Top, 0, f) }

// ProtectHandled is Protect, but an error first goes through the current message handler.
func (L *State) ProtectHandled(f func()) Status { return L.protectAt(L.th.Top, L.th.Handler, f) }

func (L *State) protectAt(level heap.Addr, handler stack.Offset, f func()) Status {
	status, problem := L.protect(L.th.Offset(level), handler, f)
	if status != OK {
		L.Push(problem)
	}
	return status
}

func (L *State) handlerSlot(index int) stack.Offset {
	if index == 0 {
		return 0
	}
	return L.th.Offset(L.th.Base().Plus(L.AbsIndex(index) - 1))
}

// CallAndReturn hands a call to the VM, so that the callee may yield. The GoFunc
// that returns its result returns the call's results.
func (L *State) CallAndReturn(nargs, want int) int {
	L.Poll()
	L.reserve(want - nargs)
	th := L.th
	ci, fn := th.Current(), th.Top.Plus(-nargs-1)
	ci.Then, ci.Saved = thenReturn, uint32(th.Offset(fn))
	return handOver(L.call(fn, want, stack.Awaited))
}

// PCallAndReturn is CallAndReturn in protected mode. Below the function must be
// the value true, which becomes the first result; after an error the results are
// false and the error value. handler is the index of a message handler, or zero.
func (L *State) PCallAndReturn(nargs, handler int) int {
	L.Poll() // while an error still leaves this call, or a tree of them would never end
	th := L.th
	ci, fn := th.Current(), th.Top.Plus(-nargs-1)
	ci.Then, ci.Saved = thenReport, uint32(th.Offset(fn))
	*ci.Guard() = stack.Guard{Handler: th.Handler, Depth: int16(L.depth) - th.BaseDepth, InHook: th.InHook}
	th.Handler = L.handlerSlot(handler)
	return handOver(L.call(fn, stack.All, stack.Awaited))
}

// handleBytes is about what a handle takes in Go's heap.
const handleBytes = 32

// PushFunction pushes a Go function.
func (L *State) PushFunction(f GoFunc) { L.PushClosure(f, 0) }

// PushClosure pushes a Go function that takes the top n values as its upvalues.
func (L *State) PushClosure(f GoFunc, n int) {
	object := L.heap.NewGoFunction(L.th.Top.Plus(-n).Slots(n))
	object.Handle = L.goFuncs.Add(&L.heap, object.Addr(), f, handleBytes)
	L.Drop(n)
	L.Push(object.Value())
}

// PushIntrinsic pushes a library function that the VM knows.
func (L *State) PushIntrinsic(f GoFunc, id heap.Intrinsic) {
	L.PushFunction(f)
	L.intrinsics[id] = L.Get(-1)
	L.intrinsics[id].GoFunction().Intrinsic = id
}

func (L *State) runningGoFunction() *heap.GoFunction { return L.th.Current().Function().GoFunction() }

// Upvalue returns upvalue i of the running Go function, counting from 1. The
// debug library can replace it, so check its type.
func (L *State) Upvalue(i int) Value { return L.runningGoFunction().Upvalues()[i-1] }

// NumUpvalues returns how many upvalues the running Go function has.
func (L *State) NumUpvalues() int { return len(L.runningGoFunction().Upvalues()) }

// SetUpvalue sets upvalue i of the running Go function.
func (L *State) SetUpvalue(i int, v Value) {
	f := L.runningGoFunction()
	f.Upvalues()[i-1].Set(v)
	L.heap.Barrier(&f.Header, v)
}

// A Function is an entry of a library.
type Function struct {
	Name      string
	Func      GoFunc
	Intrinsic heap.Intrinsic // optional
}

// SetFunctions puts functions in a table that is reachable.
func (L *State) SetFunctions(t *Table, functions []Function) {
	for _, f := range functions {
		if f.Intrinsic != 0 {
			L.PushIntrinsic(f.Func, f.Intrinsic)
		} else {
			L.PushFunction(f.Func)
		}
		L.RawSetField(t, f.Name, L.Pop())
	}
}
