package lua_test

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/lua"
)

func TestStackMoves(t *testing.T) {
	L := newState(t)
	for want, move := range map[string]func(){
		"1 4 2 3":         func() { L.Insert(2) },
		"1 3 4":           func() { L.Remove(-3) },
		"4 2 3":           func() { L.Replace(1) },
		"1 2 1 4":         func() { L.Copy(1, -2) },
		"3 4 1 2":         func() { L.Rotate(1, 2) },
		"1 3 4 2":         func() { L.Rotate(2, -1) },
		"1 2 3 4 nil nil": func() { L.SetTop(6) },
		"1 2":             func() { L.SetTop(-3) },
		"1 2 3 4 2":       func() { L.PushValue(2) },
		"1 234":           func() { L.Concat(3) },
		"1 2 0.75":        func() { L.Arith(lua.OpDiv) },
		"1 2 3 -5":        func() { L.Arith(lua.OpBNot) },
		"1 2 3 4 16":      func() { L.StringToNumber("0x10"); L.StringToNumber("x") },
	} {
		run(t, L, "return 1, 2, 3, 4")
		move()
		checkStack(t, L, want)
	}
}

func TestReadingValues(t *testing.T) {
	L := newState(t)
	run(t, L, `return 3.0, "0x10", "a\0b", 1.5, print, false`)
	check(t, []any{L.CheckInteger(1), L.CheckNumber(2), L.CheckString(1), L.CheckString(3), L.OptString(9, "-")},
		[]any{int64(3), 16.0, "3.0", "a\x00b", "-"})
	check(t, []bool{L.IsInteger(1), L.IsNumber(2), L.IsString(1), L.IsGoFunction(5), L.ToBoolean(6), L.IsNone(7), L.IsNil(7)},
		[]bool{false, true, true, true, false, true, false})
	check(t, []bool{L.Less(4, 1), L.LessEqual(1, 4), L.Equal(1, 1), L.RawEqual(7, 7)}, []bool{true, false, true, false})
	check(t, L.Type(1), lua.TypeNumber)
	check(t, L.Protect(func() { L.CheckInteger(4) }).Error(), "bad argument #4 (number has no integer representation)")
}

func TestStringsAreCopies(t *testing.T) {
	L := newState(t)
	run(t, L, `return ("x"):rep(100000)`)
	s := L.CheckString(1)
	L.Close()
	check(t, s, strings.Repeat("x", 100000))
}

func TestTables(t *testing.T) {
	L := newState(t)
	run(t, L, `log = {}
		return setmetatable({10}, {
			__index = function(_, k) return "no " .. k end,
			__newindex = function(_, k, v) log[#log + 1] = k .. v end,
			__len = function() return 7 end, kind = "odd"})`)
	for _, set := range []func(){func() { L.SetField(1, "a") }, func() { L.SetIndex(1, 2) }, func() { L.RawSetIndex(1, 2) }} {
		L.PushString("!")
		set()
	}
	check(t, []int64{L.Len(1), L.RawLen(1)}, []int64{7, 2})
	L.GetField(1, "a")
	L.GetIndex(1, 3)
	L.RawGetIndex(1, 3)
	L.GetMetafield(1, "kind")
	L.GetMetafield(1, "absent")
	for L.PushNil(); L.Next(1); L.Pop(1) {
		L.PushValue(-1)
		L.Insert(-3)
	}
	L.Remove(1)
	run(t, L, `return table.concat(log)`)
	checkStack(t, L, "no a no 3 nil odd 10 ! a!2!")
}

func TestUserdata(t *testing.T) {
	L := newState(t)
	check(t, []bool{L.NewMetatable("point"), L.NewMetatable("point")}, []bool{true, false})
	L.SetTop(0)
	L.NewUserdata(7, 1)
	L.SetNamedMetatable("point")
	L.PushString("kept")
	L.SetUserValue(1, 1)
	L.Collect()
	check(t, L.CheckUserdata(1, "point"), 7)
	check(t, []lua.Type{L.GetUserValue(1, 1), L.GetUserValue(1, 2)}, []lua.Type{lua.TypeString, lua.TypeNone})
	check(t, L.Protect(func() { L.CheckUserdata(1, "line") }).Error(), "bad argument #1 (line expected, got point)")
	run(t, L, "return io.stdout")
	check(t, L.ToUserdata(-1), nil)
}

func TestToBeClosedSlots(t *testing.T) {
	L := newState(t)
	L.Register("with", func(L *lua.State) int {
		L.ToClose(1)
		L.ToClose(2)
		switch L.CheckOption(3, "", "return", "fail", "pop", "slot", "yield") {
		case 1:
			L.Errorf("failed")
		case 2:
			L.Pop(2)
		case 3:
			L.CloseSlot(2)
		case 4:
			return L.Yield(0)
		}
		run(t, L, `log = log .. "."`)
		return 0
	})
	run(t, L, `
		local function noting(name)
			return setmetatable({}, {__close = function(_, e) log = log .. name .. (e and "!" or "") end})
		end
		for how, want in pairs{["return"] = ".ba", fail = "b!a!", pop = "b.a", slot = "b.a", yield = "ba"} do
			log = ""
			local co = coroutine.create(pcall)
			coroutine.resume(co, with, noting "a", noting "b", how)
			coroutine.resume(co)
			assert(log == want, how .. ": " .. log)
		end`)
}

