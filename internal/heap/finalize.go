package heap

import "slices"

// finalizers tracks the objects whose metatable had __gc when it was set.
type finalizers struct {
	tracked []Addr // oldest first
	old     int    // how many of tracked have survived a collection
	queue   []Addr // unreachable, and kept alive until the client has finalized them
}

// trackedBytes is an object's place on both lists.
const trackedBytes = 16

// TrackFinalizer has o queued for finalization once it is unreachable.
func (h *Heap) TrackFinalizer(o *Header) {
	if o.flags&flagFinalizable == 0 {
		h.vet(trackedBytes)
		h.charge(trackedBytes)
		o.flags |= flagFinalizable
		h.finalizers.tracked = append(h.finalizers.tracked, o.Addr())
	}
}

// NextToFinalize takes an object from the queue.
func (h *Heap) NextToFinalize() (Value, bool) {
	f := &h.finalizers
	if len(f.queue) == 0 {
		f.queue = nil
		return Value{}, false
	}
	o := f.queue[0].header()
	f.queue = f.queue[1:]
	o.flags &^= flagFinalizable
	h.charge(-trackedBytes)
	return o.Value(), true
}

// QueueAllFinalizers queues every tracked object, reachable or not.
func (h *Heap) QueueAllFinalizers() {
	f := &h.finalizers
	slices.Reverse(f.tracked)
	f.queue, f.tracked, f.old = append(f.queue, f.tracked...), nil, 0
}

// queueUnmarked queues the tracked objects that have died, newest first.
func (h *Heap) queueUnmarked() {
	f := &h.finalizers
	if !h.minor {
		f.old = 0
	}
	kept, queued, dead := f.tracked[:f.old], len(f.queue), 0
	for _, a := range f.tracked[f.old:] {
		if !IsMarked(a) {
			dead++
		}
	}
	f.queue = slices.Grow(f.queue, dead) // growing by steps would take several times the room
	for _, a := range f.tracked[f.old:] {
		if IsMarked(a) {
			kept = append(kept, a)
		} else {
			f.queue = append(f.queue, a)
		}
	}
	slices.Reverse(f.queue[queued:])
	f.tracked, f.old = kept, len(kept)
}

func (h *Heap) markFinalizerQueue() {
	for _, a := range h.finalizers.queue {
		h.MarkObject(a)
	}
}
