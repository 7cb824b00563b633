package osmem

import (
	"bytes"
	"strconv"

	"golang.org/x/sys/unix"
)

// fits works from the process's limits if it has any. A probe would take all that
// is left for a moment, in which another thread of the Go runtime might need some.
func fits(data, addressSpace uintptr) bool {
	maxData, maxTotal := limit(unix.RLIMIT_DATA), limit(unix.RLIMIT_AS)
	if maxData != unix.RLIM_INFINITY || maxTotal != unix.RLIM_INFINITY {
		if usedTotal, usedData, ok := usage(); ok {
			return usedData+uint64(data) <= maxData && usedTotal+uint64(data+addressSpace) <= maxTotal
		}
	}
	return probe(data, addressSpace)
}

func limit(resource int) uint64 {
	var r unix.Rlimit
	if unix.Getrlimit(resource, &r) != nil {
		return unix.RLIM_INFINITY
	}
	return r.Cur
}

// usage returns the bytes mapped, and how many of them are data or stack.
func usage() (total, data uint64, ok bool) {
	fd, err := unix.Open("/proc/self/statm", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return 0, 0, false
	}
	defer unix.Close(fd)
	var line [128]byte
	n, _ := unix.Read(fd, line[:])
	const totalField, dataField = 0, 5
	fields := bytes.Fields(line[:max(n, 0)])
	if len(fields) <= dataField {
		return 0, 0, false
	}
	total, _ = strconv.ParseUint(string(fields[totalField]), 10, 64)
	data, _ = strconv.ParseUint(string(fields[dataField]), 10, 64)
	page := uint64(unix.Getpagesize())
	return total * page, data * page, total > 0 && data > 0
}
