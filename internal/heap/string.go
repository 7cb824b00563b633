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
	copy(contents, text)
	return v
}

// NewStringFromBytes is NewString for a byte slice.
func (h *Heap) NewStringFromBytes(b []byte) Value {
	return h.NewString(unsafe.String(unsafe.SliceData(b), len(b)))
}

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

// hashText multiplies and folds 16 bytes at a time. The seed enters both
// factors, so no choice of bytes zeroes one.
func hashText(text string, seed uint64) uint32 {
	p, n := unsafe.Pointer(unsafe.StringData(text)), len(text)
	state, key := seed+uint64(n)*hashPrime, bits.RotateLeft64(seed, 29)^hashPrime
	var a, b uint64
	switch {
	case n >= 8:
		i := 0
		for ; i+16 < n; i += 16 {
			state = fold(load64(p, i)^key, load64(p, i+8)^state)
		}
		a, b = load64(p, min(i, n-8)), load64(p, n-8)
	case n >= 4:
		a, b = uint64(*(*uint32)(p)), uint64(*(*uint32)(unsafe.Add(p, n-4)))
	case n > 0:
		a = uint64(text[0]) | uint64(text[n/2])<<8 | uint64(text[n-1])<<16
	}
	return uint32(fold(a^key, b^state) * hashPrime >> 32)
}

func load64(p unsafe.Pointer, offset int) uint64 { return *(*uint64)(unsafe.Add(p, offset)) }

func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}
