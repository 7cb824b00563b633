package stdlib

import (
	"math"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/libm"
	"github.com/perigee-lua/perigee/internal/number"
	"github.com/perigee-lua/perigee/internal/vm"
)

var mathFunctions = []vm.Function{
	{Name: "abs", Func: mathAbs, Intrinsic: vm.IntrinsicAbs},
	{Name: "acos", Func: mathAcos},
	{Name: "asin", Func: mathAsin},
	{Name: "atan", Func: mathAtan},
	{Name: "ceil", Func: mathCeil, Intrinsic: vm.IntrinsicCeil},
	{Name: "cos", Func: mathCos},
	{Name: "deg", Func: mathDeg},
	{Name: "exp", Func: mathExp},
	{Name: "floor", Func: mathFloor, Intrinsic: vm.IntrinsicFloor},
	{Name: "fmod", Func: mathFmod},
	{Name: "log", Func: mathLog},
	{Name: "max", Func: mathMax, Intrinsic: vm.IntrinsicMax},
	{Name: "min", Func: mathMin, Intrinsic: vm.IntrinsicMin},
	{Name: "modf", Func: mathModf},
	{Name: "rad", Func: mathRad},
	{Name: "sin", Func: mathSin},
	{Name: "sqrt", Func: mathSqrt, Intrinsic: vm.IntrinsicSqrt},
	{Name: "tan", Func: mathTan},
	{Name: "tointeger", Func: mathToInteger},
	{Name: "type", Func: mathType},
	{Name: "ult", Func: mathUlt},

	// Deprecated since Lua 5.3, but in stock builds.
	{Name: "cosh", Func: mathCosh},
	{Name: "frexp", Func: mathFrexp},
	{Name: "ldexp", Func: mathLdexp},
	{Name: "log10", Func: mathLog10},
	{Name: "pow", Func: mathPow},
	{Name: "sinh", Func: mathSinh},
	{Name: "tanh", Func: mathTanh},
}

// OpenMath pushes the math library.
func OpenMath(L *vm.State) int {
	library := newLibrary(L, mathFunctions, 7)
	L.RawSetField(library, "atan2", L.RawField(library, "atan"))
	L.RawSetField(library, "pi", heap.Float(math.Pi))
	L.RawSetField(library, "huge", heap.Float(math.Inf(1)))
	L.RawSetField(library, "maxinteger", heap.Int(math.MaxInt64))
	L.RawSetField(library, "mininteger", heap.Int(math.MinInt64))
	L.SetFunctions(library, randomFunctions())
	return 1
}

func mathResult(L *vm.State, f float64) int {
	L.PushFloat(f)
	return 1
}

func mathAcos(L *vm.State) int  { return mathResult(L, libm.Acos(L.CheckFloat(1))) }
func mathAsin(L *vm.State) int  { return mathResult(L, libm.Asin(L.CheckFloat(1))) }
func mathAtan(L *vm.State) int  { return mathResult(L, libm.Atan2(L.CheckFloat(1), L.OptFloat(2, 1))) }
func mathCos(L *vm.State) int   { return mathResult(L, libm.Cos(L.CheckFloat(1))) }
func mathCosh(L *vm.State) int  { return mathResult(L, libm.Cosh(L.CheckFloat(1))) }
func mathDeg(L *vm.State) int   { return mathResult(L, L.CheckFloat(1)*(180/float64(math.Pi))) }
func mathExp(L *vm.State) int   { return mathResult(L, libm.Exp(L.CheckFloat(1))) }
func mathLdexp(L *vm.State) int { return mathResult(L, libm.Ldexp(L.CheckFloat(1), checkCInt(L, 2))) }
func mathLog10(L *vm.State) int { return mathResult(L, libm.Log10(L.CheckFloat(1))) }
func mathPow(L *vm.State) int   { return mathResult(L, libm.Pow(L.CheckFloat(1), L.CheckFloat(2))) }
func mathRad(L *vm.State) int   { return mathResult(L, L.CheckFloat(1)*(float64(math.Pi)/180)) }
func mathSin(L *vm.State) int   { return mathResult(L, libm.Sin(L.CheckFloat(1))) }
func mathSinh(L *vm.State) int  { return mathResult(L, libm.Sinh(L.CheckFloat(1))) }
func mathSqrt(L *vm.State) int  { return mathResult(L, libm.Sqrt(L.CheckFloat(1))) }
func mathTan(L *vm.State) int   { return mathResult(L, libm.Tan(L.CheckFloat(1))) }
func mathTanh(L *vm.State) int  { return mathResult(L, libm.Tanh(L.CheckFloat(1))) }

