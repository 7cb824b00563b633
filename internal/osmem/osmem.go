// Package osmem gets memory from the operating system, outside Go's heap.
package osmem

import "sync/atomic"

// A Region is a range of zeroed, writable memory.
type Region struct {
	Base, Size uintptr

	// reservation is what to hand back on systems that cannot trim a mapping.
	reservation uintptr
	counted     bool // in Mapped
}

var mapped atomic.Uintptr

// Mapped returns the size of all the regions from Map that are still mapped.
func Mapped() uintptr { return mapped.Load() }

// Map returns size bytes at a multiple of align. Both are multiples of 64 KB,
// which every system's page size divides.
func Map(size, align uintptr) (r Region, ok bool) {
	if r, ok = mapAligned(size, align); ok {
		r.counted = true
		mapped.Add(size)
	}
	return r, ok
}

// Unmap gives the region back.
func (r Region) Unmap() {
	if r.unmap(); r.counted {
		mapped.Add(-r.Size)
	}
}

// The Go runtime dies when the system refuses it memory, so this much of a
// process's limits are left to it. It reserves address space in 64 MB arenas,
// twice that for a moment to align one.
const (
	runtimeData         = 12 << 20
	runtimeAddressSpace = 130 << 20
)

// HasRoom reports whether size more bytes can be mapped while leaving the Go
// runtime enough to go on.
func HasRoom(size uintptr) bool {
	return fits(size+runtimeData, runtimeAddressSpace)
}

// HasBareRoom is HasRoom with half the margin, for when the runtime may already
// have used some of it.
func HasBareRoom(size uintptr) bool {
	return fits(size+runtimeData/2, runtimeAddressSpace/2)
}

func alignUp(n, align uintptr) uintptr { return (n + align - 1) &^ (align - 1) }
