// Package stack holds a Lua thread: its value stack, its chain of CallInfo
// records, its open upvalues and its to-be-closed slots. All of it lives in the
// Lua heap.
//
// Invariants:
//
//  1. Every slot of a stack, above the top too, holds a valid value: tracing a
//     thread marks the slots in use and clears the rest.
//  2. The stack and the CallInfo records move when they grow, and at any
//     collection. What outlives either is kept as an [Offset] or a frame index.
//     Only Top, Frame and open upvalues hold addresses, and a move updates them.
//  3. Open upvalues are listed from the highest slot down.
//  4. A thread changes without barriers while it runs, so the running thread is
//     traced again when marking ends, and a thread is touched when it stops
//     running or is changed from outside.
package stack

import (
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
)

// An Offset is a slot's distance in bytes from the bottom of its stack.
type Offset uint32

// A State says where a thread is in its life.
type State uint8

const (
	Idle      State = iota // not started, or finished
	Running                // running, or waiting for a coroutine that it resumed
	Suspended              // yielded
	Failed                 // stopped by an error, with its frames kept for a traceback
)

// A Thread is a coroutine, or the main line of execution.
type Thread struct {
	heap.Header
	State   State
	Failure uint8 // the status of the error that stopped a Failed thread
	listed  bool  // in a Set's list of threads with open upvalues
	// Pinned is set while the thread waits in a resume that Go code called, and
	// so could not yield.
	Pinned bool
	// Holding says that the slots just above the top may hold values, which an
	// emergency collection must keep.
	Holding bool
	// ForHost is set while Go code waits for the thread to yield or end, and takes
	// the results from its stack.
	ForHost bool

	// These are for C modules. Bridge numbers the state, once C has seen the thread.
	// The stack does not shrink below Promised. Extra is lua_getextraspace.
	Bridge   uint16
	Promised Offset
	Extra    uintptr

	Frame     heap.Addr // the current CallInfo
	Top       heap.Addr // the first free slot; in a Lua frame, kept only where needed
	Bottom    heap.Addr
	Limit     heap.Addr // the end of the usable slots
	LastFrame heap.Addr
	frames    heap.Addr

	open    heap.Addr // the highest open upvalue
	toClose closeList

	// Resumer is the thread that a running coroutine will yield to.
	Resumer heap.Addr
	// Handler is the slot of the current message handler, or zero.
	Handler Offset
	// Depth is the VM's count of nested calls, saved while the thread waits in a
	// resume. BaseDepth is that count when the thread was last resumed.
	Depth, BaseDepth int16

	// Epoch is the VM's count of discarded native code when the frames were last checked.
	Epoch uint32
	// Waiting is the VM's list of the Go frames' continuations, or zero.
	Waiting heap.Handle
	// Face is the host's handle on the thread, or zero.
	Face heap.Handle

	Hooks
}

// Hooks is a thread's debug hook.
type Hooks struct {
	Hook      heap.Handle
	HookMask  HookMask
	InHook    bool // hooks are off while one, or a finalizer, runs
	Resumed   bool // the call that has just returned was under way at a yield
	HookEvery int32
	HookCount int32 // instructions until the next count event
	LastPC    int32 // the instruction last traced
	SteppedPC int32 // the same under MaskStep
	YieldedAt int32 // the frames up to this index were there at the last yield
}

// A HookMask is a set of events.
type HookMask uint8

const (
	MaskCall HookMask = 1 << iota
	MaskReturn
	MaskLine
	MaskCount
	// MaskStep is no event of a hook. It is set in all threads of a state whose
	// instructions a tool is watching, and for a moment before a profiler's sample.
	MaskStep
)

const (
	firstSlots  = 20
	firstFrames = 4
)

// New returns an idle thread with only its base frame, which belongs to Go.
func New(h *heap.Heap) *Thread {
	t := At(h.Alloc(int(unsafe.Sizeof(Thread{}))))
	*t = Thread{Header: heap.NewHeader(heap.TagThread)}
	t.moveStack(h, h.Alloc(stackBytes(firstSlots)), firstSlots, fillAtOnce)
	t.moveFrames(h, h.Alloc(firstFrames*CallInfoSize), firstFrames, fillAtOnce)
	*t.Current() = CallInfo{Base: heap.ValueSize, Flags: IsGo}
	t.Top = t.Bottom.Plus(1)
	return t
}

// At returns the thread at a.
func At(a heap.Addr) *Thread { return (*Thread)(a.Pointer()) }

// Slot returns the address of a slot.
func (t *Thread) Slot(o Offset) heap.Addr { return t.Bottom + heap.Addr(o) }

// Offset returns the lasting form of a slot's address.
func (t *Thread) Offset(slot heap.Addr) Offset { return Offset(slot - t.Bottom) }

// HasRoom reports whether n more values fit above the top.
func (t *Thread) HasRoom(n int) bool { return n <= t.Limit.Since(t.Top) }

// Push pushes a value for which there is room.
func (t *Thread) Push(v heap.Value) {
	t.Top.Slot().Set(v)
	t.Top += heap.ValueSize
}

// Pop removes the top value.
func (t *Thread) Pop() heap.Value {
	t.Top -= heap.ValueSize
	return *t.Top.Slot()
}

// Move copies n values downwards, or between stacks.
func Move(to, from heap.Addr, n int) {
	for end := from.Plus(n); from < end; from += heap.ValueSize {
		to.Slot().Set(*from.Slot())
		to += heap.ValueSize
	}
}

// Clear sets the slots from from up to to to nil.
func Clear(from, to heap.Addr) {
	for ; from < to; from += heap.ValueSize {
		from.Slot().SetTag(heap.TagNil)
	}
}
