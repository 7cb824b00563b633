package heap

import (
	"math/bits"
	"unsafe"
)

// MaxShortString is the length up to which strings are interned, so that equal
// ones are the same object.
const MaxShortString = 40

// A String is followed by its bytes and a zero.
type String struct {
	Header
	hash   uint32
	length int
}

const stringHeaderSize = 16

var _ [stringHeaderSize]byte = [unsafe.Sizeof(String{})]byte{}

func (a Addr) str() *String { return (*String)(unsafe.Add(nil, a)) }

func (s *String) Len() int { return s.length }

// Text returns the bytes without copying. They are valid only while the string
// is reachable.
func (s *String) Text() string {
	return unsafe.String((*byte)(unsafe.Add(unsafe.Pointer(s), stringHeaderSize)), s.length)
}

func (s *String) bytes() []byte { return (s.Addr() + stringHeaderSize).Bytes(s.length) }

// NewString returns a string with a copy of text.
func (h *Heap) NewString(text string) Value {
	if len(text) <= MaxShortString {
		return Value{uint64(h.Intern(text).Addr()), TagShortString}
	}
	v, contents := h.NewLongString(len(text))
	h.Copy(contents, text)
	return v
}

// NewStringFromBytes is NewString for a byte slice.
func (h *Heap) NewStringFromBytes(b []byte) Value { return h.NewString(borrow(b)) }

func borrow(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// NewLongString returns a string longer than MaxShortString, for the caller to fill.
func (h *Heap) NewLongString(length int) (Value, []byte) {
	s := h.Alloc(stringHeaderSize + min(length, maxBlock) + 1).str()
	// The seed waits in the hash field until the string is used as a key.
	s.init(TagLongString, uint32(h.strings.seed), length)
	return Value{uint64(s.Addr()), TagLongString}, s.bytes()
}

func (s *String) init(kind Tag, hash uint32, length int) {
	*s = String{Header{kind: kind}, hash, length}
	*(*byte)(unsafe.Add(unsafe.Pointer(s), stringHeaderSize+length)) = 0
}

// Char returns the string of the one byte c.
func (h *Heap) Char(c byte) Value {
	if h.char[c] == 0 {
		h.makeChar(c)
	}
	return Value{uint64(h.char[c]), TagShortString}
}

func (h *Heap) makeChar(c byte) { h.char[c] = h.intern(unsafe.String(&c, 1)).Addr() }

func (s *String) longHash() uint32 {
	if s.flags&flagHashed == 0 {
		s.hash = hashText(s.Text(), uint64(s.hash)*hashPrime)
		s.flags |= flagHashed
	}
	return s.hash
}

const hashPrime = 0x9E3779B97F4A7C15

// A short string's first wordsLength bytes are padded with zeros.
const wordsLength = 16

func (s *String) words() *[2]uint64 {
	return (*[2]uint64)(unsafe.Add(unsafe.Pointer(s), stringHeaderSize))
}

// firstWords returns the first wordsLength bytes of text, padded with zeros.
func firstWords(text string) (lo, hi uint64) {
	p, n := unsafe.Pointer(unsafe.StringData(text)), min(len(text), wordsLength)
	switch {
	case n >= 8:
		return load64(p, 0), load64(p, n-8) >> (8 * uint(wordsLength-n))
	case n >= 4:
		return uint64(*(*uint32)(p)) | uint64(*(*uint32)(unsafe.Add(p, n-4)))<<(8*(n-4)&63), 0
	case n > 0:
		return uint64(text[0]) | uint64(text[n/2])<<(8*(n/2)&63) | uint64(text[n-1])<<(8*(n-1)&63), 0
	}
	return 0, 0
}

// The seed enters both factors of each product, so no choice of bytes zeroes one.
func mixWords(lo, hi uint64, length int, seed uint64) uint32 {
	return uint32(fold(lo^bits.RotateLeft64(seed, 29), hi^(seed+uint64(length))) * hashPrime >> 32)
}

// hashText hashes at least wordsLength bytes, that many at a time.
func hashText(text string, seed uint64) uint32 {
	p, n, state := unsafe.Pointer(unsafe.StringData(text)), len(text), seed
	for i := 0; i+wordsLength < n; i += wordsLength {
		state = fold(load64(p, i)^bits.RotateLeft64(seed, 29), load64(p, i+8)^state)
	}
	return mixWords(load64(p, n-wordsLength), load64(p, n-8)^state, n, seed)
}

func load64(p unsafe.Pointer, offset int) uint64 { return *(*uint64)(unsafe.Add(p, offset)) }

func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}
