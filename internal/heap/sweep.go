package heap

// startSweep chooses the spans to sweep, and frees dead large blocks at once.
func (h *Heap) startSweep() {
	h.dropFreeLists()
	s := &h.spans
	s.unswept, s.active, s.rationed = s.active, s.unswept, [numClasses]int32{}
	if !h.minor {
		s.unswept = append(s.unswept, s.full...)
		s.full = s.full[:0]
		for c := range s.partial {
			s.unswept = append(s.unswept, s.partial[c]...)
			s.partial[c] = s.partial[c][:0]
		}
	}
	for a, b := range h.large {
		if !IsMarked(a) {
			h.freeLarge(a, b, true)
		}
	}
}

// dropFreeLists turns the blocks on the free lists into garbage. Their spans
// count them as used, and the sweep will find them again.
func (h *Heap) dropFreeLists() {
	for c, a := range &h.free {
		n := 0
		for ; a != 0; a = *a.word() {
			n++
		}
		h.debt += int64(n * sizeClass(c).size())
		h.free[c] = 0
	}
}

// sweep sweeps about work bytes of spans, and reports whether none is left.
func (h *Heap) sweep(work int64) bool {
	list := &h.spans.unswept
	for ; len(*list) > 0 && work > 0; h.Interlude() {
		s := (*list)[len(*list)-1]
		*list = (*list)[:len(*list)-1]
		h.sweepSpan(s)
		work -= int64(s.size() / 8) // far cheaper than marking as much
	}
	return len(*list) == 0
}

func (h *Heap) sweepSpan(s span) {
	live, capacity, size := countMarks(s.base, int(s.units)), s.capacity(), s.class.size()
	if dead := int(s.used) - live; dead > 0 {
		h.debt -= int64(dead * size)
		h.claim(-dead * size)
		s.used = uint16(live)
		if s.class >= firstStringClass {
			h.uninternDead(s.base, Addr(size), capacity)
		}
		if live > 0 || s.isStarter() || Stress {
			s.free = linkUnmarked(s.base, Addr(size), capacity)
		}
	}
	switch {
	case live == 0 && !s.isStarter():
		h.pages.put(s.base, s.size()/pageSize)
	case capacity-live <= capacity/16: // not worth a refill
		h.spans.full = append(h.spans.full, s)
	default:
		h.spans.partial[s.class] = append(h.spans.partial[s.class], s)
	}
}

func linkUnmarked(base, size Addr, n int) (first Addr) {
	for a := base + size*Addr(n-1); a >= base; a -= size {
		if !IsMarked(a) {
			poison(a, int(size))
			*a.word() = first
			first = a
		}
	}
	return first
}

// uninternDead tells dead strings from free blocks by their first byte: in a
// free block it is the low byte of a link, a multiple of 16.
func (h *Heap) uninternDead(base, size Addr, n int) {
	for a, end := base, base+size*Addr(n); a < end; a += size {
		if !IsMarked(a) && a.header().kind == TagShortString {
			h.strings.remove(a.str())
		}
	}
}
