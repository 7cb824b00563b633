package libm

import "math"

// Pow returns x to the power y, as Lua's ^ does: a square is a plain product.
func Pow(x, y float64) float64 {
	if y == 2 {
		return x * x
	}
	if !isPositiveNormal(x) || !(math.Abs(y) <= math.MaxFloat64) {
		return powSpecial(x, y)
	}
	return powPositive(x, y)
}

// powPositive returns e^(y × ln x), for a positive finite x and a finite y.
// The product can reach 745, which is why the logarithm needs its extra bits.
func powPositive(x, y float64) float64 {
	log := wideLog(x)
	power := product(y, log.hi)
	return exp(power.hi, mulAdd(y, log.lo, power.lo))
}

// powSpecial follows Annex F of the C standard.
func powSpecial(x, y float64) float64 {
	switch {
	case y == 0 || x == 1:
		return 1
	case x != x && isOdd(y):
		return math.Abs(x)
	case x != x || y != y:
		return orNaN(x, y)
	case x == -1 && math.IsInf(y, 0):
		return 1
	case x < 0 && !math.IsInf(x, 0) && y != math.Trunc(y):
		return negativeNaN()
	case math.Signbit(x) && isOdd(y):
		return -powMagnitude(-x, y)
	}
	return powMagnitude(math.Abs(x), y)
}

func powMagnitude(x, y float64) float64 {
	switch {
	case isPositiveFinite(x) && !math.IsInf(y, 0):
		return powPositive(x, y)
	case (x > 1) == (y > 0):
		return math.Inf(1)
	}
	return 0
}

func isOdd(y float64) bool {
	return math.Abs(y) < 0x1p53 && float64(int64(y)) == y && int64(y)&1 != 0
}
