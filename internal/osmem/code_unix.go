//go:build unix

package osmem

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// ReserveCode reserves size bytes, which take no memory until they are written.
func ReserveCode(size uintptr) (CodeRegion, bool) {
	if !probe(runtimeData, size+runtimeAddressSpace) {
		return CodeRegion{}, false
	}
	base, ok := mmap(size, unix.PROT_NONE)
	return CodeRegion{Region{Base: base, Size: size, reservation: base}}, ok
}

func makeWritable(base, size uintptr) bool { return protect(base, size, readWrite) }
func makeExecutable(base, size uintptr) bool {
	return protect(base, size, unix.PROT_READ|unix.PROT_EXEC)
}

func protect(base, size uintptr, prot int) bool {
	return unix.Mprotect(unsafe.Slice((*byte)(unsafe.Add(nil, base)), size), prot) == nil
}
