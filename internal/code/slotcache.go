package code

import (
	"math/bits"
	"math/rand/v2"

	"github.com/perigee-lua/perigee/internal/number"
)

// slotCache remembers the slot of a constant table that each value was last
// given, in whichever function. It is only a guess, which the emitter checks. So
// a constant that an inner function has placed elsewhere is added again to the
// outer one. Identical chunks depend on missing exactly when the reference does.
type slotCache struct {
	simple  [ConstTrue + 1]int32 // nil, false and true
	strings []int32              // by Name
	numbers numberTable
}

const noSlot = -1

func (c *slotCache) reset() {
	c.simple = [len(c.simple)]int32{noSlot, noSlot, noSlot}
	c.strings = c.strings[:0]
	c.numbers.reset()
}

// cell returns where the slot of value is remembered. It is valid until the next call.
func (c *slotCache) cell(value literal) *int32 {
	switch value.kind {
	case ConstString:
		for uint64(len(c.strings)) <= value.bits {
			c.strings = push(c.strings, noSlot)
		}
		return &c.strings[value.bits]
	case ConstInt:
		return c.numbers.cell(value)
	case ConstFloat:
		return c.numbers.cell(floatKey(value.float()))
	}
	return &c.simple[value.kind]
}

// floatKey returns the key under which f is remembered. The reference uses a Lua
// table, where 2.0 and 2 are one key, so it nudges a whole float by one part in
// 2^52. The nudged key can be another constant's, and evict it.
func floatKey(f float64) literal {
	const epsilon = 0x1p-52
	if f == 0 {
		f = epsilon
	} else if _, whole := number.ToInt(f); whole {
		f += float64(f * epsilon)
	}
	if i, whole := number.ToInt(f); whole {
		return intLiteral(i)
	}
	return floatLiteral(f)
}

// numberTable maps numbers to slots. A data file can hold a million of them, and
// Go's map, which needs one probe to look and one to add, took a sixth of its time.
type numberTable struct {
	entries []numberEntry // open addressing; a power of two long
	used    int
	seed    uint64
}

type numberEntry struct {
	bits uint64
	kind ConstantKind // ConstNil if the entry is free
	slot int32
}

const minNumberEntries = 16

func (t *numberTable) reset() {
	if t.entries == nil {
		t.entries, t.seed = make([]numberEntry, minNumberEntries), rand.Uint64()
	}
	t.entries, t.used = t.entries[:minNumberEntries], 0
	clear(t.entries)
}

func (t *numberTable) cell(key literal) *int32 {
	if 4*t.used >= 3*len(t.entries) {
		t.grow()
	}
	entry := t.find(key)
	if entry.kind == ConstNil {
		*entry = numberEntry{key.bits, key.kind, noSlot}
		t.used++
	}
	return &entry.slot
}

// find returns the entry of key, or the free one where it belongs.
func (t *numberTable) find(key literal) *numberEntry {
	for i := t.hash(key.bits); ; i++ {
		entry := &t.entries[i&uint64(len(t.entries)-1)]
		if entry.kind == ConstNil || entry.bits == key.bits && entry.kind == key.kind {
			return entry
		}
	}
}

// hash keeps each run of four integers together, in one cache line or two.
func (t *numberTable) hash(x uint64) uint64 {
	const golden = 0x9E3779B97F4A7C15
	high, low := bits.Mul64(x>>2^t.seed, golden)
	high, low = bits.Mul64(high^low, golden)
	return (high^low)<<2 | x&3
}

func (t *numberTable) grow() {
	old := t.entries
	t.entries = make([]numberEntry, 2*len(old))
	for _, entry := range old {
		if entry.kind != ConstNil {
			*t.find(literal{entry.kind, entry.bits}) = entry
		}
	}
}
