package libm

import (
	"encoding/binary"
	"hash/fnv"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

// A source makes arguments. Sources give the same ones on every processor.
type source func(*rand.Rand) float64

func between(low, high float64) source {
	return func(r *rand.Rand) float64 { return math.FMA(r.Float64(), high-low, low) }
}

// binades returns positive numbers from 2^low to 2^high, as many small as large.
func binades(low, high int) source {
	return func(r *rand.Rand) float64 { return Ldexp(between(1, 2)(r), low+r.IntN(high-low)) }
}

func signed(s source) source {
	return func(r *rand.Rand) float64 { return math.Copysign(s(r), float64(r.Int64()-1<<62)) }
}

func around(centre float64, offset source) source {
	return func(r *rand.Rand) float64 { return centre + offset(r) }
}

func nearRightAngles(r *rand.Rand) float64 { return float64(r.Int64N(1<<r.IntN(40))+1) * (math.Pi / 2) }

type function struct {
	name  string
	fast  func(x, y float64) float64
	exact func(x, y float64) *big.Float
	ulps  float64
	x, y  source
}

func unary(name string, fast func(float64) float64, exact func(float64) *big.Float, ulps float64, xs ...source) (fs []function) {
	for _, x := range xs {
		fs = append(fs, function{
			name, func(x, _ float64) float64 { return fast(x) }, func(x, _ float64) *big.Float { return exact(x) },
			ulps, x, between(0, 0),
		})
	}
	return fs
}

func functions() []function {
	const tight = 0.52
	pow := func(x, y float64) *big.Float { return exactExp(mul(exact(y), exactLog(x))) }
	atan2 := func(y, x float64) *big.Float { return exactAtan2(exact(y), exact(x)) }
	exp := func(x float64) *big.Float { return exactExp(exact(x)) }
	sin := func(x float64) *big.Float { return exactSin(exact(x)) }
	cos := func(x float64) *big.Float { return exactCos(exact(x)) }
	leg := func(x float64) *big.Float { return sqrt(sub(exact(1), mul(exact(x), exact(x)))) }
	sinh := func(x float64) *big.Float { return scaled(sub(exp(x), exp(-x)), -1) }
	cosh := func(x float64) *big.Float { return scaled(add(exp(x), exp(-x)), -1) }
	positive := []source{between(0, 10), binades(-1074, 1024), around(1, signed(binades(-53, -4)))}
	angles := []source{between(-7, 7), signed(binades(-30, 35)), signed(binades(25, 1024)), nearRightAngles}
	ratios := []source{between(-1, 1), signed(binades(-60, 0)), around(-1, binades(-53, -2))}
	spans := []source{between(-3, 3), between(-710.4, 710.4), signed(binades(-60, 5))}

	all := []function{
		{"Pow", Pow, pow, tight, between(0, 100), between(-20, 20)},
		{"Pow", Pow, pow, tight, binades(-1074, 1024), between(-0.95, 0.95)},
		{"Pow", Pow, pow, 0.55, between(0.99, 1.01), between(-70000, 70000)},
		{"Pow", Pow, pow, tight, between(0.499, 0.501), between(1010, 1080)},
		{"Atan2", Atan2, atan2, tight, between(-5, 5), between(-5, 5)},
		{"Atan2", Atan2, atan2, tight, signed(binades(-1074, 1024)), signed(binades(-1074, 1024))},
		{"Atan2", Atan2, atan2, tight, signed(binades(-1074, -1000)), signed(binades(-1074, -1000))},
	}
	for _, group := range [][]function{
		unary("Exp", Exp, exp, tight, between(-10, 10), between(-746, -699), between(699, 709.78), signed(binades(-60, 9))),
		unary("Log", Log, exactLog, tight, positive...),
		unary("Log2", Log2, func(x float64) *big.Float { return quo(exactLog(x), exactLn2()) }, tight, positive...),
		unary("Log10", Log10, func(x float64) *big.Float { return quo(exactLog(x), exactLog(10)) }, 2, positive...),
		unary("Sin", Sin, sin, tight, angles...),
		unary("Cos", Cos, cos, tight, angles...),
		unary("Tan", Tan, func(x float64) *big.Float { return quo(sin(x), cos(x)) }, tight, angles...),
		unary("Asin", Asin, func(x float64) *big.Float { return exactAtan2(exact(x), leg(x)) }, tight, ratios...),
		unary("Acos", Acos, func(x float64) *big.Float { return exactAtan2(leg(x), exact(x)) }, tight, ratios...),
		unary("Sinh", Sinh, sinh, 2, spans...),
		unary("Cosh", Cosh, cosh, 2, spans...),
		unary("Tanh", Tanh, func(x float64) *big.Float { return quo(sinh(x), cosh(x)) }, 3, spans...),
	} {
		all = append(all, group...)
	}
	return all
}

func errorInULPs(got float64, want *big.Float) float64 {
	lastPlace := max(want.MantExp(nil)-53, -1074)
	return math.Abs(nearest(scaled(sub(exact(got), want), -lastPlace)))
}

func TestAccuracy(t *testing.T) {
	for _, f := range functions() {
		r := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			x, y := f.x(r), f.y(r)
			if ulps := errorInULPs(f.fast(x, y), f.exact(x, y)); ulps > f.ulps {
				t.Errorf("%s(%x, %x) is off by %.3f ULP", f.name, x, y, ulps)
			}
		}
	}
}

