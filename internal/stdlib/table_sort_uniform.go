package stdlib

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sort"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// sortUniform sorts a list whose equal elements cannot be told apart, so that any
// algorithm will do. It reports false, having changed nothing, for any other.
func sortUniform(L *vm.State, l list, n int64) bool {
	elements := l.peek(L, 1, n)
	switch {
	case elements == nil:
		return false
	case every(L, elements, vm.Value.IsInt):
		sortInts(L, elements)
	case every(L, elements, isDistinctFloat):
		sortFloats(L, elements)
	case every(L, elements, vm.Value.IsString):
		L.Heap().Touch(&l.value.Table().Header)
		slices.SortFunc(elements, func(a, b vm.Value) int {
			L.CheckStop()
			return strings.Compare(a.Text(), b.Text())
		})
	default:
		return false
	}
	l.value.Table().InArray(n)
	return true
}

// isDistinctFloat rules out NaN, which has no order, and -0.0, which equals 0.0.
func isDistinctFloat(v vm.Value) bool {
	return v.IsFloat() && !math.IsNaN(v.Float()) && v.Bits() != 1<<63
}

// sortFloats sorts by the bits, which leaves the negative floats in reverse order.
func sortFloats(L *vm.State, elements []vm.Value) {
	sortInts(L, elements)
	negatives := sort.Search(len(elements), func(i int) bool { return elements[i].Int() >= 0 })
	for i, j := 0, negatives-1; i < j; i, j = i+1, j-1 {
		elements[i], elements[j] = elements[j], elements[i]
		L.CheckStop()
	}
}

// sortInts sorts payloads as integers, and leaves the tags alone.
func sortInts(L *vm.State, elements []vm.Value) {
	quicksortInts(L, elements, math.MinInt64, 2*bits.Len(uint(len(elements))))
}

// quicksortInts sorts integers that are all at least floor. After too many splits
// it hands over to an algorithm with no bad cases.
func quicksortInts(L *vm.State, a []vm.Value, floor int64, splits int) {
	const small = 16
	for ; len(a) > small; splits-- {
		if splits == 0 {
			slices.SortFunc(a, func(x, y vm.Value) int {
				L.CheckStop()
				return cmp.Compare(x.Int(), y.Int())
			})
			return
		}
		x, y, z := a[len(a)/4].Int(), a[len(a)/2].Int(), a[len(a)*3/4].Int()
		pivot := max(min(x, y), min(max(x, y), z))
		if pivot == floor { // its copies are in place once they are at the front
			a = a[partitionInts(L, a, pivot):]
			continue
		}
		below := partitionInts(L, a, pivot-1)
		quicksortInts(L, a[:below], floor, splits-1)
		a, floor = a[below:], pivot
	}
	insertionSortInts(a)
}

// partitionInts moves the integers up to limit to the front, and counts them. It
// always swaps, so there is no branch to mispredict.
func partitionInts(L *vm.State, a []vm.Value, limit int64) (count int) {
	for from := 0; from < len(a); from += heap.LongList {
		L.CheckStop()
		count = partitionFrom(a[:min(from+heap.LongList, len(a))], from, count, limit)
	}
	return count
}

func partitionFrom(a []vm.Value, from, count int, limit int64) int {
	for i := from; i < len(a); i++ {
		v, step := a[i].Int(), 0
		a[i].SetPayload(a[count].Int())
		a[count].SetPayload(v)
		if v <= limit {
			step = 1
		}
		count += step
	}
	return count
}

func insertionSortInts(a []vm.Value) {
	for i := 1; i < len(a); i++ {
		v, j := a[i].Int(), i
		for ; j > 0 && a[j-1].Int() > v; j-- {
			a[j].SetPayload(a[j-1].Int())
		}
		a[j].SetPayload(v)
	}
}
