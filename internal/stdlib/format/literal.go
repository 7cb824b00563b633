package format

import (
	"math"

	"github.com/perigee-lua/perigee/internal/numfmt"
)

// MaxEscapeLen bounds what AppendEscaped writes for one byte.
const MaxEscapeLen = len(`\000`)

// AppendEscaped appends text[from:to] as it reads between the quotes of "%q".
// Taking a range lets a long text be done in pieces.
func AppendEscaped(dst []byte, text string, from, to int) []byte {
	for i := from; i < to; i++ {
		switch c := text[i]; {
		case c == '"' || c == '\\' || c == '\n':
			dst = append(dst, '\\', c)
		case c >= ' ' && c != 0x7f:
			dst = append(dst, c)
		case isDigit(byteAt(text, i+1)):
			dst = append(dst, '\\', '0'+c/100, '0'+c/10%10, '0'+c%10)
		default:
			dst = numfmt.AppendUint(append(dst, '\\'), uint64(c))
		}
	}
	return dst
}

// AppendIntLiteral appends source text that reads back as n.
func AppendIntLiteral(dst []byte, n int64) []byte {
	if n == math.MinInt64 {
		return append(dst, "0x8000000000000000"...) // in decimal it would read as a float
	}
	return numfmt.AppendInt(dst, n)
}

// AppendFloatLiteral appends source text that reads back as f.
func AppendFloatLiteral(dst []byte, f float64) []byte {
	switch {
	case math.IsNaN(f):
		return append(dst, "(0/0)"...)
	case math.IsInf(f, 1):
		return append(dst, "1e9999"...)
	case math.IsInf(f, -1):
		return append(dst, "-1e9999"...)
	}
	return Spec{verb: 'a'}.AppendFloat(dst, f)
}
