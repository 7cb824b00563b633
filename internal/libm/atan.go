package libm

import "math"

// atanSteps is the number of steps in atanTable, which runs from 0 to 1.
const atanSteps = 64

// Atan2 returns the angle of the point (x, y), from -π to π.
func Atan2(y, x float64) float64 {
	if x != x || y != y {
		return orNaN(x, y)
	}
	rise, run := math.Abs(y), math.Abs(x)
	if !isModerate(rise) || !isModerate(run) {
		if ratio := rise / run; ratio < 0x1p-60 && x > 0 {
			return math.Copysign(ratio, y)
		}
		rise, run = moderate(rise, run)
	}
	return math.Copysign(angle(pair{hi: rise}, pair{hi: run}, math.Signbit(x)), y)
}

// isModerate reports whether products and quotients of numbers like x are
// safe from overflow and underflow.
func isModerate(x float64) bool { return 0x1p-400 < x && x < 0x1p400 }

// moderate returns a point at the same angle as (run, rise), or one that no
// result can tell from it, whose coordinates are moderate or zero.
func moderate(rise, run float64) (float64, float64) {
	switch ratio := rise / run; {
	case rise == 0 || ratio < 0x1p-60:
		return 0, 1
	case ratio > 0x1p60:
		return 1, 0
	case ratio != ratio: // both are infinite
		return 1, 1
	}
	_, exponent := math.Frexp(run)
	return math.Ldexp(rise, -exponent), math.Ldexp(run, -exponent)
}

// Asin returns the arc sine of x.
func Asin(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a < tinyAngle:
		return x
	case !(a <= 1):
		return orNaN(x, positiveNaN())
	}
	return math.Copysign(angle(pair{hi: a}, otherLeg(a), false), x)
}

// Acos returns the arc cosine of x.
func Acos(x float64) float64 {
	a := math.Abs(x)
	if !(a <= 1) {
		return orNaN(x, positiveNaN())
	}
	return angle(otherLeg(a), pair{hi: a}, x < 0)
}

// otherLeg returns √(1 - a²).
func otherLeg(a float64) pair {
	if a == 1 {
		return pair{}
	}
	square := product(a, a).subtractFrom(pair{hi: 1}).normalize()
	root := math.Sqrt(square.hi)
	return pair{root, (math.FMA(-root, root, square.hi) + square.lo) / (root + root)}
}

// angle returns the angle of (run, rise), or of (-run, rise) if leftward.
// Neither coordinate is negative.
func angle(rise, run pair, leftward bool) float64 {
	if rise.hi <= run.hi {
		a := lowAngle(rise, run)
		if leftward {
			a = a.subtractFrom(pair{piHi, piMid})
		}
		return a.round()
	}
	fromVertical := lowAngle(run, rise)
	if leftward {
		fromVertical = fromVertical.negate()
	}
	return fromVertical.subtractFrom(pair{piHi / 2, piMid / 2}).round()
}

// lowAngle returns atan(a/b) for 0 <= a <= b, as atan(c) + atan(u), where c
// is the nearest step and u = (a - cb)/(b + ca).
func lowAngle(a, b pair) pair {
	shifted := a.hi/b.hi + roundingShift/atanSteps
	c := shifted - roundingShift/atanSteps
	base := &atanTable[uint8(math.Float64bits(shifted))]

	cb, ca := product(c, b.hi), product(c, a.hi)
	numerator := pair{a.hi - cb.hi, mulAdd(-c, b.lo, a.lo-cb.lo)}
	denominator := orderedSum(b.hi, ca.hi)
	denominator.lo += mulAdd(c, a.lo, b.lo+ca.lo)
	u := numerator.over(denominator)

	u2 := float64(u.hi * u.hi)
	series := mulAdd(u2, mulAdd(u2, mulAdd(u2, 1.0/9, -1.0/7), 1.0/5), -1.0/3)
	lead := orderedSum(base.hi, u.hi)
	return pair{lead.hi, mulAdd(u2, mulAdd(u.hi, series, -u.lo), lead.lo+base.lo+u.lo)}
}
