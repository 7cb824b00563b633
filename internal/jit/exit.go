package jit

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An exitTable is a unit's ir.Exits, with each value replaced by where to find it.
type exitTable struct {
	exits     []exit
	slots     []slotSource
	inlined   []inlinedCall
	constants []uint64
}

// A source is an ir.Location, or if negative, the complement of a constant's index.
type source int32

type exit struct {
	function  *function // the innermost
	reason    ir.Reason
	version   uint8 // of the instruction's profile, when the code was made
	isOpen    bool
	pc        int32
	inside    int32
	slots     ir.Span
	live      int32
	openCount source
	count     int
}

type slotSource struct {
	slot      int32
	tag, bits source
}

type inlinedCall struct {
	ir.Inlined
	function source
}

func (e *engine) recordExits(u *unit, f *ir.Func) {
	t := &u.exitTable
	e.sources = append(e.sources[:0], make([]source, len(f.Instrs))...)
	sourceOf := func(r ir.Ref) source {
		n, isConst := f.ConstValue(r)
		if !isConst {
			return source(max(e.allocation.Locations[r], 0))
		}
		if e.sources[r] == 0 {
			e.sources[r], t.constants = ^source(len(t.constants)), append(t.constants, uint64(n))
		}
		return e.sources[r]
	}
	t.exits, t.slots = make([]exit, len(f.Exits)), make([]slotSource, 0, len(f.Slots))
	for _, call := range f.Inlined {
		t.inlined = append(t.inlined, inlinedCall{call, sourceOf(call.Function)})
	}
	for index, x := range f.Exits {
		if !e.backend.UsesExit(ir.ExitIndex(index)) {
			continue
		}
		owner, first := e.function(f.Inlined[x.Inside].Proto), int32(len(t.slots))
		for _, s := range f.Slots[x.Slots.From:x.Slots.To] {
			t.slots = append(t.slots, slotSource{s.Slot, sourceOf(s.Tag), sourceOf(s.Bits)})
		}
		t.exits[index] = exit{
			function: owner, reason: x.Reason, version: owner.Sites[x.PC].Version, pc: x.PC, inside: x.Inside,
			slots:  ir.Span{From: first, To: int32(len(t.slots))},
			isOpen: x.OpenCount != 0, live: x.Live, openCount: sourceOf(x.OpenCount),
		}
	}
}

func (e *engine) read(t *exitTable, s source) uint64 {
	switch l := ir.Location(s); {
	case s < 0:
		return t.constants[^s]
	case l.IsSpill():
		return e.context.Spills[l.Spill()]
	default:
		return e.context.Registers[l]
	}
}

// takeExit completes the frame, and those of inlined calls, for the interpreter.
func (e *engine) takeExit(id abi.ExitID) vm.Flow {
	u, th := e.units[id.Unit()], e.L.Thread()
	t, x, base := &u.exitTable, &u.exits[id.Exit()], th.Current().Base
	for _, s := range t.slots[x.slots.From:x.slots.To] {
		th.Slot(base).Plus(int(s.slot)).Slot().Set(heap.MakeValue(heap.Tag(e.read(t, s.tag)), e.read(t, s.bits)))
	}
	if th.Top = th.Slot(base).Plus(int(x.live)); x.isOpen {
		th.Top = th.Top.Plus(int(e.read(t, x.openCount)))
	} else {
		th.CoverVariables() // stripped code does not say that they are live
	}
	declined := e.context.Declined
	th.Current().Resume, e.context.Declined = 0, abi.Accepted

	// Making room for frames may fail, or collect and so discard the unit.
	e.buildFrames(t, x.inside, base, x.pc-1)
	if !u.isFree() && (x.reason == ir.Mismatch || x.reason == ir.Unseen || declined == abi.NotThese) {
		e.logExit(u, x)
		x.function.Sample(int(x.pc), int(x.pc)+1, 1)
		if x.reason == ir.Unseen {
			x.function.SampleUnseen(e.samples)
		}
		e.noteExit(u, x)
	}
	return vm.FlowPoll
}

// buildFrames makes an inlined call the current frame, at an instruction.
func (e *engine) buildFrames(t *exitTable, index int32, base stack.Offset, pc int32) {
	th, call := e.L.Thread(), &t.inlined[index]
	switch function := heap.Addr(e.read(t, call.function)); {
	case index == 0:
	case call.Caller < 0:
		th.Current().Func = function
		th.Current().Flags |= stack.Tail
	default:
		th.Slot(base).Plus(int(call.Base) - 1).Slot().Set(function.Value())
		e.buildFrames(t, call.Caller, base, call.CallerPC)
		e.L.PushInlinedFrame(function, base+stack.Offset(call.Base*heap.ValueSize), int(call.Want), call.Flags)
	}
	th.Current().PC = call.Proto.Code() + heap.Addr(pc*heap.InstructionSize)
}

// blame marks an instruction whose exits its profile does not explain.
func (x *exit) blame() {
	if site := &x.function.Sites[x.pc]; x.reason != ir.Unseen && site.Version == x.version {
		site.Failed = true
	}
}
