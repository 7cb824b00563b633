package jit

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/osmem"
	"github.com/perigee-lua/perigee/internal/vm"
)

func TestHotCodeStaysNative(t *testing.T) {
	skipUnderCollectorStress(t)
	for name, script := range map[string]struct{ setup, body string }{
		"closures": {"", "local k = i; local function f() k = k + 1; probe() end; f()"},
		"varargs": {
			"local function f(...) probe(); return select('#', ...), ... end",
			"f(f(table.unpack({1, 2, 3}, 1, i % 4)))",
		},
		"pcall": {
			"local function f(i) probe(); if i % 2 == 0 then error(i) end end",
			"pcall(f, i); xpcall(f, type, i)",
		},
		"coroutines": {
			"local f = coroutine.wrap(function() while true do coroutine.yield(); probe() end end)",
			"f()",
		},
		"metamethods": {
			`local meta = {}
			for event in ("add concat len eq lt unm call index newindex"):gmatch("%a+") do
				meta["__" .. event] = load("probe() return 1")
			end
			local a, b = setmetatable({}, meta), setmetatable({}, meta)`,
			"a.x = {a + i, a .. i, #a, a == b, a < b, -a, a(), a.y}",
		},
		"goto": {"", "local n = 0 ::again:: n = n + 1 if n % 2 == 0 then goto skip end probe() ::skip:: if n < 4 then goto again end"},
		"close": {
			"local resource = setmetatable({}, {__close = function() probe() end})",
			"do local r <close> = resource end for _ in next, {1}, nil, resource do probe() end",
		},
		"tail calls": {"local function f(n) probe(); if n > 0 then return f(n - 1) end end", "f(3)"},
	} {
		t.Run(name, func(t *testing.T) {
			inEachMode(t, func(t *testing.T, f *fixture) {
				f.register("warm", func(*vm.State) int {
					f.log.Reset()
					f.native, f.interpreted = 0, 0
					return 0
				})
				f.run(fmt.Sprintf(`%s
					local function work(n) for i = 1, n do %s probe() end end
					for _ = 1, 2000 do work(20) end
					warm()
					for _ = 1, 200 do work(20) end`, script.setup, script.body))
				// A collection leaves the rest of one call to the interpreter.
				if f.native < 8000 || f.interpreted > f.native/100 || f.logged("discarded function") > 0 {
					t.Errorf("%d probes were native and %d interpreted\n%s", f.native, f.interpreted, &f.log)
				}
			})
		})
	}
}

func TestShortScriptCompilesNothing(t *testing.T) {
	if stress {
		t.Skip("this build compiles at once")
	}
	f := newFixture(t, On)
	if f.run("local t = {} for i = 1, 2000 do t[i] = tostring(i) end"); f.compiler != nil || len(f.functions) > 0 {
		t.Errorf("the tier has started work\n%s", &f.log)
	}
}

func (f *fixture) codeInUse() int {
	used := maxCode
	for _, x := range f.memory.free {
		used -= x.size
	}
	return used
}

func TestCodeIsFreedWithItsFunction(t *testing.T) {
	inEachMode(t, func(t *testing.T, f *fixture) {
		f.run("Keep = load('local n = 0 for i = 1, 1e5 // 1 | 0 do n = n + i end') Keep() collectgarbage()")
		before, units := f.codeInUse(), len(f.units)-len(f.unused)
		f.L.SetField(f.L.Globals(), "Keep", f.L.Globals())
		f.L.Collect()
		if left := len(f.units) - len(f.unused); units == 0 || left != 0 || f.codeInUse() >= before || len(f.memory.free) != 1 {
			t.Errorf("%d of %d units and %d of %d bytes are left", left, units, f.codeInUse(), before)
		}
	})
}

func TestLoadingHotChunksDoesNotGrow(t *testing.T) {
	skipUnderCollectorStress(t)
	f := newFixture(t, Eager)
	// Each chunk assumes that a global of its own is absent, and is proved wrong.
	f.run(`Serial = 0
		function Churn(n)
			for _ = 1, n do
				Serial = Serial + 1
				local name = "g" .. Serial
				local chunk = load("local n = 0 for i = 1, 3 do n = n + (" .. name .. " or i) end return n")
				chunk()
				_G[name] = 1
				for _ = 1, 4 do chunk() end
				_G[name] = nil
				if Serial % 100 == 0 then collectgarbage() end
			end
		end`)
	f.run("Churn(2000)")
	if f.logged("compiled") < 2000 {
		t.Fatalf("only %d units were compiled", f.logged("compiled"))
	}
	for what, n := range map[string]int{
		"functions": len(f.functions), "tracked functions": len(f.tracked.items), "unit numbers": len(f.units),
		"units with objects": len(f.withNames.items), "assumptions": len(f.dependents), "broken assumptions": len(f.broken),
		"kilobytes of code": f.codeInUse() >> 10, "free extents": len(f.memory.free),
	} {
		if n > 500 {
			t.Errorf("there are %d %s", n, what)
		}
	}
}

