package heap

// sliceLength is how many slots of a table are traced at a time. It bounds both
// the length of a step and the growth of the work list.
const sliceLength = 1024

// A tableSlice is the untraced rest of a large table.
type tableSlice struct {
	table Addr
	from  Cursor
}

// NeedsBarrier reports whether storing v in o must be followed by Touch.
func NeedsBarrier(o *Header, v Value) bool {
	return o.watched && v.tag >= TagShortString && !IsMarked(Addr(v.bits))
}

// Barrier follows a store of v in o.
func (h *Heap) Barrier(o *Header, v Value) {
	if o.watched && v.tag >= TagShortString {
		h.barrier(o, Addr(v.bits))
	}
}

//go:noinline
func (h *Heap) barrier(o *Header, stored Addr) {
	if !IsMarked(stored) {
		h.unwatch(o)
	}
}

// Touch follows any number of stores in o.
func (h *Heap) Touch(o *Header) {
	if o.watched {
		h.unwatch(o)
	}
}

// unwatch has o traced again. Between incremental cycles, and for an object
// that the current one has not reached, being watched is a leftover.
//
//go:noinline
func (h *Heap) unwatch(o *Header) {
	o.watched = false
	if (h.mode == Generational || h.phase == phaseMark) && IsMarked(o.Addr()) {
		h.addDirty(o)
	}
}

func (h *Heap) addDirty(o *Header) {
	if h.dirty = append(h.dirty, o.Addr()); len(h.dirty) > maxListed {
		h.dirty = h.setAside(h.dirty)
	}
}

// Mark marks a value as reachable.
func (h *Heap) Mark(v Value) {
	if v.tag >= TagShortString {
		h.markBlock(Addr(v.bits), v.tag > TagLongString)
		h.boundGray()
	}
}

// MarkObject marks the object at a, if a is not zero.
func (h *Heap) MarkObject(a Addr) {
	if a != 0 {
		h.markBlock(a, true)
		h.boundGray()
	}
}

// MarkPart marks a block that needs no tracing, if a is not zero.
func (h *Heap) MarkPart(a Addr) {
	if a != 0 {
		*markWord(a) |= markBit(a)
	}
}

func (h *Heap) markBlock(a Addr, traced bool) {
	if w, bit := markWord(a), markBit(a); *w&bit == 0 {
		*w |= bit
		if traced {
			h.gray = append(h.gray, a)
		}
	}
}

// MarkAll marks each of values.
func (h *Heap) MarkAll(values []Value) {
	for ; len(values) > sliceLength; values = values[sliceLength:] {
		h.MarkAll(values[:sliceLength])
		h.boundGray()
	}
	for i := range values {
		if v := &values[i]; v.tag >= TagShortString {
			h.markBlock(Addr(v.bits), v.tag > TagLongString)
		}
	}
}

// Retrace marks an object that changes without barriers, and traces it even if
// it has been traced before.
func (h *Heap) Retrace(a Addr) {
	h.MarkPart(a)
	h.gray = append(h.gray, a)
}

// propagate traces about work bytes, and reports whether nothing is left.
func (h *Heap) propagate(work int64) bool {
	for ; work > 0; h.Interlude() {
		if n := len(h.gray); n > 0 {
			a := h.gray[n-1]
			h.gray = h.gray[:n-1]
			work -= int64(h.trace(a))
		} else if n := len(h.slices); n > 0 {
			s := h.slices[n-1]
			h.slices = h.slices[:n-1]
			work -= int64(h.traceSlice(s.table.table(), s.from))
		} else if h.phase == phaseMark || !h.takeAside() {
			return true
		}
		h.boundGray()
	}
	return false
}

// trace marks what an object refers to, and returns about how many bytes it read.
func (h *Heap) trace(a Addr) int {
	o := a.header()
	o.watched = true
	if o.flags&flagAwaited != 0 {
		h.markAwaiting(o)
	}
	switch v := o.Value(); o.kind {
	case TagTable:
		return h.traceTable(v.Table())
	case TagLuaFunction:
		c := v.Closure()
		h.markBlock(c.proto, true)
		for i := range c.NumUpvalues() {
			h.markBlock(c.Upvalue(i).Addr(), true)
		}
		return closureHeaderSize + 8*c.NumUpvalues()
	case tagUpvalue:
		h.Mark(a.Upvalue().Get())
		return upvalueSize
	case TagGoFunction:
		return h.traceValues(v.GoFunction().Upvalues())
	case TagUserdata:
		h.MarkObject(v.Userdata().meta)
		return h.traceValues(v.Userdata().Values())
	case tagProto:
		return h.traceValues(v.Proto().Values())
	case TagThread:
		return h.client.TraceThread(a)
	}
	panic("heap: reference to a block that is not an object")
}

func (h *Heap) traceValues(values []Value) int {
	h.MarkAll(values)
	return (2 + len(values)) * ValueSize
}

func (h *Heap) traceTable(t *Table) int {
	if t.flags&flagInlineArray == 0 {
		*markWord(t.array) |= markBit(t.array)
	}
	if t.flags&flagInlineNodes == 0 {
		*markWord(t.nodes) |= markBit(t.nodes)
	}
	if t.meta != 0 {
		h.markBlock(t.meta, true)
		if t.Metatable().MayHold(h.modeName) && h.traceWeak(t) {
			return tableSize + int(t.size)*ValueSize + int(t.mask)*nodeSize
		}
	}
	return tableSize + h.traceSlice(t, 0)
}

func (h *Heap) traceSlice(t *Table, from Cursor) int {
	size := Cursor(t.size)
	to := size + Cursor(t.mask) + 1
	if to > from+sliceLength {
		to = from + sliceLength
		h.slices = append(h.slices, tableSlice{t.Addr(), to})
	}
	if from < size {
		h.MarkAll(t.Array()[from:min(to, size)])
	}
	for c := max(from, size); c < to; c++ {
		n := t.Node(uint32(c - size))
		if n.valueTag == TagNil {
			h.releaseKey(t, n)
			continue
		}
		if n.keyTag >= TagShortString {
			h.markBlock(Addr(n.keyBits), n.keyTag > TagLongString)
		}
		if n.valueTag >= TagShortString {
			h.markBlock(Addr(n.valueBits), n.valueTag > TagLongString)
		}
	}
	return int(max(to, from)-from) * ValueSize
}

// releaseKey lets the key of an empty node be collected. Its address stays, so
// that a traversal which has just cleared the entry can go on from it.
func (h *Heap) releaseKey(t *Table, n *Node) {
	if n.keyTag == TagShortString && t.mask < maxLayoutNodes {
		h.MarkPart(Addr(n.keyBits))
	} else if n.keyTag >= TagShortString && !IsMarked(Addr(n.keyBits)) {
		n.keyTag = tagDeadKey
	}
}
