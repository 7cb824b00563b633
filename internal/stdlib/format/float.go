package format

import (
	"bytes"
	"math"
	"strconv"

	"github.com/perigee-lua/perigee/internal/numfmt"
)

const defaultPrecision = 6

// AppendFloat appends f as a Float or HexFloat conversion asks.
func (s Spec) AppendFloat(dst []byte, f float64) []byte {
	start := len(dst)
	dst = s.appendSign(dst, math.Signbit(f))
	digits := len(dst)
	switch f = math.Abs(f); {
	case math.IsNaN(f):
		dst = append(dst, "nan"...)
		s.modifiers &^= flagZero
	case math.IsInf(f, 1):
		dst = append(dst, "inf"...)
		s.modifiers &^= flagZero
	case s.Kind() == HexFloat:
		dst = s.appendHexFloat(append(dst, "0x"...), f)
		digits += len("0x")
	default:
		dst = s.appendDecimal(dst, f)
	}
	if s.isUpper() {
		toUpper(dst[start:])
	}
	return s.pad(dst, start, digits)
}

func (s Spec) appendDecimal(dst []byte, f float64) []byte {
	start, precision := len(dst), defaultPrecision
	if s.has(hasPrecision) {
		precision = int(s.precision)
	}
	switch {
	case s.verb == 'f':
		dst = numfmt.AppendFixed(dst, f, precision)
	case s.verb == 'e' || s.verb == 'E':
		dst = strconv.AppendFloat(dst, f, 'e', precision, 64)
	case s.has(flagAlternate):
		dst = appendUntrimmed(dst, f, max(precision, 1))
	default:
		dst = numfmt.AppendGeneral(dst, f, max(precision, 1))
	}
	if s.has(flagAlternate) {
		return ensurePoint(dst, start)
	}
	return dst
}

// appendUntrimmed is "%g" with its trailing zeros kept.
func appendUntrimmed(dst []byte, f float64, precision int) []byte {
	scientific := strconv.AppendFloat(dst, f, 'e', precision-1, 64)
	exp, _ := strconv.Atoi(string(scientific[bytes.LastIndexByte(scientific, 'e')+1:]))
	if exp == precision && f < 1<<53 && f < math.Pow10(exp) {
		// When only the rounding calls for an exponent, the GNU C library keeps the
		// number of places that it had chosen without one: none.
		return strconv.AppendFloat(dst, f, 'e', 0, 64)
	}
	if exp < -4 || exp >= precision {
		return scientific
	}
	return numfmt.AppendFixed(dst, f, precision-1-exp)
}

// ensurePoint gives a point to the number at dst[start:] if it has none.
func ensurePoint(dst []byte, start int) []byte {
	at := start
	for at < len(dst) && isDigit(dst[at]) {
		at++
	}
	if at < len(dst) && dst[at] == '.' {
		return dst
	}
	return insert(dst, at, '.', 1)
}

func toUpper(text []byte) {
	for i, c := range text {
		if 'a' <= c && c <= 'z' {
			text[i] = c - 'a' + 'A'
		}
	}
}
