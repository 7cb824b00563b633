package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// equal compares a and b. If a handler is pending, the answer is whether its result is true.
func (L *State) equal(a, b Value) (bool, pending) {
	if heap.RawEqual(a, b) {
		return true, pending{}
	}
	return false, pending{handler: L.equalityHandler(a, b), a: a, b: b}
}

// equalityHandler returns the __eq for two values that are not raw-equal, or nil.
func (L *State) equalityHandler(a, b Value) Value {
	if tag := a.Tag(); tag == b.Tag() && (tag == heap.TagTable || tag == heap.TagUserdata) {
		return L.binaryMetamethod(a, b, code.EventEq)
	}
	return heap.Nil()
}

// rawOrder computes a < b, or a <= b, for two numbers or two strings.
func rawOrder(a, b Value, orEqual bool) (result, ok bool) {
	switch {
	case a.IsString() && b.IsString():
		if orEqual {
			return a.Text() <= b.Text(), true
		}
		return a.Text() < b.Text(), true
	case !a.IsNumber() || !b.IsNumber():
		return false, false
	case a.IsInt() && b.IsInt():
		return a.Int() < b.Int() || orEqual && a.Int() == b.Int(), true
	}
	// Rounding an integer keeps its order, except that it can make a tie.
	if x, y := a.Number(), b.Number(); x != y {
		return x < y, true
	}
	if a.Tag() == b.Tag() {
		return orEqual, true
	}
	x, aFits := exactInt(a)
	y, bFits := exactInt(b)
	return aFits && (!bFits || x < y || orEqual && x == y), true // only 2^63 does not fit
}

// order computes a < b, or a <= b. If a handler is pending, the answer is whether
// its result is true, and the boolean says to negate that.
func (L *State) order(a, b Value, orEqual bool) (bool, pending) {
	if result, ok := rawOrder(a, b, orEqual); ok {
		return result, pending{}
	}
	event := code.EventLt
	if orEqual {
		event = code.EventLe
	}
	if handler := L.binaryMetamethod(a, b, event); !handler.IsNil() {
		return false, pending{handler: handler, a: a, b: b}
	}
	// Stock builds keep Lua 5.3's rule that a <= b is not (b < a).
	if handler := L.binaryMetamethod(b, a, code.EventLt); orEqual && !handler.IsNil() {
		return true, pending{handler: handler, a: b, b: a}
	}
	first, second := L.TypeName(a), L.TypeName(b)
	if first == second {
		return false, L.failure("attempt to compare two " + first + " values")
	}
	return false, L.failure("attempt to compare " + first + " with " + second)
}
