package code

import "math"

// MaxShortString is the length of the longest short string. Field instructions
// take only short strings as keys, and chunks tag the two kinds differently.
const MaxShortString = 40

// A ConstantKind is the type of a Constant.
type ConstantKind uint8

// The kinds of constant.
const (
	ConstNil ConstantKind = iota
	ConstFalse
	ConstTrue
	ConstInt
	ConstFloat
	ConstString
)

// A Constant is an entry in a function's constant table. The zero value is nil.
// Two constants are == if they have the same kind and the same bits.
type Constant struct {
	Kind ConstantKind
	bits uint64
	text string
}

// IntConstant returns the constant for an integer.
func IntConstant(i int64) Constant { return Constant{Kind: ConstInt, bits: uint64(i)} }

// FloatConstant returns the constant for a float.
func FloatConstant(f float64) Constant { return Constant{Kind: ConstFloat, bits: math.Float64bits(f)} }

// StringConstant returns the constant for a string.
func StringConstant(s string) Constant { return Constant{Kind: ConstString, text: s} }

// Int returns the value of a ConstInt.
func (k Constant) Int() int64 { return int64(k.bits) }

// Float returns the value of a ConstFloat.
func (k Constant) Float() float64 { return math.Float64frombits(k.bits) }

// Str returns the value of a ConstString.
func (k Constant) Str() string { return k.text }

// IsNumber reports whether k is an integer or a float.
func (k Constant) IsNumber() bool { return k.Kind == ConstInt || k.Kind == ConstFloat }

// IsShortString reports whether k is a string of at most MaxShortString bytes.
func (k Constant) IsShortString() bool { return k.Kind == ConstString && len(k.text) <= MaxShortString }
