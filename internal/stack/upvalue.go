package stack

import "github.com/perigee-lua/perigee/internal/heap"

// Capture returns the open upvalue for a slot of t, making one if there is none.
func (s *Set) Capture(h *heap.Heap, t *Thread, slot heap.Addr) *heap.Upvalue {
	link := &t.open
	for ; *link != 0 && link.Upvalue().Location >= slot; link = link.Upvalue().Next() {
		if u := link.Upvalue(); u.Location == slot {
			return u
		}
	}
	u := h.NewOpenUpvalue(slot, *link)
	*link = u.Addr()
	if !t.listed {
		t.listed = true
		s.capturing = append(s.capturing, t.Addr())
	}
	return u
}

// HasOpenUpvalues reports whether a slot from level on is captured.
func (t *Thread) HasOpenUpvalues(level heap.Addr) bool {
	return t.open != 0 && t.open.Upvalue().Location >= level
}

// CloseUpvalues closes the upvalues of the slots from level on.
func (t *Thread) CloseUpvalues(h *heap.Heap, level heap.Addr) {
	for t.HasOpenUpvalues(level) {
		u := t.open.Upvalue()
		t.open = *u.Next()
		h.CloseUpvalue(u)
	}
}

// UpvalueAt returns the open upvalue of a slot, or nil.
func (t *Thread) UpvalueAt(slot heap.Addr) *heap.Upvalue {
	for a := t.open; a != 0; a = *a.Upvalue().Next() {
		if a.Upvalue().Location == slot {
			return a.Upvalue()
		}
	}
	return nil
}
