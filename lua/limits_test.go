package lua_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/perigee-lua/perigee/internal/osmem"
	"github.com/perigee-lua/perigee/lua"
)

// Each of these runs for ever once it has called arm, and must not get to escaped.
var runaways = []string{
	`arm() while true do end`,
	`arm() while true do pcall(function() while true do end end) end`,
	`pcall(spin) escaped()`,
	`xpcall(spin, escaped) escaped()`,
	`xpcall(error, spin) escaped()`,
	`coroutine.resume(coroutine.create(pcall), spin) escaped()`,
	`pcall(coroutine.wrap(spin)) escaped()`,
	`local _ <close> = setmetatable({}, {__close = function() escaped() end}) spin()`,
	`local _ <close> = setmetatable({}, {__close = escaped}) spin()`,
	`do local _ <close> = setmetatable({}, {__close = spin}) end escaped()`,
	`local co = coroutine.create(function() local _ <close> = setmetatable({}, {__close = spin}) coroutine.yield() end)
	 coroutine.resume(co) coroutine.close(co) escaped()`,
	`setmetatable({}, {__gc = spin}) collectgarbage() escaped()`,
	`setmetatable({}, {__gc = spin}) while true do local _ = {} end`,
	`kept = setmetatable({}, {__gc = function() escaped() end}) spin()`,
	`load(spin) escaped()`,
	`swallow(spin) escaped()`,
	`debug.sethook(spin, "l")
	 escaped()`,
	`arm() string.find(("a"):rep(200), ("a*"):rep(50) .. "b") escaped()`,
	`arm() table.move({}, 1, math.maxinteger - 1, 2) escaped()`,
	`arm() table.sort(setmetatable({}, {__len = function() return 1 << 30 end}), rawequal) escaped()`,
}

func TestCancellationCannotBeEscaped(t *testing.T) {
	for _, options := range [][]lua.Option{nil, {lua.WithoutNativeCode()}} {
		for _, script := range runaways {
			ctx, cancel := context.WithCancel(t.Context())
			L := newState(t, append(options, lua.WithContext(ctx))...)
			L.Register("arm", lua.Bind(func() { time.AfterFunc(2*time.Millisecond, cancel) }))
			L.Register("escaped", lua.Bind(func() { t.Errorf("%s: escaped", script) }))
			L.Register("swallow", func(L *lua.State) int { _ = L.PCall(0, 0, 0); _ = do(L, "escaped()"); return 0 })
			run(t, L, `function spin() arm() while true do end end`)
			if err := do(L, script); !errors.Is(err, context.Canceled) {
				t.Errorf("%s: got %v", script, err)
			}
			L.Close()
			cancel()
		}
	}
}

func TestAStoppedStateCanBeReadAndRestarted(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	L := newState(t, lua.WithContext(ctx))
	L.Register("cancel", lua.Bind(func() { cancel(fs.ErrClosed) }))
	err := do(L, `x = 1 pcall(cancel) x = 2`)
	checkIs(t, err, context.Canceled)
	checkIs(t, err, fs.ErrClosed)
	checkIs(t, do(L, `x = 3`), context.Canceled)
	L.PushString(strings.Repeat("long", 1<<18))
	L.Pop(1)
	L.GetGlobal("x")
	L.SetContext(t.Context())
	run(t, L, `return x + 1, pcall(error, "caught")`)
	checkStack(t, L, "1 2 false caught")
}

func TestACancellationOvertakesAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	L := newState(t, lua.WithContext(ctx))
	L.Register("fail", func(L *lua.State) int { cancel(); return L.RaiseValue() })
	check(t, do(L, `pcall(fail, {})`).Error(), "context canceled")
}

func TestCancellationReleasesTheHostsResources(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	L, released := newState(t, lua.WithContext(ctx)), 0
	release := lua.Bind(func(L *lua.State, resource *int) {
		L.NewTable()
		for i := range 5000 { // which grows the table and the interned strings, and collects
			L.NewTable()
			L.SetField(-2, fmt.Sprint("key", *resource, i))
		}
		*resource++
	})
	L.Register("cancel", lua.Bind(cancel))
	L.NewUserdata(&released, 0)
	L.NewLibrary(map[string]lua.Function{"__close": release, "__gc": release})
	L.SetMetatable(-2)
	L.SetGlobal("resource")
	checkIs(t, do(L, `local _ <close> = resource cancel()`), context.Canceled)
	check(t, released, 1)
	L.Close()
	check(t, released, 2)
}

