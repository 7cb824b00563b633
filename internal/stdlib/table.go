package stdlib

import (
	"math"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var tableFunctions = [...]vm.Function{
	{Name: "concat", Func: tableConcat},
	{Name: "insert", Func: tableInsert, Intrinsic: vm.IntrinsicInsert},
	{Name: "move", Func: tableMove},
	{Name: "pack", Func: tablePack},
	{Name: "remove", Func: tableRemove, Intrinsic: vm.IntrinsicRemove},
	{Name: "sort", Func: tableSort},
	{Name: "unpack", Func: tableUnpack},
}

// OpenTable opens the table library.
func OpenTable(L *vm.State) int {
	newLibrary(L, tableFunctions[:], 0)
	return 1
}

func tableInsert(L *vm.State) int {
	l := checkList(L, 1, "__index", "__newindex", "__len")
	end := l.length(L) + 1
	switch L.Top() {
	case 2:
		l.set(L, end, L.Arg(2))
	case 3:
		position := L.CheckInt(2)
		L.ArgCheck(uint64(position-1) < uint64(end), 2, "position out of bounds")
		if position < end {
			l.set(L, end, l.get(L, end-1)) // this may grow the array, so it goes alone
			l.copyBackward(L, l, position, position+1, end-1-position)
		}
		l.set(L, position, L.Arg(3))
	default:
		L.Errorf("wrong number of arguments to 'insert'")
	}
	return 0
}

func tableRemove(L *vm.State) int {
	l := checkList(L, 1, "__index", "__newindex", "__len")
	last := l.length(L)
	position := L.OptInt(2, last)
	L.ArgCheck(position == last || uint64(position-1) <= uint64(last), 2, "position out of bounds")
	L.Push(l.get(L, position))
	if position < last {
		l.copyForward(L, l, position+1, position, last-position)
	}
	l.set(L, max(position, last), heap.Nil())
	return 1
}

func tableMove(L *vm.State) int {
	first, last, to, target := L.CheckInt(2), L.CheckInt(3), L.CheckInt(4), 1
	if !L.Arg(5).IsNil() {
		target = 5
	}
	src, dst := checkList(L, 1, "__index"), checkList(L, target, "__newindex")
	if first <= last {
		L.ArgCheck(uint64(last-first) < math.MaxInt64, 3, "too many elements to move")
		L.ArgCheck(to <= math.MaxInt64-(last-first), 4, "destination wrap around")
		if first < to && to <= last && L.Equal(src.value, dst.value) {
			dst.copyBackward(L, src, first, to, last-first+1)
		} else {
			dst.copyForward(L, src, first, to, last-first+1)
		}
	}
	L.Push(dst.value)
	return 1
}

func tablePack(L *vm.State) int {
	h, n := L.Heap(), L.Top()
	t := L.PushTable(n, 1)
	copy(t.Array(), L.Args()[:n])
	h.Touch(&t.Header)
	h.Insert(t, h.Char('n'), heap.Int(int64(n)))
	return 1
}

func tableUnpack(L *vm.State) int {
	l, first := list{L.Arg(1)}, L.OptInt(2, 1)
	last := L.OptInt(3, 0)
	if L.Arg(3).IsNil() {
		last = l.length(L)
	}
	if first > last {
		return 0
	}
	n := last - first + 1
	if uint64(n-1) >= math.MaxInt32 || !L.CheckStack(int(n)) {
		L.Errorf("too many results to unpack")
	}
	if elements := l.direct(L, first, n); elements != nil {
		L.PushAll(elements)
		return int(n)
	}
	for i := range n {
		L.Push(l.get(L, first+i))
	}
	return int(n)
}

func tableConcat(L *vm.State) int {
	l := checkList(L, 1, "__index", "__len")
	length, separator := l.length(L), L.OptString(2, "")
	first, last := L.OptInt(3, 1), L.OptInt(4, length)
	if first > last {
		L.PushString("")
		return 1
	}
	if elements := l.direct(L, first, last-first+1); elements != nil {
		if size, ok := joinedSize(L, elements, separator); ok {
			return finishString(L, join(L, startString(L, size), elements, separator))
		}
	}
	concatAny(L, l, first, last, separator)
	return 1
}

// joinedSize returns the size of a concatenation, if all the elements are strings.
func joinedSize(L *vm.State, elements []vm.Value, separator string) (size int, ok bool) {
	const absurd = 1 << 60
	size = -len(separator)
	for _, v := range elements {
		if !v.IsString() {
			return 0, false
		}
		size = min(size+v.Str().Len()+len(separator), absurd)
		L.CheckStop()
	}
	return size, true
}

func join(L *vm.State, out []byte, elements []vm.Value, separator string) []byte {
	at := copyPiece(L, out, 0, elements[0].Text())
	for _, v := range elements[1:] {
		at = copyPiece(L, out, at, separator)
		at = copyPiece(L, out, at, v.Text())
		L.CheckStop()
	}
	return out
}

// copyPiece copies s to out[at:] and returns its end. The commonest sizes need no call.
func copyPiece(L *vm.State, out []byte, at int, s string) int {
	if len(s) == 1 {
		out[at] = s[0]
	} else if s != "" {
		L.Heap().Copy(out[at:], s)
	}
	return at + len(s)
}

func concatAny(L *vm.State, l list, first, last int64, separator string) {
	out := L.NewBuffer()
	for i := first; ; i++ {
		v := l.get(L, i)
		if !v.IsString() && !v.IsNumber() {
			L.Errorf("invalid value (%s) at index %d in table for 'concat'", v.Type(), i)
		}
		L.Push(v) // growing the buffer may collect
		out.AddValue(v)
		L.Drop(1)
		if i == last {
			break
		}
		out.AddString(separator)
		L.CheckStop()
	}
	out.Push()
}
