package pretty

import (
	"cmp"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// rawMetafield is vm.State.Metafield without making a string of the name.
func rawMetafield(L *vm.State, v vm.Value, name string) vm.Value {
	if meta := L.Metatable(v); meta != nil {
		return meta.Search(name)
	}
	return heap.Nil()
}

// isItem reports whether a key could belong to a list.
func isItem(key vm.Value) bool { return key.IsInt() && key.Int() > 0 }

type entry struct{ key, value vm.Value }

// A selection keeps the entries with the least keys, in order, and counts the others.
type selection struct {
	limit   int
	kept    []entry
	omitted int
}

// selectEntries picks what to show of a table's list items and of its other fields.
func selectEntries(t *vm.Table, lim limits) (items, fields selection) {
	items.limit, fields.limit = lim.items, lim.fields
	for key, value := range t.All {
		if isItem(key) {
			items.offer(entry{key, value})
		} else {
			fields.offer(entry{key, value})
		}
	}
	return items, fields
}

func (s *selection) offer(e entry) {
	if len(s.kept) == s.limit {
		if s.omitted++; compareKeys(e, s.kept[s.limit-1]) > 0 {
			return
		}
		s.kept = s.kept[:s.limit-1]
	}
	at, _ := slices.BinarySearchFunc(s.kept, e, compareKeys)
	s.kept = slices.Insert(s.kept, at, e)
}

// compareKeys orders numbers, then strings, then booleans, then the rest by type and address.
func compareKeys(x, y entry) int {
	switch a, b := x.key, y.key; {
	case rank(a) != rank(b):
		return cmp.Compare(rank(a), rank(b))
	case a.IsInt() && b.IsInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.IsNumber():
		return cmp.Compare(a.Number(), b.Number())
	case a.IsString():
		return cmp.Compare(a.Text(), b.Text())
	default:
		return cmp.Or(cmp.Compare(a.Tag(), b.Tag()), cmp.Compare(vm.Pointer(a), vm.Pointer(b)))
	}
}

func rank(key vm.Value) int {
	switch {
	case key.IsNumber():
		return 0
	case key.IsString():
		return 1
	}
	return 2
}
