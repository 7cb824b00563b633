package heap

import "math/bits"

// A census counts a table's keys, to size its parts.
type census struct {
	total   int
	indices int       // keys that could go in an array
	byLog   [32]int32 // how many of those lie in (2^(i-1), 2^i]
}

func (c *census) add(key Value) {
	c.total++
	if key.tag == TagInt && key.bits-1 < maxArray {
		c.indices++
		c.byLog[bits.Len64(key.bits-1)]++
	}
}

func (c *census) addArray(h *Heap, array []Value) {
	for log, start := 0, 0; start < len(array); log++ {
		end := min(1<<log, len(array))
		n := h.countPresent(array[start:end])
		c.byLog[log] += int32(n)
		c.indices += n
		c.total += n
		start = end
	}
}

func (h *Heap) countPresent(values []Value) (n int) {
	for ; len(values) > LongList; values = values[LongList:] {
		n += h.countPresent(values[:LongList])
		h.Interlude()
	}
	for i := range values {
		if values[i].tag != TagNil {
			n++
		}
	}
	return n
}

// split returns the largest power of two that, as an array, would be more than
// half full, and the number of keys that it leaves out.
func (c *census) split() (size, others int) {
	others = c.total
	for log, below := 0, 0; log < len(c.byLog) && c.indices > 1<<log/2; log++ {
		if below += int(c.byLog[log]); below > 1<<log/2 {
			size, others = 1<<log, c.total-below
		}
	}
	return size, others
}

// rehash makes room for key in a table that has no unused node.
func (h *Heap) rehash(t *Table, key Value) {
	size := int(t.size)
	if t.nodes == h.none && key.tag == TagInt && key.Int() == int64(size)+1 && h.countPresent(t.Array()) == size {
		h.GrowArray(t, nodesFor(size+1)) // a list is being appended to
		return
	}
	var c census
	nodes := t.allNodes()
	for i := range nodes {
		if nodes[i].valueTag != TagNil {
			c.add(nodes[i].Key())
		}
		if i%LongList == LongList-1 {
			h.Interlude()
		}
	}
	if t.flags&flagTemplated != 0 && c.total < len(nodes) {
		// Without its template the table would not be full yet, and a rehash
		// now could change its border. Drop only the keys that got no value.
		hint := t.hint
		h.resize(t, size, len(nodes))
		t.hint = hint
		return
	}
	c.addArray(h, t.Array())
	c.add(key)
	size, others := c.split()
	h.resize(t, size, nodesFor(others))
}

// GrowArray makes the array hold the keys 1 to size.
func (h *Heap) GrowArray(t *Table, size int) {
	switch old := int(t.size); {
	case size <= old:
	case t.nodes != h.none:
		h.resize(t, size, int(t.mask)+1)
	case t.flags&flagInlineArray == 0 && arrayBytes(size) == arrayBytes(old):
		clear(t.array.Slots(size)[old:])
		t.setArray(t.array, size)
	default:
		if size > maxArray {
			h.client.OutOfMemory()
		}
		array, zeroed := h.allocAny(arrayBytes(size))
		if !zeroed {
			h.Clear(array.Bytes(size * ValueSize)[old*ValueSize:])
		}
		h.copyArray(t, array, size)
		h.freeArray(t)
		t.setArray(array, size)
		h.Touch(&t.Header)
	}
}

// resize rebuilds the nodes, and the array if its size changes. The old parts
// stay as they are until the end, for a stop to go back to.
func (h *Heap) resize(t *Table, size, nodes int) {
	newArraySize := size
	if size == int(t.size) {
		newArraySize = 0
	}
	array, hash := h.allocParts(newArraySize, nodes)
	h.copyArray(t, array, newArraySize)
	old := *t
	h.setNodes(t, hash, nodes)
	if t.hint = t.size; size != int(t.size) {
		t.setArray(array, size)
	}
	if !h.moveEntries(t, &old) {
		old.watched = t.watched
		*t = old
		h.client.RaiseStop()
	}
	if size != int(old.size) {
		h.freeArray(&old)
	}
	if old.flags&flagInlineNodes == 0 {
		h.Free(old.nodes, int(old.mask+1)*nodeSize)
	}
	h.Touch(&t.Header)
}

// moveEntries gives t the entries of old that are not in its array yet. It reports
// false if a stop has cut that short.
func (h *Heap) moveEntries(t, old *Table) bool {
	isLong := !old.IsSmall()
	for i := t.size; i < old.size; i++ {
		if v := old.Array()[i]; v.tag != TagNil {
			h.claimNode(t, Int(int64(i)+1)).Value().Set(v)
		}
		if isLong && h.mustStop() {
			return false
		}
	}
	nodes := old.allNodes()
	for i := range nodes {
		if n := &nodes[i]; n.valueTag != TagNil {
			if h.claimSlot(t, n.Key()).Set(*n.Value()); n.observed {
				t.ObserveField(n.Key().Str())
			}
		}
		if isLong && h.mustStop() {
			return false
		}
	}
	return true
}

// copyArray copies as much of t's array as fits in another of a size.
func (h *Heap) copyArray(t *Table, to Addr, size int) {
	if bytes := min(size, int(t.size)) * ValueSize; bytes > 0 {
		h.CopyBytes(to.Bytes(bytes), t.array.Bytes(bytes))
	}
}

func (h *Heap) freeArray(t *Table) {
	if t.flags&flagInlineArray == 0 {
		h.Free(t.array, arrayBytes(int(t.size)))
	}
}
