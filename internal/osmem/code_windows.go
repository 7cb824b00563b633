package osmem

import "golang.org/x/sys/windows"

// ReserveCode reserves size bytes, which take no memory until they are written.
func ReserveCode(size uintptr) (CodeRegion, bool) {
	base, err := windows.VirtualAlloc(0, size, windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	return CodeRegion{Region{Base: base, Size: size, reservation: base}}, err == nil
}

func makeWritable(base, size uintptr) bool {
	_, err := windows.VirtualAlloc(base, size, windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil && protect(base, size, windows.PAGE_READWRITE)
}

func makeExecutable(base, size uintptr) bool { return protect(base, size, windows.PAGE_EXECUTE_READ) }

func protect(base, size uintptr, protection uint32) bool {
	var old uint32
	return windows.VirtualProtect(base, size, protection, &old) == nil
}
