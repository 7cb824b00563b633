package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var baseFunctions = []vm.Function{
	{Name: "assert", Func: baseAssert, Intrinsic: vm.IntrinsicAssert},
	{Name: "collectgarbage", Func: baseCollectGarbage},
	{Name: "dofile", Func: baseDoFile},
	{Name: "error", Func: baseError},
	{Name: "getmetatable", Func: baseGetMetatable, Intrinsic: vm.IntrinsicGetMetatable},
	{Name: "ipairs", Func: baseIPairs, Intrinsic: vm.IntrinsicIPairs},
	{Name: "load", Func: baseLoad},
	{Name: "loadfile", Func: baseLoadFile},
	{Name: "next", Func: baseNext, Intrinsic: vm.IntrinsicNext},
	{Name: "pairs", Func: basePairs, Intrinsic: vm.IntrinsicPairs},
	{Name: "pcall", Func: basePCall, Intrinsic: vm.IntrinsicPCall},
	{Name: "print", Func: basePrint},
	{Name: "rawequal", Func: baseRawEqual, Intrinsic: vm.IntrinsicRawEqual},
	{Name: "rawget", Func: baseRawGet, Intrinsic: vm.IntrinsicRawGet},
	{Name: "rawlen", Func: baseRawLen},
	{Name: "rawset", Func: baseRawSet},
	{Name: "select", Func: baseSelect, Intrinsic: vm.IntrinsicSelect},
	{Name: "setmetatable", Func: baseSetMetatable, Intrinsic: vm.IntrinsicSetMetatable},
	{Name: "tonumber", Func: baseToNumber},
	{Name: "tostring", Func: baseToString},
	{Name: "type", Func: baseType, Intrinsic: vm.IntrinsicType},
	{Name: "warn", Func: baseWarn},
	{Name: "xpcall", Func: baseXPCall, Intrinsic: vm.IntrinsicXPCall},
}

// OpenBase puts the basic functions in the table of globals.
func OpenBase(L *vm.State) int {
	L.PushIntrinsic(ipairsStep, vm.IntrinsicIPairsStep)
	L.Push(L.Globals())
	globals := L.CheckTable(L.Top())
	L.SetFunctions(globals, baseFunctions)
	L.RawSetField(globals, "_G", globals.Value())
	L.RawSetField(globals, "_VERSION", L.Heap().NewString("Lua 5.4"))
	return 1
}

// basePrint flushes each line, as C Lua does, and like it ignores write errors.
func basePrint(L *vm.State) int {
	out := HostOf(L).Stdout
	for i := range L.Top() {
		text := L.PushDisplay(L.Arg(i + 1))
		if i > 0 {
			_ = out.WriteByte('\t')
		}
		_, _ = out.WriteString(text)
		L.Drop(1)
	}
	_ = out.WriteByte('\n')
	_ = out.Flush()
	L.CheckStop() // which may have cut the output short
	return 0
}

func baseWarn(L *vm.State) int {
	n := max(L.Top(), 1)
	for i := 1; i <= n; i++ {
		L.CheckString(i) // so that a bad argument leaves no warning half written
	}
	for i := 1; i <= n; i++ {
		L.Warn(vm.CString(L.CheckString(i)), i < n)
	}
	return 0
}

func baseType(L *vm.State) int {
	L.Push(L.TypeString(L.CheckAny(1)))
	return 1
}

func baseToString(L *vm.State) int {
	L.PushDisplay(L.CheckAny(1))
	return 1
}

func baseToNumber(L *vm.State) int {
	var n vm.Value
	var ok bool
	if L.Arg(2).IsNil() {
		n, ok = L.ToNumber(L.CheckAny(1))
	} else {
		base := L.CheckInt(2)
		text := L.CheckType(1, heap.TypeString).Text()
		L.ArgCheck(2 <= base && base <= 36, 2, "base out of range")
		n, ok = parseInBase(L, text, base)
	}
	if !ok {
		n = heap.Nil()
	}
	L.Push(n)
	return 1
}

// parseInBase wraps around on overflow.
func parseInBase(L *vm.State, text string, base int64) (vm.Value, bool) {
	digits, negative := strings.CutPrefix(strings.TrimFunc(text, func(c rune) bool {
		L.CheckStop()
		return c == ' ' || '\t' <= c && c <= '\r'
	}), "-")
	if !negative {
		digits = strings.TrimPrefix(digits, "+")
	}
	var n int64
	for _, c := range []byte(digits) {
		digit := base
		if '0' <= c && c <= '9' {
			digit = int64(c - '0')
		} else if letter := c | 0x20; 'a' <= letter && letter <= 'z' {
			digit = int64(letter-'a') + 10
		}
		if digit >= base {
			return heap.Nil(), false
		}
		n = n*base + digit
		L.CheckStop()
	}
	if negative {
		n = -n
	}
	return heap.Int(n), digits != ""
}

