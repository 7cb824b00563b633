package numfmt

import (
	"math/bits"
	"slices"
)

// digitPairs holds the two digits of n at offset 2n.
const digitPairs = "00010203040506070809" + "10111213141516171819" +
	"20212223242526272829" + "30313233343536373839" +
	"40414243444546474849" + "50515253545556575859" +
	"60616263646566676869" + "70717273747576777879" +
	"80818283848586878889" + "90919293949596979899"

var pow10 = [...]uint64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10,
	1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
}

// AppendInt appends i in decimal.
func AppendInt(dst []byte, i int64) []byte {
	if i < 0 {
		return AppendUint(append(dst, '-'), -uint64(i))
	}
	return AppendUint(dst, uint64(i))
}

// AppendUint appends u in decimal.
func AppendUint(dst []byte, u uint64) []byte {
	if u < 10 {
		return append(dst, '0'+byte(u))
	}
	return appendDigits(dst, u, digitCount(u))
}

// digitCount returns the number of decimal digits of u, which is not zero.
func digitCount(u uint64) int {
	n := bits.Len64(u) * 1233 >> 12 // 1233/4096 is just under log10(2)
	if u >= pow10[n] {
		n++
	}
	return n
}

// appendDigits appends u in exactly n digits, with leading zeros.
func appendDigits(dst []byte, u uint64, n int) []byte {
	start := len(dst)
	dst = slices.Grow(dst, n)[:start+n]
	out := dst[start:]
	for ; n >= 2; n -= 2 {
		pair := u % 100 * 2
		u /= 100
		out[n-1], out[n-2] = digitPairs[pair+1], digitPairs[pair]
	}
	if n == 1 {
		out[0] = '0' + byte(u)
	}
	return dst
}
