package numfmt

import (
	"math"
	"math/bits"
	"strconv"
)

// maxDigits is the most digits that a decimal holds.
const maxDigits = 18

// A decimal is a positive number in scientific notation.
type decimal struct {
	digits uint64 // the significant digits
	count  int    // how many they are
	exp    int    // the power of ten of the first
}

// round rounds a positive, finite f to count significant digits.
func round(f float64, count int) decimal {
	// The estimate from the binary exponent is right or one too small.
	exp := (int(math.Float64bits(f)>>52) - 1023) * 78913 >> 18
	digits, ok := scale(f, count-1-exp)
	if ok && digits >= pow10[count] {
		exp++
		digits, ok = scale(f, count-1-exp)
	}
	if !ok {
		return roundExtreme(f, count)
	}
	return decimal{digits, count, exp}
}

// scale returns f * 10^k rounded to an integer, for f >= 0. It works exactly, in
// 128 bits, and reports false when that is not enough.
func scale(f float64, k int) (uint64, bool) {
	if uint(k) >= uint(len(pow10)) {
		return 0, false
	}
	raw := math.Float64bits(f)
	shift := uint(1075 - raw>>52) // f = mantissa / 2^shift
	if shift-1 >= 127 {
		return 0, f == 0
	}
	hi, lo := bits.Mul64(raw&(1<<52-1)|1<<52, pow10[k])
	var whole, fraction uint64
	if shift < 64 {
		if hi>>(shift-1) != 0 {
			return 0, false
		}
		whole, fraction = hi<<(64-shift)|lo>>shift, lo<<(64-shift)
	} else {
		whole, fraction = hi>>(shift-64), hi<<(128-shift)|lo>>(shift-64)
		if lo<<(128-shift) != 0 {
			fraction |= 1 // bits too low to keep still break a tie
		}
	}
	if fraction|whole&1 > 1<<63 {
		whole++
	}
	return whole, true
}

// roundExtreme is round for the magnitudes that scale cannot reach.
func roundExtreme(f float64, count int) decimal {
	var buf [maxDigits + len("..e-308")]byte
	text := strconv.AppendFloat(buf[:0], f, 'e', count-1, 64)
	d := decimal{count: count}
	for ; text[0] != 'e'; text = text[1:] {
		if text[0] != '.' {
			d.digits = d.digits*10 + uint64(text[0]-'0')
		}
	}
	for _, c := range text[2:] {
		d.exp = d.exp*10 + int(c-'0')
	}
	if text[1] == '-' {
		d.exp = -d.exp
	}
	return d
}

// trimmed returns d without its trailing zeros.
func (d decimal) trimmed() decimal {
	for d.digits%1e4 == 0 {
		d.digits /= 1e4
		d.count -= 4
	}
	for d.digits%10 == 0 {
		d.digits /= 10
		d.count--
	}
	return d
}

// appendGeneral appends d in the notation that "%g" chooses at that precision.
func (d decimal) appendGeneral(dst []byte, precision int) []byte {
	switch {
	case d.exp < -4 || d.exp >= precision:
		return appendExponent(appendPointed(dst, d.digits, d.count, 1), d.exp)
	case d.exp < 0:
		return appendDigits(append(dst, '0', '.'), d.digits, d.count-d.exp-1)
	case d.exp >= d.count:
		return appendDigits(dst, d.digits*pow10[d.exp+1-d.count], d.exp+1)
	}
	return appendPointed(dst, d.digits, d.count, d.exp+1)
}

// appendPointed appends u in count digits, with a point after the first whole of
// them unless that is all of them.
func appendPointed(dst []byte, u uint64, count, whole int) []byte {
	if whole == count {
		return appendDigits(dst, u, count)
	}
	start := len(dst)
	dst = appendDigits(dst, u, count+1)
	out := dst[start : start+whole+1]
	for i := range whole {
		out[i] = out[i+1]
	}
	out[whole] = '.'
	return dst
}

func appendExponent(dst []byte, exp int) []byte {
	sign := byte('+')
	if exp < 0 {
		sign, exp = '-', -exp
	}
	return appendDigits(append(dst, 'e', sign), uint64(exp), max(2, digitCount(uint64(exp))))
}