func TestTheCapIsNeverPassed(t *testing.T) {
	limits := []int64{100 << 10, 1 << 20}
	if testing.Short() {
		limits = limits[:1]
	}
	for _, limit := range limits {
		for _, mode := range []string{"incremental", "generational"} {
			for _, item := range []string{
				`{}`, `"s" .. i`, `("x"):rep(i % 40000)`, `function() return i end`, `coroutine.create(print)`,
				`assert(load("return " .. i))`, `setmetatable({}, {__gc = type})`, `("a"):gmatch("a")`, `{("x"):rep(900):byte(1, -1)}`,
			} {
				L, most := newState(t, lua.WithMaxMemory(limit)), int64(0)
				L.Register("look", func(L *lua.State) int { most = max(most, L.MemoryInUse()); return 0 })
				run(t, L, `collectgarbage("`+mode+`")
					local function grow() for i = 1, 1e9 do kept = {kept, `+item+`} look() end end
					function fill() for _ = 1, 12 do pcall(grow) look() end grow() end`)
				L.GetGlobal("fill")
				checkIs(t, L.PCall(0, 0, 0), lua.ErrMemory)
				if most = max(most, L.MemoryInUse()); most > limit || most < limit-limit/16-40000 {
					t.Errorf("%s, %s: %d bytes in use under a cap of %d", item, mode, most, limit)
				}
				L.PushNil()
				L.SetGlobal("kept")
				L.Collect()
				run(t, L, `collectgarbage("stop") for i = 1, 3000 do local _ = {`+strings.Replace(item, "40000", "4000", 1)+`} end`)
				L.Close()
			}
		}
	}
	_, err := lua.New(lua.WithMaxMemory(1000))
	checkIs(t, err, lua.ErrMemory)
}

func TestSandbox(t *testing.T) {
	t.Setenv("LUA_PATH", "from the environment")
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("secret.lua", []byte("return 1"), 0o600), nil)
	trusted := newState(t)
	check(t, trusted.LoadString("return 1"), nil)
	binary := trusted.Dump(-1, false)
	for _, options := range [][]lua.Option{nil, {lua.WithFS(fstest.MapFS{"binary.lua": {Data: binary}})}} {
		L := newState(t, append(options, lua.WithSandbox())...)
		checkIs(t, L.LoadString(string(binary)), lua.ErrSyntax)
		L.PushString(string(binary))
		L.SetGlobal("binary")
		run(t, L, `
			assert(not (io or debug or string.dump or (""):gsub("", "").dump or package.loadlib or package.searchpath))
			for name in pairs(os) do assert(("clock date difftime time"):find(name), name) end
			assert(not package.path:find("environment"))
			package.path, package.cpath = "./?.lua;../?.lua", "./?.so"
			for _, name in ipairs{"secret", "binary", "io", "debug"} do assert(not pcall(require, name), name) end
			assert(not load(binary) and not load(binary, "", "b") and not load(binary:gmatch(".")))
			assert(not pcall(dofile) and not pcall(dofile, "secret.lua") and not pcall(dofile, "binary.lua"))
			assert(load("return 1")() == 1)`)
	}
}

func TestLibrariesAndStreams(t *testing.T) {
	var out, errs strings.Builder
	L := newState(t, lua.WithLibraries("_G", "io"),
		lua.WithStdin(strings.NewReader("in\n")), lua.WithStdout(&out), lua.WithStderr(&errs))
	L.Register("host", lua.Bind(func() { out.WriteString("|") }))
	run(t, L, `assert(not string) io.write(io.read()) host() io.write("end") warn("@on") warn("w")`)
	check(t, []string{out.String(), errs.String()}, []string{"in|end", "Lua warning: w\n"})
	if _, err := lua.New(lua.WithSandbox(), lua.WithLibraries("io")); err == nil {
		t.Error("the sandbox opened io")
	}
}

func TestTenThousandStates(t *testing.T) {
	if testing.Short() {
		t.Skip("takes a gigabyte")
	}
	before, states := osmem.Mapped(), make([]*lua.State, 10000)
	for i := range states {
		states[i] = newState(t)
		states[i].PushInteger(int64(i))
	}
	for i, L := range states {
		if L.CheckInteger(1) != int64(i) {
			t.Fatalf("state %d holds %s", i, L.Display(1))
		}
		L.Close()
	}
	if after := osmem.Mapped(); after > before+16<<20 {
		t.Errorf("%d bytes were mapped, and now %d are", before, after)
	}
}

