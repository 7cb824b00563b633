package vm

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/libm"
	"github.com/perigee-lua/perigee/internal/number"
)

func isBitwise(event code.Event) bool {
	return code.EventBAnd <= event && event <= code.EventShr || event == code.EventBNot
}

// exactInt returns the integer that a number equals. Strings are not converted.
func exactInt(v Value) (int64, bool) {
	if v.IsFloat() {
		return number.ToInt(v.Float())
	}
	return v.Int(), v.IsInt()
}

// rawArith applies an operator to numbers, and reports false for other operands.
// A unary operator gets its operand twice.
func (L *State) rawArith(event code.Event, a, b Value) (Value, bool) {
	switch {
	case isBitwise(event):
		x, okX := exactInt(a)
		y, okY := exactInt(b)
		return heap.Int(L.intArith(event, x, y)), okX && okY
	case !a.IsNumber() || !b.IsNumber():
		return heap.Nil(), false
	case a.IsInt() && b.IsInt() && event != code.EventDiv && event != code.EventPow:
		return heap.Int(L.intArith(event, a.Int(), b.Int())), true
	}
	return heap.Float(floatArith(event, a.Number(), b.Number())), true
}

func (L *State) intArith(event code.Event, a, b int64) int64 {
	switch event {
	case code.EventAdd:
		return a + b
	case code.EventSub:
		return a - b
	case code.EventMul:
		return a * b
	case code.EventMod:
		if b == 0 {
			L.runtimeError("attempt to perform 'n%%0'")
		}
		return number.Mod(a, b)
	case code.EventIDiv:
		if b == 0 {
			L.runtimeError("attempt to divide by zero")
		}
		return number.FloorDiv(a, b)
	case code.EventBAnd:
		return a & b
	case code.EventBOr:
		return a | b
	case code.EventBXor:
		return a ^ b
	case code.EventShl:
		return number.ShiftLeft(a, b)
	case code.EventShr:
		return number.ShiftLeft(a, -b)
	case code.EventUnm:
		return -a
	}
	return ^a
}

func floatArith(event code.Event, a, b float64) float64 {
	switch event {
	case code.EventAdd:
		return signedNaN(a+b, a, b)
	case code.EventSub:
		return signedNaN(a-b, a, b)
	case code.EventMul:
		return signedNaN(a*b, a, b)
	case code.EventMod:
		return number.FloatMod(a, b)
	case code.EventPow:
		if b == 2 {
			return a * a
		}
		return libm.Pow(a, b)
	case code.EventDiv:
		return signedNaN(a/b, a, b)
	case code.EventIDiv:
		return math.Floor(signedNaN(a/b, a, b))
	}
	return -a
}

// arithMetamethod returns the handler for operands that rawArith has refused.
func (L *State) arithMetamethod(event code.Event, a, b Value, fromA, fromB operand) pending {
	if handler := L.binaryMetamethod(a, b, event); !handler.IsNil() {
		return pending{handler: handler, a: a, b: b}
	}
	action := "perform arithmetic on"
	if isBitwise(event) {
		action = "perform bitwise operation on"
	}
	switch _, aIsExact := exactInt(a); {
	case !a.IsNumber():
		return L.typeFailure(a, action, fromA)
	case !b.IsNumber():
		return L.typeFailure(b, action, fromB)
	case aIsExact:
		fromA = fromB
	}
	return L.failure("number" + L.quotable(L.describe(fromA)) + " has no integer representation")
}
