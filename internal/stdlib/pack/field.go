package pack

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// Faults of a value to be packed.
const (
	errIntOverflow  ArgumentError = "integer overflow"
	errUintOverflow ArgumentError = "unsigned overflow"
	errLongerThan   ArgumentError = "string longer than given size"
	errLengthSize   ArgumentError = "string length does not fit in given size"
	errZeros        ArgumentError = "string contains zeros"
)

// Faults of the data to be unpacked.
const (
	ErrShortData  ArgumentError = "data string too short"
	errUnfinished ArgumentError = "unfinished string for format 'z'"
)

// wordSize is the size of a Lua integer.
const wordSize = 8

// holds reports whether n survives the trip through an integer field.
func (f Field) holds(n int64) bool {
	return f.Size >= wordSize || f.extend(uint64(n)) == n
}

// extend widens the low Size bytes of word, with their sign if the field has one.
func (f Field) extend(word uint64) int64 {
	unused := uint(8*max(0, wordSize-f.Size)) & 63
	if f.Kind == Int {
		return int64(word<<unused) >> unused
	}
	return int64(word << unused >> unused)
}

// excess returns the value of the bytes of a field that lie beyond a word.
func (f Field) excess(n int64) byte {
	if f.Kind == Int && n < 0 {
		return 0xff
	}
	return 0
}

// place returns the offset in the field of its i-th least significant byte.
func (f Field) place(i int) int {
	if f.bigEndian {
		return f.Size - 1 - i
	}
	return i
}

// reorder converts the low Size bytes of word between little-endian and the field's order.
func (f Field) reorder(word uint64) uint64 {
	if f.bigEndian {
		return bits.ReverseBytes64(word) >> (8 * (wordSize - f.Size) & 63)
	}
	return word
}

// appendWord appends a field, and may write beyond it into dst's spare capacity.
func (f Field) appendWord(dst []byte, word uint64, excess byte) []byte {
	start := len(dst)
	if f.Size <= wordSize && cap(dst)-start >= wordSize {
		return binary.LittleEndian.AppendUint64(dst, f.reorder(word))[:start+f.Size]
	}
	dst = slices.Grow(dst, f.Size)[:start+f.Size]
	for i := range f.Size {
		dst[start+f.place(i)] = byte(word)
		word = word>>8 | uint64(excess)<<56
	}
	return dst
}

// word returns the low bytes of a field. Any bytes above Size are arbitrary.
func (f Field) word(data string) (word uint64) {
	if f.Size <= wordSize && len(data) >= wordSize {
		return f.reorder(binary.LittleEndian.Uint64([]byte(data[:wordSize])))
	}
	for i := min(f.Size, wordSize) - 1; i >= 0; i-- {
		word = word<<8 | uint64(data[f.place(i)])
	}
	return word
}

// AppendInt appends n as an Int or Uint field.
func (f Field) AppendInt(dst []byte, n int64) ([]byte, error) {
	switch {
	case f.holds(n):
		return f.appendWord(dst, uint64(n), f.excess(n)), nil
	case f.Kind == Int:
		return dst, errIntOverflow
	}
	return dst, errUintOverflow
}

// AppendFloat appends x as a Float field.
func (f Field) AppendFloat(dst []byte, x float64) []byte {
	if f.Size == 4 {
		return f.appendWord(dst, uint64(math.Float32bits(float32(x))), 0)
	}
	return f.appendWord(dst, math.Float64bits(x), 0)
}

// AppendHeader appends what comes before the text of a string field, and returns
// the number of zeros that must come after it.
func (f Field) AppendHeader(dst []byte, text string) (out []byte, zeros int, err error) {
	switch f.Kind {
	case Fixed:
		if len(text) > f.Size {
			return dst, 0, errLongerThan
		}
		return dst, f.Size - len(text), nil
	case Counted:
		if !f.holds(int64(len(text))) {
			return dst, 0, errLengthSize
		}
		return f.appendWord(dst, uint64(len(text)), 0), 0, nil
	}
	if strings.IndexByte(text, 0) >= 0 {
		return dst, 0, errZeros
	}
	return dst, 1, nil
}

// Int decodes an Int or Uint field. Here and below, data starts at the field,
// after its padding, and has at least Size bytes.
func (f Field) Int(data string) (int64, error) {
	n := f.extend(f.word(data))
	for i := wordSize; i < f.Size; i++ {
		if data[f.place(i)] != f.excess(n) {
			return 0, errors.New(strconv.Itoa(f.Size) + "-byte integer does not fit into Lua Integer")
		}
	}
	return n, nil
}

// Float decodes a Float field.
func (f Field) Float(data string) float64 {
	if f.Size == 4 {
		return float64(math.Float32frombits(uint32(f.word(data))))
	}
	return math.Float64frombits(f.word(data))
}

// Text decodes a string field, and returns the number of bytes that it takes.
func (f Field) Text(data string) (text string, size int, err error) {
	switch f.Kind {
	case Fixed:
		return data[:f.Size], f.Size, nil
	case Counted:
		return f.countedText(data)
	}
	end := strings.IndexByte(data, 0)
	if end < 0 {
		return "", 0, errUnfinished
	}
	return data[:end], end + 1, nil
}

func (f Field) countedText(data string) (text string, size int, err error) {
	length, err := f.Int(data)
	if err != nil {
		return "", 0, err
	}
	if uint64(length) > uint64(len(data)-f.Size) {
		return "", 0, ErrShortData
	}
	size = f.Size + int(length)
	return data[f.Size:size], size, nil
}
