// Package libm holds the floating-point functions that Lua takes from C's
// mathematical library. Go's own are a few units in the last place (ULP) off,
// which shows in the 14 digits that Lua prints, and they vary by processor.
//
// Each function looks up the nearest point in a table, and adds a short
// series in the distance from it. The leading terms are carried as pairs of
// floats, so that nearly all the error is the final rounding: at most 0.52 ULP,
// or 0.55 for a huge power of a number near 1.
// Log10 and the hyperbolic functions are looser on purpose. They use the
// customary formulas of C libraries, in order to round as those do.
//
// Results are the same on every processor, by two rules:
//   - A product that feeds a sum is written as math.FMA, as mulAdd or inside
//     float64(...), so the compiler never chooses whether to fuse it.
//   - No NaN is born of arithmetic, whose sign varies. Each has the sign that
//     glibc gives it on x86-64, since Lua prints "nan" or "-nan" accordingly.
package libm

//go:generate go test -run TestTables -update

import "math"

const (
	fractionBits = 52
	fractionMask = 1<<fractionBits - 1
	exponentBias = 1023
	signBit      = 1 << 63
	infBits      = 0x7ff << fractionBits
	minNormal    = 0x1p-1022
	minNormalBit = 1 << fractionBits // the bits of minNormal
	oneBits      = exponentBias << fractionBits

	// Adding roundingShift rounds a small float to an integer, and leaves that
	// integer in the low bits of the sum.
	roundingShift = 0x1.8p52
)

func positiveNaN() float64 { return math.Float64frombits(infBits | 1<<(fractionBits-1)) }
func negativeNaN() float64 { return math.Float64frombits(signBit | infBits | 1<<(fractionBits-1)) }

// orNaN returns x if it is a NaN, and otherwise fresh.
func orNaN(x, fresh float64) float64 {
	if x != x {
		return x
	}
	return fresh
}

// Sqrt returns the square root of x.
func Sqrt(x float64) float64 {
	if x < 0 {
		return negativeNaN()
	}
	return math.Sqrt(x)
}

// Ldexp returns x times two to the power n.
func Ldexp(x float64, n int) float64 {
	fraction, exponent := math.Frexp(x)
	exponent += min(max(n, -4096), 4096)
	if exponent > -1022 || exponent < -1100 {
		return math.Ldexp(fraction, exponent)
	}
	// Only the last step may round.
	return math.Ldexp(fraction, exponent+1022) * minNormal
}
