package osmem

import (
	"os"
	"unsafe"
)

// A CodeRegion is address space for machine code. No page of it is ever writable
// and executable at once.
type CodeRegion struct{ Region }

// Write copies code to an address in the region, and reports false if the system
// refuses. No code in the region may be running.
func (r CodeRegion) Write(address uintptr, code []byte) bool {
	page := uintptr(os.Getpagesize())
	first := address &^ (page - 1)
	size := alignUp(address+uintptr(len(code)), page) - first
	if !makeWritable(first, size) {
		return false
	}
	copy(unsafe.Slice((*byte)(unsafe.Add(nil, address)), len(code)), code)
	return makeExecutable(first, size)
}
