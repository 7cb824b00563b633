package vm

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/number"
	"github.com/perigee-lua/perigee/internal/stack"
)

// An intrinsic is a library function whose common cases the interpreter runs
// without a frame. The library's GoFunc remains the definition: it runs for every
// other case, for every error, and while a hook is set.
const (
	IntrinsicAssert heap.Intrinsic = iota + 1
	IntrinsicPCall                 // these two in native code only
	IntrinsicXPCall
	IntrinsicType
	IntrinsicSelect
	IntrinsicRawGet
	IntrinsicRawEqual
	IntrinsicGetMetatable
	IntrinsicSetMetatable
	IntrinsicNext
	IntrinsicPairs
	IntrinsicIPairs
	IntrinsicIPairsStep // the iterator that ipairs returns
	IntrinsicAbs
	IntrinsicFloor
	IntrinsicCeil
	IntrinsicSqrt
	IntrinsicMin
	IntrinsicMax
	IntrinsicLen // string.len
	IntrinsicByte
	IntrinsicChar
	IntrinsicSub
	IntrinsicInsert
	IntrinsicRemove
	numIntrinsics
)

// IntrinsicFunction returns the function last made with an intrinsic, or nil.
func (L *State) IntrinsicFunction(id heap.Intrinsic) Value { return L.intrinsics[id] }

// TypeString returns what the function type returns.
func (L *State) TypeString(v Value) Value { return L.typeNames[v.Type()] }

const declined = -1

// tryIntrinsic makes a call of the Go function at fn without a frame, if it can.
func (L *State) tryIntrinsic(fn heap.Addr, want int) bool {
	th, id := L.th, fn.Slot().GoFunction().Intrinsic
	if id == 0 || L.Stopped() { // some take long, and none polls
		return false
	}
	n := L.runIntrinsic(id, fn, th.Top.Since(fn)-1)
	if n == declined {
		return false
	}
	th.Top = fn.Plus(n)
	stack.Clear(th.Top, fn.Plus(want))
	return true
}

// runIntrinsic replaces the function at fn and its n arguments with the results,
// and returns their number. Or it changes nothing, and returns declined.
func (L *State) runIntrinsic(id heap.Intrinsic, fn heap.Addr, n int) int {
	if n < 1 {
		return declined
	}
	x, y, result := *fn.Plus(1).Slot(), *fn.Plus(2).Slot(), fn.Slot() // y is junk if n is 1
	switch id {
	case IntrinsicAssert:
		if !x.IsFalsy() {
			stack.Move(fn, fn.Plus(1), n)
			return n
		}
	case IntrinsicType:
		result.Set(L.TypeString(x))
		return 1
	case IntrinsicSelect:
		return selectValues(fn, x, n-1)
	case IntrinsicRawGet:
		if n == 2 && x.IsTable() {
			result.Set(x.Table().Get(y))
			return 1
		}
	case IntrinsicRawEqual:
		if n == 2 {
			result.Set(heap.Bool(heap.RawEqual(x, y)))
			return 1
		}
	case IntrinsicGetMetatable:
		if meta := L.Metatable(x); meta == nil {
			result.SetTag(heap.TagNil)
			return 1
		} else if !L.isProtected(meta) {
			result.Set(meta.Value())
			return 1
		}
	case IntrinsicSetMetatable:
		if n == 2 && x.IsTable() && y.IsTable() && !x.Table().HasMetatable() &&
			y.Table().Metamethod(1<<code.EventGC, L.eventNames[code.EventGC]).IsNil() {
			L.heap.SetMetatable(x.Table(), y.Table())
			result.Set(x)
			return 1
		}
	case IntrinsicNext:
		if n == 1 {
			y = heap.Nil()
		}
		return nextEntry(fn, x, y)
	case IntrinsicPairs:
		if x.IsTable() && (!x.Table().HasMetatable() ||
			x.Table().Metatable().Metamethod(PairsBit, L.fieldNames.pairs).IsNil()) {
			return L.startLoop(fn, IntrinsicNext, heap.Nil())
		}
	case IntrinsicIPairs:
		return L.startLoop(fn, IntrinsicIPairsStep, heap.Int(0))

	case IntrinsicAbs:
		if x.IsInt() {
			result.SetInt(max(x.Int(), -x.Int()))
			return 1
		} else if x.IsFloat() {
			result.SetFloat(math.Abs(x.Float()))
			return 1
		}
	case IntrinsicFloor:
		return rounded(result, x, math.Floor(x.Float()))
	case IntrinsicCeil:
		return rounded(result, x, math.Ceil(x.Float()))
	case IntrinsicSqrt:
		if x.IsNumber() && x.Number() >= 0 {
			result.SetFloat(math.Sqrt(x.Number()))
			return 1
		}
	case IntrinsicMin, IntrinsicMax:
		return extreme(fn, n, id == IntrinsicMax)

	case IntrinsicLen:
		if x.IsString() {
			result.SetInt(int64(x.Str().Len()))
			return 1
		}
	case IntrinsicByte:
		if n == 1 {
			y = heap.Int(1)
		}
		if x.IsString() && y.IsInt() && uint64(y.Int()-1) < uint64(x.Str().Len()) &&
			(n <= 2 || heap.RawEqual(y, *fn.Plus(3).Slot())) {
			result.SetInt(int64(x.Text()[y.Int()-1]))
			return 1
		}
	case IntrinsicChar:
		if n == 1 && x.IsInt() && x.Bits() <= math.MaxUint8 {
			result.Set(L.heap.Char(byte(x.Int())))
			return 1
		}
	case IntrinsicSub:
		last := heap.Int(-1)
		if n > 2 {
			last = *fn.Plus(3).Slot()
		}
		if n >= 2 && x.IsString() && y.IsInt() && last.IsInt() && !L.heap.StepDue() {
			result.Set(L.heap.NewString(Substring(x.Text(), y.Int(), last.Int())))
			return 1
		}

	case IntrinsicInsert:
		if n == 2 && x.IsTable() && !x.Table().HasMetatable() && !L.heap.StepDue() {
			L.heap.SetInt(x.Table(), x.Table().Length()+1, y)
			return 0
		}
	case IntrinsicRemove:
		if n == 1 && x.IsTable() && !x.Table().HasMetatable() {
			last := x.Table().Length()
			result.Set(x.Table().GetInt(last))
			L.heap.SetInt(x.Table(), last, heap.Nil())
			return 1
		}
	}
	return declined
}

