package format

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

func parse(t *testing.T, text string) Spec {
	t.Helper()
	spec, size, err := Parse(text + "rest")
	if err != nil || size != len(text) || spec.Kind() == Unknown || !spec.Valid() {
		t.Fatalf("Parse(%q) = %+v, %d, %v", text, spec, size, err)
	}
	return spec
}

func TestIntegers(t *testing.T) {
	for _, c := range []struct {
		text string
		n    int64
		want string
	}{
		{"%d", math.MinInt64, "-9223372036854775808"},
		{"%+05i", 42, "+0042"},
		{"%-05d", -42, "-42  "},
		{"%08.3d", -7, "    -007"},
		{"%.0d", 0, ""},
		{"% .0d", 0, " "},
		{"%u", -1, "18446744073709551615"},
		{"%#x", 0, "0"},
		{"%#08X", 255, "0X0000FF"},
		{"%#o", 8, "010"},
		{"%#.0o", 0, "0"},
		{"%#.4o", 8, "0010"},
	} {
		if got := string(parse(t, c.text).AppendInt([]byte("|"), c.n)); got != "|"+c.want {
			t.Errorf("%s of %d: got %q, want %q", c.text, c.n, got[1:], c.want)
		}
	}
}

func TestFloats(t *testing.T) {
	for _, c := range []struct {
		text string
		f    float64
		want string
	}{
		{"%f", 1.5, "1.500000"},
		{"%.0f", 2.5, "2"},
		{"%#.0f", 3.5, "4."},
		{"%.2f", 2.675, "2.67"},
		{"%+08.2f", math.Copysign(0, -1), "-0000.00"},
		{"%#.0E", 12345, "1.E+04"},
		{"%g", 100000, "100000"},
		{"%g", 1e6, "1e+06"},
		{"%.0g", 0.00025, "0.0003"},
		{"%#g", 0, "0.00000"},
		{"%#.3g", 1000, "1.00e+03"},
		{"%#.3g", 999.9, "1.e+03"},
		{"%06f", math.Inf(-1), "  -inf"},
		{"%G", math.Copysign(math.NaN(), -1), "-NAN"},
		{"%a", 0, "0x0p+0"},
		{"%a", 0.1, "0x1.999999999999ap-4"},
		{"%a", 5e-324, "0x0.0000000000001p-1022"},
		{"%.0a", 1.5, "0x2p+0"},
		{"%.1a", 0x1.28p0, "0x1.2p+0"},
		{"%#012A", 1, "0X000001.P+0"},
		{"%.15a", 1, "0x1.000000000000000p+0"},
	} {
		if got := string(parse(t, c.text).AppendFloat([]byte("e"), c.f)); got != "e"+c.want {
			t.Errorf("%s of %v: got %q, want %q", c.text, c.f, got[1:], c.want)
		}
	}
}

func TestMaxLen(t *testing.T) {
	if n := len(parse(t, "%.99f").AppendFloat(nil, -math.MaxFloat64)); n != MaxLen {
		t.Errorf("the longest conversion takes %d bytes, not %d", n, MaxLen)
	}
}

func TestEscaped(t *testing.T) {
	const text, want = "a\"\\\n\r\x001\x7f\xff\x00", `a\"\\\` + "\n" + `\13\0001\127` + "\xff" + `\0`
	for split := range len(text) {
		if got := string(AppendEscaped(AppendEscaped(nil, text, 0, split), text, split, len(text))); got != want {
			t.Errorf("split at %d: got %q, want %q", split, got, want)
		}
	}
}

// FuzzConversion checks validation against a grammar, and results against
// package fmt where that agrees with C.
func FuzzConversion(f *testing.F) {
	const width, precision = `([1-9]\d?)?`, `(\.\d{0,2})?`
	grammar := regexp.MustCompile(`^%(q|-*` + width + `([cp]|` + precision + `s)|` +
		`([-+ 0]*` + width + precision + `[di])|([-0]*` + width + precision + `u)|` +
		`([-#0]*` + width + precision + `[oxX])|([-+ #0]*` + width + precision + `[aAeEfgG]))$`)
	for _, text := range []string{"d", "-+5.3i", "#012x", ".99f", "#.3g", "020.4A", "e", "-9c", "p", "5.2s", "q", "100d", "1.2.3f", ""} {
		f.Add(text, int64(-77), 0.1, "text")
	}
	f.Fuzz(func(t *testing.T, text string, n int64, x float64, s string) {
		text = "%" + text
		spec, size, err := Parse(text)
		if err != nil {
			return
		}
		text = text[:size]
		if valid := spec.Kind() != Unknown && spec.Valid(); valid != grammar.MatchString(text) {
			t.Fatalf("%q: valid is %t", text, valid)
		} else if valid {
			checkConversion(t, text, spec, n, x, s)
		}
	})
}

func checkConversion(t *testing.T, text string, spec Spec, n int64, x float64, s string) {
	var got []byte
	agrees := true
	switch spec.Kind() {
	case Integer:
		got = spec.AppendInt(nil, n)
		agrees = integerAgrees(text, spec, n, string(got))
	case Float, HexFloat:
		got = spec.AppendFloat(nil, x)
		agrees = math.IsNaN(x) || math.IsInf(x, 0) || floatAgrees(text, spec, x, string(got))
	case Char:
		got = spec.AppendChar(nil, byte(n))
	case Pointer:
		got = spec.AppendPointer(nil, uint64(n))
	case String:
		if got = spec.AppendString(nil, s); spec.KeepsWhole(s) && string(got) == s {
			return
		}
	}
	if !agrees || len(got) < int(spec.width) || len(got) > MaxLen {
		t.Fatalf("%q of %d, %x or %q gave %q", text, n, x, s, got)
	}
}

func integerAgrees(text string, spec Spec, n int64, got string) bool {
	switch {
	case n == 0 || spec.has(flagAlternate):
		return true
	case spec.verb == 'd' || spec.verb == 'i':
		return got == fmt.Sprintf(text[:len(text)-1]+"d", n)
	}
	return got == fmt.Sprintf(strings.Replace(text, "u", "d", 1), uint64(n))
}

func floatAgrees(text string, spec Spec, x float64, got string) bool {
	if strings.Contains("eEf", string(spec.verb)) && !spec.has(flagAlternate) {
		return got == fmt.Sprintf(text, x)
	}
	back, _ := strconv.ParseFloat(strings.TrimSpace(got), 64)
	exact := spec.precision >= 17 && spec.verb != 'f' || spec.Kind() == HexFloat && !spec.has(hasPrecision)
	return !exact || back == x
}