func mathLog(L *vm.State) int {
	x := L.CheckFloat(1)
	if L.Arg(2).IsNil() {
		return mathResult(L, libm.Log(x))
	}
	return mathResult(L, libm.LogBase(x, L.CheckFloat(2)))
}

func mathFrexp(L *vm.State) int {
	fraction, exponent := math.Frexp(L.CheckFloat(1))
	L.PushFloat(fraction)
	L.PushInt(int64(exponent))
	return 2
}

func mathAbs(L *vm.State) int {
	if x := L.Arg(1); x.IsInt() {
		L.PushInt(max(x.Int(), -x.Int()))
		return 1
	}
	return mathResult(L, math.Abs(L.CheckFloat(1)))
}

func mathFloor(L *vm.State) int { return mathRound(L, math.Floor) }
func mathCeil(L *vm.State) int  { return mathRound(L, math.Ceil) }

// mathRound returns argument 1 made whole, and as an integer if it fits one.
func mathRound(L *vm.State, round func(float64) float64) int {
	if x := L.Arg(1); x.IsInt() {
		L.Push(x)
		return 1
	}
	whole := round(L.CheckFloat(1))
	if i, fits := number.ToInt(whole); fits {
		L.PushInt(i)
		return 1
	}
	return mathResult(L, whole)
}

func mathModf(L *vm.State) int {
	x, fraction := L.CheckFloat(1), 0.0
	if whole := math.Trunc(x); whole != x {
		fraction = x - whole
	}
	return mathRound(L, math.Trunc) + mathResult(L, fraction)
}

func mathFmod(L *vm.State) int {
	if a, b := L.Arg(1), L.Arg(2); a.IsInt() && b.IsInt() {
		L.ArgCheck(b.Int() != 0, 2, "zero")
		L.PushInt(a.Int() % b.Int())
		return 1
	}
	divisor := L.CheckFloat(2) // if both are bad, the reference names this one
	return mathResult(L, libm.Fmod(L.CheckFloat(1), divisor))
}

func mathMax(L *vm.State) int {
	best := L.CheckAny(1)
	for i := 2; i <= L.Top(); i++ {
		if L.Less(best, L.Arg(i)) {
			best = L.Arg(i)
		}
	}
	L.Push(best)
	return 1
}

func mathMin(L *vm.State) int {
	best := L.CheckAny(1)
	for i := 2; i <= L.Top(); i++ {
		if L.Less(L.Arg(i), best) {
			best = L.Arg(i)
		}
	}
	L.Push(best)
	return 1
}

func mathToInteger(L *vm.State) int {
	if i, ok := L.ToInt(L.CheckAny(1)); ok {
		L.PushInt(i)
	} else {
		L.PushNil()
	}
	return 1
}

func mathType(L *vm.State) int {
	switch x := L.CheckAny(1); {
	case x.IsInt():
		L.PushString("integer")
	case x.IsFloat():
		L.PushString("float")
	default:
		L.PushNil()
	}
	return 1
}

func mathUlt(L *vm.State) int {
	L.PushBool(uint64(L.CheckInt(1)) < uint64(L.CheckInt(2)))
	return 1
}
