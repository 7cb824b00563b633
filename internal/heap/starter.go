package heap

// A short script makes a few objects of each of many classes, and a page for each
// class would treble its state. So a heap's first spans are starters, which share
// pages. One that empties stays with its class.
type starters struct {
	next, end Addr // what is left of the latest page
	pages     int
}

const (
	maxStarterPages = 6
	maxStarterBlock = 2 * spanUnit
)

func (s *span) isStarter() bool { return s.size() < pageSize }

// takeStarter returns 0 if the class is to have a span of whole pages.
func (h *Heap) takeStarter(c sizeClass) (base Addr, size int) {
	s := &h.starters
	if size = (c.size() + spanUnit - 1) &^ (spanUnit - 1); size > maxStarterBlock {
		return 0, 0
	}
	if s.next+Addr(size) > s.end {
		if s.pages == maxStarterPages {
			return 0, 0
		}
		if base = h.takePages(1); base == 0 {
			return 0, 0
		}
		s.next, s.end, s.pages = base, base+pageSize, s.pages+1
	}
	base, s.next = s.next, s.next+Addr(size)
	return base, size
}
