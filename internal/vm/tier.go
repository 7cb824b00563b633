package vm

import (
	"math/bits"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Tier compiles hot functions to native code, and runs it. This file is all
// that it and the VM know of each other.
type Tier interface {
	// Called says that a function has used up its Budget. The tier sets a new
	// one, and perhaps an Entry. The function's frame is the current one.
	Called(p *heap.Proto)
	// Looped says that the backward jump at pc in the current frame has used up
	// its budget. It returns a new one, and where native code for the loop
	// starts, or zero.
	Looped(p *heap.Proto, pc int) (budget int32, entry heap.Addr)
	// Trapped says that an instruction with a Trap is about to run. The tier
	// must take the trap out.
	Trapped(p *heap.Proto, pc int, base heap.Addr)
	// Run runs native code from the current frame's Resume.
	Run() Flow
	// Changed is as for heap.Client. Both addresses are zero for the metatable of a basic type.
	Changed(object, key heap.Addr)
	// Loaded is told of each binary chunk, which may do things that compiled source cannot.
	Loaded(p *code.Proto)
	// DropUnmarked is as for heap.Client.
	DropUnmarked()
	// RequestSample has native code call State.OfferSample soon. It comes from another goroutine.
	RequestSample()
	// RequestPoll has native code poll soon, however slow its loop. It may come from another goroutine.
	RequestPoll()
	// Close frees the tier's memory.
	Close()
}

// A Flow is what a thread needs next. A tier passes on those that it does not know.
type Flow = flow

const (
	// FlowLua goes on after the current frame's PC, or at its Resume.
	FlowLua = flowLua
	// FlowPoll first collects and serves an interrupt, if either is due.
	FlowPoll = flowPoll
)

// Native code leaves out frames and counts, so it keeps well away from the limits
// on them, and it is always the interpreter that overflows.
const (
	// MaxDepth bounds the nested metamethods and other calls, which C Lua makes on
	// the C stack, under native code.
	MaxDepth = maxDepth - 10
	// A tail call gives up its frame before it knows the size of the next.
	maxNativeSlots = stack.MaxSlots - 2*code.MaxRegisters
)

// NativeLimit returns the end of the slots that native code may use.
func (L *State) NativeLimit() heap.Addr { return min(L.th.Limit, L.th.Bottom.Plus(maxNativeSlots)) }

// CheckNativeStack is CheckStack for native code.
func (L *State) CheckNativeStack(n int) bool {
	return L.th.Top.Since(L.th.Bottom)+n <= maxNativeSlots && L.CheckStack(n)
}

// ThenReport is the continuation of a pcall's frame.
const ThenReport = thenReport

// SetTier gives the state a tier, before any function is loaded. Functions and
// loops start with the budgets given.
func (L *State) SetTier(t Tier, calls, iterations int32) {
	L.tier, L.callBudget, L.loopBudget = t, calls, iterations
}

// Source returns the compiled function of which p is the running form.
func (L *State) Source(p *heap.Proto) *code.Proto { return L.protos.Get(p.Handle) }

// A Trap remembers the instruction that it stands in for.
type Trap uint8

// SetTrap has the interpreter call Tier.Trapped before it runs an instruction.
func SetTrap(p *heap.Proto, pc int) Trap {
	in := instrAt(p.Code()).plus(pc)
	trap := Trap(in.op)
	in.op = opTrap
	return trap
}

// Remove puts the instruction back.
func (t Trap) Remove(p *heap.Proto, pc int) { instrAt(p.Code()).plus(pc).op = opcode(t) }

//go:noinline
func (L *State) trap(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	p := L.th.Current().Closure().Proto()
	L.tier.Trapped(p, int(pc.addr()-p.Code())/heap.InstructionSize, base)
	return pc, base
}

// DiscardedCode says that frames may be waiting to resume in code that is gone.
func (L *State) DiscardedCode() { L.epoch++ }

// NativeResume returns where native code goes on with the current Lua frame, or zero.
func (L *State) NativeResume() heap.Addr {
	if L.th.Epoch != L.epoch || L.depth >= MaxDepth {
		L.th.Epoch = L.epoch
		L.th.Deoptimize()
	}
	return L.th.Current().Resume
}

// enterNative makes the current frame go on at entry, which may be zero.
func (L *State) enterNative(entry heap.Addr) {
	if entry != 0 && L.th.HookMask == 0 && L.depth < MaxDepth {
		L.NativeResume()
		L.th.Current().Resume = entry
	}
}

// InterruptPending reports whether Poll would do anything.
func (L *State) InterruptPending() bool { return L.interrupt.Load() != nil }

// IsThrowing reports whether the panic under way, if any, is a Lua error.
func (L *State) IsThrowing() bool { return L.thrown.panicking }

// DepthAddr returns the address of the count of nested calls, a 64-bit integer.
func (L *State) DepthAddr() heap.Addr { return heap.Addr(unsafe.Pointer(&L.depth)) }

// EventName returns the key of a metamethod.
func (L *State) EventName(event code.Event) *heap.String { return L.eventNames[event] }

// NameOfBit returns the key whose absence a metatable remembers in a bit.
func (L *State) NameOfBit(bit heap.EventBit) *heap.String {
	switch bit {
	case ProtectedBit:
		return L.fieldNames.protected
	case PairsBit:
		return L.fieldNames.pairs
	}
	return L.eventNames[bits.TrailingZeros8(uint8(bit))]
}

// Metamethod returns v's handler for an event, or nil.
func (L *State) Metamethod(v Value, event code.Event) Value { return L.metamethod(v, event) }

// These do for native code what it does not do itself. The frame is complete, and
// its PC is set.

// ExecuteCurrent executes the instruction at PC, with its MMBIN if it has one.
func (L *State) ExecuteCurrent() Flow {
	ci := L.th.Current()
	pc, isArith := ci.PC, L.protoOf(ci).Code[pcOf(ci)].Op().IsArith()
	f := L.step()
	if isArith && ci.PC == pc {
		ci.PC += heap.InstructionSize
		f = L.step()
	}
	return f
}

// StartCall calls the value at fn, whose arguments run up to the top.
func (L *State) StartCall(fn heap.Addr, want int, flags stack.Flags) Flow {
	if flags == stack.Direct && fn.Slot().Tag() == heap.TagGoFunction && L.th.HasSpareFrame() {
		if L.tryIntrinsic(fn, want) {
			return flowLua
		}
		return L.callGo(fn, int16(want), 0)
	}
	return L.call(fn, want, flags)
}

// FinishCall returns n values, which are in place, from the current frame.
func (L *State) FinishCall(n int) Flow { return L.returnValues(L.th.Slot(L.th.Current().Results), n) }

// RestartCall starts again a call for which native code has pushed a frame, or
// reused one, and has then found no code, no room or no budget.
func (L *State) RestartCall(nargs int) Flow {
	th := L.th
	ci := th.Current()
	frame, p := *ci, ci.Closure().Proto()
	th.Top = th.Base().Plus(nargs)
	th.Base().Plus(-1).Slot().Set(ci.Function())
	// While there may be no room for the frame, its caller is the current one.
	th.PopFrame()
	L.prepareFrame(L.pollBefore(th.Slot(frame.Base).Plus(-1)))
	roomy := L.CheckNativeStack(int(p.Reach) / heap.ValueSize)
	if !th.HasSpareFrame() {
		th.GrowFrames(&L.heap)
	}
	if L.NativeResume() == 0 {
		frame.Flags &^= stack.Direct
	}
	ci = th.PushFrame(frame.Func, th.Slot(frame.Base), frame.Want, frame.Flags)
	if L.enterLua(ci); !roomy {
		th.Current().Resume = 0
	}
	return flowLua
}

// PushInlinedFrame makes real the frame of a call that native code had inlined.
func (L *State) PushInlinedFrame(function heap.Addr, base stack.Offset, want int, flags stack.Flags) {
	th := L.th
	if !th.HasSpareFrame() {
		th.GrowFrames(&L.heap)
	}
	if flags&stack.Nested != 0 {
		L.depth++
	}
	th.PushFrame(function, th.Slot(base), int16(want), flags)
}

// These neither call Lua nor collect, nor raise any error but lack of memory.

// Join concatenates values in stack slots, and reports false unless all are strings or numbers.
func (L *State) Join(values []Value) (Value, bool) { return L.join(values) }

// StoreList stores n values from the stack under the keys after offset.
func (L *State) StoreList(t *Table, offset int, first heap.Addr, n int) {
	L.storeList(t, offset, first, n)
}

// EqualWithoutCall compares two values, and reports false if that needs a metamethod.
func (L *State) EqualWithoutCall(a, b Value) (equal, ok bool) {
	equal = heap.RawEqual(a, b)
	return equal, equal || L.equalityHandler(a, b).IsNil()
}

// PrepareLoop does a FORPREP on a loop's slots, and reports false if that would fail.
func (L *State) PrepareLoop(first heap.Addr) (runs, ok bool) {
	loop := loopAt(first)
	if !bothNumbers(&loop.index, &loop.limit) || !loop.step.IsNumber() || loop.step.Number() == 0 {
		return false, false
	}
	return L.prepareLoop(loop), true
}

// PrepareClose puts the call that closes the newest variable at fn, where there is room for it.
func (L *State) PrepareClose(fn heap.Addr) {
	L.th.Top = fn
	L.prepareClose(heap.Nil(), false)
}

// RawOrder is rawOrder.
func RawOrder(a, b Value, orEqual bool) (result, ok bool) { return rawOrder(a, b, orEqual) }

// FloatArith applies an arithmetic operator to floats.
func FloatArith(event code.Event, a, b float64) float64 { return floatArith(event, a, b) }

// Capture returns the open upvalue of one of the running thread's slots.
func (L *State) Capture(slot heap.Addr) *heap.Upvalue { return L.threads.Capture(&L.heap, L.th, slot) }