func TestDumpAndLoad(t *testing.T) {
	L := newState(t)
	check(t, L.LoadString("return x"), nil)
	chunk := string(L.Dump(-1, true))
	L.SetTop(0)
	checkIs(t, L.Load(chunk, "=dump", "t"), lua.ErrSyntax)
	checkIs(t, L.LoadString("x ="), lua.ErrSyntax)
	check(t, L.Load(chunk, "=dump", "b"), nil)
	check(t, L.Push(map[string]int{"x": 5}), nil)
	L.SetUpvalue(1, 1)
	L.Call(0, 3)
	checkStack(t, L, "5 nil nil")
}

func TestMisuse(t *testing.T) {
	L, other := newState(t), newState(t)
	other.NewTable()
	foreign := other.Ref()
	L.NewTable()
	released := L.Ref()
	L.Unref(released)
	collected := L.NewThread()
	L.Pop(1)
	L.Collect()
	L.PushInteger(1)
	for _, c := range []struct {
		want string
		f    func()
	}{
		{"index 0 is not in a stack of 1 values", func() { L.Type(0) }},
		{"index -2 is not", func() { L.ToString(-2) }},
		{"index 2 is not", func() { L.Replace(2) }},
		{"is not in a stack", func() { L.Insert(lua.RegistryIndex) }},
		{"is not in a stack", func() { L.Replace(lua.UpvalueIndex(1)) }},
		{"too few values: 2 needed", func() { L.Pop(2) }},
		{"too few values: 2 needed", func() { L.Call(1, 0) }},
		{"holds a number, not a table", func() { L.RawGetIndex(1, 1) }},
		{"not below the function", func() { L.PushFunction(lua.Bind(func() {})); defer L.Pop(1); _ = L.PCall(0, 0, -1) }},
		{"another state", func() { L.PushRef(foreign) }},
		{"another state", func() { L.XMove(other, 1) }},
		{"released", func() { L.Unref(released) }},
		{"collected", func() { collected.PushNil() }},
		{"is a copy", func() { copied := *L; copied.Top() }},
		{"is not from New", func() { new(lua.State).Top() }},
		{"see CloseThread", func() { defer L.Pop(1); L.NewThread().Close() }},
		{"for a Function to call", func() { L.Yield(0) }},
		{"cannot close a running thread", func() { _ = L.CloseThread() }},
		{"attempt to index a number value", func() { L.GetField(1, "x") }},
		{"stack overflow", func() { L.SetTop(math.MaxInt) }},
	} {
		checkPanic(t, c.want, c.f)
	}
	checkStack(t, L, "1")
}

func TestMisuseInAFunction(t *testing.T) {
	L := newState(t)
	for want, f := range map[string]lua.Function{
		"returned 3 results from a stack of 0": func(*lua.State) int { return 3 },
		"Close while the state is running":     func(L *lua.State) int { L.Close(); return 0 },
		"must end by returning":                func(L *lua.State) int { L.Yield(0); return 0 },
		"cannot be moved":                      func(L *lua.State) int { run(t, L, "return io.stdout"); L.ToClose(1); L.Remove(1); return 0 },
		"Go panic":                             func(*lua.State) int { panic((*lua.Error)(nil)) },
		"too few values":                       func(L *lua.State) int { L.PushNil(); defer L.Pop(1); return L.Yield(1) },
	} {
		L.PushFunction(f)
		if err := L.PCall(0, 0, 0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestGoexitLeavesAStateThatCanBeClosed(t *testing.T) {
	L, done := newState(t), make(chan bool)
	L.Register("leave", lua.Bind(runtime.Goexit))
	go func() {
		defer close(done)
		_ = do(L, "coroutine.wrap(pcall)(leave)")
	}()
	<-done
	checkPanic(t, "can only be closed", func() { L.Top() })
}

func TestCallsDoNotAllocate(t *testing.T) {
	L := newState(t, lua.WithContext(t.Context()))
	L.Register("add", func(L *lua.State) int {
		L.PushInteger(L.CheckInteger(1) + L.CheckInteger(2))
		return 1
	})
	run(t, L, `function twice(n) return (add(n, n)) end`)
	check(t, testing.AllocsPerRun(10000, func() {
		L.GetGlobal("twice")
		L.PushInteger(21)
		if L.PCall(1, 1, 0) != nil || L.CheckInteger(-1) != 42 {
			t.Fatal("wrong result")
		}
		L.Pop(1)
	}), 0)
}

func TestPopClosesEverySlotDespiteAnError(t *testing.T) {
	L := newState(t)
	run(t, L, `return setmetatable({}, {__close = function(_, e) seen = e end}),
		setmetatable({}, {__close = function() error("failed", 0) end})`)
	L.ToClose(1)
	L.ToClose(2)
	checkPanic(t, "failed", func() { L.Pop(2) })
	L.GetGlobal("seen")
	checkStack(t, L, "failed")
}
