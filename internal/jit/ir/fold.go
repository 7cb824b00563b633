package ir

import (
	"math"
	"math/bits"
)

// fold returns a simpler equivalent of a pure instruction, or zero.
func (b *Builder) fold(in *Instr) Ref {
	x, y := in.Args[0], in.Args[1]
	i, xIsConst := b.ConstValue(x)
	j, yIsConst := b.ConstValue(y)
	switch {
	case in.Op == OpSelect:
		if xIsConst && i == 0 {
			return in.Args[2]
		} else if xIsConst || y == in.Args[2] {
			return y
		}
	case xIsConst && (yIsConst || y == 0):
		if result, ok := compute(in.Op, i, j); ok {
			return b.Int(result)
		}
	case in.Op == OpXor && b.Instrs[x].Op == OpXor && b.Instrs[x].Args[0] == y:
		return b.Instrs[x].Args[1]
	case yIsConst:
		return b.foldByConstant(in.Op, x, j)
	}
	return 0
}

func (b *Builder) foldByConstant(op Op, x Ref, n int64) Ref {
	switch op {
	case OpAdd:
		if def := b.Instrs[x]; def.Op == OpAdd && b.IsConst(def.Args[1]) && def.Args[0] < firstFree {
			return b.Plus(def.Args[0], n+b.Instrs[def.Args[1]].Imm)
		}
		fallthrough
	case OpOr, OpXor, OpShl, OpShr, OpSar:
		if n == 0 {
			return x
		}
	case OpSub:
		return b.Plus(x, -n)
	case OpMul:
		if bits.OnesCount64(uint64(n)) == 1 {
			return b.Op(OpShl, x, b.Int(int64(bits.TrailingZeros64(uint64(n)))))
		}
	case OpFDiv:
		// The reciprocal of a power of two is exact.
		if f := math.Float64frombits(uint64(n)); n<<12 == 0 && 0x1p-1000 < math.Abs(f) && math.Abs(f) < 0x1p1000 {
			return b.Op(OpFMul, x, b.Float(1/f))
		}
	}
	return 0
}

func compute(op Op, i, j int64) (int64, bool) {
	f, g := math.Float64frombits(uint64(i)), math.Float64frombits(uint64(j))
	switch op {
	case OpAdd:
		return i + j, true
	case OpSub:
		return i - j, true
	case OpMul:
		return i * j, true
	case OpAnd:
		return i & j, true
	case OpOr:
		return i | j, true
	case OpXor:
		return i ^ j, true
	case OpShl:
		return i << (j & 63), true
	case OpShr:
		return int64(uint64(i) >> (j & 63)), true
	case OpSar:
		return i >> (j & 63), true
	case OpToFloat:
		f = float64(i)
	case OpFAdd:
		f += g
	case OpFSub:
		f -= g
	case OpFMul:
		f *= g
	case OpFDiv:
		f /= g
	case OpFNeg:
		f = -f
	default:
		return 0, false
	}
	return int64(math.Float64bits(f)), f == f
}

func evaluate(cond Cond, i, j int64) bool {
	f, g := math.Float64frombits(uint64(i)), math.Float64frombits(uint64(j))
	var outcome bool
	switch cond &^ 1 {
	case Eq:
		outcome = i == j
	case Lt:
		outcome = i < j
	case Le:
		outcome = i <= j
	case Below:
		outcome = uint64(i) < uint64(j)
	case NoneOf:
		outcome = i&j == 0
	case In:
		outcome = j>>(i&63)&1 != 0
	case FEq:
		outcome = f == g
	case FLt:
		outcome = f < g
	case FLe:
		outcome = f <= g
	}
	return outcome != (cond&1 != 0)
}

// FloorDiv returns x // y for a positive y. Flipping the bits of a negative x
// makes that an unsigned division, and by a constant, a multiplication.
func (b *Builder) FloorDiv(x, y Ref) Ref {
	n, isConst := b.ConstValue(y)
	log := bits.Len64(uint64(n - 1))
	if isConst && n > 0 && n&(n-1) == 0 {
		return b.Op(OpSar, x, b.Int(int64(log)))
	}
	sign := b.Op(OpSar, x, b.Int(63))
	magnitude := b.Op(OpXor, x, sign)
	if !isConst || n <= 0 {
		return b.Op(OpXor, b.Op(OpDiv, magnitude, y), sign)
	}
	reciprocal, _ := bits.Div64(1<<(log-1), 0, uint64(n))
	high := b.Op(OpMulHigh, magnitude, b.Int(int64(reciprocal+1)))
	return b.Op(OpXor, b.Op(OpShr, high, b.Int(int64(log-1))), sign)
}

// FloorMod returns x % y for a positive y.
func (b *Builder) FloorMod(x, y Ref) Ref {
	if n, ok := b.ConstValue(y); ok && n > 0 && n&(n-1) == 0 {
		return b.Op(OpAnd, x, b.Int(n-1))
	}
	return b.Op(OpSub, x, b.Op(OpMul, b.FloorDiv(x, y), y))
}
