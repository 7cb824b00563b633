package number

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestParseIntegers(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "-0": 0, "+7": 7, "007": 7, " \t\n\v\f\r12 \n": 12,
		"9223372036854775807": math.MaxInt64, "-9223372036854775808": math.MinInt64,
		"0xfF": 255, "-0X10": -16, "0x1e2": 0x1e2, "0xffffffffffffffff": -1, "0x10000000000000003": 3,
	} {
		if got, ok := Parse(text); !ok || got != (Number{Int: want}) {
			t.Errorf("Parse(%q) = %v, %v; want %d", text, got, ok, want)
		}
	}
}

func TestParseFloats(t *testing.T) {
	zeros := func(n int) string { return strings.Repeat("0", n) }
	for text, want := range map[string]float64{
		"1.": 1, ".5": 0.5, "-0.0": math.Copysign(0, -1), "1e2": 100, "1E+2": 100, "+25e-1": 2.5,
		"9223372036854775808": 0x1p63, "-9223372036854775809": -0x1p63, "18446744073709551616": 0x1p64,
		"1e999": math.Inf(1), "-1e99999999999999999999": math.Inf(-1), "1e-999": 0, "0e999999": 0,
		"0x.8": 0.5, "0xA.": 10, "0x1P-2": 0.25, "0x0.0": 0, "0x1p1024": math.Inf(1),
		"0x1p-1074": 0x1p-1074, "0x1p-1075": 0, "0x1.8p-1075": 0x1p-1074,
		"0x1p99999999999999999999": math.Inf(1),

		// Halfway cases go to even, unless a distant digit tips them.
		"9007199254740993.0":                    0x1p53,
		"9007199254740993." + zeros(2000) + "1": 0x1p53 + 2,
		"0x20000000000001.0":                    0x1p53,
		"0x20000000000001." + zeros(2000) + "1": 0x1p53 + 2,
		"1" + zeros(900) + "e-900":              1,
		"0." + zeros(200_000) + "1e200001":      1,
		"0x." + zeros(100_000) + "1p400004":     1,
		zeros(1000) + ".0":                      0,
	} {
		got, ok := Parse(text)
		if !ok || !got.IsFloat || math.Float64bits(got.Float) != math.Float64bits(want) {
			t.Errorf("Parse(%.40q) = %v, %v; want %v", text, got, ok, want)
		}
	}
}

func TestParseRejects(t *testing.T) {
	for _, text := range []string{
		"", " ", "-", "+-1", "- 1", ".", "e1", "1e", "1e+", "1e1.0", "1..2", "1 2", "1\x00", "1f", "1_000", "1,5",
		"0x", "0x.", "0xg", "0x1p", "0x-1", "0xp1", "0b1", "1p1", "inf", "-Infinity", "nan", "\u00a01",
	} {
		if got, ok := Parse(text); ok {
			t.Errorf("Parse(%q) = %v", text, got)
		}
	}
}

func TestParseInvertsFormatting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		f := math.Float64frombits(random.Uint64())
		if math.IsNaN(f) || math.IsInf(f, 0) {
			continue
		}
		for _, format := range []byte("ex") {
			text := strconv.FormatFloat(f, format, -1, 64)
			if got, _ := Parse(text); got.Float != f {
				t.Fatalf("Parse(%q) = %v", text, got)
			}
		}
	}
}

func TestFloorDivAndMod(t *testing.T) {
	values := []int64{math.MinInt64, math.MinInt64 + 1, -7, -3, -2, -1, 0, 1, 2, 3, 6, math.MaxInt64}
	for _, a := range values {
		for _, b := range values {
			if b == 0 {
				continue
			}
			exact := big.NewRat(a, b)
			floor := new(big.Int).Div(exact.Num(), exact.Denom())
			want := int64(floor.And(floor, new(big.Int).SetUint64(math.MaxUint64)).Uint64())
			if q, r := FloorDiv(a, b), Mod(a, b); q != want || r != a-want*b {
				t.Errorf("%d, %d: got %d and %d, want %d and %d", a, b, q, r, want, a-want*b)
			}
		}
	}
}

func TestShiftLeft(t *testing.T) {
	for n, want := range map[int64]int64{
		0: -1, 1: -2, 63: math.MinInt64, 64: 0, math.MaxInt64: 0,
		-1: math.MaxInt64, -63: 1, -64: 0, math.MinInt64: 0,
	} {
		if got := ShiftLeft(-1, n); got != want {
			t.Errorf("ShiftLeft(-1, %d) = %d, want %d", n, got, want)
		}
	}
}

func TestFloatMod(t *testing.T) {
	inf, negativeZero := math.Inf(1), math.Copysign(0, -1)
	for _, test := range [][3]float64{
		{5.5, 2, 1.5}, {-5.5, 2, 0.5}, {5.5, -2, -0.5}, {-5.5, -2, -1.5},
		{-4, 2, negativeZero}, {1, inf, 1}, {-1, inf, inf}, {1, -inf, -inf}, {0x1p-700, -0x4p-700, -0x3p-700},
	} {
		got := FloatMod(test[0], test[1])
		if math.Float64bits(got) != math.Float64bits(test[2]) {
			t.Errorf("FloatMod(%v, %v) = %v, want %v", test[0], test[1], got, test[2])
		}
	}
}

func TestToInt(t *testing.T) {
	for f, want := range map[float64]int64{0: 0, -3: -3, -0x1p63: math.MinInt64, 0x1p63 - 1024: math.MaxInt64 - 1023} {
		if got, ok := ToInt(f); !ok || got != want {
			t.Errorf("ToInt(%v) = %d, %v", f, got, ok)
		}
	}
	for _, f := range []float64{0.5, 0x1p63, -0x1p63 - 2048, math.Inf(1), math.Inf(-1), math.NaN()} {
		if got, ok := ToInt(f); ok {
			t.Errorf("ToInt(%v) = %d", f, got)
		}
	}
}
