package vm

import (
	"math"
	"runtime"
)

// signedNaN gives the result of an operation on a and b the sign that x86 gives
// a new NaN. Lua prints that sign, and other processors leave it clear.
func signedNaN(result, a, b float64) float64 {
	if runtime.GOARCH != "amd64" && result != result && a == a && b == b {
		return math.Float64frombits(0xFFF8 << 48)
	}
	return result
}
