//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include "bridge.h"
import "C"

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/number"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Memory. C pushes a new object before anything can collect.

//export goRefill
func goRefill(l *C.lua_State, class C.int) {
	within(l, func(L *vm.State) { L.Heap().RefillClass(int(class)) })
}

//export goTouch
func goTouch(l *C.lua_State, object C.uintptr_t) {
	bridgeOf(l).L.Heap().Touch(heap.Addr(object).Header())
}

//export goCheckGC
func goCheckGC(l *C.lua_State) { on(l, (*vm.State).CheckGC) }

func cappedSize(size C.size_t) int { return int(min(size, math.MaxInt/2)) }

//export goNewString
func goNewString(l *C.lua_State, text *C.char, length C.size_t) (s C.value) {
	on(l, func(L *vm.State) { s = toC(L.Heap().NewString(aliasText(text, length))) })
	return s
}

//export goNewTable
func goNewTable(l *C.lua_State, size, others C.int) (t C.uintptr_t) {
	on(l, func(L *vm.State) { t = C.uintptr_t(L.Heap().NewTable(int(size), int(others)).Addr()) })
	return t
}

//export goNewUserdata
func goNewUserdata(l *C.lua_State, size C.size_t, userValues C.int) (u C.uintptr_t) {
	on(l, func(L *vm.State) { u = C.uintptr_t(L.Heap().NewUserdata(int(userValues), cappedSize(size)).Addr()) })
	return u
}

// The stack.

//export goPush
func goPush(l *C.lua_State, v C.value) {
	on(l, func(L *vm.State) {
		L.Push(fromC(v))
		L.Heap().Touch(&L.Thread().Header)
	})
}

//export goSetTop
func goSetTop(l *C.lua_State, n C.int) {
	on(l, func(L *vm.State) {
		L.CloseSlots(int(n) + 1)
		L.SetTop(int(n))
	})
}

//export goCheckStack
func goCheckStack(l *C.lua_State, n C.int) (ok C.int) {
	within(l, func(L *vm.State) {
		L.TryOn(threadOf(l), func() { ok = toCBool(L.CheckStack(int(n))) }) // lack of memory is only a refusal
	})
	return ok
}

//export goToClose
func goToClose(l *C.lua_State, i C.int) { on(l, func(L *vm.State) { L.MarkToClose(int(i)) }) }

//export goCloseSlot
func goCloseSlot(l *C.lua_State, i C.int) {
	on(l, func(L *vm.State) {
		L.CloseSlots(int(i))
		L.Set(int(i), heap.Nil())
	})
}

// Conversions.

//export goParseNumber
func goParseNumber(text *C.char, length C.size_t) C.value {
	switch n, ok := number.Parse(aliasText(text, length)); {
	case !ok:
		return toC(heap.Nil())
	case n.IsFloat:
		return toC(heap.Float(n.Float))
	default:
		return toC(heap.Int(n.Int))
	}
}

//export goNumberToString
func goNumberToString(l *C.lua_State, n C.value) (s C.value) {
	within(l, func(L *vm.State) { s = toC(L.NumberToString(fromC(n))) })
	return s
}

//export goPushDisplay
func goPushDisplay(l *C.lua_State, v C.value) {
	on(l, func(L *vm.State) {
		L.PushDisplay(fromC(v))
		L.CheckGC()
	})
}

// Operators.

//export goCompare
func goCompare(l *C.lua_State, a, b C.value, op C.int) (outcome C.int) {
	compare := [...]func(*vm.State, vm.Value, vm.Value) bool{
		C.LUA_OPEQ: (*vm.State).Equal, C.LUA_OPLT: (*vm.State).Less, C.LUA_OPLE: (*vm.State).LessEqual,
	}
	on(l, func(L *vm.State) { outcome = toCBool(compare[op](L, fromC(a), fromC(b))) })
	return outcome
}

//export goArith
func goArith(l *C.lua_State, op C.int) {
	event, operands := code.EventAdd+code.Event(op), 2 // the API numbers them in the same order
	if event >= code.EventUnm {
		operands = 1
	}
	on(l, func(L *vm.State) {
		result := L.Arith(event, L.Get(-operands), L.Get(-1))
		L.Drop(operands)
		L.Push(result)
	})
}

//export goConcat
func goConcat(l *C.lua_State, n C.int) {
	on(l, func(L *vm.State) {
		L.Concat(int(n))
		L.CheckGC()
	})
}

//export goLength
func goLength(l *C.lua_State, v C.value) (length C.value) {
	on(l, func(L *vm.State) { length = toC(L.Length(fromC(v))) })
	return length
}

// Tables.

//export goIndex
func goIndex(l *C.lua_State, object, key C.value) (v C.value) {
	on(l, func(L *vm.State) { v = toC(L.Index(fromC(object), fromC(key))) })
	return v
}

//export goSetIndex
func goSetIndex(l *C.lua_State, object, key, v C.value) {
	on(l, func(L *vm.State) { L.SetIndex(fromC(object), fromC(key), fromC(v)) })
}

//export goRawGet
func goRawGet(t, key C.value) C.value { return toC(fromC(t).Table().Get(fromC(key))) }

//export goRawSet
func goRawSet(l *C.lua_State, t, key, v C.value) {
	on(l, func(L *vm.State) { L.RawSet(fromC(t).Table(), fromC(key), fromC(v)) })
}

//export goRawLength
func goRawLength(t C.value) C.lua_Integer { return C.lua_Integer(fromC(t).Table().Length()) }

//export goNext
func goNext(l *C.lua_State, t C.value) (more C.int) {
	on(l, func(L *vm.State) {
		key, v := L.Next(fromC(t).Table(), L.Get(-1))
		if L.Drop(1); !key.IsNil() {
			L.PushAll([]vm.Value{key, v})
			more = 1
		}
	})
	return more
}

//export goMetatable
func goMetatable(l *C.lua_State, v C.value) C.uintptr_t {
	if meta := bridgeOf(l).L.Metatable(fromC(v)); meta != nil {
		return C.uintptr_t(meta.Addr())
	}
	return 0
}

//export goSetMetatable
func goSetMetatable(l *C.lua_State, object, meta C.value) {
	var t *vm.Table
	if fromC(meta).IsTable() {
		t = fromC(meta).Table()
	}
	within(l, func(L *vm.State) { L.SetMetatable(fromC(object), t) })
}
