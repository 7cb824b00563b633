package heap

import (
	"math/bits"
	"unsafe"
)

// A work list could otherwise need an entry for every object, and marking cannot
// fail. So what does not fit is set aside, as a bit in its chunk's second bitmap,
// and traced when marking ends.

func (c *chunk) asideBits() []uint64 {
	return unsafe.Slice((*uint64)((c.addr() + bitmapSize).Pointer()), bitmapSize/8)
}

func (h *Heap) boundGray() {
	if len(h.gray) > maxListed {
		h.gray = h.setAside(h.gray)
	}
}

// setAside takes the older half from a list, and returns what is left.
//
//go:noinline
func (h *Heap) setAside(list []Addr) []Addr {
	kept, half := list[:0], len(list)/2
	for _, a := range list[:half] {
		if a%chunkSize == mappingHeader {
			kept = append(kept, a) // it has no chunk, and there are few such
			continue
		}
		c := chunkOf(a)
		if w := &c.asideBits()[a%chunkSize/granule/64]; *w&markBit(a) == 0 {
			*w |= markBit(a)
			if c.numAside++; c.numAside == 1 {
				h.aside = append(h.aside, c)
			}
		}
	}
	return append(kept, list[half:]...)
}

// takeAside makes some of the objects set aside gray, and reports whether there were any.
func (h *Heap) takeAside() bool {
	if len(h.aside) == 0 {
		return false
	}
	c := h.aside[len(h.aside)-1]
	for i, words := 0, c.asideBits(); c.numAside > 0 && len(h.gray) < maxListed/2; i++ {
		for w := &words[i]; *w != 0; *w &= *w - 1 {
			h.gray = append(h.gray, c.addr()+Addr(i*64+bits.TrailingZeros64(*w))*granule)
			c.numAside--
		}
	}
	if c.numAside == 0 {
		h.aside = h.aside[:len(h.aside)-1]
	}
	return true
}

func (h *Heap) dropAside() {
	for _, c := range h.aside {
		clear(c.asideBits())
		c.numAside = 0
	}
	h.aside = h.aside[:0]
}