// Substring returns s from first to last, which count as string.sub's arguments do.
func Substring(s string, first, last int64) string {
	length := int64(len(s))
	if first < 0 {
		first += length + 1
	}
	if last < 0 {
		last += length + 1
	}
	if first, last = max(first, 1), min(last, length); first > last {
		return ""
	}
	return s[first-1 : last]
}

func (L *State) isProtected(meta *Table) bool {
	return !meta.Metamethod(ProtectedBit, L.fieldNames.protected).IsNil()
}

func selectValues(fn heap.Addr, selector Value, count int) int {
	switch {
	case selector.IsInt() && selector.Int() > 0:
		skipped := int(min(selector.Int()-1, int64(count)))
		stack.Move(fn, fn.Plus(2+skipped), count-skipped)
		return count - skipped
	case selector.IsString() && selector.Text() == "#":
		fn.Slot().SetInt(int64(count))
		return 1
	}
	return declined
}

func nextEntry(fn heap.Addr, table, key Value) int {
	if !table.IsTable() {
		return declined
	}
	cursor, ok := table.Table().CursorAfter(key)
	if !ok {
		return declined
	}
	key, value, _ := table.Table().Next(cursor)
	if fn.Slot().Set(key); key.IsNil() {
		return 1
	}
	fn.Plus(1).Slot().Set(value)
	return 2
}

// startLoop returns an iterator, the first argument and a control value.
func (L *State) startLoop(fn heap.Addr, iterator heap.Intrinsic, control Value) int {
	if fn.Plus(3) > L.th.Limit {
		return declined
	}
	fn.Slot().Set(L.intrinsics[iterator])
	fn.Plus(2).Slot().Set(control)
	return 3
}

// rounded finishes floor or ceil. whole is the result if x is a float.
func rounded(result *Value, x Value, whole float64) int {
	if i, fits := number.ToInt(whole); x.IsFloat() && fits {
		x = heap.Int(i)
	}
	if !x.IsInt() {
		return declined
	}
	result.Set(x)
	return 1
}

// extreme returns the first of the least, or the greatest, of n numbers.
func extreme(fn heap.Addr, n int, greatest bool) int {
	best := *fn.Plus(1).Slot()
	for _, v := range fn.Plus(1).Slots(n) {
		lesser, greater := v, best
		if greatest {
			lesser, greater = best, v
		}
		if !v.IsNumber() {
			return declined
		} else if bothInts(&v, &best) {
			if lesser.Int() < greater.Int() {
				best = v
			}
		} else if less, _ := rawOrder(lesser, greater, false); less {
			best = v
		}
	}
	fn.Slot().Set(best)
	return 1
}
