package heap

// A Handle stands for a Go value in an object. Zero is none.
type Handle uint32

// Handles keeps Go values alive for as long as the objects that own them.
// The zero Handles is empty.
type Handles[T any] struct {
	entries []handleEntry[T]
	unused  []Handle
	live    []Handle // oldest first
	// Dropped, if set, is told of each value whose owner has died.
	Dropped func(T)
	old     int // how many of live have survived a collection
}

type handleEntry[T any] struct {
	value T
	owner Addr
	bytes int
}

// Add returns a handle to value, and counts bytes as in use until owner dies.
func (t *Handles[T]) Add(h *Heap, owner Addr, value T, bytes int) Handle {
	h.vet(bytes)
	var handle Handle
	if n := len(t.unused); n > 0 {
		handle, t.unused = t.unused[n-1], t.unused[:n-1]
	} else {
		t.entries = append(t.entries, handleEntry[T]{})
		handle = Handle(len(t.entries))
	}
	t.entries[handle-1] = handleEntry[T]{value, owner, bytes}
	t.live = append(t.live, handle)
	h.charge(bytes)
	return handle
}

func (t *Handles[T]) Get(handle Handle) T { return t.entries[handle-1].value }

func (t *Handles[T]) Set(handle Handle, value T) { t.entries[handle-1].value = value }

// Clear releases every value.
func (t *Handles[T]) Clear() { *t = Handles[T]{} }

// DropUnmarked releases the values of dead owners. Call it from Client.DropUnmarked.
func (t *Handles[T]) DropUnmarked(h *Heap) {
	if !h.minor {
		t.old = 0
	}
	kept := t.live[:t.old]
	for _, handle := range t.live[t.old:] {
		e := &t.entries[handle-1]
		if IsMarked(e.owner) {
			kept = append(kept, handle)
			continue
		}
		if h.charge(-e.bytes); t.Dropped != nil {
			t.Dropped(e.value)
		}
		*e = handleEntry[T]{}
		t.unused = append(t.unused, handle)
	}
	t.live, t.old = kept, len(kept)
}

// charge counts bytes held on Go's side as in use.
func (h *Heap) charge(bytes int) {
	h.debt += int64(bytes)
	h.external += int64(bytes)
	h.claim(bytes)
}
