package stack

import (
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
)

// A CallInfo describes one active call. A thread's records lie side by side, so
// the chain needs no links: a caller's record is the one before its callee's.
type CallInfo struct {
	// PC is the instruction that a Lua frame last started. A Go frame that
	// protects a call keeps its Guard here.
	PC heap.Addr
	// Func is the function. Its slot is not trusted, as an upvalue or the debug
	// library can write to it.
	Func heap.Addr
	// Resume is where native code goes on with a Lua frame, or zero if the
	// interpreter does. The frame is complete either way, so clearing it is all
	// that it takes to hand the frame to the interpreter.
	Resume heap.Addr
	// Base is the first register or argument.
	Base Offset
	// Results is where the function was when it was called, and where its
	// results go. It is just below Base, unless extra arguments lie between.
	Results Offset
	// Want is the number of results that the caller wants, or All.
	Want  int16
	Flags Flags
	// Then is what a Go frame does when the call that it waits for ends.
	Then Continuation
	// Saved is a Go frame's slot for that call, or the number of results that a
	// Lua frame is returning while it closes its variables.
	Saved uint32
}

// CallInfoSize is the size of a CallInfo.
const CallInfoSize = 40

var _ [CallInfoSize]byte = [unsafe.Sizeof(CallInfo{})]byte{}

// All stands for any number of results.
const All = -1

// Flags describe a call.
type Flags uint8

const (
	// Awaited: the caller is a Go frame's continuation, or an instruction that
	// called a metamethod, and must be finished once the call returns.
	Awaited Flags = 1 << iota
	// Fresh: Go code made the call, and is waiting on Go's stack.
	Fresh
	IsGo
	Tail       // the frame was reused by a tail call
	Hooked     // a hook is running on top of the frame
	Finalizing // a finalizer is running on top of the frame
	Negated    // a <= b is being computed as not (b < a)
	Direct     // native code made the call, and itself finishes the instruction

	// Nested calls are those that C Lua makes on the C stack.
	Nested = Awaited | Fresh
)

// A Continuation is numbered by the VM.
type Continuation uint8

// A Guard is what a protected call restores when it ends.
type Guard struct {
	Handler Offset
	Depth   int16 // above the thread's BaseDepth
	InHook  bool
}

// Guard returns the guard of a Go frame.
func (ci *CallInfo) Guard() *Guard { return (*Guard)(unsafe.Pointer(&ci.PC)) }

func (ci *CallInfo) IsLua() bool { return ci.Flags&IsGo == 0 }

// Closure returns the function of a Lua frame.
func (ci *CallInfo) Closure() *heap.Closure { return (*heap.Closure)(unsafe.Add(nil, ci.Func)) }

// Function returns the frame's function, or nil for the base frame.
func (ci *CallInfo) Function() heap.Value {
	if ci.Func == 0 {
		return heap.Nil()
	}
	return (*heap.Header)(ci.Func.Pointer()).Value()
}

// End returns the end of a Lua frame's registers.
func (ci *CallInfo) End() Offset { return ci.Base + Offset(ci.Closure().Proto().FrameBytes) }

// Varargs returns where a Lua frame's extra arguments start, and their number.
func (ci *CallInfo) Varargs() (Offset, int) {
	first := ci.Results + heap.ValueSize + Offset(ci.Closure().Proto().ParamBytes)
	return first, max(int(ci.Base)-heap.ValueSize-int(first), 0) / heap.ValueSize
}

// Current returns the innermost frame.
func (t *Thread) Current() *CallInfo { return (*CallInfo)(unsafe.Add(nil, t.Frame)) }

// Base returns the address of the innermost frame's first slot.
func (t *Thread) Base() heap.Addr { return t.Bottom + heap.Addr(t.Current().Base) }

// FrameIndex returns the index of the innermost frame. The base frame's is zero.
func (t *Thread) FrameIndex() int { return int(t.Frame-t.frames) / CallInfoSize }

// FrameAt returns the frame with an index.
func (t *Thread) FrameAt(index int) *CallInfo {
	return (*CallInfo)(unsafe.Add(nil, t.frames+heap.Addr(index*CallInfoSize)))
}

// Unwind drops the frames above an index.
func (t *Thread) Unwind(index int) { t.Frame = t.frames + heap.Addr(index*CallInfoSize) }

// HasSpareFrame reports whether PushFrame can be called.
func (t *Thread) HasSpareFrame() bool { return t.Frame != t.LastFrame }

// PushFrame starts a call of function, whose arguments start at base.
func (t *Thread) PushFrame(function, base heap.Addr, want int16, flags Flags) *CallInfo {
	t.Frame += CallInfoSize
	ci := (*CallInfo)(unsafe.Add(nil, t.Frame))
	ci.Func, ci.Base = function, Offset(base-t.Bottom)
	ci.Results = ci.Base - heap.ValueSize
	ci.Want, ci.Flags, ci.Then, ci.Resume = want, flags, 0, 0
	return ci
}

// PopFrame ends the innermost call.
func (t *Thread) PopFrame() { t.Frame -= CallInfoSize }

// Deoptimize hands all of the thread's frames to the interpreter.
func (t *Thread) Deoptimize() {
	for i := range t.FrameIndex() + 1 {
		ci := t.FrameAt(i)
		ci.Resume = 0
		ci.Flags &^= Direct
	}
}
