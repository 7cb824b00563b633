package heap

import "math/bits"

const (
	// A constructor's parts go in the table's own block while all of it is tiny.
	maxInlineParts = maxTiny - tableSize

	maxArray = 1 << 31
	maxNodes = 1 << 29 // a link must reach across them
)

// nodesFor returns the number of nodes that holds n keys.
func nodesFor(n int) int {
	if n == 0 {
		return 0
	}
	return 1 << bits.Len(uint(n-1))
}

// NewTable returns a table with room for the keys 1 to size and for others more.
func (h *Heap) NewTable(size, others int) *Table {
	nodes := nodesFor(min(others, 2*maxNodes))
	if size <= maxTiny && size*ValueSize+nodes*nodeSize <= maxInlineParts {
		t := h.newInlineTable(size, nodes)
		for i := range nodes {
			*t.Node(uint32(i)) = Node{}
		}
		return t
	}
	array, hash := h.allocParts(size, nodes)
	t := h.newInlineTable(0, 0)
	t.setArray(array, size)
	h.setNodes(t, hash, nodes)
	return t
}

// newInlineTable leaves the nodes for the caller to fill.
func (h *Heap) newInlineTable(size, nodes int) *Table {
	c := sizeClass((tableSize + nodes*nodeSize + size*ValueSize + granule - 1) / granule)
	a := h.allocClass(c, int(c)*granule)
	t := a.table()
	t.Header = Header{kind: TagTable, flags: flagInlineArray | flagInlineNodes}
	t.meta, t.keyBits, t.layout = 0, 0, h.emptyLayout(nodes, 0)
	t.nodes, t.mask, t.unusedBelow = h.none, 0, 0
	if nodes > 0 {
		t.nodes, t.mask, t.unusedBelow = a+tableSize, uint32(nodes-1), uint32(nodes)
	}
	t.array, t.size, t.hint = a+tableSize+Addr(nodes*nodeSize), uint32(size), uint32(size)
	for i := range size {
		t.array.Plus(i).Slot().tag = TagNil
	}
	return t
}

// NewTemplate returns a table whose nodes, of which there are enough for others
// keys, hold the given short strings with nil values. If others is zero, there
// are enough for those strings, until a key of another type is added.
func (h *Heap) NewTemplate(others int, keys []*String) *Table {
	t := h.NewTable(0, max(others, len(keys)))
	if others == 0 {
		t.flags |= flagPresized
	}
	for _, key := range keys {
		if t.FindField(key) == nil {
			h.Insert(t, key.Value(), Bool(true))
		}
	}
	for i := range t.mask + 1 {
		t.Node(i).valueTag = TagNil
	}
	return t
}

// NewTableLike returns an empty table with room for the keys 1 to size and with
// a template's keys already in place, so that a constructor only stores values.
func (h *Heap) NewTableLike(template *Table, size int) *Table {
	var t *Table
	if nodes := int(template.mask) + 1; size*ValueSize+nodes*nodeSize <= maxInlineParts {
		t = h.newInlineTable(size, nodes)
	} else {
		t = h.NewTable(size, nodes)
	}
	copy(t.allNodes(), template.allNodes())
	t.copyKeyFacts(template)
	return t
}

func (t *Table) copyKeyFacts(template *Table) {
	t.unusedBelow, t.keyBits, t.layout = template.unusedBelow, template.keyBits, template.layout
	t.flags |= flagTemplated | template.flags&flagPresized
}

// arrayBytes returns the size of a separate array's block. The smallest holds
// four values, which saves a list its first two moves.
func arrayBytes(size int) int { return max(size, 4) * ValueSize }

// allocParts allocates a zeroed array and zeroed nodes, either of which may be empty.
func (h *Heap) allocParts(size, nodes int) (array, hash Addr) {
	if size > maxArray || nodes > maxNodes {
		h.client.OutOfMemory()
	}
	hash = h.none
	if size > 0 {
		array = h.allocZeroed(arrayBytes(size))
	}
	if nodes > 0 {
		h.pinned = array
		defer func() { h.pinned = 0 }()
		hash = h.allocZeroed(nodes * nodeSize)
	}
	return array, hash
}

func (t *Table) setArray(array Addr, size int) {
	t.array, t.size, t.hint = array, uint32(size), uint32(size)
	if t.flags &^= flagInlineArray; size == 0 {
		t.array = t.Addr()
		t.flags |= flagInlineArray
	}
}

func (h *Heap) setNodes(t *Table, hash Addr, nodes int) {
	t.layout = h.emptyLayout(nodes, t.meta)
	t.nodes, t.mask, t.unusedBelow, t.keyBits = hash, uint32(max(nodes-1, 0)), uint32(nodes), 0
	if t.flags &^= flagInlineNodes | flagTemplated; nodes == 0 {
		t.flags |= flagInlineNodes
	}
}
