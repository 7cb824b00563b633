package heap

import "math"

// A cap is a limit that the bytes in use never pass, even between safe points.
// The paths that allocate from a free list check nothing, so the cap is applied
// to the bytes claimed: those in use, and those waiting on the free lists.

const uncapped = math.MaxInt64

// Blocks never move, so a program could leave one live block on each page of every
// class. A cap therefore also bounds the memory that is mapped, with the room that
// is left beside it for Go's share.
const (
	footprintPerCap = 4
	footprintFloor  = 8 * chunkSize
)

// SetCap sets a cap, and a limit just below it, at a safe point. The margin
// between them is for reaching the next one, and for handling the error.
// It reports false if the heap is too large already.
func (h *Heap) SetCap(bytes int64) bool {
	limit := bytes - min(bytes/16, 64<<10+bytes/256)
	if h.claimed > limit/2 {
		h.Collect() // which empties the free lists
	}
	if h.claimed > limit {
		return false
	}
	h.cap, h.pages.most = bytes, uintptr(footprintPerCap*min(bytes, maxBlock)+footprintFloor)
	h.SetLimit(limit)
	h.renewAllowances()
	return true
}

// Cap returns the cap, and whether there is one.
func (h *Heap) Cap() (bytes int64, ok bool) { return h.cap, h.cap != uncapped }

func (h *Heap) headroom() int64 { return h.cap - h.claimed }

// margin is how far the bytes in use may go above the limit.
func (h *Heap) margin() int64 {
	if h.cap != uncapped {
		return h.cap - h.limit
	}
	return minOverdraft + h.limit/64
}

// ration returns how many of n blocks may go on a free list. Near the cap they
// are few, so that one class does not claim the room that the others need.
func (h *Heap) ration(n, size int) int {
	if share := h.headroom() / (2 * numClasses); share < int64(n*size) {
		return max(int(share)/size, 1)
	}
	return n
}

// claim counts bytes that have been allocated or put on a free list, or if
// negative, that the sweep has freed.
func (h *Heap) claim(bytes int) { h.claimed += int64(bytes) }

// idle returns the bytes that count against a cap without being in use.
func (h *Heap) idle() int64 {
	if h.cap == uncapped {
		return 0
	}
	return h.claimed - h.InUse()
}

// MakeRoom comes before about size bytes are allocated in many small pieces.
// Like a large allocation, it may collect.
func (h *Heap) MakeRoom(size int) {
	if int64(size) > h.headroom()/2 {
		h.collectInEmergency()
	}
}
