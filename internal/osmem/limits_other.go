//go:build !linux

package osmem

func fits(data, addressSpace uintptr) bool { return probe(data, addressSpace) }
