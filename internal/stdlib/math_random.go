package stdlib

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"time"

	"github.com/perigee-lua/perigee/internal/vm"
)

// xoshiro is the xoshiro256** generator of Blackman and Vigna. It is seeded and
// drawn from as in the reference, so a seed gives the same numbers.
type xoshiro struct{ a, b, c, d uint64 }

func (x *xoshiro) next() uint64 {
	a, b, c, d := x.a, x.b, x.c^x.a, x.d^x.b
	*x = xoshiro{a ^ d, b ^ c, c ^ b<<17, bits.RotateLeft64(d, 45)}
	return bits.RotateLeft64(b*5, 7) * 9
}

func (x *xoshiro) seed(first, second int64) {
	const warmUp = 16
	*x = xoshiro{a: uint64(first), b: 0xff, c: uint64(second)}
	for range warmUp {
		x.next()
	}
}

// upTo turns a draw into a number from 0 to limit. To be fair, it draws again
// while the low bits are too large.
func (x *xoshiro) upTo(limit, draw uint64) uint64 {
	mask := uint64(math.MaxUint64) >> bits.LeadingZeros64(limit)
	for draw&mask > limit {
		draw = x.next()
	}
	return draw & mask
}

func unpredictableSeeds() (first, second int64) { return time.Now().Unix(), rand.Int64() }

// randomFunctions returns functions that share a new generator.
func randomFunctions() []vm.Function {
	x := new(xoshiro)
	x.seed(unpredictableSeeds())
	return []vm.Function{{Name: "random", Func: x.random}, {Name: "randomseed", Func: x.randomSeed}}
}

func (x *xoshiro) random(L *vm.State) int {
	draw := x.next()
	var low, high int64
	switch L.Top() {
	case 0:
		return mathResult(L, float64(int64(draw>>11))*0x1p-53)
	case 1:
		if low, high = 1, L.CheckInt(1); high == 0 {
			L.PushInt(int64(draw))
			return 1
		}
	case 2:
		low, high = L.CheckInt(1), L.CheckInt(2)
	default:
		return L.Errorf("wrong number of arguments")
	}
	L.ArgCheck(low <= high, 1, "interval is empty")
	L.PushInt(low + int64(x.upTo(uint64(high-low), draw)))
	return 1
}

func (x *xoshiro) randomSeed(L *vm.State) int {
	var first, second int64
	if L.Top() == 0 {
		first, second = unpredictableSeeds()
	} else {
		first, second = L.CheckInt(1), L.OptInt(2, 0)
	}
	x.seed(first, second)
	L.PushInt(first)
	L.PushInt(second)
	return 2
}
