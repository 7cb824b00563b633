package lua

import (
	"runtime"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Type is one of Lua's basic types.
type Type int

// The types have the numbers of the C API. Only the debug library makes light userdata.
const (
	TypeNone Type = iota - 1 // an index with no value
	TypeNil
	TypeBoolean
	TypeLightUserdata
	TypeNumber
	TypeString
	TypeTable
	TypeFunction
	TypeUserdata
	TypeThread
)

// String returns the name that Lua's type function gives.
func (t Type) String() string {
	if t < TypeNone || t > TypeThread {
		return "invalid type"
	}
	return heap.Type(t).String()
}

// Type returns the type of the value at an index.
func (L *State) Type(index int) Type {
	if v, exists := L.find(index); exists {
		return Type(v.Type())
	}
	return TypeNone
}

// IsNone reports whether an index has no value.
func (L *State) IsNone(index int) bool { return L.Type(index) == TypeNone }

// IsNil reports whether the value at an index is nil.
func (L *State) IsNil(index int) bool { return L.Type(index) == TypeNil }

// IsNoneOrNil reports whether an index has no value, or nil.
func (L *State) IsNoneOrNil(index int) bool { return L.peek(index).IsNil() }

// IsBoolean reports whether the value at an index is true or false.
func (L *State) IsBoolean(index int) bool { return L.Type(index) == TypeBoolean }

// IsInteger reports whether the value at an index is an integer, and not a float or a string.
func (L *State) IsInteger(index int) bool { return L.peek(index).IsInt() }

// IsNumber reports whether the value at an index is a number, or a string that spells one.
func (L *State) IsNumber(index int) bool {
	_, ok := L.ToNumber(index)
	return ok
}

// IsString reports whether the value at an index is a string or a number.
func (L *State) IsString(index int) bool {
	v := L.peek(index)
	return v.IsString() || v.IsNumber()
}

// IsTable reports whether the value at an index is a table.
func (L *State) IsTable(index int) bool { return L.peek(index).IsTable() }

// IsFunction reports whether the value at an index is a function, in Lua or in Go.
func (L *State) IsFunction(index int) bool { return L.peek(index).IsFunction() }

// IsGoFunction reports whether the value at an index is a function written in Go.
func (L *State) IsGoFunction(index int) bool { return L.peek(index).Tag() == heap.TagGoFunction }

// IsUserdata reports whether the value at an index is a userdata, full or light.
func (L *State) IsUserdata(index int) bool {
	t := L.Type(index)
	return t == TypeUserdata || t == TypeLightUserdata
}

// IsThread reports whether the value at an index is a thread.
func (L *State) IsThread(index int) bool { return L.Type(index) == TypeThread }

// ToBoolean reports whether an index has a value other than false and nil.
func (L *State) ToBoolean(index int) bool { return !L.peek(index).IsFalsy() }

// ToInteger returns the integer that a number or a string at an index equals.
func (L *State) ToInteger(index int) (n int64, ok bool) {
	v := L.peek(index)
	if v.IsInt() {
		return v.Int(), true
	}
	if n, ok = vm.ToInt(v); !ok {
		n = 0
	}
	runtime.KeepAlive(L)
	return n, ok
}

// ToNumber returns a number at an index, or the one that a string there spells.
func (L *State) ToNumber(index int) (n float64, ok bool) {
	v, ok := vm.ToNumber(L.peek(index))
	if runtime.KeepAlive(L); !ok {
		return 0, false
	}
	return v.Number(), true
}

// ToString returns a copy of a string at an index, or a number there as text.
// Unlike lua_tolstring it does not change the slot, so it is safe on a key of [State.Next].
func (L *State) ToString(index int) (s string, ok bool) {
	s, ok = textOf(L.peek(index))
	runtime.KeepAlive(L)
	return s, ok
}

func textOf(v vm.Value) (text string, ok bool) {
	switch {
	case v.IsString():
		return copyOf(v.Text()), true
	case v.IsNumber():
		return string(vm.AppendNumber(make([]byte, 0, 64), v)), true
	}
	return "", false
}

// copyOf takes text out of Lua's memory.
func copyOf(text string) string { return strings.Clone(text) }

// Display returns what Lua's tostring gives for the value at an index.
func (L *State) Display(index int) (text string) {
	v, m := L.get(index), L.world.vm
	L.do(0, func() {
		text = copyOf(m.PushDisplay(v))
		m.Drop(1)
	})
	return text
}

// ToPointer returns a number that identifies the object at an index while it
// lives, or zero for a value that is no object.
func (L *State) ToPointer(index int) uintptr {
	pointer := vm.Pointer(L.peek(index))
	runtime.KeepAlive(L)
	return pointer
}

// PushNil pushes nil.
func (L *State) PushNil() { L.push(heap.Nil()) }

// PushBoolean pushes true or false.
func (L *State) PushBoolean(b bool) { L.push(heap.Bool(b)) }

// PushInteger pushes an integer.
func (L *State) PushInteger(n int64) { L.push(heap.Int(n)) }

// PushNumber pushes a float.
func (L *State) PushNumber(n float64) { L.push(heap.Float(n)) }

// PushString pushes a copy of s, which may hold any bytes.
func (L *State) PushString(s string) {
	L.check()
	L.do(0, func() { L.world.vm.PushString(s) })
}

// StringToNumber pushes the integer or float that s spells, if it is a numeral.
func (L *State) StringToNumber(s string) bool {
	L.PushString(s)
	n, ok := vm.ToNumber(L.peek(-1))
	if L.drop(1); ok {
		L.push(n)
	}
	return ok
}
