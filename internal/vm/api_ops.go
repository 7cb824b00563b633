package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// These are Lua's operators, metamethods included, so any of them can call Lua.

func (L *State) complete(p pending) Value {
	if p.failed {
		L.Throw(p.a)
	}
	L.pushCall(p.handler, p.a, p.b)
	L.Call(2, 1)
	return L.Pop()
}

func (L *State) resultOf(v Value, p pending) Value {
	if p.needed() {
		return L.complete(p)
	}
	return v
}

func (L *State) outcomeOf(outcome bool, p pending) bool {
	if p.needed() {
		return L.complete(p).IsFalsy() == outcome
	}
	return outcome
}

// Index returns object[key].
func (L *State) Index(object, key Value) Value { return L.resultOf(L.index(object, key, operand{})) }

// SetIndex does object[key] = v.
func (L *State) SetIndex(object, key, v Value) {
	// A table that grows large may collect first, so all three go on the stack.
	L.pushCall(heap.Nil(), object, key, v)
	p := L.assign(object, key, v, operand{})
	if L.Drop(4); p.failed {
		L.Throw(p.a)
	} else if p.needed() {
		L.pushCall(p.handler, p.a, p.b, v)
		L.Call(3, 0)
	}
}

// Field returns object[name].
func (L *State) Field(object Value, name string) Value {
	return L.Index(object, L.heap.NewString(name))
}

// SetField does object[name] = v.
func (L *State) SetField(object Value, name string, v Value) {
	L.pushCall(object, v)
	key := L.heap.NewString(name)
	L.Drop(2)
	L.SetIndex(object, key, v)
}

// RawSet does t[key] = v without metamethods.
func (L *State) RawSet(t *Table, key, v Value) {
	L.pushCall(t.Value(), key, v)
	L.storeOrInsert(t, t.Find(key), key, v)
	L.Drop(3)
}

// RawField returns t[name] without metamethods.
func (L *State) RawField(t *Table, name string) Value { return t.Get(L.heap.NewString(name)) }

// RawSetField does t[name] = v without metamethods.
func (L *State) RawSetField(t *Table, name string, v Value) {
	L.pushCall(t.Value(), v)
	L.RawSet(t, L.heap.NewString(name), v)
	L.Drop(2)
}

// Next returns the entry after key, whose key is nil at the end.
func (L *State) Next(t *Table, key Value) (Value, Value) {
	cursor, ok := t.CursorAfter(key)
	if !ok {
		L.runtimeError("invalid key to 'next'")
	}
	key, value, _ := t.Next(cursor)
	return key, value
}

// Length returns #v.
func (L *State) Length(v Value) Value { return L.resultOf(L.length(v, operand{})) }

// Len returns #v, which must be an integer.
func (L *State) Len(v Value) int64 {
	n, ok := L.ToInt(L.Length(v))
	if !ok {
		L.Errorf("object length is not an integer")
	}
	return n
}

func (L *State) Equal(a, b Value) bool     { return L.outcomeOf(L.equal(a, b)) }
func (L *State) Less(a, b Value) bool      { return L.outcomeOf(L.order(a, b, false)) }
func (L *State) LessEqual(a, b Value) bool { return L.outcomeOf(L.order(a, b, true)) }

// Arith applies an arithmetic or bitwise operator. Pass a unary one's operand twice.
func (L *State) Arith(event code.Event, a, b Value) Value {
	if v, ok := L.rawArith(event, a, b); ok {
		return v
	}
	return L.complete(L.arithMetamethod(event, a, b, operand{}, operand{}))
}

// Concat replaces the top n values with their concatenation.
func (L *State) Concat(n int) {
	if n == 0 {
		L.PushString("")
		return
	}
	first := L.th.Offset(L.th.Top.Plus(-n))
	for p := L.concatDown(L.th.Slot(first)); p.needed(); p = L.concatDown(L.th.Slot(first)) {
		joined := L.complete(p)
		L.Drop(2)
		L.Push(joined)
	}
}
