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

// slotCache remembers the slot of a constant table that each value was last
// given, in whichever function. It is only a guess, which the emitter checks. So
// a constant that an inner function has placed elsewhere is added again to the
// outer one. Identical chunks depend on missing exactly when the reference does.
type slotCache struct {
	simple  [ConstTrue + 1]int32 // nil, false and true
	strings []int32              // by Name
	ints    map[uint64]int32
	floats  map[uint64]int32
}

func (c *slotCache) reset() {
	if c.ints == nil {
		c.ints, c.floats = map[uint64]int32{}, map[uint64]int32{}
	}
	c.simple = [len(c.simple)]int32{-1, -1, -1}
	c.strings = c.strings[:0]
	clear(c.ints)
	clear(c.floats)
}

// cell returns the entry of a value that is not a number. An unused one is -1.
func (c *slotCache) cell(value literal) *int32 {
	if value.kind != ConstString {
		return &c.simple[value.kind]
	}
	for uint64(len(c.strings)) <= value.bits {
		c.strings = push(c.strings, -1)
	}
	return &c.strings[value.bits]
}

// numberKey returns the map and the key of a number. The reference files numbers
// in a Lua table, where 2.0 and 2 are one key, so it nudges a whole float by one
// part in 2^52. The nudged key can be another constant's, and evict it.
func (c *slotCache) numberKey(value literal) (map[uint64]int32, uint64) {
	const epsilon = 0x1p-52
	if value.kind == ConstInt {
		return c.ints, value.bits
	}
	f := value.float()
	if f == 0 {
		f = epsilon
	} else if _, whole := number.ToInt(f); whole {
		f += float64(f * epsilon)
	}
	if i, whole := number.ToInt(f); whole {
		return c.ints, uint64(i)
	}
	return c.floats, math.Float64bits(f)
}

// constantSlot returns the index of value in the constant table, adding it if need be.
func (em *Emitter) constantSlot(value literal) int {
	if value.isNumber() {
		return em.numberSlot(value)
	}
	cell := em.unit.slots.cell(value)
	if !em.holds(*cell, value) {
		*cell = em.addConstant(value)
	}
	return int(*cell)
}

func (em *Emitter) numberSlot(value literal) int {
	slots, key := em.unit.slots.numberKey(value)
	slot, ok := slots[key]
	if !ok || !em.holds(slot, value) {
		slot = em.addConstant(value)
		slots[key] = slot
	}
	return int(slot)
}

func (em *Emitter) holds(slot int32, value literal) bool {
	return uint(slot) < uint(len(em.constants)) && em.constants[slot] == value
}

func (em *Emitter) addConstant(value literal) int32 {
	CheckRoom(len(em.constants), MaxAx, "constants")
	em.constants = push(em.constants, value)
	return int32(len(em.constants) - 1)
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
