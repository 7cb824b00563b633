package lower

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

// A value is a Lua value in IR. Nil and the booleans have a payload of zero.
type value struct{ tag, bits ir.Ref }

// A slot is what is known of one stack slot. If it is not dirty, its tag or its
// payload may be unloaded, which is a zero Ref.
type slot struct {
	value
	dirty  bool   // the stack does not hold the value
	stored ir.Ref // then, the constant tag that the stack does hold, if known
}

// registers is the state that differs from one path to another. Slots count from
// the real frame's base, and those past the end are clean and unloaded.
type registers struct {
	slots []slot
	// checked has a bit for each of the real frame's upvalues that has been found
	// to be the one in the profile.
	checked uint64
}

// openValues are those that the last instruction left for the next.
type openValues struct {
	start int
	count ir.Ref
}

// maxDirty bounds the size of exits.
const maxDirty = 12

func slotOffset(s int) int32 { return int32(s * heap.ValueSize) }

func (b *Lowerer) slotAddress(s int) ir.Ref { return b.Plus(ir.Base, int64(slotOffset(s))) }

func (b *Lowerer) tagConst(tag heap.Tag) ir.Ref { return b.Int(int64(tag)) }

func (b *Lowerer) typed(tag heap.Tag, bits ir.Ref) value { return value{b.tagConst(tag), bits} }

func (b *Lowerer) nilValue() value { return b.typed(heap.TagNil, b.Int(0)) }

// knownTag returns v's tag, if it is certain.
func (b *Lowerer) knownTag(v value) (heap.Tag, bool) {
	tag, ok := b.ConstValue(b.Resolve(v.tag))
	return heap.Tag(tag), ok
}

func (b *Lowerer) hasNoPayload(tag ir.Ref) bool {
	t, ok := b.ConstValue(tag)
	return ok && heap.Tag(t) <= heap.TagTrue
}

func (b *Lowerer) slot(s int) *slot {
	for len(b.slots) <= s {
		b.slots = append(b.slots, slot{})
	}
	b.Reach = max(b.Reach, s+1)
	return &b.slots[s]
}

// get returns the value in a slot. Loads that nothing comes to use are removed later.
func (b *Lowerer) get(s int) value {
	v := &b.slot(s).value
	if v.bits == 0 && b.hasNoPayload(v.tag) {
		v.bits = b.Int(0)
	} else if v.bits == 0 {
		v.bits = b.Load(ir.Word, ir.Base, slotOffset(s), ir.Volatile)
	}
	if v.tag == 0 {
		v.tag = b.Load(ir.Byte, ir.Base, slotOffset(s)+heap.ValueTag, ir.Volatile)
	} else if !b.IsConst(v.bits) {
		v.tag = b.Resolve(v.tag)
	}
	return *v
}

func (b *Lowerer) set(s int, v value) {
	target := b.slot(s)
	*target = slot{value: v, dirty: true, stored: b.storedTag(target)}
	if b.isCaptured(s) {
		b.flush(s)
		b.Clobber(ir.Upvalues.Set())
	}
}

func (b *Lowerer) storedTag(s *slot) ir.Ref {
	if s.dirty {
		return s.stored
	}
	return b.onlyConst(s.tag)
}

func (b *Lowerer) onlyConst(r ir.Ref) ir.Ref {
	if b.IsConst(r) {
		return r
	}
	return 0
}

func (b *Lowerer) isCaptured(s int) bool {
	return !b.frame.replacesRoot && b.Function.shape.captured.has(s)
}

// flush brings the stack up to date for one slot.
func (b *Lowerer) flush(s int) {
	if s >= len(b.slots) || !b.slots[s].dirty {
		return
	}
	v := b.slots[s]
	if !b.hasNoPayload(v.tag) {
		b.Store(ir.Word, ir.Base, slotOffset(s), v.bits)
	}
	if v.tag != v.stored {
		b.Store(ir.Byte, ir.Base, slotOffset(s)+heap.ValueTag, v.tag)
	}
	b.slots[s] = slot{value: v.value}
}

func (b *Lowerer) flushRange(from, to int) {
	for s := from; s < min(to, len(b.slots)); s++ {
		b.flush(s)
	}
}

func (b *Lowerer) flushAll() { b.flushRange(0, len(b.slots)) }

// forget says that the stack has changed in some slots.
func (b *Lowerer) forget(from, to int) {
	clear(b.slots[min(from, len(b.slots)):min(to, len(b.slots))])
}

// changedInStack is forget for slots that an upvalue may refer to.
func (b *Lowerer) changedInStack(from, to int) {
	b.forget(from, to)
	for s := from; s < to; s++ {
		if b.isCaptured(s) {
			b.Clobber(ir.Upvalues.Set())
		}
	}
}

// dropFrom says that the slots from s on no longer matter.
func (b *Lowerer) dropFrom(s int) { b.slots = b.slots[:min(s, len(b.slots))] }

func (b *Lowerer) forgetCaptured() {
	if b.Function.shape.captures {
		for s := range b.slots {
			if b.isCaptured(s) {
				b.slots[s] = slot{}
			}
		}
	}
}

// keepOnlyConstants follows a call. The stack is up to date, and other code
// cannot have changed a slot's type, except through an upvalue.
func (b *Lowerer) keepOnlyConstants() {
	for s := range b.slots {
		v := &b.slots[s]
		v.tag, v.bits = b.onlyConst(v.tag), b.onlyConst(v.bits)
	}
	b.forgetCaptured()
	b.Clobber(ir.AllRegions)
}

func (b *Lowerer) limitDirty() {
	dirty := 0
	for s := len(b.slots) - 1; s >= 0; s-- {
		if b.slots[s].dirty {
			if dirty++; dirty > maxDirty {
				b.flush(s)
			}
		}
	}
}

// replace puts a constant in place of a value that a guard has found equal to it.
func (b *Lowerer) replace(old, constant ir.Ref) {
	for s := range b.slots {
		if v := &b.slots[s]; v.tag == old && (!b.IsConst(v.bits) || b.hasNoPayload(constant)) {
			v.tag = constant
		} else if v.bits == old && b.IsConst(v.tag) {
			v.bits = constant
		}
	}
}

// saveRegisters returns a copy of the current state.
func (b *Lowerer) saveRegisters() registers {
	n := len(b.slots)
	if cap(b.arena)-len(b.arena) < n {
		b.arena = make([]slot, 0, max(2*cap(b.arena), 1024+n))
	}
	start := len(b.arena)
	b.arena = append(b.arena, b.slots...)
	return registers{b.arena[start : start+n : start+n], b.checked}
}

func (b *Lowerer) restoreRegisters(r registers) {
	b.slots, b.checked = append(b.slots[:0], r.slots...), r.checked
}

// loadValue reads a value from the heap.
func (b *Lowerer) loadValue(address ir.Ref, offset int32, region ir.Region) value {
	bits := b.Load(ir.Word, address, offset, region)
	tag := b.Load(ir.Byte, address, offset+heap.ValueTag, region)
	if !b.IsConst(bits) {
		tag = b.Resolve(tag)
	}
	return value{tag, bits}
}

// storeValue writes a value to the heap. The caller has clobbered what may change.
func (b *Lowerer) storeValue(address ir.Ref, offset int32, region ir.Region, v value) {
	if !b.hasNoPayload(v.tag) {
		b.Store(ir.Word, address, offset, v.bits)
	}
	b.Store(ir.Byte, address, offset+heap.ValueTag, v.tag)
	b.Holds(ir.Word, address, offset, region, v.bits)
	b.Holds(ir.Byte, address, offset+heap.ValueTag, region, v.tag)
}
