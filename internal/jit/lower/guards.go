package lower

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// exitAt returns an exit that goes on at an instruction, with the current state.
func (b *Lowerer) exitAt(pc int, reason ir.Reason) ir.ExitIndex {
	e := ir.Exit{Reason: reason, PC: int32(pc), Inside: b.frame.index, Live: int32(b.frame.liveAt(pc))}
	if b.frame.Source.Code[pc].UsesTop() {
		e.Live, e.OpenCount = int32(b.open.start), b.open.count
	}
	e.Slots.From = int32(len(b.Slots))
	for s, v := range b.slots {
		if v.dirty {
			b.Slots = append(b.Slots, ir.SlotValue{Slot: int32(s), Tag: v.tag, Bits: v.bits})
		}
	}
	e.Slots.To = int32(len(b.Slots))
	b.Exits = append(b.Exits, e)
	return ir.ExitIndex(len(b.Exits) - 1)
}

// exit returns the exit for the current instruction's guards.
func (b *Lowerer) exit() ir.ExitIndex {
	if b.currentExit == 0 {
		b.currentExit = b.exitAt(b.frame.pc, ir.Mismatch)
	}
	return b.currentExit
}

func (b *Lowerer) declinedExit() ir.ExitIndex { return b.exitAt(b.frame.pc, ir.Declined) }

func (b *Lowerer) guard(cond ir.Cond, x, y ir.Ref) {
	if holds, known := b.Decide(cond, x, y); !known || !holds {
		b.Guard(cond, x, y, b.exit())
	}
}

// guardEqual returns the constant.
func (b *Lowerer) guardEqual(x ir.Ref, constant int64) ir.Ref {
	c := b.Int(constant)
	if b.guard(ir.Eq, x, c); !b.IsConst(x) {
		b.replace(x, c)
	}
	return c
}

// payload returns v's payload, after checking its tag.
func (b *Lowerer) payload(v value, tag heap.Tag) ir.Ref {
	actual, known := b.knownTag(v)
	b.guardEqual(v.tag, int64(tag))
	if known && actual != tag {
		return b.Emit(ir.Instr{Op: ir.OpUndefined})
	}
	if b.IsConst(v.bits) && !b.isPayload(v.bits, tag) {
		return b.Emit(ir.Instr{Op: ir.OpAdd, Args: [3]ir.Ref{v.bits, b.Int(0)}})
	}
	return v.bits
}

// guardTags checks that v's tag is one of a set.
func (b *Lowerer) guardTags(v value, tags profile.Tags) value {
	if tag, ok := tags.Single(); ok {
		return b.typed(tag, b.payload(v, tag))
	}
	b.guard(ir.In, v.tag, b.Int(int64(tags)))
	if !b.tags(v, 0).Within(tags) {
		v.bits = b.Emit(ir.Instr{Op: ir.OpUndefined})
	}
	return v
}

// tags returns the tags to expect of v: its own if that is certain, else those seen.
func (b *Lowerer) tags(v value, seen profile.Tags) profile.Tags {
	if tag, ok := b.knownTag(v); ok {
		return profile.TagsOf(tag)
	}
	return seen
}

// check emits an instruction with an exit, unless it has passed since region last changed.
func (b *Lowerer) check(in ir.Instr, region ir.Region) ir.Ref {
	r := b.Known(in, region)
	if r == 0 {
		in.Exit = b.exit()
		r = b.Emit(in)
		b.Remember(in, region, r)
	}
	return r
}

// helper has Go do something that needs no frame, and returns the payload of the result.
func (b *Lowerer) helper(request abi.Request, mayDecline bool, args ...ir.Ref) ir.Ref {
	for i, arg := range args {
		b.Store(ir.Word, ir.Context, abi.Args+int32(8*i), arg)
	}
	in := ir.Instr{Op: ir.OpHelper, Imm: int64(request)}
	if mayDecline {
		in.Exit = b.declinedExit()
	}
	return b.Emit(in)
}

// helperValue is helper for a result whose tag varies.
func (b *Lowerer) helperValue(request abi.Request, args ...ir.Ref) value {
	bits := b.helper(request, true, args...)
	return value{b.Load(ir.Byte, ir.Context, abi.Result+heap.ValueTag, ir.Volatile), bits}
}

// step has the VM execute the current instruction: the general form of them all.
func (b *Lowerer) step() {
	f, i := b.frame, b.instruction()
	b.needRealFrame()
	b.flushAll()
	if i.UsesTop() {
		top := b.Op(ir.OpAdd, b.slotAddress(b.open.start), b.Op(ir.OpShl, b.open.count, b.Int(4)))
		b.storeTop(top)
	}
	b.Emit(ir.Instr{Op: ir.OpStep, Imm: int64(f.address(f.pc))})
	b.forget(written(i))
	b.keepOnlyConstants()
	b.currentExit = 0
}
