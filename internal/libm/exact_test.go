package libm

import (
	"math"
	"math/big"
	"sync"
)

// The functions here are slow and simple, and far more precise than a pair.

const (
	exactBits = 200
	piBits    = 1500 // enough to reduce the largest float
)

func exact(x float64) *big.Float { return new(big.Float).SetPrec(exactBits).SetFloat64(x) }

func add(a, b *big.Float) *big.Float { return new(big.Float).Add(a, b) }
func sub(a, b *big.Float) *big.Float { return new(big.Float).Sub(a, b) }
func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }
func quo(a, b *big.Float) *big.Float { return new(big.Float).Quo(a, b) }
func neg(a *big.Float) *big.Float    { return new(big.Float).Neg(a) }
func sqrt(a *big.Float) *big.Float   { return new(big.Float).Sqrt(a) }

func scaled(a *big.Float, n int) *big.Float { return new(big.Float).SetMantExp(a, n) }

func nearest(a *big.Float) float64 {
	x, _ := a.Float64()
	return x
}

// series sums first and the terms that follow it, until they are negligible.
func series(first *big.Float, next func(term *big.Float, n float64) *big.Float) *big.Float {
	total := first
	for term, n := first, 1.0; term.Sign() != 0 && term.MantExp(nil) > total.MantExp(nil)-int(total.Prec()); n++ {
		term = next(term, n)
		total = add(total, term)
	}
	return total
}

// oddSeries returns atan(x) if square is -x², and atanh(x) if it is x².
func oddSeries(x, square *big.Float) *big.Float {
	return series(x, func(term *big.Float, n float64) *big.Float {
		return quo(mul(mul(term, square), exact(2*n-1)), exact(2*n+1))
	})
}

func exactAtan(x *big.Float) *big.Float {
	const halvings = 4
	for range halvings {
		x = quo(x, add(exact(1), sqrt(add(exact(1), mul(x, x)))))
	}
	return scaled(oddSeries(x, neg(mul(x, x))), halvings)
}

var exactPi = sync.OnceValue(func() *big.Float { return scaled(exactAtan(exact(1).SetPrec(piBits)), 2) })

var exactLn2 = sync.OnceValue(func() *big.Float { return logNearOne(exact(2)) })

func logNearOne(x *big.Float) *big.Float {
	t := quo(sub(x, exact(1)), add(x, exact(1)))
	return scaled(oddSeries(t, mul(t, t)), 1)
}

func exactLog(x float64) *big.Float {
	fraction, exponent := math.Frexp(x)
	if fraction < 0.7 {
		fraction, exponent = 2*fraction, exponent-1
	}
	return add(mul(exact(float64(exponent)), exactLn2()), logNearOne(exact(fraction)))
}

func exactExp(x *big.Float) *big.Float {
	k := math.Round(nearest(x) / math.Ln2)
	r := sub(x, mul(exact(k), exactLn2()))
	return scaled(series(exact(1), func(term *big.Float, n float64) *big.Float {
		return quo(mul(term, r), exact(n))
	}), int(k))
}

func exactSin(x *big.Float) *big.Float {
	turn := scaled(exactPi(), 1)
	turns, _ := quo(x, turn).Int(nil)
	r := sub(x, mul(turn, new(big.Float).SetInt(turns))).SetPrec(exactBits)
	return series(r, func(term *big.Float, n float64) *big.Float {
		return quo(mul(term, mul(r, r)), exact(-2*n*(2*n+1)))
	})
}

func exactCos(x *big.Float) *big.Float { return exactSin(add(x, scaled(exactPi(), -1))) }

// exactAtan2 needs an x that is not zero.
func exactAtan2(y, x *big.Float) *big.Float {
	a := exactAtan(quo(y, x))
	switch {
	case x.Sign() > 0:
		return a
	case y.Signbit():
		return sub(a, exactPi())
	}
	return add(a, exactPi())
}
