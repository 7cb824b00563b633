package stack

import "github.com/perigee-lua/perigee/internal/heap"

// Trace marks what the thread refers to, shrinks it if it is mostly idle, and
// returns about how many bytes it read.
func (t *Thread) Trace(h *heap.Heap) int {
	if heap.Checking && t.slotsInUse() > t.Size() {
		panic("stack check: a frame or the top is beyond the limit")
	}
	live := t.Size() + Slack
	if !h.Frozen() {
		t.Shrink(h)
		live, t.Holding = t.Top.Since(t.Bottom), false
	} else if h.InEmergency() {
		live = min(live, t.liveInEmergency())
	}
	clear(t.Bottom.Slots(t.Size() + Slack)[live:])
	h.MarkPart(t.Bottom)
	h.MarkPart(t.frames)
	h.MarkPart(t.toClose.block)
	h.MarkObject(t.Resumer)
	h.MarkAll(t.Bottom.Slots(live))
	for i := range t.FrameIndex() + 1 {
		h.MarkObject(t.FrameAt(i).Func)
	}
	for a := t.open; a != 0; a = *a.Upvalue().Next() {
		h.MarkObject(a)
	}
	return stackBytes(t.Size())
}

// liveInEmergency counts the slots that may be in use away from a safe point.
// Marking them all would keep the last large string that a call left behind.
func (t *Thread) liveInEmergency() int {
	live := t.Top.Since(t.Bottom)
	if t.Current().IsLua() { // the top may be out of date
		live = t.slotsInUse()
	}
	if t.Holding {
		live += Slack
	}
	return live
}

// A Set tracks a state's threads that have open upvalues. A closure can outlive
// the suspended coroutine whose variable it captured; its upvalue is then closed
// just before the coroutine's stack is freed.
type Set struct {
	capturing []heap.Addr
	old       int // how many of capturing have survived a collection
}

func (s *Set) candidates(h *heap.Heap) []heap.Addr {
	if !h.Minor() {
		s.old = 0
	}
	return s.capturing[s.old:]
}

// MarkOrphans marks the current values of the live upvalues of unmarked threads,
// which may have assigned to them since the upvalues were traced.
func (s *Set) MarkOrphans(h *heap.Heap) {
	for _, thread := range s.candidates(h) {
		if heap.IsMarked(thread) {
			continue
		}
		for a := At(thread).open; a != 0; a = *a.Upvalue().Next() {
			if heap.IsMarked(a) {
				h.Mark(a.Upvalue().Get())
			}
		}
	}
}

// DropUnmarked closes the upvalues of dead threads.
func (s *Set) DropUnmarked(h *heap.Heap) {
	candidates := s.candidates(h)
	kept := s.capturing[:s.old]
	for _, a := range candidates {
		switch t := At(a); {
		case !heap.IsMarked(a):
			t.closeOrphans(h)
		case t.open == 0:
			t.listed = false
		default:
			kept = append(kept, a)
		}
	}
	s.capturing, s.old = kept, len(kept)
}

func (t *Thread) closeOrphans(h *heap.Heap) {
	for a := t.open; a != 0; {
		u := a.Upvalue()
		if a = *u.Next(); heap.IsMarked(u.Addr()) {
			h.CloseUpvalue(u)
		}
	}
}
