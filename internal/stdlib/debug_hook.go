package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// hooksKey names the registry's weak table from threads to their Lua hooks.
const hooksKey = "_HOOKKEY"

// hookLetters are the events of debug.sethook's mask, in the order of their bits.
const hookLetters = "crl"

// luaHook is the hook that calls a thread's Lua hook.
type luaHook struct{}

func (luaHook) OnEvent(L *vm.State, event vm.HookEvent, line int) {
	function := luaHookOf(L, L.Thread())
	if !function.IsFunction() {
		return
	}
	L.Push(function)
	L.PushString(event.String())
	if line >= 0 {
		L.PushInt(int64(line))
	} else {
		L.PushNil()
	}
	L.Call(2, 0)
}

func luaHookOf(L *vm.State, th *vm.Thread) vm.Value {
	if hooks := L.RawField(L.Registry(), hooksKey); hooks.IsTable() {
		return hooks.Table().Get(th.Value())
	}
	return heap.Nil()
}

func debugSetHook(L *vm.State) int {
	th, arg := optionalThread(L)
	var mask stack.HookMask
	every := 0
	if !L.Arg(arg).IsNil() {
		letters := vm.CString(L.CheckString(arg + 1))
		L.CheckType(arg, heap.TypeFunction)
		for bit, letter := range hookLetters {
			if strings.ContainsRune(letters, letter) {
				mask |= 1 << bit
			}
		}
		if every = optCInt(L, arg+2, 0); every > 0 {
			mask |= stack.MaskCount
		}
	}
	hooks := registryTable(L, hooksKey)
	if !hooks.HasMetatable() {
		L.RawSetField(hooks, "__mode", L.Heap().NewString("k"))
		L.SetMetatable(hooks.Value(), hooks)
	}
	L.RawSet(hooks, th.Value(), L.Arg(arg))
	L.SetHook(th, luaHook{}, mask, every)
	return 0
}

func debugGetHook(L *vm.State) int {
	th, _ := optionalThread(L)
	hook, mask, every := L.HookOf(th)
	switch hook {
	case nil:
		L.PushNil()
		return 1
	case luaHook{}:
		L.Push(luaHookOf(L, th))
	default:
		L.PushString("external hook")
	}
	var letters []byte
	for bit := range len(hookLetters) {
		if mask&(1<<bit) != 0 {
			letters = append(letters, hookLetters[bit])
		}
	}
	L.PushBytes(letters)
	L.PushInt(int64(every))
	return 3
}
