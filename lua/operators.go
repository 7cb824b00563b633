package lua

import (
	"runtime"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An Operator is an arithmetic or a bitwise operator.
type Operator int

// The operators of [State.Arith].
const (
	OpAdd  Operator = iota // a + b
	OpSub                  // a - b
	OpMul                  // a * b
	OpMod                  // a % b
	OpPow                  // a ^ b
	OpDiv                  // a / b
	OpIDiv                 // a // b
	OpBAnd                 // a & b
	OpBOr                  // a | b
	OpBXor                 // a ~ b
	OpShl                  // a << b
	OpShr                  // a >> b
	OpUnm                  // -a
	OpBNot                 // ~a
)

// Arith replaces the top two values, or one for a unary operator, with the result
// of an operator. The second operand is on top.
func (L *State) Arith(op Operator) {
	operands := 2
	if op < OpAdd || op > OpBNot {
		misuse("there is no operator %d", op)
	} else if op >= OpUnm {
		operands = 1
	}
	event := code.EventAdd + code.Event(op)
	L.replace(operands, func(m *vm.State) vm.Value { return m.Arith(event, m.Get(-operands), m.Get(-1)) })
}

// Equal reports whether a == b, for the values at two indices. Like the other
// comparisons it is false if either index has no value.
func (L *State) Equal(a, b int) bool { return L.compare(a, b, (*vm.State).Equal) }

// Less reports whether a < b, for the values at two indices.
func (L *State) Less(a, b int) bool { return L.compare(a, b, (*vm.State).Less) }

// LessEqual reports whether a <= b, for the values at two indices.
func (L *State) LessEqual(a, b int) bool { return L.compare(a, b, (*vm.State).LessEqual) }

func (L *State) compare(a, b int, test func(m *vm.State, a, b vm.Value) bool) (outcome bool) {
	x, xExists := L.find(a)
	y, yExists := L.find(b)
	if xExists && yExists {
		L.do(0, func() { outcome = test(L.world.vm, x, y) })
	}
	return outcome
}

// RawEqual is [State.Equal] without metamethods.
func (L *State) RawEqual(a, b int) bool {
	x, xExists := L.find(a)
	y, yExists := L.find(b)
	equal := xExists && yExists && heap.RawEqual(x, y)
	runtime.KeepAlive(L)
	return equal
}

// Concat replaces the top n values with their concatenation.
func (L *State) Concat(n int) {
	L.need(n)
	L.do(n, func() { L.world.vm.Concat(n) })
}

// Len returns #v for the value at an index, and raises an error if that is no integer.
func (L *State) Len(index int) (n int64) {
	v := L.get(index)
	L.do(0, func() { n = L.world.vm.Len(v) })
	return n
}

// PushLen pushes #v for the value at an index, which a metamethod can make any value.
func (L *State) PushLen(index int) {
	v := L.get(index)
	L.replace(0, func(m *vm.State) vm.Value { return m.Length(v) })
}
