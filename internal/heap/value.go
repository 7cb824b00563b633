package heap

import (
	"math"
	"unsafe"
)

// A Tag says how to read a value's payload.
type Tag uint8

// The order matters: the two false values come first, and everything from
// TagShortString on is the address of an object. Zeroed memory reads as nil.
const (
	TagNil Tag = iota
	TagFalse
	TagTrue
	TagInt
	TagFloat
	TagLightUserdata
	tagDeadKey // a node's key that may have been collected
	_
	TagShortString
	TagLongString
	TagTable
	TagLuaFunction
	TagGoFunction
	TagUserdata
	TagThread
	tagUpvalue
	tagProto
)

// A Type is one of Lua's basic types, numbered as in the C API.
type Type int8

const (
	TypeNone Type = iota - 1 // an argument that was not passed
	TypeNil
	TypeBoolean
	TypeLightUserdata
	TypeNumber
	TypeString
	TypeTable
	TypeFunction
	TypeUserdata
	TypeThread
	NumTypes = iota - 1
)

var typeOfTag = [16]Type{
	TagFalse: TypeBoolean, TagTrue: TypeBoolean, TagInt: TypeNumber, TagFloat: TypeNumber,
	TagLightUserdata: TypeLightUserdata, TagShortString: TypeString, TagLongString: TypeString,
	TagTable: TypeTable, TagLuaFunction: TypeFunction, TagGoFunction: TypeFunction,
	TagUserdata: TypeUserdata, TagThread: TypeThread,
}

var typeNames = [...]string{
	"no value", "nil", "boolean", "userdata", "number", "string", "table", "function", "userdata", "thread",
}

func (t Type) String() string { return typeNames[t+1] }

// A Value is a Lua value. The zero Value is nil. The payload of nil and of the
// booleans is arbitrary, so compare values with [RawEqual], not ==.
type Value struct {
	bits uint64
	tag  Tag
}

// ValueSize is the size of a Value. Instructions hold registers already
// multiplied by it.
const ValueSize = 16

var _ [ValueSize]byte = [unsafe.Sizeof(Value{})]byte{}

func Nil() Value                    { return Value{} }
func Int(i int64) Value             { return Value{uint64(i), TagInt} }
func Float(f float64) Value         { return Value{math.Float64bits(f), TagFloat} }
func LightUserdata(p uintptr) Value { return Value{uint64(p), TagLightUserdata} }

func Bool(b bool) Value {
	if b {
		return Value{tag: TagTrue}
	}
	return Value{tag: TagFalse}
}

// MakeValue rebuilds a value from its Tag and Bits.
func MakeValue(tag Tag, bits uint64) Value { return Value{bits, tag} }

func (v Value) Tag() Tag     { return v.tag }
func (v Value) Bits() uint64 { return v.bits }
func (v Value) Type() Type   { return typeOfTag[v.tag&15] }

func (v Value) IsNil() bool      { return v.tag == TagNil }
func (v Value) IsFalsy() bool    { return v.tag <= TagFalse }
func (v Value) IsInt() bool      { return v.tag == TagInt }
func (v Value) IsFloat() bool    { return v.tag == TagFloat }
func (v Value) IsNumber() bool   { return v.tag-TagInt < 2 }
func (v Value) IsString() bool   { return v.tag-TagShortString < 2 }
func (v Value) IsTable() bool    { return v.tag == TagTable }
func (v Value) IsFunction() bool { return v.tag-TagLuaFunction < 2 }
func (v Value) IsObject() bool   { return v.tag >= TagShortString }

// These do not check the tag: the caller has.

func (v Value) Int() int64              { return int64(v.bits) }
func (v Value) Float() float64          { return math.Float64frombits(v.bits) }
func (v Value) Addr() Addr              { return Addr(v.bits) }
func (v Value) Str() *String            { return (*String)(unsafe.Add(nil, v.bits)) }
func (v Value) Table() *Table           { return (*Table)(unsafe.Add(nil, v.bits)) }
func (v Value) Closure() *Closure       { return (*Closure)(unsafe.Add(nil, v.bits)) }
func (v Value) GoFunction() *GoFunction { return (*GoFunction)(unsafe.Add(nil, v.bits)) }
func (v Value) Userdata() *Userdata     { return (*Userdata)(unsafe.Add(nil, v.bits)) }
func (v Value) Proto() *Proto           { return (*Proto)(unsafe.Add(nil, v.bits)) }

// Text returns a string's bytes without copying. They are valid only while the
// string is reachable.
func (v Value) Text() string { return v.Str().Text() }

// Number returns an integer or a float as a float.
func (v Value) Number() float64 {
	if v.tag == TagInt {
		return float64(int64(v.bits))
	}
	return math.Float64frombits(v.bits)
}

// Set stores v. Use it in place of an assignment through a pointer, which may
// copy the padding too: in a table's node, the padding holds the key's tag.
func (p *Value) Set(v Value) { p.bits, p.tag = v.bits, v.tag }

func (p *Value) SetInt(i int64) { p.bits, p.tag = uint64(i), TagInt }

func (p *Value) SetFloat(f float64) { *(*float64)(unsafe.Pointer(p)), p.tag = f, TagFloat }

// SetPayload changes a number's bits, and not its type.
func (p *Value) SetPayload(bits int64) { p.bits = uint64(bits) }

// SetTag makes the value nil, false or true.
func (p *Value) SetTag(tag Tag) { p.tag = tag }

// RawEqual compares two values without metamethods.
func RawEqual(a, b Value) bool {
	if a.tag != b.tag {
		return a.tag == TagInt && b.tag == TagFloat && floatEqualsInt(b.Float(), a.Int()) ||
			a.tag == TagFloat && b.tag == TagInt && floatEqualsInt(a.Float(), b.Int())
	}
	switch a.tag {
	case TagNil, TagFalse, TagTrue:
		return true
	case TagFloat:
		return a.Float() == b.Float()
	case TagLongString:
		return a.bits == b.bits || a.Text() == b.Text()
	}
	return a.bits == b.bits
}

func floatEqualsInt(f float64, i int64) bool {
	return f == float64(i) && f < 0x1p63 && int64(f) == i
}