func TestDroppedStatesDoNotPileUp(t *testing.T) {
	const states, each = 300, 8 << 20
	before, most := osmem.Mapped(), uintptr(0)
	for range states {
		L, err := lua.New(lua.WithContext(t.Context()))
		check(t, err, nil)
		L.Register("cycle", func(*lua.State) int { return L.Top() })
		L.CreateTable(each/16, 0)
		most = max(most, osmem.Mapped())
		runtime.Gosched()
	}
	if most > before+states*each/2 {
		t.Errorf("%d MB piled up", most>>20)
	}
	for giveUp := time.Now().Add(time.Minute); osmem.Mapped() > before; runtime.GC() {
		if time.Now().After(giveUp) {
			t.Fatalf("%d bytes are still mapped", osmem.Mapped()-before)
		}
	}
}

// The cancellations fall in collections, resizes, searches and detached work.
func TestLongOperationsLeaveTheStateWhole(t *testing.T) {
	L := newState(t)
	run(t, L, `collectgarbage("generational")
		local s, digits, t = ("a"):rep(1 << 20), ("0"):rep(1 << 20) .. "7", {}
		local source, weak = "return 7 --" .. s, setmetatable({}, {__mode = "k"})
		function work()
			for i = #t + 1, #t + 5000 do t[i] = {i}; t["k" .. i] = i; weak[t[i]] = {i} end
			assert(tonumber(digits) == 7 and load(source)() == 7 and utf8.len(s) == #s and not s:find("%d"))
			assert(load(string.dump(load("return '" .. s .. "'")))() == s)
			collectgarbage()
		end
		function verify()
			for i, v in ipairs(t) do assert(v[1] == i and (t["k" .. i] or i) == i and (weak[v] or v)[1] == i) end
		end`)
	for i := range 30 {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(i)*time.Millisecond/2)
		L.SetContext(ctx)
		checkIs(t, do(L, `while true do work() end`), context.DeadlineExceeded)
		cancel()
		L.SetContext(t.Context())
		run(t, L, `verify()`)
	}
	run(t, L, `work() verify()`)
}

func TestTheHostCanFillAStoppedState(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	L := newState(t, lua.WithContext(ctx))
	L.NewTable()
	for i := range int64(50000) {
		L.NewTable()
		L.SetIndex(1, -i)
	}
	before := L.MemoryInUse()
	L.Pop(1)
	if L.Collect(); L.MemoryInUse() > before/2 {
		t.Errorf("%d bytes are left of %d", L.MemoryInUse(), before)
	}
}

func TestACancelledReadLosesNoInput(t *testing.T) {
	input, feed := io.Pipe()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	L := newState(t, lua.WithContext(ctx), lua.WithStdin(input))
	checkIs(t, do(L, `pcall(io.read) escaped = true`), context.DeadlineExceeded)
	go func() {
		io.WriteString(feed, "one\ntwo\n")
		feed.Close()
	}()
	L.SetContext(context.Background())
	run(t, L, `return escaped, io.read("l", "l", "l")`)
	checkStack(t, L, "nil one two nil")
}

func TestACapCountsWhatFunctionsHoldInGo(t *testing.T) {
	for _, function := range []string{
		`load("return function() end", long)()`,
		`load("return function() local " .. long .. " end", "=")()`,
		`load("local " .. long .. " return function() return " .. long .. " end", "=")()`,
	} {
		L := newState(t, lua.WithMaxMemory(4<<20))
		checkIs(t, do(L, `local long, kept = ("x"):rep(100000), {}
			local function load(...) return assert(_G.load(...)) end
			for i = 1, 100 do kept[i] = `+function+` end`), lua.ErrMemory)
		run(t, L, `local long = ("x"):rep(100000) for i = 1, 100 do local _ = `+function+` end`)
	}
}

func TestACapBoundsFragmentation(t *testing.T) {
	const limit = 4 << 20
	before, most := osmem.Mapped(), uintptr(0)
	L := newState(t, lua.WithMaxMemory(limit))
	L.Register("look", lua.Bind(func() { most = max(most, osmem.Mapped()) }))
	checkIs(t, do(L, `local kept = {}
		for size = 64, 256, 16 do
			for round = 1, 3 do
				local all = {}
				for i = 1, 2e6 // size do all[i] = ("x"):rep(size - 20) end
				for i = 1, #all, 8192 // size do kept[#kept + 1] = all[i] end
				look()
			end
		end`), lua.ErrMemory)
	if most > before+4*limit+16<<20 {
		t.Errorf("%d MB were mapped", (most-before)>>20)
	}
}
