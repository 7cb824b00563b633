package libm

import "math"

// Beyond oneSided, e^-x is lost beside e^x.
const oneSided = 22

// Sinh returns the hyperbolic sine of x, to within 2 ULP.
func Sinh(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a < 0x1p-28 || a != a:
		return x
	case a >= oneSided:
		return math.Copysign(halfExp(a), x)
	}
	t := expm1(a)
	twice := t + t/(t+1)
	if a < 1 {
		twice = t + t - t*t/(t+1)
	}
	return math.Copysign(twice/2, x)
}

// Cosh returns the hyperbolic cosine of x, to within 2 ULP.
func Cosh(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a != a:
		return x
	case a >= oneSided:
		return halfExp(a)
	case a < math.Ln2/2:
		t := expm1(a)
		e := 1 + t
		return 1 + t*t/(e+e)
	}
	e := Exp(a)
	return (e + 1/e) / 2
}

// halfExp returns e^a / 2, which may be finite though e^a is not.
func halfExp(a float64) float64 {
	if e := Exp(a); isFinite(e) {
		return e / 2
	}
	root := Exp(a / 2)
	return root / 2 * root
}

// Tanh returns the hyperbolic tangent of x, to within 3 ULP.
func Tanh(x float64) float64 {
	a := math.Abs(x)
	switch {
	case a < 0x1p-55 || a != a:
		return x
	case a >= oneSided:
		return math.Copysign(1, x)
	case a >= 1:
		return math.Copysign(1-2/(expm1(a+a)+2), x)
	}
	t := expm1(-(a + a))
	return math.Copysign(t/(t+2), x)
}
