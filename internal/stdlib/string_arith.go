package stdlib

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/vm"
)

// stringMetamethods let strings that spell numbers take part in arithmetic.
var stringMetamethods = [...]vm.Function{
	{Name: "__add", Func: func(L *vm.State) int { return stringArith(L, code.EventAdd) }},
	{Name: "__sub", Func: func(L *vm.State) int { return stringArith(L, code.EventSub) }},
	{Name: "__mul", Func: func(L *vm.State) int { return stringArith(L, code.EventMul) }},
	{Name: "__mod", Func: func(L *vm.State) int { return stringArith(L, code.EventMod) }},
	{Name: "__pow", Func: func(L *vm.State) int { return stringArith(L, code.EventPow) }},
	{Name: "__div", Func: func(L *vm.State) int { return stringArith(L, code.EventDiv) }},
	{Name: "__idiv", Func: func(L *vm.State) int { return stringArith(L, code.EventIDiv) }},
	{Name: "__unm", Func: func(L *vm.State) int { return stringArith(L, code.EventUnm) }},
}

func stringArith(L *vm.State, event code.Event) int {
	// As in the reference, a lone numeric argument serves as both operands.
	a, aIsNumber := L.ToNumber(L.Arg(1))
	b, bIsNumber := L.ToNumber(L.Arg(max(1, min(2, L.Top()))))
	if !aIsNumber || !bIsNumber {
		return deferToSecondOperand(L, event.String())
	}
	if event == code.EventUnm {
		a = b
	}
	L.Push(L.Arith(event, a, b))
	return 1
}

// deferToSecondOperand calls the metamethod that the first operand's has hidden.
func deferToSecondOperand(L *vm.State, name string) int {
	L.SetTop(2)
	handler := L.Metafield(L.Arg(2), name)
	if L.Arg(2).IsString() || handler.IsNil() {
		L.Errorf("attempt to %s a '%s' with a '%s'", name[len("__"):], L.Type(1), L.Type(2))
	}
	L.Push(handler)
	L.Insert(1)
	L.Call(2, 1)
	return 1
}
