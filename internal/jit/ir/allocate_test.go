package ir

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/perigee-lua/perigee/internal/jit/abi"
)

// A programmer writes random structured code over some variables.
type programmer struct {
	*Builder
	random    *rand.Rand
	variables []Ref
}

func (p *programmer) any() Ref { return p.variables[p.random.IntN(len(p.variables))] }

func (p *programmer) statements(depth int) {
	for range 1 + p.random.IntN(6) {
		target := &p.variables[p.random.IntN(len(p.variables))]
		switch choice := p.random.IntN(10); {
		case choice == 0 && depth > 0:
			p.choice(depth - 1)
		case choice == 1 && depth > 0:
			p.loop(depth - 1)
		case choice == 2:
			p.output(p.any())
		case choice == 3:
			*target = p.any()
		case choice == 4:
			*target = p.Op(OpToFloat, p.any())
		default:
			*target = p.Op([]Op{OpAdd, OpSub, OpMul}[p.random.IntN(3)], p.any(), p.any())
		}
	}
}

// phis makes a phi for some of the variables, and returns what they all are in the block.
func (p *programmer) phis(block BlockID) (merged []Ref) {
	merged = slices.Clone(p.variables)
	for i := range merged {
		if p.random.IntN(2) == 0 {
			merged[i] = p.NewPhi(block, Class(p.random.IntN(3)))
		}
	}
	return merged
}

func (p *programmer) jump(to BlockID, merged []Ref, moves ...Move) {
	for i, r := range merged {
		if slices.Contains(p.Blocks[to].Code, r) {
			moves = append(moves, Move{r, p.variables[i]})
		}
	}
	p.Jump(to, moves...)
}

func (p *programmer) choice(depth int) {
	join, before := p.NewBlock(), slices.Clone(p.variables)
	merged := p.phis(join)
	ifTrue, ifFalse := p.Branch(Lt, p.any(), p.any())
	for _, block := range []BlockID{ifTrue, ifFalse} {
		p.Start(block)
		copy(p.variables, before)
		p.statements(depth)
		p.jump(join, merged)
	}
	p.Start(join)
	copy(p.variables, merged)
}

func (p *programmer) loop(depth int) {
	header := p.NewBlock()
	merged, left := p.phis(header), p.NewPhi(header, Int)
	p.jump(header, merged, Move{left, p.Int(3)})
	p.StartLoop(header)
	copy(p.variables, merged)
	p.statements(depth)
	again, done := p.Branch(Gt, left, p.Int(0))
	after := slices.Clone(p.variables)
	p.Start(again)
	p.statements(depth)
	p.jump(header, merged, Move{left, p.Plus(left, -1)})
	p.EndLoop()
	p.Start(done)
	copy(p.variables, after)
}

// TestAllocationKeepsResults runs random functions with a cell for each value, and
// again without their dead code and with the values where they were allocated.
func TestAllocationKeepsResults(t *testing.T) {
	b, spills := newBuilder(), 0
	var allocation Allocation
	for seed := range uint64(1000) {
		b.Reset()
		p := programmer{Builder: b, random: rand.New(rand.NewPCG(seed, 0))}
		var inputs []int64
		for i := range 2 + p.random.IntN(12) {
			inputs, p.variables = append(inputs, int64(p.random.Uint64())), append(p.variables, b.input(i))
		}
		p.statements(3)
		p.loop(2)
		b.output(p.any())
		b.Finish(Instr{Op: OpReturn})
		want := execute(&b.Func, ownCell, inputs...)

		b.RemoveDead()
		registers := RegisterSet(2<<p.random.IntN(8)-1) | RegisterSet(2<<p.random.IntN(4)-1)<<abi.FirstFloat
		if !allocation.Allocate(&b.Func, registers) {
			t.Fatalf("seed %d: out of spill slots", seed)
		}
		got := execute(&b.Func, func(r Ref) int {
			l := allocation.Locations[r]
			if l.IsSpill() {
				spills++
			} else if l == Nowhere || registers&(1<<l) == 0 || l.IsFloat() != (b.Instrs[r].Class == Float) {
				t.Fatalf("seed %d: value %d is in location %d", seed, r, l)
			}
			return int(l)
		}, inputs...)
		if !slices.Equal(got, want) {
			t.Fatalf("seed %d: got %v, want %v\n%v", seed, got, want, &b.Func)
		}
	}
	if spills == 0 {
		t.Error("nothing was spilled")
	}
}

func TestTooManyLiveValues(t *testing.T) {
	for n, fits := range map[int]bool{abi.MaxSpills + 1: true, abi.MaxSpills + 2: false} {
		b := newBuilder()
		var values []Ref
		for i := range n {
			values = append(values, b.input(i))
		}
		for _, r := range values {
			b.output(r)
		}
		b.Finish(Instr{Op: OpReturn})
		if b.RemoveDead(); new(Allocation).Allocate(&b.Func, 1) != fits {
			t.Errorf("%d values with one register: want %v", n, fits)
		}
	}
}
