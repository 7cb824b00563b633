package vm_test

import (
	"math"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// withSqueeze gives scripts squeeze, after which the next large allocation succeeds
// but only by an emergency collection, and release, which undoes that and fills
// whatever the collection freed.
func withSqueeze(L *vm.State) {
	h := L.Heap()
	h.SetRunning(false)
	register(L, "squeeze", func(*vm.State) int {
		h.TryAlloc(16 << 20)
		h.SetLimit(h.InUse() + 16<<10)
		return 0
	})
	register(L, "release", func(*vm.State) int {
		h.SetLimit(math.MaxInt64)
		junk := strings.Repeat("\xEE", 1024)
		for size := 16; size < 1024; size += 16 {
			for range 200 {
				copy(h.Alloc(size).Bytes(size), junk)
			}
		}
		return 0
	})
}

func TestEmergencyCollectionKeepsWhatIsInUse(t *testing.T) {
	const prelude = `
		local function weakly(event, v) return setmetatable({}, setmetatable({[event] = v}, {__mode = "v"})) end
	`
	for name, script := range map[string]string{
		"__newindex table": `
			local proxy = weakly("__newindex", {})
			for i = 1, 4096 do proxy[i] = true end
			local watch = setmetatable({getmetatable(proxy).__newindex}, {__mode = "v"})
			;(function() local _, _, _, _, _, _, _, _, _, _, _, _, _, _, _, _ end)()
			squeeze()
			proxy[4097] = true
			release()
			assert(watch[1] and #watch[1] == 4097)`,
		"__call handlers": `
			local object = function(...)
				release()
				for _, handler in ipairs{...} do assert(getmetatable(handler).__mode == "v") end
			end
			for i = 1, 5000 do object = weakly("__call", object) end
			squeeze()
			local ok, result = pcall(object)
			release()
			assert(ok or result:find("attempt to call a table value"), result)`,
		"a coroutine taken from its wrapper": `
			local wrapper
			wrapper = coroutine.wrap(function()
				local box = setmetatable({}, {__index = {found = true}})
				debug.setupvalue(wrapper, 1, nil)
				collectgarbage()
				return (function(...) select("#", ...) squeeze() return ... end)(box, table.unpack({}, 1, 100000))
			end)
			local box = wrapper()
			release()
			assert(box.found)`,
		"but not the last call's result": `
			do local _ = ("x"):rep(4 << 20) end
			squeeze()
			local longest = ("y"):rep(18 << 20)
			release()`,
		"and not an idle buffer": `
			local piece = ("x"):rep(1 << 20)
			local joined = ("abcd"):gsub(".", piece)
			squeeze()
			local longest = ("y"):rep(18 << 20)
			release()`,
	} {
		t.Run(name, func(t *testing.T) {
			inBothModes(t, func(t *testing.T, L *vm.State) {
				withSqueeze(L)
				run(t, L, prelude+script)
			})
		})
	}
}

func TestPushAllKeepsItsValues(t *testing.T) {
	L := newState(t)
	L.CheckStack(3000)
	for L.Thread().HasRoom(1) {
		L.PushNil()
	}
	h := L.Heap()
	h.TryAlloc(1 << 20)
	h.SetLimit(h.InUse() + 1024)
	L.PushAll([]vm.Value{heap.Nil(), h.NewTable(0, 0).Value()})
	if !heap.IsMarked(L.Get(-1).Addr()) {
		t.Error("the table was collected while the stack grew")
	}
}

func TestVariablesOutliveAMemoryError(t *testing.T) {
	inBothModes(t, func(t *testing.T, L *vm.State) {
		L.Heap().SetLimit(1 << 20)
		run(t, L, `
			local closed
			local closer = setmetatable({}, {__close = function(_, problem) closed = problem end})
			local co = coroutine.create(function(t)
				local _ <close> = closer
				type(t)
				local a, b, kept = 1, 2, "kept"
				t[#t + 1] = 0
			end)
			local full = {}
			for i = 1, 32768 do full[i] = i end
			assert(select(2, coroutine.resume(co, full)) == "not enough memory")
			collectgarbage()
			assert(select(2, debug.getlocal(co, 0, 5)) == "kept")
			assert(select(2, coroutine.close(co)) == "not enough memory" and closed == "not enough memory")`)
	})
}

// Whatever the limit, each kind of awkward moment ends in an error or a result, and the state goes on.
func TestEveryLimit(t *testing.T) {
	program := compile(t, `
		local function waste(n) local t = {} for i = 1, n do t[i] = {("x"):rep(i % 90) .. i} end return t end
		local wasteful = {__gc = function() waste(300) end, __close = function() waste(300) end}
		keep = setmetatable({}, wasteful)
		local last <close> = setmetatable({}, wasteful)
		local function deep(n) return n == 0 and coroutine.yield(waste(100)) or 1 + deep(n - 1) end
		local co = coroutine.create(function() local _ <close> = setmetatable({}, wasteful) deep(1500) end)
		debug.sethook(co, function() waste(20) end, "", 900)
		coroutine.resume(co, table.unpack({}, 1, 2500))
		xpcall(function() error(waste(500)) end, function() return debug.traceback(#waste(500)) end)
		pcall(string.gsub, ("ab"):rep(100), "a", function() return ("y"):rep(400) end)
		load("return " .. ("{x = 1}, "):rep(200) .. "0")
		coroutine.close(co)
		pcall(table.sort, waste(200), function(a, b) return #waste(2) and a[1] < b[1] end)`)
	step, failures, successes := int64(3001), 0, 0
	if heap.Stress || heap.Checking {
		step *= 20
	}
	for room := int64(0); room < 600<<10; room += step {
		L := newSandbox(t)
		L.SetCollectorMode(heap.Mode(room % 2))
		L.PushProto(program)
		L.Collect()
		L.Heap().SetLimit(L.Heap().InUse() + room)
		if status := L.PCall(0, 0, 0); status == vm.OK {
			successes++
		} else if failures++; status != vm.ErrMemory {
			t.Errorf("with %d bytes: %s", room, L.PushDisplay(L.Get(-1)))
		}
		if room%3 == 0 {
			L.Heap().SetLimit(math.MaxInt64)
			run(t, L, `collectgarbage() assert(("ab"):rep(3) == "ababab")`)
		}
		L.Close()
	}
	if failures == 0 || successes == 0 {
		t.Errorf("%d runs failed and %d succeeded", failures, successes)
	}
}

func TestDeepRecursionIsGivenBack(t *testing.T) {
	inBothModes(t, func(t *testing.T, L *vm.State) {
		run(t, L, `
			local function settle() collectgarbage() collectgarbage() return collectgarbage("count") end
			local function deep(n) return n > 0 and 1 + deep(n - 1) or 0 end
			local co = coroutine.wrap(function() while true do coroutine.yield(deep(100000)) end end)
			local before = settle()
			assert(co() == 100000 and not pcall(deep, math.huge))
			assert(settle() < before + 4)`)
	})
}
