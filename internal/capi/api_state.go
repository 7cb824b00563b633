//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A state that C makes has a host of its own, as it may run on another OS thread.
//
//export goNewState
func goNewState() C.uintptr_t {
	L, err := vm.New()
	if err != nil {
		return 0
	}
	host := stdlib.NewHost()
	Enable(host)
	L.Host = host
	L.SetWarn(stdlib.NewWarner(host.Stderr))
	var b *bridge
	if L.Protect(func() { b = attach(L) }); b == nil {
		L.Close()
		return 0
	}
	return b.stateOf(L.MainThread())
}

//export goCloseState
func goCloseState(l *C.lua_State) { bridgeOf(l).L.Close() }

//export goOpenLibraries
func goOpenLibraries(l *C.lua_State) {
	on(l, func(L *vm.State) {
		for _, library := range stdlib.Libraries() {
			if loaded := L.RawField(L.Registry(), vm.LoadedKey); !loaded.IsTable() || L.Field(loaded, library.Name).IsFalsy() {
				stdlib.Require(L, library)
			}
		}
	})
}

//export goOpenLibrary
func goOpenLibrary(l *C.lua_State, name *C.char) {
	on(l, func(L *vm.State) {
		for _, library := range stdlib.Libraries() {
			if library.Name == C.GoString(name) {
				L.PushFunction(library.Open)
				L.Call(0, 1)
			}
		}
	})
}

//export goSetWarn
func goSetWarn(l *C.lua_State, f, data C.uintptr_t) {
	b := bridgeOf(l)
	if f == 0 {
		b.L.SetWarn(nil)
		return
	}
	b.L.SetWarn(func(piece string, more bool) {
		withCopy(append([]byte(piece), 0), func(copied C.intptr_t) {
			b.callBack(C.ENTER_WARN, f, C.intptr_t(data), copied, C.intptr_t(toCBool(more)))
		})
	})
}

// withCopy gives f the address of a copy of p in C's memory.
func withCopy(p []byte, f func(address C.intptr_t)) {
	copied := C.CBytes(p)
	defer C.free(copied)
	f(C.intptr_t(uintptr(copied)))
}

//export goWarn
func goWarn(l *C.lua_State, piece *C.char, more C.int) {
	within(l, func(L *vm.State) { L.Warn(C.GoString(piece), more != 0) })
}

//export goControlCollector
func goControlCollector(l *C.lua_State, what, a, b, c C.int) (result C.int) {
	on(l, func(L *vm.State) {
		if result = -1; !L.Finalizing() {
			result = controlCollector(L, what, int(a), int(b), int(c))
		}
	})
	return result
}

func controlCollector(L *vm.State, what C.int, a, b, c int) C.int {
	switch h := L.Heap(); what {
	case C.LUA_GCSTOP, C.LUA_GCRESTART:
		h.SetRunning(what == C.LUA_GCRESTART)
	case C.LUA_GCCOLLECT:
		L.Collect()
	case C.LUA_GCCOUNT:
		return C.int(h.InUse() / 1024)
	case C.LUA_GCCOUNTB:
		return C.int(h.InUse() % 1024)
	case C.LUA_GCSTEP:
		return toCBool(L.CollectStep(int64(a) * 1024))
	case C.LUA_GCSETPAUSE:
		return C.int(stdlib.SwapPercent(&h.Tuning.Pause, a))
	case C.LUA_GCSETSTEPMUL:
		return C.int(stdlib.SwapPercent(&h.Tuning.StepMul, a))
	case C.LUA_GCISRUNNING:
		return toCBool(h.Running())
	case C.LUA_GCGEN:
		return modeCode(stdlib.UseGenerational(L, a, b))
	case C.LUA_GCINC:
		return modeCode(stdlib.UseIncremental(L, a, b, c))
	default:
		return -1
	}
	return 0
}

func modeCode(mode heap.Mode) C.int {
	if mode == heap.Generational {
		return C.LUA_GCGEN
	}
	return C.LUA_GCINC
}
