package lua_test

import (
	"errors"
	"io"
	"io/fs"
	"runtime"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/lua"
)

func TestErrorValues(t *testing.T) {
	L := newState(t)
	for script, want := range map[string]lua.Error{
		`error("plain")`:                 {Message: "test:1: plain", Value: "test:1: plain"},
		`error(4)`:                       {Message: "4", Value: int64(4)},
		`error()`:                        {Message: "(error object is a nil value)"},
		`error({1, print})`:              {Message: "(error object is a table value)", Value: []any{int64(1), nil}},
		`local t = {} t[1] = t error(t)`: {Message: "(error object is a table value)"},
		`error(setmetatable({}, {__tostring = function() return "own" end}))`: {Message: "own", Value: map[string]any{}},
	} {
		got := luaError(t, do(L, script))
		check(t, []any{got.Message, got.Value}, []any{want.Message, want.Value})
		check(t, got.Traceback, "stack traceback:\n\t[C]: in function 'error'\n\ttest:1: in main chunk")
		checkStack(t, L, "")
	}
}

func TestErrorsPassThroughFunctionsUnchanged(t *testing.T) {
	L := newState(t)
	L.Register("call", func(L *lua.State) int { L.Call(0, 0); return 0 })
	L.Register("reraise", func(L *lua.State) int { return L.Raise(L.PCall(0, 0, 0)) })
	L.Register("raise", (*lua.State).RaiseValue)
	run(t, L, `
		local object = {}
		for _, through in ipairs{call, reraise, function() raise(object) end} do
			local handled = 0
			local _, e = xpcall(through, function(e) handled = handled + 1 return {e} end, function() error(object) end)
			assert(e[1] == object and handled == 1)
		end`)
	for _, through := range []string{"call", "reraise"} {
		got := luaError(t, do(L, "local function deep() return nil + 1 end "+through+"(function() deep() end)"))
		if !strings.Contains(got.Traceback, "'deep'") {
			t.Errorf("%s lost the traceback: %s", through, got.Traceback)
		}
	}
	err := do(L, "local function f() call(f) end f()")
	check(t, strings.HasSuffix(err.Error(), "stack overflow"), true)
}

func TestMessageHandler(t *testing.T) {
	L := newState(t)
	run(t, L, `return function(e) return e .. "!" end, function() error("x", 0) end`)
	check(t, L.PCall(0, 2, 1).Error(), "x!")
	check(t, L.Top(), 1)
}

func TestGoErrorsSurviveLua(t *testing.T) {
	L := newState(t)
	original := &fs.PathError{Op: "read", Path: "x", Err: io.ErrUnexpectedEOF}
	L.Register("fail", func(L *lua.State) int { return L.Raise(original) })
	L.Register("other", func(L *lua.State) int { return L.Errorf("other %d", L.CheckInteger(1)) })
	L.Register("bound", lua.Bind(func() (int, error) { return 0, original }))
	L.Register("call", func(L *lua.State) int { L.Call(0, 0); return 0 })
	for _, script := range []string{
		`fail()`, `bound()`, `call(fail)`, `coroutine.wrap(bound)()`, `table.sort({1, 2}, fail)`,
		`local _, e = pcall(fail) collectgarbage() pcall(error, "other") error(e)`,
		`assert(xpcall(bound, debug.traceback))`,
		`local _, e = pcall(fail) for i = 1, 500 do pcall(other, i) end error(e)`,
		`error("while loading: " .. select(2, pcall(fail)))`,
	} {
		err := do(L, script)
		checkIs(t, err, io.ErrUnexpectedEOF)
		if got, _ := errors.AsType[*fs.PathError](err); got != original {
			t.Errorf("%s: got %v", script, err)
		}
	}
	for _, script := range []string{`pcall(fail) error("other")`, `error("read x: unexpected EOF")`} {
		if err := do(L, script); errors.Is(err, original) {
			t.Errorf("%s: matches", script)
		}
	}
}

type panickingWriter struct{}

func (panickingWriter) Write([]byte) (int, error) { panic("in Write") }

func TestPanicsLeaveTheStateUsable(t *testing.T) {
	L := newState(t, lua.WithStdout(panickingWriter{}))
	L.Register("crash", func(L *lua.State) int { return []int{}[L.Top()] })
	err := do(L, `coroutine.wrap(function() local s = ("a"):gsub(".", crash) end)()`)
	if _, ok := errors.AsType[runtime.Error](err); !ok {
		t.Errorf("got %v", err)
	}
	if p, ok := errors.AsType[*lua.PanicError](do(L, `pcall(print, 1)`)); !ok || !strings.Contains(p.Stack, "panickingWriter") {
		t.Errorf("got %v", p)
	}
	if _, ok := errors.AsType[*lua.PanicError](do(L, `io.write("left for the last flush") return 1`)); !ok {
		t.Error("the panic is lost")
	}
	run(t, L, `return (pcall(crash)), 1 + 1`)
	checkStack(t, L, "false 2")
}

func TestAFunctionMayRecover(t *testing.T) {
	L := newState(t)
	L.Register("try", func(L *lua.State) int {
		L.PushError(L.Protect(func() { L.Call(0, 0) }))
		return 1
	})
	run(t, L, `return xpcall(try, print, function() error("inner", 0) end)`)
	checkStack(t, L, "true inner")
}

func TestExitEndsOnlyTheScript(t *testing.T) {
	var out strings.Builder
	L := newState(t, lua.WithStdout(&out))
	exit, _ := errors.AsType[*lua.ExitError](do(L, `io.write("a") pcall(os.exit, 3, true) io.write("b")`))
	check(t, exit, &lua.ExitError{Code: 3})
	run(t, L, `io.write("c")`)
	check(t, out.String(), "ac")
	run(t, L, `setmetatable({}, {__gc = function() os.exit() end})
		return setmetatable({}, {__index = function() return 1 end})`)
	L.Collect()
	check(t, L.GetField(1, "x"), lua.TypeNumber)
}

func TestGoErrorsSurviveHandlersAndYields(t *testing.T) {
	L := newState(t)
	L.Register("fail", func(L *lua.State) int { return L.Raise(io.EOF) })
	run(t, L, `return function(e) return {"<" .. e .. ">"} end, fail`)
	checkIs(t, L.PCall(0, 0, 1), io.EOF)
	co := L.NewThread()
	check(t, co.LoadString(`local _, e = pcall(fail) coroutine.yield() error(e)`), nil)
	co.Resume(0)
	_, _, err := co.Resume(0)
	checkIs(t, err, io.EOF)
	checkIs(t, co.CloseThread(), io.EOF)
}

func TestAHostsErrorKeepsItsValue(t *testing.T) {
	L := newState(t)
	L.Register("fail", func(L *lua.State) int { return L.Raise(&lua.Error{Value: map[string]int{"code": 7}}) })
	run(t, L, `return select(2, pcall(fail)).code`)
	checkStack(t, L, "7")
}

func TestProtectClosesWithTheError(t *testing.T) {
	L := newState(t)
	for body, want := range map[string]string{"": "first", `error(e .. " and second", 0)`: "first and second"} {
		err := L.Protect(func() {
			run(t, L, `return setmetatable({}, {__close = function(_, e) seen = e `+body+` end})`)
			L.ToClose(-1)
			L.Errorf("first")
		})
		check(t, err.Error(), want)
		L.GetGlobal("seen")
		checkStack(t, L, "first")
	}
}
