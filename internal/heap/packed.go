package heap

// A new state has a few blocks of each of many classes, and a span for each class
// would be most of its memory. So the blocks that it starts with are packed into
// one run of pages. They are marked like any others but never swept: one that dies
// still counts as in use.
type packedRun struct {
	start, next, end Addr
	open             bool
}

const packedPages = 5

func (r *packedRun) holds(a Addr) bool { return r.start <= a && a < r.next }

// Pack has the small blocks that f allocates packed, for as long as they fit.
// Nearly all of them should last as long as the heap.
func (h *Heap) Pack(f func()) {
	r := &h.packed
	if r.start == 0 {
		r.start = h.takePages(packedPages)
		r.next, r.end = r.start, r.start+packedPages*pageSize
	}
	r.open = r.start != 0
	h.setThreshold(h.InUse() + packedPages*pageSize)
	f()
	r.open = false
	h.Postpone()
}

// refillPacked gives a class one block, if the run is open and has room.
func (h *Heap) refillPacked(c sizeClass) bool {
	r, size := &h.packed, c.size()
	if !r.open || r.next+Addr(size) > r.end {
		return false
	}
	h.free[c], *r.next.word() = r.next, 0
	r.next += Addr(size)
	h.claim(size)
	return true
}
