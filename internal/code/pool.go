package code

import (
	"math"

	"github.com/perigee-lua/perigee/internal/number"
)

// A literal is a Constant without a pointer: a string is its Name.
type literal struct {
	kind ConstantKind
	bits uint64
}

func intLiteral(i int64) literal     { return literal{ConstInt, uint64(i)} }
func floatLiteral(f float64) literal { return literal{ConstFloat, math.Float64bits(f)} }

func (l literal) int() int64     { return int64(l.bits) }
func (l literal) float() float64 { return math.Float64frombits(l.bits) }
func (l literal) isNumber() bool { return l.kind == ConstInt || l.kind == ConstFloat }
func (l literal) isTrue() bool   { return l.kind != ConstNil && l.kind != ConstFalse }

// toInt returns the integer that equals the number l, if there is one.
func (l literal) toInt() (int64, bool) {
	if l.kind == ConstInt {
		return l.int(), true
	}
	return number.ToInt(l.float())
}

func (l literal) toFloat() float64 {
	if l.kind == ConstInt {
		return float64(l.int())
	}
	return l.float()
}

// constantSlot returns the index of value in the constant table, adding it if need be.
func (em *Emitter) constantSlot(value literal) int {
	slot := em.unit.slots.cell(value)
	if *slot == noSlot || int(*slot) >= len(em.constants) || em.constants[*slot] != value {
		CheckRoom(len(em.constants), MaxAx, "constants")
		*slot = int32(len(em.constants))
		em.constants = push(em.constants, value)
	}
	return int(*slot)
}

func (em *Emitter) finishConstants() []Constant {
	if len(em.constants) == 0 {
		return nil
	}
	constants := make([]Constant, len(em.constants))
	for i, value := range em.constants {
		if value.kind == ConstString {
			constants[i] = StringConstant(em.unit.Text(Name(value.bits)))
		} else {
			constants[i] = Constant{Kind: value.kind, bits: value.bits}
		}
	}
	return constants
}
