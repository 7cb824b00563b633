package code

import (
	"math"

	"github.com/perigee-lua/perigee/internal/libm"
	"github.com/perigee-lua/perigee/internal/number"
)

// foldUnary replaces the numeral e by op e, and reports whether it could.
func foldUnary(op Operator, e *Expr) bool {
	if !e.isNumeral() {
		return false
	}
	switch i, whole := e.value.toInt(); {
	case op == BNot:
		return whole && e.foldTo(intLiteral(^i))
	case e.value.kind == ConstInt:
		return e.foldTo(intLiteral(-i))
	}
	return e.foldTo(floatLiteral(-e.value.float()))
}

// foldBinary replaces left by left op right, and reports whether it could. What
// would raise an error, and any division by zero, is left for run time.
func foldBinary(op Operator, left, right *Expr) bool {
	if !left.isNumeral() || !right.isNumeral() {
		return false
	}
	a, b := left.value, right.value
	switch {
	case op.isBitwise():
		x, wholeX := a.toInt()
		y, wholeY := b.toInt()
		return wholeX && wholeY && left.foldTo(intLiteral(intArith(op, x, y)))
	case (op == Div || op == IDiv || op == Mod) && b.toFloat() == 0:
		return false
	case a.kind == ConstInt && b.kind == ConstInt && op != Div && op != Pow:
		return left.foldTo(intLiteral(intArith(op, a.int(), b.int())))
	}
	return left.foldTo(floatLiteral(floatArith(op, a.toFloat(), b.toFloat())))
}

// foldTo refuses NaN and the float zeros, so that no constant is NaN or -0.0.
func (e *Expr) foldTo(value literal) bool {
	if f := value.float(); value.kind == ConstFloat && (f == 0 || math.IsNaN(f)) {
		return false
	}
	e.value = value
	return true
}

func intArith(op Operator, a, b int64) int64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Mod:
		return number.Mod(a, b)
	case IDiv:
		return number.FloorDiv(a, b)
	case BAnd:
		return a & b
	case BOr:
		return a | b
	case BXor:
		return a ^ b
	case Shl:
		return number.ShiftLeft(a, b)
	}
	return number.ShiftLeft(a, -b)
}

func floatArith(op Operator, a, b float64) float64 {
	switch op {
	case Add:
		return a + b
	case Sub:
		return a - b
	case Mul:
		return a * b
	case Mod:
		return number.FloatMod(a, b)
	case Div:
		return a / b
	case IDiv:
		return math.Floor(a / b)
	}
	return libm.Pow(a, b)
}
