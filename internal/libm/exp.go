package libm

import "math"

const (
	expTableBits = 7
	expSteps     = 1 << expTableBits // table entries from 1 to 2

	// ln2/expSteps, split so that the first part times any count of steps is exact.
	ln2HiStep = 0x1.62e42fefcp-8
	ln2LoStep = math.Ln2/expSteps - ln2HiStep
)

// The minimax polynomial 1 + r + exp2 r² + ... + exp5 r⁵ for e^r on |r| <= h.
// It is the Taylor series with its next two terms folded into lower ones, so
// that in t = (r/h)² the even error is a Chebyshev cubic that starts at zero,
// t(t - root)(t - 2 root), and the odd error vanishes at its last two extremes.
const (
	sqrt3    = 1.7320508075688772935274463415058723669
	expRoot  = sqrt3 / (2 + sqrt3)
	expSpan2 = math.Ln2 * math.Ln2 / (4 * expSteps * expSteps) // h²

	exp2 = 1.0/2 - 2*expRoot*expRoot*expSpan2*expSpan2/720
	exp3 = 1.0/6 - (sqrt3-1)*expSpan2*expSpan2/5040
	exp4 = 1.0/24 + 3*expRoot*expSpan2/720
	exp5 = 1.0/120 + sqrt3*expSpan2/5040
)

// expEntry is 2^(i/expSteps) = value × (1 + excess).
type expEntry struct{ value, excess float64 }

// Exp returns e to the power x.
func Exp(x float64) float64 { return exp(x, 0) }

// exp returns e^(x + tail), for a tail that is tiny beside x.
func exp(x, tail float64) float64 {
	// x = steps × ln2/expSteps + r, with |r| <= ln2/256.
	shifted := mulAdd(x, expSteps/math.Ln2, roundingShift)
	steps := shifted - roundingShift
	r := math.FMA(steps, -ln2LoStep, mulAdd(steps, -ln2HiStep, x)) + tail
	entry := &expTable[math.Float64bits(shifted)%expSteps]
	exponent := int64(int32(math.Float64bits(shifted))) >> expTableBits

	r2 := float64(r * r)
	low, high := mulAdd(r, exp3, exp2), mulAdd(r, exp5, exp4)
	growth := math.FMA(float64(r2*r2), high, math.FMA(r2, low, entry.excess+r))
	if !(math.Abs(x) < 512) {
		return expExtreme(x, entry.value, growth, exponent)
	}
	scale := addExponent(entry.value, exponent)
	return math.FMA(scale, growth, scale)
}

// addExponent returns x × 2^n, which must be normal, as must x.
func addExponent(x float64, n int64) float64 {
	return math.Float64frombits(math.Float64bits(x) + uint64(n)<<fractionBits)
}

// expExtreme returns e^x = value × (1 + growth) × 2^exponent where that may
// be out of range. The other arguments are garbage if x is very large.
func expExtreme(x, value, growth float64, exponent int64) float64 {
	switch {
	case x != x:
		return x
	case x > 710:
		return math.Inf(1)
	case x < -746:
		return 0
	case x > 0:
		scale := addExponent(value, exponent-8)
		return math.FMA(scale, growth, scale) * 0x1p8
	}
	scale := addExponent(value, exponent+1022)
	y := orderedSum(scale, float64(scale*growth))
	if y.hi >= 1 {
		return y.hi * minNormal
	}
	// Adding 1 rounds at the place where the subnormal result ends.
	biased := orderedSum(1, y.hi)
	return (biased.hi + (biased.lo + y.lo) - 1) * minNormal
}

// expm1 returns e^x - 1, for |x| < 700.
func expm1(x float64) float64 {
	shifted := mulAdd(x, expSteps/math.Ln2, roundingShift)
	steps := shifted - roundingShift
	r := sum(mulAdd(steps, -ln2HiStep, x), float64(steps*(-ln2LoStep)))
	entry := &expTable[math.Float64bits(shifted)%expSteps]
	scale := addExponent(entry.value, int64(int32(math.Float64bits(shifted)))>>expTableBits)

	series := mulAdd(r.hi, mulAdd(r.hi, mulAdd(r.hi, 1.0/720, 1.0/120), 1.0/24), 1.0/6)
	small := mulAdd(float64(r.hi*r.hi), mulAdd(r.hi, series, 1.0/2), r.lo+entry.excess)
	base, slope := sum(scale, -1), product(scale, r.hi)
	lead := sum(base.hi, slope.hi)
	return lead.hi + mulAdd(scale, small, lead.lo+base.lo+slope.lo)
}