func baseError(L *vm.State) int { return raiseFrom(L, L.Arg(1), int(int32(L.OptInt(2, 1)))) }

// raiseFrom raises v, with the position of a level in front if it is a string.
func raiseFrom(L *vm.State, v vm.Value, level int) int {
	L.SetTop(1)
	if v.IsString() && level > 0 {
		L.PushString(L.Where(level))
		L.Push(v)
		L.Concat(2)
		v = L.Get(-1)
	}
	return L.Raise(v)
}

func baseAssert(L *vm.State) int {
	switch {
	case !L.CheckAny(1).IsFalsy():
		return L.Top()
	case L.Top() == 1:
		L.PushString("assertion failed!")
	}
	return raiseFrom(L, L.Arg(2), 1)
}

func basePCall(L *vm.State) int {
	L.CheckAny(1)
	L.PushBool(true)
	L.Insert(1)
	return L.PCallAndReturn(L.Top()-2, 0)
}

func baseXPCall(L *vm.State) int {
	L.CheckType(2, heap.TypeFunction)
	L.Push(L.Arg(1))
	L.Insert(3)
	L.PushBool(true)
	L.Insert(3)
	return L.PCallAndReturn(L.Top()-4, 2)
}

func baseSelect(L *vm.State) int {
	count := int64(L.Top() - 1)
	if v := L.Arg(1); v.IsString() && strings.HasPrefix(v.Text(), "#") {
		L.PushInt(count)
		return 1
	}
	i := L.CheckInt(1)
	if i < 0 {
		i += count + 1
	}
	L.ArgCheck(i >= 1, 1, "index out of range")
	return int(count - min(i-1, count))
}

func baseGetMetatable(L *vm.State) int {
	v := L.CheckAny(1)
	if shown := L.Metafield(v, "__metatable"); !shown.IsNil() {
		L.Push(shown)
		return 1
	}
	return debugGetMetatable(L)
}

func baseSetMetatable(L *vm.State) int {
	L.CheckTable(1)
	checkMetatable(L, 2)
	if !L.Metafield(L.Arg(1), "__metatable").IsNil() {
		L.Errorf("cannot change a protected metatable")
	}
	return debugSetMetatable(L)
}

func checkMetatable(L *vm.State, i int) *vm.Table {
	if L.Arg(i).IsTable() {
		return L.Arg(i).Table()
	}
	if L.Type(i) != heap.TypeNil {
		L.TypeError(i, "nil or table")
	}
	return nil
}

func baseRawEqual(L *vm.State) int {
	L.PushBool(heap.RawEqual(L.CheckAny(1), L.CheckAny(2)))
	return 1
}

func baseRawLen(L *vm.State) int {
	switch v := L.Arg(1); {
	case v.IsTable():
		L.PushInt(v.Table().Length())
	case v.IsString():
		L.PushInt(int64(v.Str().Len()))
	default:
		L.TypeError(1, "table or string")
	}
	return 1
}

func baseRawGet(L *vm.State) int {
	L.Push(L.CheckTable(1).Get(L.CheckAny(2)))
	return 1
}

func baseRawSet(L *vm.State) int {
	L.RawSet(L.CheckTable(1), L.CheckAny(2), L.CheckAny(3))
	L.SetTop(1)
	return 1
}

func baseNext(L *vm.State) int {
	key, value := L.Next(L.CheckTable(1), L.Arg(2))
	if L.Push(key); key.IsNil() {
		return 1
	}
	L.Push(value)
	return 2
}

func basePairs(L *vm.State) int {
	v := L.CheckAny(1)
	if handler := L.Metafield(v, "__pairs"); !handler.IsNil() {
		L.PushAll([]vm.Value{handler, v})
		return L.CallAndReturn(1, 3)
	}
	L.PushAll([]vm.Value{L.IntrinsicFunction(vm.IntrinsicNext), v, heap.Nil()})
	return 3
}

func baseIPairs(L *vm.State) int {
	L.PushAll([]vm.Value{L.IntrinsicFunction(vm.IntrinsicIPairsStep), L.CheckAny(1), heap.Int(0)})
	return 3
}

func ipairsStep(L *vm.State) int {
	i := heap.Int(L.CheckInt(2) + 1)
	L.Push(i)
	if L.Push(L.Index(L.Arg(1), i)); L.Get(-1).IsNil() {
		return 1
	}
	return 2
}
