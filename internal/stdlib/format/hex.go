package format

import (
	"math"
	"math/bits"

	"github.com/perigee-lua/perigee/internal/numfmt"
)

const (
	lowerHex = "0123456789abcdef"
	upperHex = "0123456789ABCDEF"

	fractionBits   = 52
	fractionDigits = fractionBits / 4
)

func hexLen(u uint64) int { return (bits.Len64(u|1) + 3) / 4 }

// appendHex appends the last n hexadecimal digits of u.
func appendHex(dst []byte, u uint64, n int, alphabet string) []byte {
	for shift := 4 * (n - 1); shift >= 0; shift -= 4 {
		dst = append(dst, alphabet[u>>(shift&63)&15])
	}
	return dst
}

// appendHexFloat appends what follows the "0x" of "%a". Like the GNU C library it
// does not normalise: the first digit is 0 for a subnormal, and can round up to 2.
func (s Spec) appendHexFloat(dst []byte, f float64) []byte {
	mantissa, exp := decompose(f)
	places := max(0, fractionDigits-bits.TrailingZeros64(mantissa)/4)
	if s.has(hasPrecision) {
		places = int(s.precision)
	}
	kept := min(places, fractionDigits)
	mantissa = shiftRounded(mantissa, 4*(fractionDigits-kept))
	dst = appendHex(dst, mantissa>>(4*kept), 1, lowerHex)
	if places > 0 || s.has(flagAlternate) {
		dst = append(dst, '.')
	}
	dst = appendHex(dst, mantissa, kept, lowerHex)
	dst = append(insert(dst, len(dst), '0', places-kept), 'p')
	if exp >= 0 {
		dst = append(dst, '+')
	}
	return numfmt.AppendInt(dst, exp)
}

// decompose splits a finite f without a sign bit into mantissa / 2^52 * 2^exp.
func decompose(f float64) (mantissa uint64, exp int64) {
	raw := math.Float64bits(f)
	switch biased := int64(raw >> fractionBits); {
	case raw == 0:
		return 0, 0
	case biased == 0:
		return raw, -1022
	default:
		return raw&(1<<fractionBits-1) | 1<<fractionBits, biased - 1023
	}
}

// shiftRounded returns u / 2^n, with ties going to the even result.
func shiftRounded(u uint64, n int) uint64 {
	if n == 0 {
		return u
	}
	return (u + 1<<(n-1) - 1 + u>>n&1) >> n
}
