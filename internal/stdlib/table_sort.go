package stdlib

import (
	"math"
	"math/rand/v2"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

func tableSort(L *vm.State) int {
	l := checkList(L, 1, "__index", "__newindex", "__len")
	n := l.length(L)
	if n <= 1 {
		return 0
	}
	L.ArgCheck(n < math.MaxInt32, 1, "array too big")
	order := L.Arg(2)
	if !order.IsNil() {
		L.CheckType(2, heap.TypeFunction)
	} else if sortUniform(L, l, n) {
		return 0
	}
	L.SetTop(int(pivotSlot))
	s := sorter{L, l, order}
	s.sort(1, n, 0)
	return 0
}

// A sorter runs the reference's quicksort. Programs can see which comparisons it
// makes, in what order it leaves equal elements, and when it notices a faulty
// order function, so none of that may change. Any read, write or comparison can
// run Lua code that alters the list.
type sorter struct {
	state *vm.State
	list  list
	order vm.Value // a function, or nil for <
}

// A sortSlot is a stack index that keeps an element alive while it is in hand.
type sortSlot int

const (
	leftSlot sortSlot = iota + 3
	rightSlot
	pivotSlot
)

const (
	// Once a split is this lopsided, long ranges get a random pivot.
	lopsidedRatio  = 128
	randomPivotMin = 100
)

func (s *sorter) take(i int64, slot sortSlot) vm.Value {
	v := s.list.element(i)
	if v.IsNil() {
		v = s.list.get(s.state, i)
	}
	s.state.Args()[slot-1].Set(v)
	return v
}

// put stores a at i and then b at j.
func (s *sorter) put(i int64, a vm.Value, j int64, b vm.Value) {
	s.list.set(s.state, i, a)
	s.list.set(s.state, j, b)
}

func (s *sorter) less(a, b vm.Value) bool {
	L := s.state
	L.CheckStop()
	switch {
	case !s.order.IsNil():
		L.PushAll([]vm.Value{s.order, a, b})
		L.Call(2, 1)
		return !L.Pop().IsFalsy()
	case a.IsNumber() && b.IsNumber() && a.Number() != b.Number():
		return a.Number() < b.Number() // rounding an integer can only make a tie
	}
	return L.Less(a, b)
}

// sort sorts the elements from lo to hi. It recurses into the shorter side only.
func (s *sorter) sort(lo, hi int64, luck uint32) {
	for lo < hi {
		middle := pivotIndex(lo, hi, luck)
		if s.orderEnds(lo, hi); hi-lo == 1 {
			return
		}
		if s.orderMiddle(lo, middle, hi); hi-lo == 2 {
			return
		}
		split := s.partition(lo, middle, hi)
		shorter := min(split-lo, hi-split)
		if split-lo < hi-split {
			s.sort(lo, split-1, luck)
			lo = split + 1
		} else {
			s.sort(split+1, hi, luck)
			hi = split - 1
		}
		if (hi-lo)/lopsidedRatio > shorter {
			luck = rand.Uint32()
		}
		s.state.Poll()
	}
}

// pivotIndex picks the middle, or with luck some place in the middle half.
func pivotIndex(lo, hi int64, luck uint32) int64 {
	if luck == 0 || hi-lo < randomPivotMin {
		return (lo + hi) / 2
	}
	quarter := (hi - lo) / 4
	return lo + quarter + int64(luck)%(2*quarter)
}

func (s *sorter) orderEnds(lo, hi int64) {
	if first, last := s.take(lo, leftSlot), s.take(hi, rightSlot); s.less(last, first) {
		s.put(lo, last, hi, first)
	}
}

// orderMiddle leaves the median of three in the middle, given that the ends are in order.
func (s *sorter) orderMiddle(lo, middle, hi int64) {
	v := s.take(middle, pivotSlot)
	if first := s.take(lo, leftSlot); s.less(v, first) {
		s.put(middle, first, lo, v)
	} else if last := s.take(hi, rightSlot); s.less(last, v) {
		s.put(middle, last, hi, v)
	}
}

// partition splits a range around its middle element, and returns where that ends
// up. The pivot waits at hi-1, where it stops the upward scan as the first element
// stops the downward one; a scan that runs past them proves the order invalid.
func (s *sorter) partition(lo, middle, hi int64) int64 {
	pivot := s.take(middle, pivotSlot)
	s.put(middle, s.take(hi-1, rightSlot), hi-1, pivot)
	for i, j := lo+1, hi-2; ; i, j = i+1, j-1 {
		left := s.take(i, leftSlot)
		for ; s.less(left, pivot); left = s.take(i, leftSlot) {
			s.checkOrder(i != hi-1)
			i++
		}
		right := s.take(j, rightSlot)
		for ; s.less(pivot, right); right = s.take(j, rightSlot) {
			s.checkOrder(j >= i)
			j--
		}
		if j < i {
			s.put(hi-1, left, i, pivot)
			return i
		}
		s.put(i, right, j, left)
	}
}

func (s *sorter) checkOrder(valid bool) {
	if !valid {
		s.state.Errorf("invalid order function for sorting")
	}
}
