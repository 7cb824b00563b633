package heap

// Set stores a value under a key that is neither nil nor NaN.
func (h *Heap) Set(t *Table, key, v Value) {
	if slot := t.Find(key); slot != nil {
		h.Store(t, slot, v)
	} else {
		h.Insert(t, key, v)
	}
}

// SetInt stores a value under the key i.
func (h *Heap) SetInt(t *Table, i int64, v Value) {
	if slot := t.FindInt(i); slot != nil {
		slot.Set(v)
		h.Barrier(&t.Header, v)
	} else {
		h.Insert(t, Int(i), v)
	}
}

// Store stores a value in a slot that Find returned.
func (h *Heap) Store(t *Table, slot *Value, v Value) {
	if n := t.ObservedNode(slot); n != nil && (slot.tag != v.tag || slot.bits != v.bits) {
		n.observed = false
		h.client.Changed(t.Addr(), Addr(n.keyBits))
	}
	if slot.tag == TagNil {
		t.ForgetAbsences()
	}
	slot.Set(v)
	h.Barrier(&t.Header, v)
}

// Insert adds a key that Find did not find, and that is neither nil nor NaN.
func (h *Heap) Insert(t *Table, key, v Value) {
	if v.tag == TagNil {
		return
	}
	if key.tag <= TagFloat {
		key = normalKey(key)
	}
	if t.flags&(flagObserved|flagPresized) != 0 {
		h.prepareInsert(t, key)
	}
	slot := h.claimNode(t, key).Value()
	if slot == nil {
		h.rehash(t, key)
		slot = h.claimSlot(t, key)
	}
	slot.Set(v)
	t.ForgetAbsences()
	if t.watched {
		h.Barrier(&t.Header, key)
		h.Barrier(&t.Header, v)
	}
}

func (h *Heap) prepareInsert(t *Table, key Value) {
	switch {
	case key.tag == TagShortString && t.Observed():
		h.client.Changed(t.Addr(), key.Addr())
	case key.tag != TagShortString && t.flags&flagPresized != 0:
		// Where this key goes can be seen, so the table must first become what
		// its fields alone would have made it.
		fields := 0
		for i := range t.mask + 1 {
			if t.Node(i).valueTag != TagNil {
				fields++
			}
		}
		if nodesFor(fields) != int(t.mask)+1 {
			h.resize(t, int(t.size), nodesFor(fields))
		}
		t.flags &^= flagPresized
	}
}

// IsSmall reports whether the table's parts would be small blocks even after a rehash.
func (t *Table) IsSmall() bool { return int(t.size)+int(t.mask) < maxSmall/(4*nodeSize) }

// InsertIsQuiet reports whether an Insert certainly makes no emergency collection.
func (t *Table) InsertIsQuiet() bool {
	if t.IsSmall() {
		return true
	}
	for t.unusedBelow > 0 && t.Node(t.unusedBelow-1).keyTag != TagNil {
		t.unusedBelow--
	}
	return t.unusedBelow > 0 && t.flags&flagPresized == 0
}

// claimSlot finds a place for a new key in a table known to have room.
func (h *Heap) claimSlot(t *Table, key Value) *Value {
	if key.tag == TagInt && t.InArray(key.Int()) {
		return t.Element(key.Int())
	}
	return h.claimNode(t, key).Value()
}

// claimNode gives a new key a node, or returns nil if there is none left.
// Every chain starts at its keys' main position: a key that sits in another's
// main position is moved out of the way.
func (h *Heap) claimNode(t *Table, key Value) *Node {
	if t.nodes == h.none {
		return nil
	}
	var n *Node
	if key.tag == TagShortString {
		n = t.Node(key.Str().hash)
		t.keyBits |= key.Str().keyBit()
	} else {
		n = t.mainPosition(key)
	}
	if n.valueTag != TagNil {
		if n = h.resolveCollision(t, n, key); n == nil {
			return nil
		}
	}
	h.toggleKey(t, n)
	n.keyBits, n.keyTag, n.observed = key.bits, key.tag, false
	h.toggleKey(t, n)
	return n
}

func (h *Heap) resolveCollision(t *Table, main *Node, key Value) *Node {
	unused := t.takeUnusedNode()
	if unused == nil {
		return nil
	}
	previous := t.mainPosition(main.Key())
	if previous == main && (key.tag != TagShortString || key.Str() != h.indexName) {
		unused.linkTo(main.successor())
		main.linkTo(unused)
		return unused
	}
	*unused = *main
	h.toggleKey(t, unused)
	unused.linkTo(main.successor())
	if previous == main { // __index takes the head of its chain
		main.linkTo(unused)
	} else {
		for previous.following() != main {
			previous = previous.following()
		}
		previous.linkTo(unused)
		main.linkTo(nil)
	}
	if h.phase == phaseMark {
		h.Touch(&t.Header) // the entry may have moved into a slice already traced
	}
	return main
}

func (t *Table) takeUnusedNode() *Node {
	for t.unusedBelow > 0 {
		t.unusedBelow--
		if n := t.Node(t.unusedBelow); n.keyTag == TagNil {
			return n
		}
	}
	return nil
}
