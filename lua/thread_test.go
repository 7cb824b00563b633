package lua_test

import (
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/perigee-lua/perigee/lua"
)

func TestEachThreadHasOneState(t *testing.T) {
	L := newState(t)
	co := L.NewThread()
	check(t, L.ToThread(-1) == co, true)
	co.PushFunction(func(running *lua.State) int {
		check(t, []bool{running == co, running.IsYieldable(), L.IsYieldable()}, []bool{true, true, false})
		check(t, []lua.Status{co.Status(), L.Status()}, []lua.Status{lua.StatusRunning, lua.StatusNormal})
		run(t, L, `collectgarbage() return select(2, coroutine.running())`)
		L.XMove(co, 1)
		return 1
	})
	n, yielded, err := co.Resume(0)
	check(t, []any{n, yielded, err}, []any{1, false, nil})
	checkStack(t, co, "true")
	check(t, co.Status(), lua.StatusDead)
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
	co.SetHook(func(L *lua.State, _ lua.Event, _ int) { L.Yield(0) }, lua.EventCount, 100)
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
	L.SetHook(func(L *lua.State, event lua.Event, _ int) {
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
	L.SetHook(func(L *lua.State, _ lua.Event, _ int) { L.Raise(io.EOF) }, lua.EventLine, 0)
	checkIs(t, do(L, "local x"), io.EOF)
	L.SetHook(nil, 0, 0)
	run(t, L, "assert(not debug.gethook())")
}

func TestAFailedResumeLeavesTheCallersStackAlone(t *testing.T) {
	L := newState(t)
	co := L.NewThread()
	L.Ref()
	L.SetTop(5000)
	co.PushFunction(func(co *lua.State) int {
		L.SetTop(0)
		L.PushString("kept")
		co.Collect()
		return co.Raise(io.EOF)
	})
	_, _, err := co.Resume(0)
	checkIs(t, err, io.EOF)
	checkStack(t, L, "kept")
}

func TestProtectLeavesACoroutinesHandlerAlone(t *testing.T) {
	co := newState(t).NewThread()
	check(t, co.LoadString(`return xpcall(function() coroutine.yield() error("e", 0) end, string.upper)`), nil)
	for range 2 {
		check(t, co.Protect(func() { co.Resume(0) }), nil)
	}
	checkStack(t, co, "false E")
}

func TestAHookMayCallFunctions(t *testing.T) {
	L := newState(t)
	L.Register("with", func(L *lua.State) int { L.ToClose(1); return 0 })
	co := L.NewThread()
	co.SetHook(func(L *lua.State, _ lua.Event, _ int) {
		L.Yield(0)
		run(t, L, `with(setmetatable({}, {__close = function() closed = true end}))`)
	}, lua.EventLine, 0)
	check(t, co.LoadString(`return closed`), nil)
	_, yielded, _ := co.Resume(0)
	check(t, yielded, true)
	co.Resume(0)
	checkStack(t, co, "true")
}

func TestAHookMayFailAfterAnotherHasYielded(t *testing.T) {
	co := newState(t).NewThread()
	co.SetHook(func(L *lua.State, event lua.Event, _ int) {
		if L.Yield(0); event == lua.EventCount {
			return
		}
		L.Raise(io.EOF)
	}, lua.EventCount|lua.EventLine, 1)
	check(t, co.LoadString(`local a = 1`), nil)
	_, _, err := co.Resume(0)
	checkIs(t, err, io.EOF)
	checkStack(t, co, "EOF") // as the hook left it
}

func TestAHookForTailCallsAlone(t *testing.T) {
	L := newState(t)
	var events []lua.Event
	L.SetHook(func(_ *lua.State, event lua.Event, _ int) { events = append(events, event) }, lua.EventTailCall, 0)
	run(t, L, `local function f() end f() return f()`)
	check(t, events, []lua.Event{lua.EventTailCall})
}

// Under -race this also checks the pointers that the native tier makes.
func TestStatesRunHotCodeSideBySide(t *testing.T) {
	chunk, err := lua.Compile(`local class = {} class.__index = class
		function class:add(n) self.sum = self.sum + n end
		local total = setmetatable({sum = 0}, class)
		for i = 1, 20000 do
			local t = {i, name = "n" .. i % 7}
			total:add(t[1] + #t.name:upper() + select("#", pcall(function() return (7):x() end)))
		end
		return total.sum`, "=hot")
	check(t, err, nil)
	var workers sync.WaitGroup
	for range 4 {
		L := newState(t, lua.WithContext(t.Context()))
		workers.Go(func() {
			check(t, L.LoadChunk(chunk), nil)
			check(t, L.PCall(0, 1, 0), nil)
			checkStack(t, L, "200090000")
		})
	}
	workers.Wait()
}