// endless are programs that warm up, call started, and then never leave native code.
var endless = map[string]string{
	"loop":        "local n = 0 while true do n = n + 1 if n == 1e6 then started() while true do end end end",
	"goto":        "local function f(n) ::again:: n = n - 1 if n ~= 0 then goto again end end f(1e6) started() f(-1)",
	"tail calls":  "local function f(n) if n ~= 0 then return f(n - 1) end end f(1e6) started() f(-1)",
	"recursion":   "local function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end f(25) started() f(99)",
	"metamethods": "local o = setmetatable({}, {__index = function(o, n) return n < 2 and n or o[n - 1] + o[n - 2] end}) local _ = o[25] started() _ = o[99]",
	"empty table": `local function f(n, t) while n ~= 0 do n = n - 1 for _ in pairs(t) do end end end
		local t = {} for i = 1, 1e5 do t[i] = i end for i = 1, 1e5 do t[i] = nil end
		f(1e5, {}) started() f(-1, t)`,
	"long arguments": `local function f(n, ...) while n ~= 0 do n = n - 1 local _ = select("#", ...) end end
		f(1e5, table.unpack({}, 1, 20)) started() f(-1, table.unpack({}, 1, 1e5))`,
}

// TestEndlessCodeLetsGoIn hangs if native code holds up Go's collector, or misses an interrupt.
func TestEndlessCodeLetsGoIn(t *testing.T) {
	skipUnderCollectorStress(t)
	for name, source := range endless {
		t.Run(name, func(t *testing.T) {
			inEachMode(t, func(t *testing.T, f *fixture) {
				f.register("started", func(L *vm.State) int {
					go func() {
						for range 3 {
							runtime.GC()
						}
						L.Interrupt(func(L *vm.State) { L.Errorf("stopped") })
					}()
					return 0
				})
				if problem := f.try(source); !strings.HasSuffix(problem, "stopped") || f.logged("compiled") == 0 {
					t.Errorf("it ended with %q\n%s", problem, &f.log)
				}
			})
		})
	}
}

const sumOfMany = "local n = 0 for i = 1, 100000 do n = n + i end probe() assert(n == 5000050000)"

func (f *fixture) checkFellBack() {
	f.t.Helper()
	f.run(sumOfMany)
	if !f.disabled || f.native > 0 || f.output.Len() > 0 || f.logged("jit: off") != 1 {
		f.t.Errorf("%d probes were native; the output is %q\n%s", f.native, &f.output, &f.log)
	}
}

func TestRefusedMemoryFallsBack(t *testing.T) {
	defer func() { reserveCode = osmem.ReserveCode }()
	reserveCode = func(uintptr) (osmem.CodeRegion, bool) { return osmem.CodeRegion{}, false }
	inEachMode(t, func(_ *testing.T, f *fixture) { f.checkFellBack() })
}

func TestFullCodeMemoryLeavesTheRestInterpreted(t *testing.T) {
	inEachMode(t, func(t *testing.T, f *fixture) {
		f.run(sumOfMany)
		f.memory.free, f.native = nil, 0
		if f.run(sumOfMany); f.native > 0 || f.logged(errNoRoom.Error()) == 0 {
			t.Errorf("%d probes were native\n%s", f.native, &f.log)
		}
	})
}

type faultyBackend struct{ backend }

func (faultyBackend) Registers() ir.RegisterSet { panic("a bug") }

func TestCompilerBug(t *testing.T) {
	inEachMode(t, func(t *testing.T, f *fixture) {
		f.run(sumOfMany)
		f.backend = faultyBackend{f.backend}
		defer func() {
			if fatal := recover() != nil; fatal != (stress || f.Mode == Eager) {
				t.Errorf("fatal is %v", fatal)
			} else if !fatal && f.logged("internal error: a bug") == 0 {
				t.Errorf("the log does not tell of it\n%s", &f.log)
			}
			f.disable("the test is over")
		}()
		f.run(sumOfMany)
	})
}
