package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// This is what the public Go API needs besides the libraries' methods.

// Traced, added to the slot of a message handler or to zero, has an error recorded
// for TakeTrace before any handler runs.
const Traced stack.Offset = 1

// A Trace is what was known of an error where it was raised.
type Trace struct {
	Traceback string
	Unhandled string // its text, if it then went to a message handler
}

// TakeTrace returns and forgets the last Trace recorded.
func (L *State) TakeTrace() (t Trace) {
	t, L.trace = L.trace, Trace{}
	return t
}

// SetTraceback replaces the last traceback recorded.
func (L *State) SetTraceback(traceback string) { L.trace.Traceback = traceback }

// ProtectOn is TryOn with a message handler, and with a level at which an error
// cuts th's stack.
func (L *State) ProtectOn(th *Thread, level, handler stack.Offset, f func()) (Status, Value) {
	if th == L.th {
		return L.protect(level, handler, f)
	}
	return L.visit(th, level, handler, f)
}

// Reraise is Raise for an error that has already been through the message handler.
func (L *State) Reraise(status Status, v Value) int {
	L.thrown = thrown{value: v, status: status}
	return handOver(flowThrow)
}

// Floor returns the first slot that a host may change in a thread that has
// stopped in a Lua frame, by an error or by a hook's yield.
func Floor(th *Thread) stack.Offset {
	ci := th.Current()
	if ci.Then == thenStep {
		return max(ci.End(), stack.Offset(ci.Saved))
	}
	return ci.End()
}

// A Face is a host's handle on a thread.
type Face interface {
	// Collected says that the thread is gone.
	Collected()
}

// faceBytes is about what a Face takes in Go's heap.
const faceBytes = handleBytes + 32

// FaceOf returns what SetFace gave a thread, or nil.
func (L *State) FaceOf(th *Thread) Face {
	if th.Face == 0 {
		return nil
	}
	return L.faces.Get(th.Face)
}

// SetFace gives a thread its face. Like an allocation it can fail.
func (L *State) SetFace(th *Thread, face Face) {
	L.faces.Dropped = Face.Collected
	th.Face = L.faces.Add(&L.heap, th.Addr(), face, faceBytes)
}

// ReleaseWhenDropped has the state's memory returned once Go finds the state
// unreachable, if it has not been closed. Whoever reads an object must then keep
// the state alive meanwhile.
func (L *State) ReleaseWhenDropped() { heap.ReleaseWith(&L.heap, L) }

// ThrowRaised follows Raise or Reraise where there is no GoFunc to return their result.
func (L *State) ThrowRaised() { L.throw(L.thrown.status, L.thrown.value) }

// Spare has the heap ignore a stop in what is done at the present depth, as it does
// between calls. That is for the host's functions, which may be releasing a resource.
// Pass the result to EndSparing.
func (L *State) Spare() (outer int) {
	outer, L.spared = L.spared, L.depth
	return outer
}

func (L *State) EndSparing(outer int) { L.spared = outer }

// CheckGCUnspared is a CheckGC that a stop can end at any depth.
func (L *State) CheckGCUnspared() {
	defer L.EndSparing(L.spared)
	L.spared = -1
	L.CheckGC()
}
