package undump

import (
	"math"
	"strings"
)

// A reader takes the primitive values of the format from the front of a chunk.
type reader struct {
	rest string
}

// take returns the next n bytes, which still point into the chunk.
func (r *reader) take(n int) string {
	if n > len(r.rest) {
		fail(reasonTruncated, "")
	}
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

func (r *reader) byte() byte { return r.take(1)[0] }

func (r *reader) word() uint64 {
	b := r.take(8)
	return uint64(uint32At(b)) | uint64(uint32At(b[4:]))<<32
}

func uint32At(b string) uint32 {
	return uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 | uint32(b[3])<<24
}

func (r *reader) unsigned(limit uint64) uint64 {
	var n uint64
	for {
		group := r.byte()
		if n >= limit>>7 {
			fail("integer overflow", "")
		}
		if n = n<<7 | uint64(group&^lastGroup); group&lastGroup != 0 {
			return n
		}
	}
}

func (r *reader) int32() int32 { return int32(r.unsigned(math.MaxInt32)) }

// count reads the length of a list whose items take at least itemSize bytes.
// Checking it against what remains keeps allocation in proportion to the chunk.
func (r *reader) count(itemSize int) int {
	n := int(r.int32())
	if n > len(r.rest)/itemSize {
		fail(reasonTruncated, "")
	}
	return n
}

// string returns a copy of a string, which may be absent.
func (r *reader) string() (s string, present bool) {
	size := r.unsigned(math.MaxUint64)
	if size == 0 {
		return "", false
	}
	if size-1 > uint64(len(r.rest)) {
		fail(reasonTruncated, "")
	}
	return strings.Clone(r.take(int(size - 1))), true
}

// makeList makes room for the list that comes next. An empty one is nil.
func makeList[T any](r *reader, itemSize int) []T {
	if n := r.count(itemSize); n > 0 {
		return make([]T, n)
	}
	return nil
}
