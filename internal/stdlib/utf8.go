package stdlib

import (
	"math/bits"
	"unicode/utf8"

	"github.com/perigee-lua/perigee/internal/vm"
)

// Lua keeps the original UTF-8, of up to six bytes and 31 bits. Strict functions
// accept only what Unicode does.
const (
	maxCode     = 1<<31 - 1
	maxSequence = 6
	invalidUTF8 = "invalid UTF-8 code"
	charPattern = "[\x00-\x7F\xC2-\xFD][\x80-\xBF]*"
)

var utf8Functions = [...]vm.Function{
	{Name: "char", Func: utf8Char},
	{Name: "codepoint", Func: utf8Codepoint},
	{Name: "len", Func: utf8Len},
	{Name: "offset", Func: utf8Offset},
}

// OpenUTF8 opens the utf8 library.
func OpenUTF8(L *vm.State) int {
	library := newLibrary(L, utf8Functions[:], 2)
	L.RawSetField(library, "charpattern", L.Heap().NewString(charPattern))
	L.PushFunction(func(L *vm.State) int { return utf8Step(L, true) })
	L.PushFunction(func(L *vm.State) int { return utf8Step(L, false) })
	L.PushClosure(utf8Codes, 2)
	L.RawSetField(library, "codes", L.Pop())
	return 1
}

// sequenceSize returns how many bytes encode a code that is not ASCII.
func sequenceSize(code uint32) int { return (bits.Len32(code) + 3) / 5 }

func appendSequence(dst []byte, code uint32) []byte {
	if code < utf8.RuneSelf {
		return append(dst, byte(code))
	}
	size := sequenceSize(code)
	shift := 6 * (size - 1)
	dst = append(dst, ^byte(0xff>>size)|byte(code>>shift))
	for shift -= 6; shift >= 0; shift -= 6 {
		dst = append(dst, 0x80|byte(code>>shift)&0x3f)
	}
	return dst
}

// decodeSequence decodes the start of s, which is not empty. The size is zero if
// it is invalid.
func decodeSequence(s string, strict bool) (code uint32, size int) {
	if s[0] < utf8.RuneSelf {
		return uint32(s[0]), 1
	}
	size = bits.LeadingZeros8(^s[0])
	if size < 2 || size > maxSequence {
		return 0, 0
	}
	code = uint32(s[0] & (0x7f >> size))
	for i := 1; i < size; i++ {
		if !continuesAt(s, i) {
			return 0, 0
		}
		code = code<<6 | uint32(s[i]&0x3f)
	}
	if code < utf8.RuneSelf || sequenceSize(code) < size || strict && !utf8.ValidRune(rune(code)) {
		return 0, 0
	}
	return code, size
}

// continuesAt reports whether s has a continuation byte at an offset.
func continuesAt(s string, at int) bool { return uint(at) < uint(len(s)) && !utf8.RuneStart(s[at]) }

// optPosition returns argument i as a position in s, counting from 1. A negative
// one that reaches before the start gives 0.
func optPosition(L *vm.State, i int, absent int64, s string) int64 {
	position := L.OptInt(i, absent)
	if position < 0 {
		return max(0, int64(len(s))+position+1)
	}
	return position
}

func utf8Char(L *vm.State) int {
	out := L.NewBuffer()
	for i := range L.Top() {
		code := L.CheckInt(i + 1)
		L.ArgCheck(uint64(code) <= maxCode, i+1, "value out of range")
		out.Commit(len(appendSequence(out.Reserve(maxSequence), uint32(code))))
	}
	out.Push()
	return 1
}

func utf8Len(L *vm.State) int {
	s := L.CheckString(1)
	first, last := optPosition(L, 2, 1, s), optPosition(L, 3, -1, s)
	L.ArgCheck(1 <= first && first <= int64(len(s))+1, 2, "initial position out of bounds")
	L.ArgCheck(last <= int64(len(s)), 3, "final position out of bounds")
	count, stop := countSequences(L, s, int(first-1), int(last), L.Arg(4).IsFalsy())
	if stop < int(last) {
		L.PushNil()
		L.PushInt(int64(stop + 1))
		return 2
	}
	L.PushInt(int64(count))
	return 1
}

