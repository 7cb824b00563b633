package libm

import "math"

const (
	logTableBits = 7
	logSteps     = 1 << logTableBits
	logStepShift = fractionBits - logTableBits

	// The table spans a doubling from about √½, in steps that are even in the
	// bits of the argument. One step has 1 at its centre.
	logStartBits = 0x3fe6b << 44

	// ln2Hi has so few bits that its product with any exponent is exact.
	ln2Hi = 0x1.62e42fefa38p-1
	ln2Lo = math.Ln2 - ln2Hi

	log2EHi = 0x1.71547652b82fep0
)

// logEntry serves the arguments z of one step.
type logEntry struct {
	// inverse is near 1/z, in so few bits that z × inverse - 1 is exact.
	inverse float64
	// log is -ln(inverse). Adding hi to a multiple of ln2Hi is exact.
	log pair
}

// isPositiveNormal reports whether minNormal <= x < +Inf.
func isPositiveNormal(x float64) bool {
	return math.Float64bits(x)-minNormalBit < infBits-minNormalBit
}

func isPositiveFinite(x float64) bool { return math.Float64bits(x)-1 < infBits-1 }

// wideLog returns ln(x) to about 68 bits, for a positive finite x.
func wideLog(x float64) pair {
	bits := math.Float64bits(x)
	if bits < minNormalBit {
		bits = math.Float64bits(x*0x1p52) - 52<<fractionBits
	}
	// x = 2^k × z, and z × inverse = 1 + r with |r| < 2^-7.
	position := bits - logStartBits
	entry := &logTable[position>>logStepShift%logSteps]
	k := float64(int64(position) >> fractionBits)
	z := math.Float64frombits(bits - position&^fractionMask)
	r := math.FMA(z, entry.inverse, -1)

	linear := orderedSum(mulAdd(k, ln2Hi, entry.log.hi), r)
	square := product(r, float64(-0.5*r))
	lead := orderedSum(linear.hi, square.hi)
	small := mulAdd(k, ln2Lo, entry.log.lo) + linear.lo + square.lo + lead.lo

	r2 := float64(r * r)
	series := mulAdd(r2, 1.0/9, mulAdd(r, -1.0/8, 1.0/7))
	series = mulAdd(r2, series, mulAdd(r, -1.0/6, 1.0/5))
	series = mulAdd(r2, series, mulAdd(r, -1.0/4, 1.0/3))
	return orderedSum(lead.hi, mulAdd(float64(r2*r), series, small))
}

// logOutsideDomain returns any logarithm of an x that is not positive and finite.
func logOutsideDomain(x, ofNegative float64) float64 {
	switch {
	case x == 0:
		return math.Inf(-1)
	case x < 0:
		return ofNegative
	}
	return x
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	if !isPositiveFinite(x) {
		return logOutsideDomain(x, negativeNaN())
	}
	return wideLog(x).hi
}

// Log2 returns the binary logarithm of x.
func Log2(x float64) float64 {
	if !isPositiveFinite(x) {
		return logOutsideDomain(x, negativeNaN())
	}
	return wideLog(x).times(pair{log2EHi, math.Log2E - log2EHi}).round()
}

// Log10 returns the decimal logarithm of x, to within 2 ULP. It is exact for
// the floats nearest to the powers of ten.
func Log10(x float64) float64 {
	const (
		log10Of2Hi = 0x1.34413509f6p-2
		log10Of2Lo = math.Ln2/math.Ln10 - log10Of2Hi
	)
	if !isPositiveFinite(x) {
		return logOutsideDomain(x, positiveNaN())
	}
	// The two terms get the same sign, so that they cannot cancel.
	fraction, exponent := math.Frexp(x)
	if exponent > 0 {
		fraction, exponent = 2*fraction, exponent-1
	}
	k := float64(exponent)
	return float64(k*log10Of2Lo) + float64(math.Log10E*Log(fraction)) + float64(k*log10Of2Hi)
}

// LogBase returns the logarithm of x in the given base, as math.log does.
func LogBase(x, base float64) float64 {
	switch base {
	case 2:
		return Log2(x)
	case 10:
		return Log10(x)
	}
	numerator, denominator := Log(x), Log(base)
	if quotient := numerator / denominator; quotient == quotient {
		return quotient
	}
	return orNaN(numerator, orNaN(denominator, negativeNaN()))
}
