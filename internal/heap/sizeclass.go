package heap

import "math/bits"

// A sizeClass is a block size that has spans of its own. Classes step by 16
// bytes up to 256, then by quarters of a power of two, which fits arrays of
// 16-byte values and of 24-byte nodes exactly. Short strings have classes apart,
// because only their spans are read by the sweep.
type sizeClass uint8

const (
	granule  = 16
	maxTiny  = 256
	maxSmall = 32 << 10

	numClasses = 64
)

// The short strings' classes are of 32, 48 and 64 bytes.
const firstStringClass sizeClass = 45

func classOf(size int) sizeClass {
	if size <= maxTiny {
		return sizeClass((size + granule - 1) / granule)
	}
	shift := bits.Len(uint(size-1)) - 3
	return sizeClass(4*shift + (size-1)>>shift - 11)
}

func stringClassOf(length int) sizeClass {
	return firstStringClass + sizeClass(length/granule)
}

func (c sizeClass) size() int {
	switch {
	case c <= maxTiny/granule:
		return int(c) * granule
	case c >= firstStringClass:
		return int(c-firstStringClass+2) * granule
	}
	return (int(c-1)%4 + 5) << (int(c-1)/4 + 2)
}

// pages returns the length of the class's spans: the shortest that wastes no
// more than an eighth.
func (c sizeClass) pages() int {
	n := 1
	for size := c.size(); n*pageSize%size > n*pageSize/8; {
		n++
	}
	return n
}
