package stdlib

import (
	"encoding/binary"
	"math"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var stringFunctions = [...]vm.Function{
	{Name: "byte", Func: stringByte, Intrinsic: vm.IntrinsicByte},
	{Name: "char", Func: stringChar, Intrinsic: vm.IntrinsicChar},
	{Name: "dump", Func: stringDump},
	{Name: "format", Func: stringFormat},
	{Name: "len", Func: stringLen, Intrinsic: vm.IntrinsicLen},
	{Name: "lower", Func: stringLower},
	{Name: "pack", Func: stringPack},
	{Name: "packsize", Func: stringPackSize},
	{Name: "rep", Func: stringRep},
	{Name: "reverse", Func: stringReverse},
	{Name: "sub", Func: stringSub, Intrinsic: vm.IntrinsicSub},
	{Name: "unpack", Func: stringUnpack},
	{Name: "upper", Func: stringUpper},
}

// OpenString opens the string library, and gives strings their metatable.
func OpenString(L *vm.State) int {
	searches := newSearcher(L).functions()
	library := newLibrary(L, stringFunctions[:], len(searches))
	L.SetFunctions(library, searches)
	meta := newLibrary(L, stringMetamethods[:], 1)
	L.RawSetField(meta, "__index", library.Value())
	L.SetMetatable(L.Heap().NewString(""), meta)
	L.Drop(1)
	return 1
}

// optStart returns the offset of the optional starting position in argument i.
// One past the end of s stands for everything beyond it.
func optStart(L *vm.State, i int, s string) int {
	position := L.OptInt(i, 1)
	if position < 0 {
		position += int64(len(s)) + 1
	}
	return int(min(max(position, 1)-1, int64(len(s))+1))
}

// startString returns the bytes of a result whose size is known, for the caller
// to fill and pass to finishString without calling Lua. A long string is built in
// place; a short one cannot be, since it has to be interned.
func startString(L *vm.State, size int) []byte {
	if size <= heap.MaxShortString {
		b := L.NewBuffer()
		return b.Reserve(size)[:size]
	}
	v, contents := L.Heap().NewLongString(size)
	L.Push(v)
	return contents
}

// finishString leaves the string on top of the stack, as the only result.
func finishString(L *vm.State, contents []byte) int {
	if len(contents) <= heap.MaxShortString {
		L.PushBytes(contents)
	}
	return 1
}

func stringLen(L *vm.State) int {
	L.PushInt(int64(len(L.CheckString(1))))
	return 1
}

func stringSub(L *vm.State) int {
	L.PushString(vm.Substring(L.CheckString(1), L.CheckInt(2), L.OptInt(3, -1)))
	return 1
}

func stringByte(L *vm.State) int {
	s, first := L.CheckString(1), L.OptInt(2, 1)
	s = vm.Substring(s, first, L.OptInt(3, first))
	needStackForSlice(L, len(s))
	for i := range len(s) {
		L.PushInt(int64(s[i]))
		L.CheckStop()
	}
	return len(s)
}

// needStackForSlice makes room for a result from each of n bytes.
func needStackForSlice(L *vm.State, n int) {
	if n > math.MaxInt32 {
		L.Errorf("string slice too long")
	}
	L.NeedStack(n, "string slice too long")
}

func stringChar(L *vm.State) int {
	out := startString(L, L.Top())
	for i := range out {
		c := L.CheckInt(i + 1)
		L.ArgCheck(uint64(c) <= math.MaxUint8, i+1, "value out of range")
		out[i] = byte(c)
	}
	return finishString(L, out)
}

func stringRep(L *vm.State) int {
	s, count, separator := L.CheckString(1), L.CheckInt(2), L.OptString(3, "")
	period := int64(len(s) + len(separator))
	if count <= 0 || period == 0 {
		L.PushString("")
		return 1
	}
	if max(count, period) > math.MaxInt32 || count*period > math.MaxInt32 {
		L.Errorf("resulting string too large")
	}
	out := startString(L, int(count*period)-len(separator))
	h := L.Heap()
	done := h.Copy(out, s)
	for done += h.Copy(out[done:], separator); done < len(out); done *= 2 {
		h.CopyBytes(out[done:], out[:done])
	}
	return finishString(L, out)
}

// The functions below work on words of eight bytes.
const (
	bytesPerWord = 8
	everyLowBit  = 0x0101010101010101
	everyHighBit = 0x8080808080808080
)

func firstWord(s string) uint64 { return binary.LittleEndian.Uint64([]byte(s[:bytesPerWord])) }

func stringReverse(L *vm.State) int {
	s := L.CheckString(1)
	out := startString(L, len(s))
	for ; len(s) >= bytesPerWord; s = s[bytesPerWord:] {
		binary.BigEndian.PutUint64(out[len(s)-bytesPerWord:], firstWord(s))
		L.CheckStop()
	}
	for i := range len(s) {
		out[len(s)-1-i] = s[i]
	}
	return finishString(L, out)
}

func stringLower(L *vm.State) int { return changeCase(L, 'A') }
func stringUpper(L *vm.State) int { return changeCase(L, 'a') }

// changeCase returns the argument with the alphabet that starts at a in the other case.
func changeCase(L *vm.State, a uint64) int {
	s := L.CheckString(1)
	out := startString(L, len(s))
	i := 0
	for ; i+bytesPerWord <= len(s); i += bytesPerWord {
		binary.LittleEndian.PutUint64(out[i:], flipLetters(firstWord(s[i:]), a))
		L.CheckStop()
	}
	for ; i < len(s); i++ {
		out[i] = byte(flipLetters(uint64(s[i]), a))
	}
	return finishString(L, out)
}

// flipLetters changes the case of the bytes of word that are among the 26 from a.
// Each sum carries into a byte's high bit if the byte has reached a bound.
func flipLetters(word, a uint64) uint64 {
	low := word &^ everyHighBit
	reachedFirst, passedLast := low+(0x80-a)*everyLowBit, low+(0x80-a-26)*everyLowBit
	return word ^ (reachedFirst&^passedLast&^word&everyHighBit)>>2
}

func stringDump(L *vm.State) int {
	proto := L.ProtoOf(L.CheckType(1, heap.TypeFunction))
	if proto == nil {
		L.Errorf("unable to dump given function")
	}
	L.PushBytes(L.Dump(proto, !L.Arg(2).IsFalsy()))
	return 1
}
