package osmem

import "golang.org/x/sys/windows"

func mapAligned(size, align uintptr) (Region, bool) {
	raw, err := windows.VirtualAlloc(0, size+align, windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	if err != nil {
		return Region{}, false
	}
	r := Region{Base: alignUp(raw, align), Size: size, reservation: raw}
	if _, err := windows.VirtualAlloc(r.Base, size, windows.MEM_COMMIT, windows.PAGE_READWRITE); err != nil {
		r.Unmap()
		return Region{}, false
	}
	return r, true
}

func (r Region) unmap() { _ = windows.VirtualFree(r.reservation, 0, windows.MEM_RELEASE) }

// probe tests the commit limit alone, as Windows does not limit address space.
func probe(data, _ uintptr) bool {
	r, ok := Map(data, 64<<10)
	if ok {
		r.Unmap()
	}
	return ok
}
