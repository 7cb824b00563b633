package heap

import (
	"math/bits"
	"unsafe"
)

const (
	chunkSize     = 2 << 20 // a huge page
	pageSize      = 8 << 10
	pagesPerChunk = chunkSize / pageSize
	bitmapSize    = chunkSize / granule / 8
	bitmapPages   = 2 * bitmapSize / pageSize // the marks, then the objects set aside
	usablePages   = pagesPerChunk - bitmapPages

	// The bitmap's first bytes would describe the bitmap itself, so the
	// chunk's own fields live there.
	chunkFieldsSize = bitmapSize / granule / 8
)

// A chunk is the start of an aligned piece of system memory.
type chunk struct {
	freePages [pagesPerChunk / 64]uint64
	numFree   int
	longest   int // no run of free pages is longer
	index     int // in pagePool.chunks
	numAside  int
}

var _ [chunkFieldsSize - unsafe.Sizeof(chunk{})]byte

func chunkOf(a Addr) *chunk { return (*chunk)((a &^ (chunkSize - 1)).Pointer()) }

func (c *chunk) addr() Addr { return Addr(unsafe.Pointer(c)) }

func (c *chunk) reset(index int) {
	*c = chunk{index: index}
	c.setFree(bitmapPages, usablePages)
}

func (c *chunk) clearMarks() { clear(c.addr().Bytes(bitmapSize)[chunkFieldsSize:]) }

func (c *chunk) setFree(page, n int) {
	for p := page; p < page+n; p++ {
		c.freePages[p/64] |= 1 << (p % 64)
	}
	c.numFree += n
	c.longest = c.numFree
}

// take allocates the first run of n free pages, or returns 0.
func (c *chunk) take(n int) Addr {
	for start := c.nextPage(0, 0); start+n <= pagesPerChunk; {
		end := c.nextPage(start, ^uint64(0))
		if end-start >= n {
			for p := start; p < start+n; p++ {
				c.freePages[p/64] &^= 1 << (p % 64)
			}
			c.numFree -= n
			return c.addr() + Addr(start*pageSize)
		}
		start = c.nextPage(end, 0)
	}
	c.longest = n - 1
	return 0
}

// nextPage returns the first free page from page on, or with every bit of
// invert set, the first used one.
func (c *chunk) nextPage(page int, invert uint64) int {
	for ; page < pagesPerChunk; page = page&^63 + 64 {
		if w := (c.freePages[page/64] ^ invert) >> (page % 64); w != 0 {
			return page + bits.TrailingZeros64(w)
		}
	}
	return pagesPerChunk
}

// markWord returns the word of the bitmap that holds a's bit.
func markWord(a Addr) *uint64 {
	return (*uint64)(unsafe.Add(nil, a&^(chunkSize-1)|a>>7&(bitmapSize-8)))
}

func markBit(a Addr) uint64 { return 1 << (a >> 4 & 63) }

// IsMarked reports whether the block at a has been marked.
func IsMarked(a Addr) bool { return *markWord(a)&(1<<(a>>4&63)) != 0 }

func countMarks(base Addr, words int) int {
	n := 0
	for _, w := range unsafe.Slice(markWord(base), words) {
		n += bits.OnesCount64(w)
	}
	return n
}
