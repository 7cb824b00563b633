package lua_test

import (
	"io"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/lua"
)

func TestEachThreadHasOneState(t *testing.T) {
	L := newState(t)
	co := L.NewThread()
	check(t, L.ToThread(-1) == co, true)
	co.PushFunction(func(running *lua.State) int {
		check(t, []bool{running == co, running.IsYieldable(), L.IsYieldable()}, []bool{true, true, false})
		check(t, []lua.Status{co.Status(), L.Status()}, []lua.Status{lua.Running, lua.Normal})
		run(t, L, `collectgarbage() return select(2, coroutine.running())`)
		L.XMove(co, 1)
		return 1
	})
	n, yielded, err := co.Resume(0)
	check(t, []any{n, yielded, err}, []any{1, false, nil})
	checkStack(t, co, "true")
	check(t, co.Status(), lua.Dead)
}

func TestContinuations(t *testing.T) {
	L := newState(t)
	L.Register("twice", func(L *lua.State) int {
		L.PushValue(1)
		return L.CallK(0, 1, func(L *lua.State) int {
			return L.YieldK(1, func(L *lua.State) int { return L.CallK(1, lua.AllResults, nil) })
		})
	})
	L.Register("fail", func(L *lua.State) int { return L.Raise(io.EOF) })
	L.Register("try", func(L *lua.State) int {
		return L.PCallK(0, 0, 0, func(L *lua.State, err error) int {
			checkIs(t, err, io.EOF)
			L.PushBoolean(strings.Contains(luaError(t, err).Traceback, "'fail'"))
			return 1
		})
	})
	run(t, L, `
		for _ = 1, 3000 do
			local co = coroutine.wrap(twice)
			assert(co(function(x) return coroutine.yield(x or "first") .. "!" end) == "first")
			assert(co("a") == "a!" and co("b") == "b" and co("c") == "c!")
		end
		local co = coroutine.wrap(try)
		co(function() coroutine.yield() fail() end)
		assert(co())`)
}

func TestAFailedThreadCanBeInspectedAndReused(t *testing.T) {
	L := newState(t)
	co := L.NewThread()
	check(t, co.Load(`local x = 5
		local _ <close> = setmetatable({}, {__close = function() closed = true end})
		x()`, "=task", "t"), nil)
	_, _, err := co.Resume(0)
	check(t, luaError(t, err).Traceback, "stack traceback:\n\ttask:3: in main chunk")
	name, _ := co.GetLocal(0, 1)
	check(t, name, "x")
	checkStack(t, co, "5")
	check(t, co.CloseThread().Error(), err.Error())
	run(t, co, "return closed")
	checkStack(t, co, "true")
	_, _, err = co.Resume(0)
	check(t, err.Error(), "cannot resume dead coroutine")
}

func TestACountHookCanPreempt(t *testing.T) {
	L := newState(t)
	co := L.NewThread()
	co.SetHook(func(L *lua.State, _ lua.Event) { L.Yield(0) }, lua.EventCount, 100)
	check(t, co.LoadString(`local n = 0 for i = 1, 5000 do n = n + i end return n`), nil)
	slices := 0
	for yielded := true; yielded; slices++ {
		_, yielded, _ = co.Resume(0)
	}
	check(t, slices, 101)
	checkStack(t, co, "12502500")
}

func TestHooksSeeFramesAndLocals(t *testing.T) {
	L := newState(t)
	run(t, L, "local up = 1\nfunction f(a, b)\nreturn a + b + up\nend")
	L.SetHook(func(L *lua.State, event lua.Event) {
		if frame, _ := L.Frame(0); frame.Name == "f" {
			check(t, []any{event, L.Top(), frame.What, frame.ShortSource, frame.NumTransfers, frame.ActiveLines()},
				[]any{lua.EventCall, 0, "Lua", "test", 2, []int{3, 4}})
			L.PushInteger(10)
			L.SetLocal(0, frame.FirstTransfer)
			L.PushFrameFunction(0)
			name, _ := L.GetUpvalue(1, 1)
			check(t, name, "up")
		}
	}, lua.EventCall, 0)
	run(t, L, "return (f(1, 2))")
	checkStack(t, L, "13")
	L.SetHook(func(L *lua.State, _ lua.Event) { L.Raise(io.EOF) }, lua.EventLine, 0)
	checkIs(t, do(L, "local x"), io.EOF)
	L.SetHook(nil, 0, 0)
	run(t, L, "assert(not debug.gethook())")
}
