package format

import (
	"slices"
	"strconv"

	"github.com/perigee-lua/perigee/internal/numfmt"
)

// AppendInt appends n as an Integer conversion asks.
func (s Spec) AppendInt(dst []byte, n int64) []byte {
	start, magnitude := len(dst), uint64(n)
	switch {
	case s.verb == 'd' || s.verb == 'i':
		if dst = s.appendSign(dst, n < 0); n < 0 {
			magnitude = -magnitude
		}
	case s.has(flagAlternate) && s.verb != 'o' && n != 0:
		dst = append(dst, '0', s.verb)
	}
	digits := len(dst)
	if n != 0 || !s.has(hasPrecision) {
		dst = s.appendMagnitude(dst, magnitude)
	}
	if s.has(hasPrecision) {
		dst = insert(dst, digits, '0', int(s.precision)-(len(dst)-digits))
		s.modifiers &^= flagZero
	}
	if s.verb == 'o' && s.has(flagAlternate) && (len(dst) == digits || dst[digits] != '0') {
		dst = insert(dst, digits, '0', 1)
	}
	return s.pad(dst, start, digits)
}

func (s Spec) appendMagnitude(dst []byte, u uint64) []byte {
	switch s.verb {
	case 'o':
		return strconv.AppendUint(dst, u, 8)
	case 'x':
		return appendHex(dst, u, hexLen(u), lowerHex)
	case 'X':
		return appendHex(dst, u, hexLen(u), upperHex)
	}
	return numfmt.AppendUint(dst, u)
}

func (s Spec) appendSign(dst []byte, negative bool) []byte {
	switch {
	case negative:
		return append(dst, '-')
	case s.has(flagPlus):
		return append(dst, '+')
	case s.has(flagSpace):
		return append(dst, ' ')
	}
	return dst
}

// AppendChar appends c as a Char conversion asks.
func (s Spec) AppendChar(dst []byte, c byte) []byte {
	return s.pad(append(dst, c), len(dst), len(dst))
}

// AppendPointer appends an address as a Pointer conversion asks.
func (s Spec) AppendPointer(dst []byte, address uint64) []byte {
	if address == 0 {
		return s.AppendString(dst, "(null)")
	}
	return s.pad(appendHex(append(dst, "0x"...), address, hexLen(address), lowerHex), len(dst), len(dst))
}

// KeepsWhole reports whether a String conversion leaves text as it is. When it
// does not, the result is within MaxLen.
func (s Spec) KeepsWhole(text string) bool {
	return len(text) >= int(s.width) && (!s.has(hasPrecision) || len(text) <= int(s.precision))
}

// AppendString appends text as a String conversion asks.
func (s Spec) AppendString(dst []byte, text string) []byte {
	if s.has(hasPrecision) {
		text = text[:min(len(text), int(s.precision))]
	}
	return s.pad(append(dst, text...), len(dst), len(dst))
}

// pad widens the field at dst[start:]. Zeros go at digits, after any sign or prefix.
func (s Spec) pad(dst []byte, start, digits int) []byte {
	switch missing := int(s.width) - (len(dst) - start); {
	case missing <= 0:
		return dst
	case s.has(flagLeft):
		return insert(dst, len(dst), ' ', missing)
	case s.has(flagZero):
		return insert(dst, digits, '0', missing)
	default:
		return insert(dst, start, ' ', missing)
	}
}

// insert puts n copies of c, if n is positive, before dst[at].
func insert(dst []byte, at int, c byte, n int) []byte {
	if n <= 0 {
		return dst
	}
	dst = slices.Grow(dst, n)[:len(dst)+n]
	copy(dst[at+n:], dst[at:])
	for i := range n {
		dst[at+i] = c
	}
	return dst
}
