package heap

import "github.com/perigee-lua/perigee/internal/osmem"

const (
	maxInChunk = 1 << 20
	// A block with its own mapping starts this far in, after its mark bit.
	mappingHeader = 64
	// maxBlock keeps size arithmetic far from overflow.
	maxBlock = 1 << 46
)

// A span is a run of pages, or a starter, cut into blocks of one class.
type span struct {
	base  Addr
	free  Addr // its free blocks that are not on the class's list
	used  uint16
	units uint8 // its length in spanUnits
	class sizeClass
}

// A spanUnit is what one word of marks covers.
const spanUnit = 64 * granule

func (s *span) size() int     { return int(s.units) * spanUnit }
func (s *span) capacity() int { return s.size() / s.class.size() }

// Every span is on exactly one of these lists.
type spanLists struct {
	active  []span // allocated from since marking last ended: all young blocks are here
	full    []span
	partial [numClasses][]span
	unswept []span
	// rationed is the place in active, from 1, of each class's span that has kept
	// some of its free blocks.
	rationed [numClasses]int32
}

type largeBlock struct {
	size int
	own  osmem.Region // zero for a run of pages
}

// Alloc returns a block of at least size bytes, which is above zero.
func (h *Heap) Alloc(size int) Addr {
	if size <= maxTiny {
		c := sizeClass((size + granule - 1) / granule)
		return h.allocClass(c, int(c)*granule)
	}
	a, _ := h.allocAny(size)
	return a
}

func (h *Heap) allocClass(c sizeClass, size int) Addr {
	c %= numClasses
	a := h.free[c]
	if a == 0 {
		a = h.mustRefill(c)
	}
	h.free[c] = *a.word()
	h.debt += int64(size)
	return a
}

func (h *Heap) allocZeroed(size int) Addr {
	a, zeroed := h.allocAny(size)
	if !zeroed {
		h.Clear(a.Bytes(size))
	}
	return a
}

func (h *Heap) allocAny(size int) (a Addr, zeroed bool) {
	if size <= maxSmall {
		c := classOf(size)
		return h.allocClass(c, c.size()), false
	}
	if Stress {
		h.collectInEmergency()
	}
	if a, zeroed = h.tryAllocLarge(size); a == 0 && size < maxBlock && h.collectInEmergency() {
		a, zeroed = h.tryAllocLarge(size)
	}
	if a == 0 {
		h.client.OutOfMemory()
	}
	return a, zeroed
}

// TryAlloc is Alloc for memory that the caller can do without. It never
// collects, and returns 0 on failure.
func (h *Heap) TryAlloc(size int) Addr {
	if size > maxSmall {
		a, _ := h.tryAllocLarge(size)
		return a
	}
	c := classOf(size)
	if h.free[c] == 0 && h.refill(c) == 0 {
		return 0
	}
	return h.allocClass(c, c.size())
}

//go:noinline
func (h *Heap) mustRefill(c sizeClass) Addr {
	a := h.refill(c)
	if a == 0 {
		if h.demandCollection(); h.headroom() < int64(c.size()) || !h.pages.growInNeed(c.pages()) {
			h.client.OutOfMemory()
		}
		a = h.refill(c)
	}
	return a
}

// refill gives the class free blocks: all those of a span, unless a cap is near.
func (h *Heap) refill(c sizeClass) Addr {
	if h.refillPacked(c) {
		return h.free[c]
	}
	size, at := c.size(), &h.spans.rationed[c]
	if h.headroom() < int64(size) || *at == 0 && !h.activateSpan(c) {
		return 0
	}
	s := &h.spans.active[*at-1]
	available := s.capacity() - int(s.used)
	n := h.ration(available, size)
	if h.free[c] = s.free; n < available {
		s.free = cutList(s.free, n)
	} else {
		*at = 0
	}
	s.used += uint16(n)
	if h.claim(n * size); h.cap != uncapped && h.claimed > h.ceiling {
		h.setThreshold(0)
	}
	return h.free[c]
}

// cutList ends a list of blocks after n, and returns the rest.
func cutList(a Addr, n int) (rest Addr) {
	for range n - 1 {
		a = *a.word()
	}
	rest, *a.word() = *a.word(), 0
	return rest
}

// activateSpan finds the class another span with free blocks.
func (h *Heap) activateSpan(c sizeClass) bool {
	var s span
	if partial := h.spans.partial[c]; len(partial) > 0 {
		s = partial[len(partial)-1]
		h.spans.partial[c] = partial[:len(partial)-1]
	} else {
		base, size := h.takeStarter(c)
		if base == 0 {
			base, size = h.takePages(c.pages()), c.pages()*pageSize
		}
		if base == 0 {
			return false
		}
		s = span{base: base, free: base, units: uint8(size / spanUnit), class: c}
		linkBlocks(base, Addr(c.size()), s.capacity())
	}
	h.spans.active = append(h.spans.active, s)
	h.spans.rationed[c] = int32(len(h.spans.active))
	return true
}

func linkBlocks(a, size Addr, n int) {
	for last := a + size*Addr(n-1); a < last; a += size {
		*a.word() = a + size
	}
	*a.word() = 0
}

func (h *Heap) takePages(n int) Addr {
	a := h.pages.take(n)
	// The reserve is not for a class that could be served by collecting.
	if h.pages.starved || h.pages.lent > 0 && h.InUse()-h.afterMajor > h.pages.goodYield() {
		h.demandCollection()
	}
	return a
}

func (h *Heap) tryAllocLarge(size int) (a Addr, zeroed bool) {
	if size >= maxBlock {
		return 0, false
	}
	b := largeBlock{size: (size + pageSize - 1) &^ (pageSize - 1)}
	if int64(b.size) > h.limit-h.InUse()-h.idle() {
		return 0, false
	}
	if size <= maxInChunk {
		if h.pages.canSpare(b.size / pageSize) { // the reserve is for small blocks
			a = h.takePages(b.size / pageSize)
		}
	} else if r, fresh, ok := h.pages.takeMapping(uintptr(size + mappingHeader)); ok {
		a, zeroed, b.own = Addr(r.Base+mappingHeader), fresh, r
	}
	if a != 0 {
		h.large[a] = b
		h.debt += int64(b.size)
		h.claim(b.size)
	}
	return a, zeroed
}

// Free frees a part that its owner has replaced. A small part that is already
// marked waits for the next major cycle: its span may be one that minor cycles
// do not sweep.
func (h *Heap) Free(a Addr, size int) {
	switch {
	case size > maxSmall:
		h.freeLarge(a, h.large[a], false)
	case !IsMarked(a) && !h.packed.holds(a):
		c := classOf(size)
		poison(a, size)
		*a.word() = h.free[c]
		h.free[c] = a
		h.debt -= int64(c.size())
	}
}

func (h *Heap) freeLarge(a Addr, b largeBlock, keepMapping bool) {
	delete(h.large, a)
	h.debt -= int64(b.size)
	h.claim(-b.size)
	*markWord(a) &^= markBit(a)
	poison(a, min(b.size, maxInChunk))
	if b.own.Size != 0 {
		h.pages.putMapping(b.own, keepMapping)
	} else {
		h.pages.put(a, b.size/pageSize)
	}
}

// poison makes a use after free fail loudly in the gcstress build.
func poison(a Addr, size int) {
	if Stress {
		for i, b := 0, a.Bytes(size); i < size; i++ {
			b[i] = 0xDB
		}
	}
}
