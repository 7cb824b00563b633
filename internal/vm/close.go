package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// markToClose makes a slot of the current frame a to-be-closed variable.
func (L *State) markToClose(slot heap.Addr) {
	th, v := L.th, *slot.Slot()
	if v.IsFalsy() {
		return
	}
	if L.metamethod(v, code.EventClose).IsNil() {
		name, _ := L.findLocal(Frame{th, th.FrameIndex()}, slot.Since(th.Base())+1)
		if name == "" {
			name = "?"
		}
		L.runtimeError("variable '%s' got a non-closable value", name)
	}
	th.AddToClose(&L.heap, th.Offset(slot))
}

// TryMarkToClose is markToClose, but reports false in place of any error except
// lack of memory, and never collects.
func (L *State) TryMarkToClose(slot heap.Addr) bool {
	if v := *slot.Slot(); v.IsFalsy() {
		return true
	} else if !L.th.CanAddToClose() || L.metamethod(v, code.EventClose).IsNil() {
		return false
	}
	L.th.AddToClose(&L.heap, L.th.Offset(slot))
	return true
}

// prepareClose pushes the call that closes the newest to-be-closed variable.
// When the frames above it are gone, the call goes directly above the variable.
func (L *State) prepareClose(problem Value, framesGone bool) heap.Addr {
	th := L.th
	slot := th.Slot(th.TakeToClose())
	v := *slot.Slot()
	if framesGone {
		th.Top = slot.Plus(1)
	}
	return L.pushCall(L.metamethod(v, code.EventClose), v, problem)
}

// closeProtected closes everything from level on, from Go, and cuts the stack
// there. An error in a __close replaces the status and the value that it returns.
func (L *State) closeProtected(level stack.Offset, status Status, problem Value) (Status, Value) {
	th := L.th
	for th.CloseUpvalues(&L.heap, th.Slot(level)); th.HasToClose(level); {
		if L.Stopped() && L.dropUnlessResource() {
			continue
		}
		if above := level + heap.ValueSize; !th.HasToClose(above) { // a host's variable is in the error's slot
			th.Slot(above).Slot().Set(*th.Slot(th.TakeToClose()).Slot())
			th.AddToClose(&L.heap, above)
		}
		th.Slot(level).Slot().Set(problem)
		if s, v := L.try(func() {
			L.prepareClose(problem, true)
			L.Call(2, 0)
		}); s != OK && (status == OK || !L.Stopped()) {
			status, problem = s, v
			th.CloseUpvalues(&L.heap, th.Slot(level))
		} else {
			problem = *th.Slot(level).Slot()
		}
	}
	th.Top = th.Slot(level)
	return status, problem
}

// dropUnlessResource forgets the newest variable if a stopped state does not close it.
func (L *State) dropUnlessResource() (dropped bool) {
	slot := L.th.TakeToClose()
	v := *L.th.Slot(slot).Slot()
	if !releasesResource(L.metamethod(v, code.EventClose), v) {
		return true
	}
	L.th.AddToClose(&L.heap, slot)
	return false
}

// resetThread abandons all of the running thread's calls, closing its variables.
func (L *State) resetThread(problem Value, status Status) (Status, Value) {
	th := L.th
	th.Unwind(0)
	th.Handler, th.InHook = 0, false
	if th.Waiting != 0 {
		*L.waitingList() = nil
	}
	status, problem = L.closeProtected(0, status, problem)
	th.Bottom.Slot().Set(heap.Nil())
	th.Top = th.Base()
	th.Shrink(&L.heap)
	return status, problem
}
