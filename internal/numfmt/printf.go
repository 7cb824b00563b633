package numfmt

import "strconv"

// AppendFixed appends a finite f without a sign bit as "%.*f" does.
func AppendFixed(dst []byte, f float64, precision int) []byte {
	digits, ok := scale(f, precision)
	if !ok {
		return strconv.AppendFloat(dst, f, 'f', precision, 64)
	}
	count := max(digitCount(digits|1), precision+1)
	return appendPointed(dst, digits, count, count-precision)
}

// AppendGeneral appends a finite f without a sign bit as "%.*g" does, for a
// precision of at least 1.
func AppendGeneral(dst []byte, f float64, precision int) []byte {
	if f == 0 || precision > maxDigits {
		return strconv.AppendFloat(dst, f, 'g', precision, 64)
	}
	return round(f, precision).trimmed().appendGeneral(dst, precision)
}
