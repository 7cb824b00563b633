package heap

import "unsafe"

// Native code treats some fields and upvalues as constants. It observes them, and
// whatever is about to change one calls Client.Changed first.

// ObserveField observes the value or the absence of a short-string key.
func (t *Table) ObserveField(key *String) {
	t.flags |= flagObserved
	if n := t.FindField(key); n != nil {
		n.observed = true
	}
}

// Observe observes a table's metatable, an upvalue's value, or that a proto has
// only one closure.
func (o *Header) Observe() { o.flags |= flagObserved }

// Observed reports whether anything about the object is observed.
func (o *Header) Observed() bool { return o.flags&flagObserved != 0 }

// Observed reports whether a store into the node must go through Heap.Store.
func (n *Node) Observed() bool { return n.observed }

// ObservedNode returns the node that slot is, if that is observed.
func (t *Table) ObservedNode(slot *Value) *Node {
	if t.Observed() && Addr(unsafe.Pointer(slot))-t.nodes <= Addr(t.mask)*nodeSize {
		if n := (*Node)(unsafe.Pointer(slot)); n.observed {
			return n
		}
	}
	return nil
}

// Varies reports whether an upvalue has been assigned to, or a proto has had
// several closures. Neither is observed from then on.
func (o *Header) Varies() bool { return o.flags&flagVaries != 0 }

// NoteVariation makes Varies true.
func (h *Heap) NoteVariation(o *Header) {
	if o.Observed() {
		h.client.Changed(o.Addr(), 0)
	}
	o.flags = o.flags&^flagObserved | flagVaries
}
