package libm

import "math"

// pair is the number hi + lo, where lo is much the smaller.
type pair struct{ hi, lo float64 }

func (p pair) round() float64 { return p.hi + p.lo }
func (p pair) negate() pair   { return pair{-p.hi, -p.lo} }

// normalize makes hi the float nearest to p.
func (p pair) normalize() pair { return orderedSum(p.hi, p.lo) }

// mulAdd returns a × b + c, rounded twice. Where that is good enough it beats
// math.FMA, which on amd64 tests the processor and spills registers each time.
func mulAdd(a, b, c float64) float64 { return float64(a*b) + c }

// orderedSum returns a + b exactly, given that |a| >= |b| or a is zero.
func orderedSum(a, b float64) pair {
	hi := a + b
	return pair{hi, a - hi + b}
}

// sum returns a + b exactly.
func sum(a, b float64) pair {
	hi := a + b
	fromB := hi - a
	return pair{hi, (a - (hi - fromB)) + (b - fromB)}
}

// product returns a × b exactly, barring underflow.
func product(a, b float64) pair {
	hi := float64(a * b)
	return pair{hi, math.FMA(a, b, -hi)}
}

// times returns p × q.
func (p pair) times(q pair) pair {
	r := product(p.hi, q.hi)
	return pair{r.hi, mulAdd(p.hi, q.lo, mulAdd(p.lo, q.hi, r.lo))}
}

// over returns p / q. Both must be normalized, or nearly.
func (p pair) over(q pair) pair {
	reciprocal := 1 / q.hi
	hi := float64(p.hi * reciprocal)
	remainder := mulAdd(-hi, q.lo, math.FMA(-hi, q.hi, p.hi)+p.lo)
	return pair{hi, float64(remainder * reciprocal)}
}

// subtractFrom returns c - p, given that |c| >= |p|.
func (p pair) subtractFrom(c pair) pair {
	d := orderedSum(c.hi, -p.hi)
	return pair{d.hi, d.lo + (c.lo - p.lo)}
}
