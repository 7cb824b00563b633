// Package numfmt writes numbers in decimal as Lua and C's printf do: correctly
// rounded from the exact binary value, with ties going to the even digit.
package numfmt

import "math"

// MaxLen bounds the bytes that AppendInt and AppendFloat add.
const MaxLen = 24

// floatDigits is the precision of tostring's "%.14g".
const floatDigits = 14

// AppendFloat appends f as tostring writes it: "%.14g", with ".0" added when
// the result would read as an integer.
func AppendFloat(dst []byte, f float64) []byte {
	if math.Signbit(f) {
		dst = append(dst, '-')
		f = math.Abs(f)
	}
	switch {
	case f < 1e14 && f == float64(int64(f)):
		return append(AppendUint(dst, uint64(f)), '.', '0')
	case math.IsNaN(f):
		return append(dst, "nan"...)
	case f > math.MaxFloat64:
		return append(dst, "inf"...)
	}
	d := round(f, floatDigits).trimmed()
	dst = d.appendGeneral(dst, floatDigits)
	if d.exp >= d.count-1 && d.exp < floatDigits {
		dst = append(dst, '.', '0')
	}
	return dst
}
