package number

import (
	"math"
	"strconv"
	"strings"
)

// A Number is an integer or a float.
type Number struct {
	IsFloat bool
	Int     int64
	Float   float64
}

// Parse converts s as Lua's tonumber does. It accepts a decimal or hexadecimal
// numeral with an optional sign and surrounding white space. A hexadecimal
// integer wraps around; a decimal one that does not fit becomes a float.
func Parse(s string) (Number, bool) {
	s, negative := cutSign(trimSpace(s))
	n, ok := parseUnsigned(s, negative)
	if negative && n.IsFloat {
		n.Float = -n.Float
	} else if negative {
		n.Int = -n.Int
	}
	return n, ok
}

func parseUnsigned(s string, negative bool) (Number, bool) {
	if len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		if i, ok := parseHexInt(s[2:]); ok {
			return Number{Int: i}, true
		}
		return parseHexFloat(s[2:])
	}
	if i, ok := parseDecimalInt(s, negative); ok {
		return Number{Int: i}, true
	}
	return parseDecimalFloat(s)
}

func parseHexInt(s string) (int64, bool) {
	var n int64
	for i := range len(s) {
		d := digitValue(s[i])
		if d >= 16 {
			return 0, false
		}
		n = n<<4 | int64(d)
	}
	return n, true
}

// parseDecimalInt returns the magnitude, which may be 2^63 if negative.
func parseDecimalInt(s string, negative bool) (int64, bool) {
	var n uint64
	for i := range len(s) {
		d := s[i] - '0'
		if d > 9 || n > math.MaxInt64/10 {
			return 0, false
		}
		n = n*10 + uint64(d)
	}
	return int64(n), s != "" && (n <= math.MaxInt64 || negative && n == 1<<63)
}

// A double has at most 767 significant decimal digits, and a midpoint between
// two doubles 768. Past that, all that matters is whether a digit is not zero.
const maxDigits = 780

func parseDecimalFloat(s string) (Number, bool) {
	f, ok := splitFloat(s, 10, 'e')
	if !ok {
		return Number{}, false
	}
	if len(s) > maxDigits { // strconv misplaces the point in very long numerals
		digits, point := f.significant()
		s = "0." + digits + "e" + strconv.FormatInt(f.exponent+point, 10)
	}
	return roundToFloat(s), true
}

func parseHexFloat(s string) (Number, bool) {
	f, ok := splitFloat(s, 16, 'p')
	if !ok {
		return Number{}, false
	}
	digits, point := f.significant()
	return roundToFloat("0x0." + digits + "p" + strconv.FormatInt(f.exponent+4*point, 10)), true
}

// roundToFloat converts a well-formed numeral. The only error left is overflow,
// for which strconv returns the infinity that Lua wants.
func roundToFloat(numeral string) Number {
	f, _ := strconv.ParseFloat(numeral, 64)
	return Number{IsFloat: true, Float: f}
}

// floatParts is a numeral of the form whole.fraction, with an exponent.
type floatParts struct {
	whole, fraction string
	exponent        int64
}

func splitFloat(s string, base, exponentMark byte) (f floatParts, ok bool) {
	f.whole, s = cutDigits(s, base)
	if s != "" && s[0] == '.' {
		f.fraction, s = cutDigits(s[1:], base)
	}
	if f.whole == "" && f.fraction == "" {
		return f, false
	}
	if s != "" && s[0]|0x20 == exponentMark {
		f.exponent, ok = parseExponent(s[1:])
		return f, ok
	}
	return f, s == ""
}

// parseExponent saturates far beyond what any run of digits could make up for.
func parseExponent(s string) (int64, bool) {
	s, negative := cutSign(s)
	digits, rest := cutDigits(s, 10)
	var e int64
	for i := range len(digits) {
		e = min(e*10+int64(digits[i]-'0'), 1<<56)
	}
	if negative {
		e = -e
	}
	return e, digits != "" && rest == ""
}

// significant returns a bounded run of digits such that 0.digits × base^point
// rounds as whole.fraction does.
func (f floatParts) significant() (digits string, point int64) {
	digits = strings.TrimLeft(f.whole+f.fraction, "0")
	point = int64(len(digits) - len(f.fraction))
	digits = strings.TrimRight(digits, "0")
	if len(digits) > maxDigits {
		digits = digits[:maxDigits] + "1"
	}
	return digits, point
}

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

func cutDigits(s string, base byte) (digits, rest string) {
	i := 0
	for i < len(s) && digitValue(s[i]) < base {
		i++
	}
	return s[:i], s[i:]
}

// digitValue returns the value of a hexadecimal digit, or 16 for other bytes.
func digitValue(c byte) byte {
	if d := c - '0'; d < 10 {
		return d
	}
	if d := (c | 0x20) - 'a'; d < 6 {
		return d + 10
	}
	return 16
}

func trimSpace(s string) string {
	for s != "" && isSpace(s[0]) {
		s = s[1:]
	}
	for s != "" && isSpace(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }
