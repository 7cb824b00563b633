package ir

import (
	"math/bits"

	"github.com/perigee-lua/perigee/internal/jit/abi"
)

// A Location is where a value is for its whole life: a register, numbered as in
// abi.Context, or a spill slot. One place for each value keeps exits simple, and
// costs little, as no value lives across a call.
type Location int16

const (
	Nowhere    Location = -1 // a constant, or a result that is not used
	firstSpill Location = abi.NumRegisters
)

func (l Location) IsRegister() bool { return 0 <= l && l < firstSpill }
func (l Location) IsFloat() bool    { return abi.FirstFloat <= l && l < firstSpill }
func (l Location) IsSpill() bool    { return l >= firstSpill }
func (l Location) Spill() int       { return int(l - firstSpill) }

// A RegisterSet has a bit for each register.
type RegisterSet uint64

const intRegisters RegisterSet = 1<<abi.FirstFloat - 1

// An Allocation gives each value a location.
type Allocation struct {
	Locations []Location
	lives     []life
	values    []Ref   // in the order of their definitions
	blockEnds []int32 // by block
	starts    []int32
}

// A life is the range of positions in which a value must be kept.
type life struct {
	start, end int32
	weight     float32 // its uses, with those in loops counting more
	partner    Ref     // a value whose register it would like to share
}

// Position returns the place of an instruction in the linear order.
func (a *Allocation) Position(r Ref) int32 { return a.lives[r].start }

// End returns the last position at which a value is needed.
func (a *Allocation) End(r Ref) int32 { return a.lives[r].end }

// Allocate assigns registers from a set by linear scan. It reports false if it
// runs out of spill slots.
func (a *Allocation) Allocate(f *Func, registers RegisterSet) bool {
	a.Locations, a.lives = resize(a.Locations, len(f.Instrs)), resize(a.lives, len(f.Instrs))
	a.starts, a.blockEnds = resize(a.starts, len(f.Blocks)), resize(a.blockEnds, len(f.Blocks))
	for r := range a.Locations {
		a.Locations[r] = Nowhere
	}
	a.number(f)
	for _, id := range f.Order {
		a.measure(f, id)
	}
	a.scan(f, registers)
	return a.assignSpills()
}

func resize[T any](s []T, n int) []T { return append(s[:0], make([]T, n)...) }

func (a *Allocation) number(f *Func) {
	a.values = a.values[:0]
	position := int32(0)
	for _, id := range f.Order {
		position++
		a.starts[id] = position
		for _, r := range f.Blocks[id].Code {
			in := &f.Instrs[r]
			if in.Op != OpPhi { // a block's phis all start together
				position++
			}
			a.lives[r] = life{start: position, end: position + 1}
			if in.Op.has(hasResult) && in.Uses > 0 {
				a.values = append(a.values, r)
			}
		}
		a.blockEnds[id] = position
	}
}

// measure extends the lives of the values that a block uses.
func (a *Allocation) measure(f *Func, id BlockID) {
	block := &f.Blocks[id]
	weight := float32(int(1) << (3 * min(f.Loops[block.Loop].Depth, 6)))
	use := func(r Ref, position int32, weight float32) {
		l := &a.lives[r]
		l.end, l.weight = max(l.end, position), l.weight+weight
		for loop := &f.Loops[block.Loop]; loop.Header != 0 && l.start < a.starts[loop.Header]; loop = &f.Loops[loop.Parent] {
			l.end = max(l.end, a.blockEnds[loop.Last]+1)
		}
	}
	for _, r := range block.Code {
		in, position := &f.Instrs[r], a.lives[r].start
		if in.Op.has(earlyResult) || !in.Op.has(hasResult) {
			position++ // which also has the arguments saved around a helper
		}
		for _, arg := range in.Args {
			if arg >= firstFree {
				use(arg, position, weight)
			}
		}
		if in.Exit != 0 {
			f.EachExitValue(in.Exit, func(v Ref) { use(v, a.lives[r].start+1, 0) })
		}
		if l := &a.lives[r]; in.Op != OpPhi {
			l.partner, l.weight = in.Args[0], l.weight+weight
		}
	}
	for _, m := range block.Moves {
		use(m.Value, a.blockEnds[id], weight)
		if a.lives[m.Phi].weight += weight; a.lives[m.Phi].start < a.lives[m.Value].start {
			a.lives[m.Value].partner = m.Phi
		} else if !f.IsConst(m.Value) {
			a.lives[m.Phi].partner = m.Value
		}
	}
}

func (l *life) density() float32 { return l.weight / float32(l.end-l.start+4) }

func (a *Allocation) scan(f *Func, registers RegisterSet) {
	var holder [abi.NumRegisters]Ref
	var taken RegisterSet
	for _, r := range a.values {
		l, candidates := &a.lives[r], registers&intRegisters
		if f.Instrs[r].Class == Float {
			candidates = registers &^ intRegisters
		}
		for set := taken & candidates; set != 0; set &= set - 1 {
			if reg := set.First(); a.lives[holder[reg]].end <= l.start {
				taken &^= 1 << reg
			}
		}
		free, reg := candidates&^taken, a.Locations[l.partner]
		switch {
		case reg.IsRegister() && free&(1<<reg) != 0:
		case free != 0:
			reg = free.First()
		default:
			if reg = a.cheapest(candidates, &holder); a.lives[holder[reg]].density() >= l.density() {
				continue
			}
			a.Locations[holder[reg]] = Nowhere
		}
		holder[reg], a.Locations[r] = r, reg
		taken |= 1 << reg
	}
}

// First returns the lowest register in the set.
func (s RegisterSet) First() Location { return Location(bits.TrailingZeros64(uint64(s))) }

func (a *Allocation) cheapest(set RegisterSet, holder *[abi.NumRegisters]Ref) Location {
	best := set.First()
	for ; set != 0; set &= set - 1 {
		if reg := set.First(); a.lives[holder[reg]].density() < a.lives[holder[best]].density() {
			best = reg
		}
	}
	return best
}

func (a *Allocation) assignSpills() bool {
	var busyUntil [abi.MaxSpills]int32
	for _, r := range a.values {
		if a.Locations[r] != Nowhere {
			continue
		}
		slot := 0
		for busyUntil[slot] > a.lives[r].start {
			if slot++; slot == abi.MaxSpills {
				return false
			}
		}
		busyUntil[slot], a.Locations[r] = a.lives[r].end, firstSpill+Location(slot)
	}
	return true
}
