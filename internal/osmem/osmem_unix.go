//go:build unix

package osmem

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const readWrite = unix.PROT_READ | unix.PROT_WRITE

func mapAligned(size, align uintptr) (Region, bool) {
	raw, ok := mmap(size+align, readWrite)
	if !ok {
		return Region{}, false
	}
	base := alignUp(raw, align)
	munmap(raw, base-raw)
	munmap(base+size, raw+align-base)
	return Region{Base: base, Size: size, reservation: base}, true
}

func (r Region) unmap() { munmap(r.reservation, r.Size) }

func probe(data, addressSpace uintptr) bool {
	writable, ok := mmap(data, readWrite)
	if !ok {
		return false
	}
	defer munmap(writable, data)
	reserved, ok := mmap(addressSpace, unix.PROT_NONE)
	if ok {
		munmap(reserved, addressSpace)
	}
	return ok
}

func mmap(size uintptr, prot int) (uintptr, bool) {
	p, err := unix.MmapPtr(-1, 0, nil, size, prot, unix.MAP_PRIVATE|unix.MAP_ANON)
	return uintptr(p), err == nil
}

// munmap can fail only for lack of kernel memory, and then the range stays
// mapped but unused.
func munmap(base, size uintptr) {
	if size > 0 {
		_ = unix.MunmapPtr(unsafe.Add(nil, base), size)
	}
}
