package ir

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/perigee-lua/perigee/internal/number"
)

// outcomes computes something of x and y with each of them a constant or not.
func outcomes(b *Builder, x, y int64, build func(x, y Ref) Ref) []int64 {
	b.Reset()
	for _, first := range []Ref{b.input(0), b.Int(x)} {
		for _, second := range []Ref{b.input(1), b.Int(y)} {
			b.output(build(first, second))
		}
	}
	b.Finish(Instr{Op: OpReturn})
	return execute(&b.Func, ownCell, x, y)
}

func isNaN(n int64) bool { return math.IsNaN(math.Float64frombits(uint64(n))) }

func TestFoldingKeepsResults(t *testing.T) {
	b, words := newBuilder(), edgeWords()
	for _, op := range []Op{OpAdd, OpSub, OpMul, OpAnd, OpOr, OpXor, OpShl, OpShr, OpSar, OpFAdd, OpFSub, OpFMul, OpFDiv, OpFNeg, OpToFloat, OpSelect} {
		build := func(x, y Ref) Ref {
			switch op {
			case OpFNeg, OpToFloat:
				return b.Op(op, x)
			case OpSelect:
				return b.Op(op, x, y, b.Int(7))
			}
			return b.Op(op, x, y)
		}
		for _, x := range words {
			for _, y := range words {
				want := meaning(&Instr{Op: op}, x, y, 7)
				for _, got := range outcomes(b, x, y, build) {
					if got != want && !(op.has(floatResult) && isNaN(got) && isNaN(want)) {
						t.Fatalf("%v %#x %#x is %#x, want %#x", op, x, y, got, want)
					}
				}
			}
		}
	}
}

func TestConditions(t *testing.T) {
	words := edgeWords()
	for cond := range FNotLe + 1 {
		for _, x := range words {
			for _, y := range words {
				if want := holds(cond, x, y); evaluate(cond, x, y) != want || evaluate(cond.Not(), x, y) == want {
					t.Fatalf("%#x %v %#x should be %v", x, cond, y, want)
				}
			}
		}
	}
}

func TestFloorDivAndMod(t *testing.T) {
	b, random := newBuilder(), rand.New(rand.NewPCG(3, 4))
	divisors := edgeWords()
	for shift := range 63 {
		divisors = append(divisors, 1<<shift-1, 1<<shift+1, random.Int64()>>shift, int64(shift))
	}
	for _, y := range divisors {
		if y <= 0 {
			continue
		}
		last := math.MaxInt64 / y * y // a reciprocal is least exact around the largest multiples
		for _, x := range append(edgeWords(), y-1, y, -y, -y-1, last, last-1, -last, -last-1) {
			for _, got := range outcomes(b, x, y, b.FloorDiv) {
				if want := number.FloorDiv(x, y); got != want {
					t.Fatalf("%d // %d is %d, want %d", x, y, got, want)
				}
			}
			for _, got := range outcomes(b, x, y, b.FloorMod) {
				if want := number.Mod(x, y); got != want {
					t.Fatalf("%d %% %d is %d, want %d", x, y, got, want)
				}
			}
		}
	}
}

func TestLoadsAreReusedUntilTheirRegionChanges(t *testing.T) {
	b := newBuilder()
	load := func() Ref { return b.Load(Word, Base, 8, Elements) }
	first := load()
	if b.Clobber(Upvalues.Set()); load() != first {
		t.Error("a change elsewhere lost the load")
	}
	if b.Clobber(Elements.Set()); load() == first {
		t.Error("the load outlived a change")
	}
}

func TestKnowledgeStaysOnItsPath(t *testing.T) {
	b := newBuilder()
	x, five := b.input(0), b.Int(5)
	ifTrue, ifFalse := b.Branch(Eq, x, five)
	join := b.NewBlock()

	b.Start(ifTrue)
	square := b.Op(OpMul, x, x)
	if b.Resolve(x) != five {
		t.Error("the branch taught nothing")
	}
	b.Jump(join)
	b.Start(ifFalse)
	if equal, known := b.Decide(Eq, x, five); equal || !known {
		t.Error("the other branch taught nothing")
	}
	b.Jump(join)
	b.Start(join)
	if _, known := b.Decide(Eq, x, five); known || b.Resolve(x) != x || b.Op(OpMul, x, x) == square {
		t.Error("something from one path is used after the join")
	}
}
