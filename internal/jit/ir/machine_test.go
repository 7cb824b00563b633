package ir

import (
	"math"
	"math/bits"
	"math/rand/v2"
)

// meaning is what the pure operations do, written apart from the folder.
func meaning(in *Instr, x, y, z int64) int64 {
	f, g := math.Float64frombits(uint64(x)), math.Float64frombits(uint64(y))
	float := func(f float64) int64 { return int64(math.Float64bits(f)) }
	switch in.Op {
	case OpAdd:
		return x + y
	case OpSub:
		return x - y
	case OpMul:
		return x * y
	case OpAnd:
		return x & y
	case OpOr:
		return x | y
	case OpXor:
		return x ^ y
	case OpShl:
		return x << (uint64(y) % 64)
	case OpShr:
		return int64(uint64(x) >> (uint64(y) % 64))
	case OpSar:
		return x >> (uint64(y) % 64)
	case OpMulHigh:
		high, _ := bits.Mul64(uint64(x), uint64(y))
		return int64(high)
	case OpDiv:
		return int64(uint64(x) / uint64(y))
	case OpSelect:
		if x != 0 {
			return y
		}
		return z
	case OpCompare:
		if holds(in.Cond, x, y) {
			return 1
		}
		return 0
	case OpFAdd:
		return float(f + g)
	case OpFSub:
		return float(f - g)
	case OpFMul:
		return float(f * g)
	case OpFDiv:
		return float(f / g)
	case OpFNeg:
		return x ^ math.MinInt64
	case OpToFloat:
		return float(float64(x))
	}
	panic("no meaning for " + in.Op.String())
}

func holds(cond Cond, x, y int64) bool {
	f, g := math.Float64frombits(uint64(x)), math.Float64frombits(uint64(y))
	bit := uint64(y)>>(uint64(x)%64)%2 == 1
	return [...]bool{
		Eq: x == y, Ne: x != y, Lt: x < y, Ge: x >= y, Le: x <= y, Gt: x > y,
		Below: uint64(x) < uint64(y), AboveOrEq: uint64(x) >= uint64(y), NoneOf: x&y == 0, AnyOf: x&y != 0, In: bit, NotIn: !bit,
		FEq: f == g, FNe: f != g, FLt: f < g, FNotLt: !(f < g), FLe: f <= g, FNotLe: !(f <= g),
	}[cond]
}

// execute runs a function whose loads read inputs, by offset, and returns what it
// stores. home says where each value is kept.
func execute(f *Func, home func(Ref) int, inputs ...int64) (stored []int64) {
	cells := map[int]int64{}
	read := func(r Ref) int64 {
		if n, ok := f.ConstValue(r); ok || r < firstFree {
			return n
		}
		return cells[home(r)]
	}
	for id := f.Order[0]; id != 0; {
		block := &f.Blocks[id]
		id = 0
		for _, r := range block.Code {
			switch in := &f.Instrs[r]; in.Op {
			case OpPhi, OpReturn:
			case OpLoad:
				cells[home(r)] = inputs[in.Imm]
			case OpStore:
				stored = append(stored, read(in.Args[1]))
			case OpBranch:
				if id = block.Next[1]; holds(in.Cond, read(in.Args[0]), read(in.Args[1])) {
					id = block.Next[0]
				}
			case OpJump:
				var values []int64
				for _, m := range block.Moves {
					values = append(values, read(m.Value))
				}
				for i, m := range block.Moves {
					cells[home(m.Phi)] = values[i]
				}
				id = block.Next[0]
			default:
				cells[home(r)] = meaning(in, read(in.Args[0]), read(in.Args[1]), read(in.Args[2]))
			}
		}
	}
	return stored
}

func ownCell(r Ref) int { return int(r) }

func newBuilder() *Builder {
	b := new(Builder)
	b.Reset()
	return b
}

func (b *Builder) input(n int) Ref { return b.Load(Word, Base, int32(n), Volatile) }
func (b *Builder) output(r Ref)    { b.Store(Word, Base, 0, r) }

// edgeWords are the integers and floats at which operations go wrong, and some others.
func edgeWords() (words []int64) {
	for _, n := range []int64{0, 1, 2, 3, 7, 10, 63, 64, 1000, 65521, 1 << 31, 1 << 32, 1<<53 + 1, 1 << 62, 1<<62 + 1, math.MaxInt64} {
		words = append(words, n, -n, ^n)
	}
	for _, f := range []float64{0.5, 1, 2, 3, 0x1p-1022, 0x1p-999, 0x1p999, 0x1p1023, math.MaxFloat64, math.Inf(1), math.NaN()} {
		words = append(words, int64(math.Float64bits(f)), int64(math.Float64bits(-f)))
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 10 {
		words = append(words, int64(random.Uint64())>>random.IntN(64))
	}
	return words
}
