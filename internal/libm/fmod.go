package libm

import (
	"math"
	"math/bits"
)

// Fmod returns the exact remainder of x/y, with the sign of x.
func Fmod(x, y float64) float64 {
	a, b := math.Abs(x), math.Abs(y)
	if a < b {
		return x
	}
	quotient := a / b
	if !(quotient < 0x1p53) {
		return fmodExtreme(x, y)
	}
	// Rounding can only have made the whole quotient one too large. Either way
	// the difference is below b and a multiple of b's last place, so it is exact.
	remainder := math.FMA(-float64(int64(quotient)), b, a)
	if remainder < 0 {
		remainder += b
	}
	return math.Copysign(remainder, x)
}

// fmodExtreme handles a quotient that is huge or undefined.
func fmodExtreme(x, y float64) float64 {
	if x != x || y != y || y == 0 || math.IsInf(x, 0) {
		return orNaN(x, orNaN(y, negativeNaN()))
	}
	dividend, dividendExponent := decompose(x)
	divisor, divisorExponent := decompose(y)
	remainder := dividend % divisor
	for gap := dividendExponent - divisorExponent; gap > 0; gap -= 64 {
		shift := min(gap, 64)
		_, remainder = bits.Div64(remainder>>(64-shift), remainder<<shift, divisor)
	}
	return math.Copysign(math.Ldexp(float64(remainder), divisorExponent), x)
}

// decompose returns the integers for which |x| = mantissa × 2^exponent.
func decompose(x float64) (mantissa uint64, exponent int) {
	const lowest = 1 - exponentBias - fractionBits
	raw := math.Float64bits(x) &^ signBit
	if raw < minNormalBit {
		return raw, lowest
	}
	return raw&fractionMask | minNormalBit, int(raw>>fractionBits) - 1 + lowest
}
