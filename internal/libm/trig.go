package libm

import (
	"math"
	"math/bits"
)

const (
	turnBits    = 8
	turnSteps   = 1 << turnBits // entries of sineTable, which spans a whole turn
	quarterTurn = turnSteps / 4

	// π is the sum of these, to 160 bits.
	piHi  = 0x1.921fb54442d18p1
	piMid = 0x1.1a62633145c07p-53
	piLo  = math.Pi - piHi - piMid

	stepsInPi = turnSteps / 2

	// Below tinyAngle, x² is lost beside 1.
	tinyAngle = 0x1p-27
)

// Sin returns the sine of x.
func Sin(x float64) float64 {
	if math.Abs(x) < tinyAngle {
		return x
	}
	if !isFinite(x) {
		return orNaN(x, negativeNaN())
	}
	return sine(reduceAngle(x)).round()
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	if !isFinite(x) {
		return orNaN(x, negativeNaN())
	}
	step, rest := reduceAngle(x)
	return sine(step+quarterTurn, rest).round()
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	if math.Abs(x) < tinyAngle {
		return x
	}
	if !isFinite(x) {
		return orNaN(x, negativeNaN())
	}
	step, rest := reduceAngle(x)
	return sine(step, rest).normalize().over(sine(step+quarterTurn, rest).normalize()).round()
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// sine returns sin(a + r) = sin a × cos r + cos a × sin r, where a is the
// angle of a step. Where the sum is near zero, sin a is exactly zero.
func sine(step uint8, r pair) pair {
	sin, cos := &sineTable[step], &sineTable[step+quarterTurn]
	slope := product(cos.hi, r.hi)
	lead := orderedSum(sin.hi, slope.hi)
	small := mulAdd(cos.lo, r.hi, sin.lo) + mulAdd(mulAdd(-sin.hi, r.hi, cos.hi), r.lo, slope.lo)

	r2 := float64(r.hi * r.hi)
	cosSeries := mulAdd(r2, mulAdd(r2, -1.0/720, 1.0/24), -1.0/2)
	sinSeries := mulAdd(r2, mulAdd(r2, -1.0/5040, 1.0/120), -1.0/6)
	curve := mulAdd(sin.hi, cosSeries, float64(slope.hi*sinSeries))
	return pair{lead.hi, mulAdd(r2, curve, small+lead.lo)}
}

// reduceAngle splits a finite x into the nearest step of a turn and the rest.
// The rest keeps its accuracy however close x is to a step.
func reduceAngle(x float64) (step uint8, rest pair) {
	if math.Abs(x) >= 0x1p30 {
		return reduceHugeAngle(x)
	}
	shifted := mulAdd(x, stepsInPi/math.Pi, roundingShift)
	steps := shifted - roundingShift
	correction := product(steps, -piMid/stepsInPi)
	rest = sum(math.FMA(steps, -piHi/stepsInPi, x), correction.hi)
	rest.lo += mulAdd(steps, -piLo/stepsInPi, correction.lo)
	return uint8(math.Float64bits(shifted)), rest
}

// reduceHugeAngle is the method of Payne and Hanek: of the bits of 1/2π it
// uses only those that make up the fraction of x/2π.
func reduceHugeAngle(x float64) (step uint8, rest pair) {
	mantissa, exponent := decompose(x)
	carry, low := bits.Mul64(mantissa, turnsWord(exponent+128))
	top, middle := bits.Mul64(mantissa, turnsWord(exponent+64))
	middle, carry = bits.Add64(middle, carry, 0)
	top += mantissa*turnsWord(exponent) + carry

	step = uint8((top + 1<<(63-turnBits)) >> (64 - turnBits))
	rest = signedFraction(top<<turnBits|middle>>(64-turnBits), middle<<turnBits|low>>(64-turnBits))
	rest = rest.times(pair{piHi / stepsInPi, piMid / stepsInPi})
	if x < 0 {
		return -step, rest.negate()
	}
	return step, rest
}

// turnsWord returns the first 64 bits of the fraction of 2^n/2π, for n >= -64.
func turnsWord(n int) uint64 {
	word, shift := uint(n+64)/64, uint(n+64)%64
	return turnsInRadian[word]<<shift | turnsInRadian[word+1]>>(64-shift)
}

// signedFraction converts a 128-bit two's complement number in [-½, ½), in
// pieces that are each exact as floats.
func signedFraction(high, low uint64) pair {
	first := float64(float64(int64(high)>>22) * 0x1p-42)
	second := float64(float64(int64(high<<42>>21|low>>43)) * 0x1p-85)
	third := float64(float64(int64(low<<21>>21)) * 0x1p-128)
	lead := sum(first, second)
	return sum(lead.hi, lead.lo+third)
}
