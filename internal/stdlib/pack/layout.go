// Package pack reads the formats of string.pack, and encodes and decodes their
// fields. Native sizes are those of a little-endian machine with 64-bit longs
// and pointers, on every platform.
package pack

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

const (
	// MaxIntSize is the size of the widest integer field.
	MaxIntSize = 16

	maxSize         = math.MaxInt32 // of a field, and of what Size measures
	nativeAlignment = 8
)

// An ArgumentError is a fault that Lua blames on one argument of the call.
type ArgumentError string

func (e ArgumentError) Error() string { return string(e) }

// Faults of the format.
const (
	errAlignTarget  ArgumentError = "invalid next option for option 'X'"
	errAlignment    ArgumentError = "format asks for alignment not power of 2"
	errVariableSize ArgumentError = "variable-length format"
	errTooLarge     ArgumentError = "format result too large"
)

var errMissingSize = errors.New("missing size for format option 'c'")

// A Kind says what a field holds.
type Kind uint8

const (
	Filler     Kind = iota // no value: padding, alignment, or a change of settings
	Int                    // a signed integer
	Uint                   // an unsigned integer
	Float                  // a float of 4 or 8 bytes
	Fixed                  // a string of exactly Size bytes
	Counted                // a string after its length, which takes Size bytes
	Terminated             // a string and then a zero
)

// A Field is one option of a format, placed at some offset.
type Field struct {
	Kind      Kind
	bigEndian bool
	Padding   int // the bytes before it that align it
	Size      int // not counting the text of a Counted or Terminated string
}

// A Layout walks through a format.
type Layout struct {
	rest      string
	bigEndian bool
	alignment int // the most that any field is given
}

// NewLayout starts at the beginning of a format.
func NewLayout(format string) Layout { return Layout{rest: format, alignment: 1} }

// More reports whether any options are left. A zero byte ends a format.
func (l *Layout) More() bool { return l.rest != "" && l.rest[0] != 0 }

// Next reads a field that is to follow offset bytes of data.
func (l *Layout) Next(offset int) (Field, error) {
	if l.rest[0] == 'X' {
		return l.alignOnly(offset)
	}
	kind, size, err := l.option()
	f := Field{Kind: kind, bigEndian: l.bigEndian, Size: size}
	if l.alignment > 1 && kind != Fixed && err == nil {
		f.Padding, err = l.padding(offset, size)
	}
	return f, err
}

// alignOnly reads an 'X' and the option that it takes its alignment from.
func (l *Layout) alignOnly(offset int) (Field, error) {
	if l.rest = l.rest[1:]; !l.More() {
		return Field{}, errAlignTarget
	}
	kind, size, err := l.option()
	if err != nil {
		return Field{}, err
	}
	if kind == Fixed || size == 0 {
		return Field{}, errAlignTarget
	}
	padding, err := l.padding(offset, size)
	return Field{Padding: padding}, err
}

func (l *Layout) padding(offset, size int) (int, error) {
	alignment := max(1, min(size, l.alignment))
	if alignment&(alignment-1) != 0 {
		return 0, errAlignment
	}
	return -offset & (alignment - 1), nil
}

func (l *Layout) option() (kind Kind, size int, err error) {
	letter := l.rest[:1]
	l.rest = l.rest[1:]
	switch letter[0] {
	case 'b':
		return Int, 1, nil
	case 'B':
		return Uint, 1, nil
	case 'h':
		return Int, 2, nil
	case 'H':
		return Uint, 2, nil
	case 'l', 'j':
		return Int, 8, nil
	case 'L', 'J', 'T':
		return Uint, 8, nil
	case 'i':
		size, err = l.intSize(4)
		return Int, size, err
	case 'I':
		size, err = l.intSize(4)
		return Uint, size, err
	case 'f':
		return Float, 4, nil
	case 'd', 'n':
		return Float, 8, nil
	case 's':
		size, err = l.intSize(8)
		return Counted, size, err
	case 'c':
		if size = l.number(-1); size < 0 {
			err = errMissingSize
		}
		return Fixed, size, err
	case 'z':
		return Terminated, 0, nil
	case 'x':
		return Filler, 1, nil
	case '<', '=', '>':
		l.bigEndian = letter == ">"
	case '!':
		l.alignment, err = l.intSize(nativeAlignment)
	case ' ', 'X':
	default:
		err = errors.New("invalid format option '" + letter + "'")
	}
	return Filler, 0, err
}

const zeros = "0000000000000000"

// number reads an optional numeral, stopping before it could exceed maxSize.
func (l *Layout) number(absent int) int {
	if !l.atDigit() {
		return absent
	}
	n := 0
	for strings.HasPrefix(l.rest, zeros) { // so that any number of them is soon passed
		l.rest = l.rest[len(zeros):]
	}
	for ; l.atDigit() && n <= (maxSize-9)/10; l.rest = l.rest[1:] {
		n = n*10 + int(l.rest[0]-'0')
	}
	return n
}

func (l *Layout) atDigit() bool { return l.rest != "" && l.rest[0]-'0' <= 9 }

func (l *Layout) intSize(absent int) (int, error) {
	size := l.number(absent)
	if size < 1 || size > MaxIntSize {
		return 0, errors.New("integral size (" + strconv.Itoa(size) + ") out of limits [1,16]")
	}
	return size, nil
}

// Size returns the size of the data that a format describes. It calls poll after each option.
func Size(format string, poll func()) (int, error) {
	total := 0
	for l := NewLayout(format); l.More(); poll() {
		f, err := l.Next(total)
		if err != nil {
			return 0, err
		}
		if f.Kind == Counted || f.Kind == Terminated {
			return 0, errVariableSize
		}
		if total += f.Padding + f.Size; total > maxSize {
			return 0, errTooLarge
		}
	}
	return total, nil
}
