package stack

import (
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
)

// A closeList holds the slots of a thread's to-be-closed variables, oldest first.
type closeList struct {
	block    heap.Addr
	len, cap uint32
}

const offsetSize = int(unsafe.Sizeof(Offset(0)))

func (l *closeList) slots() []Offset { return unsafe.Slice((*Offset)(l.block.Pointer()), l.len) }

// AddToClose records a to-be-closed slot.
func (t *Thread) AddToClose(h *heap.Heap, slot Offset) {
	l := &t.toClose
	for t.HasToClose(slot) {
		l.len-- // left behind by hand-made bytecode, which could grow the list without end
	}
	if l.len == l.cap {
		grown := closeList{len: l.len, cap: max(2*l.cap, 4)}
		grown.block = h.Alloc(int(grown.cap) * offsetSize)
		if copy(grown.slots(), l.slots()) > 0 {
			h.Free(l.block, int(l.cap)*offsetSize)
		}
		*l = grown
	}
	l.len++
	l.slots()[l.len-1] = slot
}

// CanAddToClose reports whether AddToClose would allocate only a small block, if any.
func (t *Thread) CanAddToClose() bool { return t.toClose.len < max(t.toClose.cap, 1<<10) }

// HasToClose reports whether a slot from level on is to be closed.
func (t *Thread) HasToClose(level Offset) bool {
	l := &t.toClose
	return l.len > 0 && *(*Offset)(unsafe.Add(nil, l.block+heap.Addr(l.len-1)*4)) >= level
}

// TakeToClose removes and returns the newest to-be-closed slot.
func (t *Thread) TakeToClose() Offset {
	slot := t.toClose.slots()[t.toClose.len-1]
	t.toClose.len--
	return slot
}
