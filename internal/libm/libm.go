// Package libm holds the floating-point functions that Lua takes from C's
// mathematical library.
package libm

import "math"

// Pow returns x raised to the power y.
func Pow(x, y float64) float64 { return math.Pow(x, y) }

// Fmod returns the exact remainder of x/y, with the sign of x.
func Fmod(x, y float64) float64 { return math.Mod(x, y) }