// countSequences counts those that start in s[at:end], stopping at an invalid one.
func countSequences(L *vm.State, s string, at, end int, strict bool) (count, stop int) {
	for ; at < end; L.CheckStop() {
		if s[at] >= utf8.RuneSelf {
			_, size := decodeSequence(s[at:], strict)
			if size == 0 {
				break
			}
			at, count = at+size, count+1
		} else if end-at >= bytesPerWord {
			ascii := bits.TrailingZeros64(firstWord(s[at:])&everyHighBit) / 8
			at, count = at+ascii, count+ascii
		} else {
			at, count = at+1, count+1
		}
	}
	return count, at
}

func utf8Codepoint(L *vm.State) int {
	s := L.CheckString(1)
	first := optPosition(L, 2, 1, s)
	last, strict := optPosition(L, 3, first, s), L.Arg(4).IsFalsy()
	L.ArgCheck(first >= 1, 2, "out of bounds")
	L.ArgCheck(last <= int64(len(s)), 3, "out of bounds")
	needStackForSlice(L, int(max(0, last-first+1)))
	count := 0
	for at := first - 1; at < last; count++ {
		code, size := decodeSequence(s[at:], strict)
		if size == 0 {
			L.Errorf(invalidUTF8)
		}
		L.PushInt(int64(code))
		at += int64(size)
		L.CheckStop()
	}
	return count
}

func utf8Offset(L *vm.State) int {
	s, n, origin := L.CheckString(1), L.CheckInt(2), int64(1)
	if n < 0 {
		origin += int64(len(s))
	}
	position := optPosition(L, 3, origin, s)
	L.ArgCheck(1 <= position && position <= int64(len(s))+1, 3, "position out of bounds")
	if n != 0 && continuesAt(s, int(position-1)) {
		L.Errorf("initial position is a continuation byte")
	}
	if at, found := nthSequence(L, s, int(position-1), n); found {
		L.PushInt(int64(at + 1))
	} else {
		L.PushNil()
	}
	return 1
}

// nthSequence finds the start of a sequence: the one that holds s[at] for an n of
// 0 or 1, a later one for a greater n, and an earlier one for a negative n.
func nthSequence(L *vm.State, s string, at int, n int64) (start int, found bool) {
	at = sequenceStart(L, s, at)
	for ; n < 0 && at > 0; n++ {
		at = sequenceStart(L, s, at-1)
	}
	for ; n > 1 && at < len(s); n-- {
		at = skipContinuations(L, s, at+1)
	}
	return at, n == 0 || n == 1
}

func sequenceStart(L *vm.State, s string, at int) int {
	for L.CheckStop(); at > 0 && continuesAt(s, at); at-- {
		L.CheckStop()
	}
	return at
}

func skipContinuations(L *vm.State, s string, at int) int {
	for L.CheckStop(); continuesAt(s, at); at++ {
		L.CheckStop()
	}
	return at
}

// utf8Codes has the strict and the lax iterator as its upvalues.
func utf8Codes(L *vm.State) int {
	L.ArgCheck(!continuesAt(L.CheckString(1), 0), 1, invalidUTF8)
	if L.Arg(2).IsFalsy() {
		L.Push(L.Upvalue(1))
	} else {
		L.Push(L.Upvalue(2))
	}
	L.Push(L.Arg(1))
	L.PushInt(0)
	return 3
}

func utf8Step(L *vm.State, strict bool) int {
	s := L.CheckString(1)
	previous, ok := L.ToInt(L.Arg(2))
	if !ok {
		previous = 0
	}
	at := skipContinuations(L, s, int(previous))
	if uint(at) >= uint(len(s)) {
		return 0
	}
	code, size := decodeSequence(s[at:], strict)
	if size == 0 || continuesAt(s, at+size) {
		L.Errorf(invalidUTF8)
	}
	L.PushInt(int64(at + 1))
	L.PushInt(int64(code))
	return 2
}
