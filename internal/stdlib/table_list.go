package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A list is a table, or a value whose metamethods imitate one. It must be on the
// stack. Its methods go straight to a table whenever no metamethod could tell.
type list struct {
	value vm.Value
}

// checkList returns argument i, which must be a table or have the given metamethods.
func checkList(L *vm.State, i int, metamethods ...string) list {
	v := L.Arg(i)
	if !v.IsTable() {
		for _, name := range metamethods {
			if L.Metafield(v, name).IsNil() {
				L.TypeError(i, "table")
			}
		}
	}
	return list{v}
}

func (l list) length(L *vm.State) int64 {
	if l.value.IsTable() && !l.value.Table().HasMetatable() {
		return l.value.Table().Length()
	}
	return L.Len(l.value)
}

// element returns element i if it is in a table's array, and otherwise nil.
func (l list) element(i int64) vm.Value {
	if l.value.IsTable() && l.value.Table().InArray(i) {
		return *l.value.Table().Element(i)
	}
	return vm.Value{}
}

func (l list) get(L *vm.State, i int64) vm.Value {
	if v := l.element(i); !v.IsNil() {
		return v
	}
	if l.value.IsTable() && !l.value.Table().HasMetatable() {
		return l.value.Table().GetInt(i)
	}
	return L.Index(l.value, heap.Int(i))
}

func (l list) set(L *vm.State, i int64, v vm.Value) {
	if l.value.IsTable() {
		if t := l.value.Table(); t.InArray(i) && t.CanOverwrite(t.Element(i)) {
			t.Element(i).Set(v)
			L.Heap().Barrier(&t.Header, v)
			return
		}
	}
	L.SetIndex(l.value, heap.Int(i), v)
}

// direct returns the n elements from first on, or nil unless they are all in a
// table's array and out of reach of its metamethods. It counts as an access to
// them. The slice is valid until Lua runs or the table gains a key.
func (l list) direct(L *vm.State, first, n int64) []vm.Value {
	elements := l.peek(L, first, n)
	if elements != nil {
		l.value.Table().InArray(first + n - 1)
	}
	return elements
}

// peek is direct without the access, which can move the border of a table with holes.
func (l list) peek(L *vm.State, first, n int64) []vm.Value {
	if !l.value.IsTable() {
		return nil
	}
	t := l.value.Table()
	array := t.Array()
	if first < 1 || n < 1 || n > int64(len(array))-(first-1) {
		return nil
	}
	elements := array[first-1:][:n]
	if t.HasMetatable() && !every(L, elements, isPresent) {
		return nil
	}
	return elements
}

func every(L *vm.State, elements []vm.Value, test func(vm.Value) bool) bool {
	for _, v := range elements {
		if L.CheckStop(); !test(v) {
			return false
		}
	}
	return true
}

func isPresent(v vm.Value) bool { return !v.IsNil() }

// copyForward copies n elements of src, starting with the lowest.
func (l list) copyForward(L *vm.State, src list, from, to, n int64) {
	if !l.copyDirect(L, src, from, to, n) {
		for i := range n {
			l.set(L, to+i, src.get(L, from+i))
			L.Poll()
		}
	}
}

// copyBackward copies n elements of src, starting with the highest.
func (l list) copyBackward(L *vm.State, src list, from, to, n int64) {
	if !l.copyDirect(L, src, from, to, n) {
		for i := n - 1; i >= 0; i-- {
			l.set(L, to+i, src.get(L, from+i))
			L.Poll()
		}
	}
}

func (l list) copyDirect(L *vm.State, src list, from, to, n int64) bool {
	source, target := src.peek(L, from, n), l.peek(L, to, n)
	if source == nil || target == nil {
		return false
	}
	L.Heap().Touch(&l.value.Table().Header)
	copyElements(L, target, source, from < to)
	src.value.Table().InArray(from + n - 1)
	l.value.Table().InArray(to + n - 1)
	return true
}

func copyElements(L *vm.State, target, source []vm.Value, backward bool) {
	for len(source) > heap.LongList {
		if rest := len(source) - heap.LongList; backward {
			copy(target[rest:], source[rest:])
			target, source = target[:rest], source[:rest]
		} else {
			copy(target, source[:heap.LongList])
			target, source = target[heap.LongList:], source[heap.LongList:]
		}
		L.CheckStop()
	}
	copy(target, source)
}
