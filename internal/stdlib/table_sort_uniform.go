package stdlib

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// sortUniform sorts a list whose equal elements cannot be told apart, so that any
// algorithm will do. It reports false, having changed nothing, for any other.
func sortUniform(L *vm.State, l list, n int64) bool {
	elements := l.peek(1, n)
	switch {
	case elements == nil:
		return false
	case every(elements, vm.Value.IsInt):
		sortInts(elements)
	case every(elements, isDistinctFloat):
		sortFloats(elements)
	case every(elements, vm.Value.IsString):
		slices.SortFunc(elements, func(a, b vm.Value) int { return strings.Compare(a.Text(), b.Text()) })
		L.Heap().Touch(&l.value.Table().Header)
	default:
		return false
	}
	l.value.Table().InArray(n)
	return true
}

func every(elements []vm.Value, test func(vm.Value) bool) bool {
	for _, v := range elements {
		if !test(v) {
			return false
		}
	}
	return true
}

// isDistinctFloat rules out NaN, which has no order, and -0.0, which equals 0.0.
func isDistinctFloat(v vm.Value) bool {
	return v.IsFloat() && !math.IsNaN(v.Float()) && v.Bits() != 1<<63
}

func sortFloats(elements []vm.Value) {
	recast(elements, heap.TagInt)
	sortInts(elements)
	recast(elements, heap.TagFloat)
}

// recast turns floats into integers of the same order, or those back into floats.
func recast(elements []vm.Value, tag heap.Tag) {
	for i, v := range elements {
		elements[i].Set(heap.MakeValue(tag, v.Bits()^uint64(v.Int()>>63)>>1))
	}
}

func sortInts(elements []vm.Value) {
	quicksortInts(elements, math.MinInt64, 2*bits.Len(uint(len(elements))))
}

// quicksortInts sorts integers that are all at least floor. After too many splits
// it hands over to an algorithm with no bad cases.
func quicksortInts(a []vm.Value, floor int64, splits int) {
	const small = 16
	for ; len(a) > small; splits-- {
		if splits == 0 {
			slices.SortFunc(a, func(x, y vm.Value) int { return cmp.Compare(x.Int(), y.Int()) })
			return
		}
		x, y, z := a[len(a)/4].Int(), a[len(a)/2].Int(), a[len(a)*3/4].Int()
		pivot := max(min(x, y), min(max(x, y), z))
		if pivot == floor { // its copies are in place once they are at the front
			a = a[partitionInts(a, pivot):]
			continue
		}
		below := partitionInts(a, pivot-1)
		quicksortInts(a[:below], floor, splits-1)
		a, floor = a[below:], pivot
	}
	insertionSortInts(a)
}

// partitionInts moves the integers up to limit to the front, and counts them. It
// always swaps, so there is no branch to mispredict.
func partitionInts(a []vm.Value, limit int64) (count int) {
	for i := range a {
		v, step := a[i].Int(), 0
		a[i].SetInt(a[count].Int())
		a[count].SetInt(v)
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
			a[j].SetInt(a[j-1].Int())
		}
		a[j].SetInt(v)
	}
}
