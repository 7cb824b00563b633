package heap

import (
	"fmt"
	"slices"
)

// checkMarks marks the heap again from nothing, looking over each object on the
// way, and fails if it reaches a block that the cycle left unmarked.
func (h *Heap) checkMarks() {
	bitmaps := h.bitmaps()
	saved := make([][]byte, len(bitmaps))
	for i, bitmap := range bitmaps {
		saved[i] = slices.Clone(bitmap)
	}
	h.clearMarks()
	h.phase = phaseCheck
	h.markOwnRoots()
	h.markRoots()
	for !h.checkNext() {
	}
	for i, bitmap := range bitmaps {
		for j, reached := range bitmap {
			verify(reached&^saved[i][j] == 0, "a reachable block is unmarked")
		}
		copy(bitmap, saved[i])
	}
}

func (h *Heap) bitmaps() (all [][]byte) {
	for _, r := range h.pages.chunks {
		all = append(all, Addr(r.Base).Bytes(bitmapSize)[chunkFieldsSize:])
	}
	for _, b := range h.large {
		if b.own.Size != 0 {
			all = append(all, Addr(b.own.Base).Bytes(8))
		}
	}
	return all
}

func (h *Heap) checkNext() (done bool) {
	if n := len(h.gray); n > 0 {
		o := h.gray[n-1].header()
		verify(o.watched, "a live object is not watched")
		if o.kind == TagTable {
			h.checkTable(o.Value().Table())
		}
	}
	return h.propagate(1)
}

func (h *Heap) checkTable(t *Table) {
	verify(t.hint == t.size || t.size&(t.size-1) == 0 && t.size/2 < t.hint && t.hint < t.size, "bad length hint")
	for _, v := range t.Array() {
		checkValue(v)
	}
	h.checkLayout(t)
	for i := range t.mask + 1 {
		n := t.Node(i)
		if n.valueTag == TagNil {
			continue
		}
		key := n.Key()
		checkValue(key)
		checkValue(*n.Value())
		verify(t.findNode(key) == n, "a key is not in its chain")
		if key.tag == TagShortString {
			verify(t.MayHold(key.Str()), "a key is missing from the filter")
			verify(key.Str() != h.indexName || i == 0, "__index is not in the first node")
		}
	}
}

func (h *Heap) checkLayout(t *Table) {
	expected := Table{nodes: t.nodes, layout: h.emptyLayout(0, t.meta)}
	if t.nodes != h.none {
		expected.layout = h.emptyLayout(int(t.mask)+1, t.meta)
	}
	for i := range t.mask + 1 {
		h.toggleKey(&expected, t.Node(i))
	}
	verify(t.mask >= maxLayoutNodes || t.layout == expected.layout, "a layout is out of date")
}

func checkValue(v Value) {
	verify(v.tag <= TagThread && v.tag != tagDeadKey, "bad tag")
	verify(!v.IsObject() || v.Addr().header().kind == v.tag, "a value's tag differs from its object's")
}

// checkAccounts adds up the blocks in use.
func (h *Heap) checkAccounts() {
	sum, pages := h.external+int64(h.packed.next-h.packed.start), h.pages.numFree+h.starters.pages
	if h.packed.start != 0 {
		pages += packedPages
	}
	for _, list := range append(h.spans.partial[:], h.spans.active, h.spans.full) {
		for _, s := range list {
			sum += int64(s.used) * int64(s.class.size())
			pages += s.size() / pageSize
		}
	}
	idle := int64(0)
	for c, a := range &h.free {
		for ; a != 0; a = *a.word() {
			idle += int64(sizeClass(c).size())
		}
	}
	for _, b := range h.large {
		if sum += int64(b.size); b.own.Size == 0 {
			pages += b.size / pageSize
		}
	}
	verify(sum == h.claimed && sum <= h.cap, "the claimed bytes are miscounted, or beyond the cap")
	sum -= idle
	verify(sum == h.InUse(), fmt.Sprintf("%d bytes are in use, but %d are counted", sum, h.InUse()))
	verify(pages == len(h.pages.chunks)*usablePages, "pages are lost")
}

func verify(ok bool, problem string) {
	if !ok {
		panic("heap check: " + problem)
	}
}
