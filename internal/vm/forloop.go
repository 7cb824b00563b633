package vm

import (
	"math"

	"github.com/perigee-lua/perigee/internal/heap"
)

// A numericLoop is the four registers of a numeric for. In a loop over integers,
// limit is replaced by the number of iterations left, which cannot overflow.
//
// The debug library can overwrite the first three, so whatever writes a payload
// to one writes its tag too. Reading the wrong kind of payload is harmless.
type numericLoop struct{ index, limit, step, variable Value }

// prepareLoop checks and converts a loop's values, and reports whether it runs at all.
func (L *State) prepareLoop(loop *numericLoop) bool {
	if loop.index.IsInt() && loop.step.IsInt() {
		if loop.step.Int() == 0 {
			L.runtimeError("'for' step is zero")
		}
		limit, ok := clipLimit(L.loopNumber(loop.limit, "limit"), loop.step.Int())
		return ok && loop.startInts(limit)
	}
	limit := L.loopNumber(loop.limit, "limit").Number()
	step := L.loopNumber(loop.step, "step").Number()
	start := L.loopNumber(loop.index, "initial value").Number()
	if step == 0 {
		L.runtimeError("'for' step is zero")
	}
	if step > 0 && limit < start || !(step > 0) && start < limit {
		return false
	}
	*loop = numericLoop{heap.Float(start), heap.Float(limit), heap.Float(step), heap.Float(start)}
	return true
}

func (L *State) loopNumber(v Value, what string) Value {
	n, ok := L.ToNumber(v)
	if !ok {
		L.runtimeError("bad 'for' %s (number expected, got %s)", what, L.TypeName(v))
	}
	return n
}

// clipLimit returns the last integer that a loop may reach, if there is one.
func clipLimit(limit Value, step int64) (int64, bool) {
	if limit.IsInt() {
		return limit.Int(), true
	}
	f := math.Floor(limit.Float())
	if step < 0 {
		f = math.Ceil(limit.Float())
	}
	switch {
	case f >= 0x1p63:
		return math.MaxInt64, step > 0
	case f >= -0x1p63:
		return int64(f), true
	}
	return math.MinInt64, step < 0
}

func (loop *numericLoop) startInts(limit int64) bool {
	start, step := loop.index.Int(), loop.step.Int()
	distance, stride := uint64(limit-start), uint64(step)
	if step < 0 {
		start, limit, distance, stride = limit, start, -distance, -stride
	}
	if start > limit {
		return false
	}
	if stride != 1 {
		distance /= stride
	}
	loop.limit.SetInt(int64(distance))
	loop.variable.SetInt(loop.index.Int())
	return true
}

// advanceInts moves to the next iteration, if there is one.
func (loop *numericLoop) advanceInts() bool {
	left := loop.limit.Int()
	if left == 0 {
		return false
	}
	next := loop.index.Int() + loop.step.Int()
	loop.limit.SetInt(left - 1)
	loop.index.SetInt(next)
	loop.variable.SetInt(next)
	return true
}

func (loop *numericLoop) advanceFloats() bool {
	step := loop.step.Float()
	next := loop.index.Float() + step
	if step > 0 && next <= loop.limit.Float() || !(step > 0) && loop.limit.Float() <= next {
		loop.index.SetFloat(next)
		loop.variable.SetFloat(next)
		return true
	}
	return false
}
