package numfmt

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestAppendFloat(t *testing.T) {
	for want, f := range map[string]float64{
		"0.0":                  0,
		"-0.0":                 math.Copysign(0, -1),
		"1.0":                  1 - 0x1p-53,
		"-2.5":                 -2.5,
		"0.1":                  0.1,
		"0.0001":               1e-4,
		"1e-05":                1e-5,
		"99999999999999.0":     99999999999999,
		"1e+14":                99999999999999.5,
		"1e+100":               1e100,
		"12345678901234.0":     12345678901234.5,
		"12345678901236.0":     12345678901235.5,
		"3.1415926535898":      math.Pi,
		"9.2233720368548e+18":  0x1p63,
		"4.9406564584125e-324": math.SmallestNonzeroFloat64,
		"inf":                  math.Inf(1),
		"-inf":                 math.Inf(-1),
		"nan":                  math.Copysign(math.NaN(), 1),
		"-nan":                 math.Copysign(math.NaN(), -1),
	} {
		if got := string(AppendFloat([]byte("x"), f)); got != "x"+want {
			t.Errorf("AppendFloat(x, %v) = %s, want x%s", f, got, want)
		}
	}
}

func TestAppendInt(t *testing.T) {
	values := []int64{math.MinInt64, math.MaxInt64}
	for _, p := range pow10[:19] {
		values = append(values, int64(p), int64(p)-1, -int64(p), 1-int64(p))
	}
	for shift := range 63 {
		values = append(values, 1<<shift, 1<<shift-1)
	}
	for _, i := range values {
		if got := string(AppendInt(nil, i)); got != strconv.FormatInt(i, 10) {
			t.Errorf("AppendInt(%d) = %s", i, got)
		}
	}
}

// randomFloat favours what is hard to round: ties, short decimals, and the
// neighbours of powers of ten.
func randomFloat(r *rand.Rand) float64 {
	switch r.IntN(5) {
	case 0:
		return math.Float64frombits(r.Uint64N(0x7ff << 52))
	case 1:
		return math.Ldexp(float64(r.Uint64()>>r.IntN(64)), -r.IntN(24))
	case 2:
		return float64(r.IntN(1e6)) / math.Pow10(r.IntN(12))
	case 3:
		return math.Float64frombits(math.Float64bits(math.Pow10(r.IntN(44)-22)) + r.Uint64N(400) - 200)
	}
	return math.Ldexp(r.Float64(), r.IntN(160)-90)
}

func TestAgreesWithStrconv(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300_000 {
		f, precision := randomFloat(r), r.IntN(22)
		check := func(name string, got []byte, want string) {
			if string(got) != want {
				t.Fatalf("%s(%x), precision %d: got %s, want %s", name, f, precision, got, want)
			}
		}
		check("AppendFixed", AppendFixed(nil, f, precision), strconv.FormatFloat(f, 'f', precision, 64))
		check("AppendGeneral", AppendGeneral(nil, f, precision+1), strconv.FormatFloat(f, 'g', precision+1, 64))
		want := strconv.FormatFloat(f, 'g', floatDigits, 64)
		if !strings.ContainsAny(want, ".e") {
			want += ".0"
		}
		check("AppendFloat", AppendFloat(nil, f), want)
	}
}

func BenchmarkAppendFloat(b *testing.B) {
	var buf [MaxLen]byte
	for _, f := range []float64{1234, 12.25, math.Pi, 1e100 / 3} {
		b.Run(string(AppendFloat(nil, f)), func(b *testing.B) {
			for b.Loop() {
				AppendFloat(buf[:0], f)
			}
		})
	}
}
