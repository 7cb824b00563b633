package stack

import "github.com/perigee-lua/perigee/internal/heap"

const (
	// MaxSlots is the most that a stack holds, unless it is reporting its own overflow.
	MaxSlots = 1_000_000
	// errorSlots more are given to the handler of that error.
	errorSlots = 200
	// Slack slots lie beyond Limit, so that a few results can replace a function
	// and its arguments unchecked.
	Slack = 4
)

func stackBytes(slots int) int { return (slots + Slack) * heap.ValueSize }

// Size returns the number of usable slots.
func (t *Thread) Size() int { return t.Limit.Since(t.Bottom) }

func (t *Thread) numFrames() int { return int(t.LastFrame-t.frames)/CallInfoSize + 1 }

// Overflowed reports whether the stack is using its room for errors.
func (t *Thread) Overflowed() bool { return t.Size() > MaxSlots }

// Grow makes room for n values above the top. It reports false, and changes
// nothing, if that would pass MaxSlots.
func (t *Thread) Grow(h *heap.Heap, n int) bool {
	used := t.Top.Since(t.Bottom)
	if n > MaxSlots-used {
		return false
	}
	slots := min(max(2*t.Size()+Slack, used+n), MaxSlots)
	t.Holding = true
	t.moveStack(h, h.Alloc(stackBytes(slots)), slots, fillWithInterludes)
	return true
}

// GrowForError gives the stack its room for errors.
func (t *Thread) GrowForError(h *heap.Heap) {
	t.Holding = true
	t.moveStack(h, h.Alloc(stackBytes(MaxSlots+errorSlots)), MaxSlots+errorSlots, fillWithInterludes)
}

// GrowFrames doubles the number of CallInfo records.
func (t *Thread) GrowFrames(h *heap.Heap) {
	n := 2 * t.numFrames()
	t.moveFrames(h, h.Alloc(n*CallInfoSize), n, fillWithInterludes)
}

// A filler copies what fits of src to dst, and clears the rest of dst.
type filler func(h *heap.Heap, dst, src []byte)

func fillWithInterludes(h *heap.Heap, dst, src []byte) { h.Clear(dst[h.CopyBytes(dst, src):]) }

// fillAtOnce is for the collector, which cannot leave a thread half traced.
func fillAtOnce(_ *heap.Heap, dst, src []byte) { clear(dst[copy(dst, src):]) }

func (t *Thread) moveStack(h *heap.Heap, to heap.Addr, slots int, fill filler) {
	if from := t.Bottom; from == 0 {
		clear(to.Bytes(stackBytes(slots)))
	} else {
		size := stackBytes(t.Size())
		fill(h, to.Bytes(stackBytes(slots)), from.Bytes(size))
		for a := t.open; a != 0; a = *a.Upvalue().Next() {
			a.Upvalue().Location += to - from
		}
		t.Top += to - from
		h.Free(from, size)
	}
	t.Bottom, t.Limit, t.Holding = to, to.Plus(slots), false
}

func (t *Thread) moveFrames(h *heap.Heap, to heap.Addr, n int, fill filler) {
	inUse := t.Frame - t.frames
	if t.frames != 0 {
		size := int(inUse) + CallInfoSize
		fill(h, to.Bytes(size), t.frames.Bytes(size))
		h.Free(t.frames, t.numFrames()*CallInfoSize)
	}
	t.frames, t.Frame, t.LastFrame = to, to+inUse, to+heap.Addr((n-1)*CallInfoSize)
}

// Smaller stacks and chains are not worth shrinking.
const (
	idleSlots  = 128
	idleFrames = 32
)

// Shrink gives back a stack or CallInfo records that are mostly idle, and the
// room for errors once it is no longer needed. It does nothing without memory.
func (t *Thread) Shrink(h *heap.Heap) {
	if size := t.Size(); size > idleSlots || heap.Stress {
		used, slots := t.slotsInUse(), size
		if used <= MaxSlots && size > min(3*used, MaxSlots) {
			slots = min(max(2*used, firstSlots), MaxSlots)
		}
		if heap.Stress && used < idleSlots {
			slots = used // so that whatever forgets to make room overruns
		}
		if slots != size || heap.Stress {
			if to := h.TryAlloc(stackBytes(slots)); to != 0 {
				t.moveStack(h, to, slots, fillAtOnce)
			}
		}
	}
	if used := t.FrameIndex() + 1; t.numFrames() > max(4*used, idleFrames) || heap.Stress {
		if to := h.TryAlloc(2 * used * CallInfoSize); to != 0 {
			t.moveFrames(h, to, 2*used, fillAtOnce)
		}
	}
}

// CoverVariables raises the top above the open upvalues and to-be-closed slots.
func (t *Thread) CoverVariables() {
	if t.open != 0 {
		t.Top = max(t.Top, t.open.Upvalue().Location.Plus(1))
	}
	if slots := t.toClose.slots(); len(slots) > 0 {
		t.Top = max(t.Top, t.Slot(slots[len(slots)-1]).Plus(1))
	}
}

// slotsInUse counts open upvalues and to-be-closed slots too, which hand-made
// bytecode can leave behind when it returns.
func (t *Thread) slotsInUse() int {
	end := max(t.Offset(t.Top), t.Promised)
	for i := range t.FrameIndex() + 1 {
		ci := t.FrameAt(i)
		if ci.IsLua() {
			end = max(end, ci.End(), min(ci.Base+Offset(ci.Closure().Proto().Reach), t.Offset(t.Limit)))
		}
		if ci.Want > 0 { // a Go caller made room for them
			end = max(end, ci.Results+Offset(ci.Want)*heap.ValueSize)
		}
	}
	if t.open != 0 {
		end = max(end, t.Offset(t.open.Upvalue().Location)+heap.ValueSize)
	}
	for _, slot := range t.toClose.slots() {
		end = max(end, slot+heap.ValueSize)
	}
	return int(end / heap.ValueSize)
}