// A product that some compiler fuses into a sum would change the digest.
func TestSameBitsOnEveryProcessor(t *testing.T) {
	digest := fnv.New64a()
	for _, f := range functions() {
		r := rand.New(rand.NewPCG(3, 4))
		for range 20000 {
			digest.Write(binary.LittleEndian.AppendUint64(nil, math.Float64bits(f.fast(f.x(r), f.y(r)))))
		}
	}
	if got, want := digest.Sum64(), uint64(0x734cbaea44c14e00); got != want {
		t.Errorf("digest of results = %#x, want %#x", got, want)
	}
}

func TestExactPowers(t *testing.T) {
	for base := int64(2); base < 200; base++ {
		for n, power := 1.0, base; power <= 1<<53; n, power = n+1, power*base {
			checkSame(t, "positive base", Pow(float64(base), n), float64(power))
			checkSame(t, "negative base", Pow(-float64(base), n), float64(power)*(1-2*math.Mod(n, 2)))
		}
		checkSame(t, "root of a square", Pow(float64(base*base), 0.5), float64(base))
	}
	for n := -1074; n < 1024; n++ {
		checkSame(t, "power of two", Pow(2, float64(n)), math.Ldexp(1, n))
		checkSame(t, "Log2", Log2(math.Ldexp(1, n)), float64(n))
	}
	for n := -22; n <= 22; n++ {
		power, _ := strconv.ParseFloat("1e"+strconv.Itoa(n), 64)
		checkSame(t, "power of ten", Pow(10, float64(n)), power)
		checkSame(t, "Log10", Log10(power), float64(n))
	}
	checkSame(t, "2^0.5", Pow(2, 0.5), math.Sqrt2)
	checkSame(t, "10^23, a tie that glibc rounds up", Pow(10, 23), 1.0000000000000001e23)
}

func TestFmodIsExact(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for _, s := range []source{between(-100, 100), signed(binades(-10, 70)), signed(binades(-1074, 1024)), binades(-1074, -960)} {
		for range 5000 {
			x, y := s(r), s(r)
			checkSame(t, "Fmod", Fmod(x, y), math.Mod(x, y))
			if multiple := y * float64(r.Int64N(1<<r.IntN(60))); isFinite(multiple) {
				checkSame(t, "Fmod near a multiple", Fmod(multiple, y), math.Mod(multiple, y))
			}
		}
	}
}

func TestLdexpRoundsOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for range 5000 {
		x, n := between(-8, 8)(r), -1015-r.IntN(100)
		checkSame(t, "Ldexp", Ldexp(x, n), nearest(scaled(exact(x), n)))
	}
}

func TestSpecialValues(t *testing.T) {
	nan, minusNaN, inf, minusZero := positiveNaN(), negativeNaN(), math.Inf(1), math.Copysign(0, -1)
	for i, c := range []struct{ got, want float64 }{
		{Pow(nan, 0), 1}, {Pow(1, nan), 1}, {Pow(-1, inf), 1}, {Pow(-8, 1.0/3), minusNaN},
		{Pow(minusNaN, 3), nan}, {Pow(minusNaN, 4), minusNaN}, {Pow(3, nan), nan},
		{Pow(minusZero, -1), -inf}, {Pow(minusZero, 3), minusZero}, {Pow(minusZero, 0.5), 0},
		{Pow(-inf, -1), minusZero}, {Pow(-inf, 0.5), inf}, {Pow(0.5, -inf), inf}, {Pow(-2, 1e300), inf},
		{Pow(10, 1e308), inf}, {Pow(10, -1e308), 0}, {Pow(1, 1e308), 1}, {Pow(7, 0), 1},
		{Exp(inf), inf}, {Exp(-inf), 0}, {Exp(709.79), inf}, {Exp(-745.2), 0}, {Exp(nan), nan},
		{Log(1), 0}, {Log(minusZero), -inf}, {Log(-1), minusNaN}, {Log2(-1), minusNaN}, {Log10(-1), nan},
		{LogBase(1, 1), minusNaN}, {LogBase(nan, -1), nan}, {Sqrt(-1), minusNaN}, {Sqrt(minusZero), minusZero},
		{Fmod(1, 0), minusNaN}, {Fmod(inf, 1), minusNaN}, {Fmod(-3, inf), -3}, {Fmod(-3, 3), minusZero},
		{Sin(inf), minusNaN}, {Cos(nan), nan}, {Tan(minusZero), minusZero}, {Cos(0), 1},
		{Asin(2), nan}, {Asin(-1), -math.Pi / 2}, {Acos(-2), nan}, {Acos(1), 0}, {Acos(-1), math.Pi},
		{Atan2(0, 0), 0}, {Atan2(minusZero, minusZero), -math.Pi}, {Atan2(inf, -inf), 3 * math.Pi / 4},
		{Atan2(-1, inf), minusZero}, {Atan2(1, minusZero), math.Pi / 2}, {Atan2(minusNaN, nan), nan},
		{Sinh(-inf), -inf}, {Cosh(-711), inf}, {Tanh(-inf), -1}, {Tanh(minusZero), minusZero},
		{Ldexp(1, math.MaxInt), inf}, {Ldexp(-1, math.MinInt), minusZero},
	} {
		checkSame(t, "case "+strconv.Itoa(i), c.got, c.want)
	}
}

func checkSame(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Float64bits(got) != math.Float64bits(want) {
		t.Errorf("%s: got %v (%#x), want %v (%#x)", what, got, math.Float64bits(got), want, math.Float64bits(want))
	}
}

func BenchmarkFunctions(b *testing.B) {
	for _, f := range functions() {
		r := rand.New(rand.NewPCG(9, 10))
		var xs, ys [256]float64
		for i := range xs {
			xs[i], ys[i] = f.x(r), f.y(r)
		}
		b.Run(f.name, func(b *testing.B) {
			for i := uint8(0); b.Loop(); i++ {
				f.fast(xs[i], ys[i])
			}
		})
	}
}
