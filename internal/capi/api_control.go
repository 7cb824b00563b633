//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include "bridge.h"
import "C"

import (
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

//export goCall
func goCall(l *C.lua_State, nargs, want C.int, k C.uintptr_t, context C.lua_KContext) {
	on(l, func(L *vm.State) {
		if b := bridgeOf(l); k == 0 {
			L.Call(int(nargs), int(want))
		} else if L.CallYieldable(int(nargs), int(want), b.continuation(k, context, L.Thread().Promised)) {
			b.c.outcome = C.SUSPENDED
		}
	})
}

//export goPCall
func goPCall(l *C.lua_State, nargs, want, handler C.int, k C.uintptr_t, context C.lua_KContext) C.int {
	var status vm.Status
	on(l, func(L *vm.State) {
		b := bridgeOf(l)
		if k == 0 {
			status = L.PCall(int(nargs), int(want), int(handler))
			return
		}
		yieldable := L.IsYieldable(L.Thread()) && !L.Thread().Current().IsLua()
		status = L.PCallYieldable(int(nargs), int(want), int(handler), b.continuation(k, context, L.Thread().Promised))
		if status == vm.Yielded {
			b.c.outcome = C.SUSPENDED
		} else if status != vm.OK && yieldable { // the reference does not return then either
			b.c.outcome, b.c.count, b.c.k, b.c.context = C.CAUGHT, C.int(status), k, context
		}
	})
	return C.int(status)
}

//export goYieldFromHook
func goYieldFromHook(l *C.lua_State) { within(l, (*vm.State).YieldFromHook) }

//export goPushThread
func goPushThread(l *C.lua_State) {
	on(l, func(L *vm.State) {
		co := L.PushThread()
		co.Promised = co.Offset(co.Limit)
		L.CheckGC()
	})
}

//export goResume
func goResume(l *C.lua_State, nargs C.int, results *C.int) (status C.int) {
	within(l, func(L *vm.State) {
		s, n := L.ResumeThread(threadOf(l), int(nargs))
		if status = C.int(s); results != nil {
			*results = C.int(n)
		}
	})
	return status
}

//export goCloseThread
func goCloseThread(l *C.lua_State) (status C.int) {
	within(l, func(L *vm.State) {
		switch co := threadOf(l); {
		case co.State != stack.Running:
			status = C.int(L.ResetThread(co))
		case co.FrameIndex() == 0: // the main thread of a state that C has made
			status = closeBaseFrame(L)
		default:
			L.Errorf("cannot close a running coroutine")
		}
	})
	return status
}

func closeBaseFrame(L *vm.State) C.int {
	status := L.Protect(func() { L.CloseSlots(1) })
	problem := L.Get(-1)
	if L.SetTop(0); status != vm.OK {
		L.Push(problem)
	}
	return C.int(status)
}

//export goStatus
func goStatus(l *C.lua_State) C.int { return C.int(vm.StatusCode(threadOf(l))) }

//export goIsYieldable
func goIsYieldable(l *C.lua_State) C.int { return toCBool(bridgeOf(l).L.IsYieldable(threadOf(l))) }

//export goIsMainThread
func goIsMainThread(l *C.lua_State) C.int { return toCBool(bridgeOf(l).L.MainThread() == threadOf(l)) }

// Errors.

//export goPushUnprotectedError
func goPushUnprotectedError(l *C.lua_State) {
	on(l, func(L *vm.State) {
		b := bridgeOf(l)
		L.Protect(func() {
			b.takeOutcome()
			L.Push(fromC(b.c.error))
		})
	})
}

//export goWhere
func goWhere(l *C.lua_State, level C.int) {
	on(l, func(L *vm.State) { L.PushString(L.Where(int(level))) })
}

//export goAddPosition
func goAddPosition(l *C.lua_State) {
	on(l, func(L *vm.State) {
		L.PushString(L.Where(1))
		L.Insert(-2)
		L.Concat(2)
	})
}

//export goArgError
func goArgError(l *C.lua_State, i C.int, problem *C.char) {
	on(l, func(L *vm.State) { L.ArgError(int(i), textOr(problem, "(null)")) })
}

//export goTraceback
func goTraceback(l, of *C.lua_State, message *C.char, level C.int) {
	on(l, func(L *vm.State) {
		text := L.Traceback(threadOf(of), int(level))
		if message != nil {
			text = C.GoString(message) + "\n" + text
		}
		L.PushString(text)
		L.CheckGC()
	})
}
