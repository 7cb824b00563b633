// Package format does the conversions of string.format: those of C's printf as
// the GNU C library does them, and "%q".
package format

import (
	"errors"
	"strings"
)

// MaxLen bounds the bytes that one conversion appends, other than a string that
// is copied whole. The longest is "%.99f" of the most negative float.
const MaxLen = 1 + 309 + 1 + 99

// maxModifiers is the longest run of flags, digits and points that is read.
const maxModifiers = 20

// ErrTooLong is the error for a conversion with absurdly many modifiers.
var ErrTooLong = errors.New("invalid format (too long)")

// A Kind says which sort of argument a conversion takes.
type Kind uint8

const (
	Unknown  Kind = iota // not a conversion
	Integer              // d, i, u, o, x, X
	Float                // e, E, f, g, G
	HexFloat             // a, A
	Char                 // c
	Pointer              // p
	String               // s
	Literal              // q
)

// modifiers records which optional parts a conversion has.
type modifiers uint16

const (
	flagLeft modifiers = 1 << iota
	flagPlus
	flagSpace
	flagAlternate
	flagZero
	hasWidth
	hasPrecision
	malformed // the parts are out of order or too long
)

// A Spec is one conversion, such as "%-8.3f".
type Spec struct {
	verb      byte
	width     uint8
	precision uint8
	modifiers modifiers
}

// Parse reads the conversion that text starts with, from its '%' on, and returns
// its size. A Spec may be ill formed all the same, since which fault is reported
// first depends on the argument: see Kind and Valid.
func Parse(text string) (spec Spec, size int, err error) {
	text = text[:min(len(text), 2*maxModifiers)] // enough to find it too long
	at := 1
	for ; flagFor(byteAt(text, at)) != 0; at++ {
		spec.modifiers |= flagFor(text[at])
	}
	if isDigit(byteAt(text, at)) {
		spec.modifiers |= hasWidth
		spec.width, at = twoDigits(text, at)
	}
	if byteAt(text, at) == '.' {
		spec.modifiers |= hasPrecision
		spec.precision, at = twoDigits(text, at+1)
	}
	for ; isModifier(byteAt(text, at)); at++ {
		spec.modifiers |= malformed
	}
	if at-1 > maxModifiers {
		return spec, 0, ErrTooLong
	}
	spec.verb = byteAt(text, at)
	return spec, min(at+1, len(text)), nil
}

func byteAt(text string, at int) byte {
	if uint(at) < uint(len(text)) {
		return text[at]
	}
	return 0
}

func isDigit(c byte) bool { return c-'0' <= 9 }

func isModifier(c byte) bool { return c <= '9' && (isDigit(c) || c == '.' || flagFor(c) != 0) }

func flagFor(c byte) modifiers {
	if int(c) < len(flags) {
		return flags[c]
	}
	return 0
}

var flags = [...]modifiers{'-': flagLeft, '+': flagPlus, ' ': flagSpace, '#': flagAlternate, '0': flagZero}

func twoDigits(text string, at int) (n uint8, end int) {
	for end = at; end < at+2 && isDigit(byteAt(text, end)); end++ {
		n = n*10 + text[end] - '0'
	}
	return n, end
}

const (
	forPadding  = flagLeft | hasWidth
	forUnsigned = forPadding | flagZero | hasPrecision
	forSigned   = forUnsigned | flagPlus | flagSpace
	forFloat    = forSigned | flagAlternate
)

// verbs says what each conversion takes.
var verbs = [256]struct {
	kind    Kind
	allowed modifiers
}{
	'd': {Integer, forSigned},
	'i': {Integer, forSigned},
	'u': {Integer, forUnsigned},
	'o': {Integer, forUnsigned | flagAlternate},
	'x': {Integer, forUnsigned | flagAlternate},
	'X': {Integer, forUnsigned | flagAlternate},
	'e': {Float, forFloat},
	'E': {Float, forFloat},
	'f': {Float, forFloat},
	'g': {Float, forFloat},
	'G': {Float, forFloat},
	'a': {HexFloat, forFloat},
	'A': {HexFloat, forFloat},
	'c': {Char, forPadding},
	'p': {Pointer, forPadding},
	's': {String, forPadding | hasPrecision},
	'q': {Literal, 0},
}

// Kind returns the sort of argument that s takes.
func (s Spec) Kind() Kind { return verbs[s.verb].kind }

// Valid reports whether s has only modifiers that suit it.
func (s Spec) Valid() bool { return s.modifiers&^verbs[s.verb].allowed == 0 }

// Bare reports whether s has no modifiers.
func (s Spec) Bare() bool { return s.modifiers == 0 }

func (s Spec) has(m modifiers) bool { return s.modifiers&m != 0 }

func (s Spec) isUpper() bool { return s.verb < 'a' }

// Fault returns the message for a Spec that is Unknown or not Valid, given the
// text that it was parsed from.
func (s Spec) Fault(text string) string {
	switch s.Kind() {
	case Unknown:
		return "invalid conversion '" + strings.TrimSuffix(text, "\x00") + "' to 'format'"
	case Literal:
		return "specifier '%q' cannot have modifiers"
	}
	return "invalid conversion specification: '" + text + "'"
}
