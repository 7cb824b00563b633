// Package number holds the rules of Lua's numbers that the compiler and the
// virtual machine must agree on: how text becomes a number, and the operators
// that differ from Go's.
package number

import "github.com/perigee-lua/perigee/internal/libm"

// FloorDiv returns a // b, rounded towards minus infinity. b must not be zero.
func FloorDiv(a, b int64) int64 {
	q := a / b
	if a^b < 0 && q*b != a {
		q--
	}
	return q
}

// Mod returns a % b, which has the sign of b. b must not be zero.
func Mod(a, b int64) int64 {
	r := a % b
	if r != 0 && r^b < 0 {
		r += b
	}
	return r
}

// ShiftLeft returns a << n. A negative n shifts right, filling with zeros, so
// a >> n is ShiftLeft(a, -n).
func ShiftLeft(a, n int64) int64 {
	if n < 0 {
		return int64(uint64(a) >> uint64(-n))
	}
	return a << uint64(n)
}

// FloatMod returns a % b for floats. Unless it is zero, it has the sign of b.
func FloatMod(a, b float64) float64 {
	r := libm.Fmod(a, b)
	if r > 0 && b < 0 || r < 0 && b > 0 {
		r += b
	}
	return r
}

// ToInt returns the integer that equals f, and whether there is one.
func ToInt(f float64) (int64, bool) {
	// The range comes first: CPUs disagree on conversions outside it.
	if f >= -0x1p63 && f < 0x1p63 {
		i := int64(f)
		return i, float64(i) == f
	}
	return 0, false
}
