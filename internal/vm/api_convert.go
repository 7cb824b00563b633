package vm

import (
	"strconv"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/number"
)

// ToNumber returns a number, or the number that a string spells.
func ToNumber(v Value) (Value, bool) {
	if !v.IsString() {
		return v, v.IsNumber()
	}
	n := parseNumber(v.Text())
	return n, !n.IsNil()
}

// parseNumber returns nil for text that is no numeral.
func parseNumber(text string) Value {
	switch n, ok := number.Parse(text); {
	case !ok:
		return heap.Nil()
	case n.IsFloat:
		return heap.Float(n.Float)
	default:
		return heap.Int(n.Int)
	}
}

// ToInt is ToNumber for a value that equals an integer.
func ToInt(v Value) (int64, bool) {
	if v, ok := ToNumber(v); ok {
		return exactInt(v)
	}
	return 0, false
}

// ToNumber is the function of that name for a script's strings, whose length a
// stop must not have to wait for.
func (L *State) ToNumber(v Value) (Value, bool) {
	if !v.IsString() || !L.detaches(v.Str().Len()) {
		return ToNumber(v)
	}
	text := L.copyToGo(v.Text())
	n := detach(L, len(text), func() Value { return parseNumber(text) })
	return n, !n.IsNil()
}

// ToInt is to the function of that name as [State.ToNumber] is to its own.
func (L *State) ToInt(v Value) (int64, bool) {
	if v, ok := L.ToNumber(v); ok {
		return exactInt(v)
	}
	return 0, false
}

// ToString returns the string at an index, first converting a number in place.
// The result is not a copy: it is valid while the string is on the stack.
func (L *State) ToString(i int) (string, bool) {
	v := L.Get(i)
	if v.IsNumber() {
		v = L.NumberToString(v)
		L.Set(i, v)
	}
	if !v.IsString() {
		return "", false
	}
	return v.Text(), true
}

// PushDisplay pushes and returns the string that tostring gives for v.
func (L *State) PushDisplay(v Value) string {
	switch handler := L.Metafield(v, "__tostring"); {
	case !handler.IsNil():
		L.pushCall(handler, v)
		if L.Call(1, 1); !isText(L.Get(-1)) {
			L.Errorf("'__tostring' must return a string")
		}
	case isText(v):
		L.Push(v)
	case v.IsNil():
		L.PushString("nil")
	case v.Type() == heap.TypeBoolean:
		L.PushString(strconv.FormatBool(!v.IsFalsy()))
	default:
		kind := v.Type().String()
		if name := L.Metafield(v, "__name"); name.IsString() {
			kind = L.quotable(name.Text())
		}
		L.PushString(kind + ": " + FormatPointer(Pointer(v)))
	}
	text, _ := L.ToString(-1)
	return text
}

// Pointer returns the address that identifies v, or zero if it has none.
func Pointer(v Value) uintptr {
	switch {
	case v.Tag() == heap.TagUserdata:
		return uintptr(v.Userdata().Data())
	case v.IsObject(), v.Tag() == heap.TagLightUserdata:
		return uintptr(v.Bits())
	}
	return 0
}

// FormatPointer writes an address as C's %p does.
func FormatPointer(p uintptr) string {
	if p == 0 {
		return "(nil)"
	}
	return "0x" + strconv.FormatUint(uint64(p), 16)
}
