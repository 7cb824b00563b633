package vm

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// Indices count from 1 at the frame's first slot, or from -1 at the top. Pushing
// grows the stack as needed and never collects.

// Top returns the number of values in the frame.
func (L *State) Top() int { return L.th.Top.Since(L.th.Base()) }

// SetTop drops values or pushes nils until the frame has n.
func (L *State) SetTop(n int) {
	L.reserve(n - L.Top())
	top := L.th.Base().Plus(n)
	stack.Clear(L.th.Top, top)
	L.th.Top = top
}

// Pop removes and returns the top value.
func (L *State) Pop() Value { return L.th.Pop() }

// Drop removes the top n values.
func (L *State) Drop(n int) { L.th.Top = L.th.Top.Plus(-n) }

// Args returns the frame's values. The slice is valid until the next push or call.
func (L *State) Args() []Value {
	base := L.th.Base()
	return base.Slots(L.th.Top.Since(base))
}

// Arg returns the value at a positive index, or nil above the top.
func (L *State) Arg(i int) Value {
	th := L.th
	if slot := th.Base().Plus(i - 1); slot < th.Top {
		return *slot.Slot()
	}
	return Value{}
}

// Get returns the value at any index, or nil above the top.
func (L *State) Get(i int) Value {
	if i < 0 {
		return *L.th.Top.Plus(i).Slot()
	}
	return L.Arg(i)
}

// AbsIndex makes an index positive.
func (L *State) AbsIndex(i int) int {
	if i < 0 {
		return L.Top() + i + 1
	}
	return i
}

// Set replaces the value at an index that is in the frame.
func (L *State) Set(i int, v Value) { L.Args()[L.AbsIndex(i)-1].Set(v) }

// Type returns the type at an index, which is TypeNone above the top.
func (L *State) Type(i int) heap.Type {
	if i > L.Top() {
		return heap.TypeNone
	}
	return L.Get(i).Type()
}

// CheckStack makes room for n more values, and reports false if the stack cannot be that large.
func (L *State) CheckStack(n int) bool { return L.th.HasRoom(n) || L.th.Grow(&L.heap, n) }

// Push pushes a value.
func (L *State) Push(v Value) {
	th := L.th
	th.Top.Slot().Set(v) // the slack holds it while the stack grows
	if th.Top >= th.Limit {
		L.growStack(1)
	}
	th.Top += heap.ValueSize
}

// PushAll pushes values that are not on the stack. Of more than [stack.Slack]
// values, the rest must be reachable.
func (L *State) PushAll(values []Value) {
	if !L.th.HasRoom(len(values)) {
		copy(L.th.Top.Slots(stack.Slack), values) // the slack holds them while the stack grows
		L.growStack(len(values))
	}
	for i := range values {
		L.th.Push(values[i])
	}
}

func (L *State) PushNil()            { L.Push(heap.Nil()) }
func (L *State) PushBool(b bool)     { L.Push(heap.Bool(b)) }
func (L *State) PushInt(i int64)     { L.Push(heap.Int(i)) }
func (L *State) PushFloat(f float64) { L.Push(heap.Float(f)) }
func (L *State) PushString(s string) { L.Push(L.heap.NewString(s)) }
func (L *State) PushBytes(b []byte)  { L.Push(L.heap.NewStringFromBytes(b)) }

// PushTable pushes a new table with room for size list items and others more keys.
func (L *State) PushTable(size, others int) *Table {
	t := L.heap.NewTable(size, others)
	L.Push(t.Value())
	return t
}

// Insert moves the top value down to an index.
func (L *State) Insert(i int) {
	values := L.Args()[L.AbsIndex(i)-1:]
	top := values[len(values)-1]
	for j := len(values) - 1; j > 0; j-- {
		values[j].Set(values[j-1])
	}
	values[0].Set(top)
}

// Remove removes the value at an index.
func (L *State) Remove(i int) {
	values := L.Args()[L.AbsIndex(i)-1:]
	copy(values, values[1:])
	L.Drop(1)
}

// Rotate rotates the values from an index up by n places, or down by -n.
func (L *State) Rotate(i, n int) {
	values := L.Args()[L.AbsIndex(i)-1:]
	if n < 0 {
		n += len(values)
	}
	slices.Reverse(values)
	slices.Reverse(values[:n])
	slices.Reverse(values[n:])
}
