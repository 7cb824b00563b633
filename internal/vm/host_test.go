package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// inBothTiers runs a test on the interpreter, and with native code from the first call.
func inBothTiers(t *testing.T, test func(t *testing.T, L *vm.State)) {
	for name, mode := range map[string]jit.Mode{"interpreted": jit.Off, "native": jit.Eager} {
		t.Run(name, func(t *testing.T) {
			L := newState(t)
			jit.Attach(L, jit.Options{Mode: mode})
			test(t, L)
		})
	}
}

func reportStatus(L *vm.State, status vm.Status) int {
	L.PushInt(int64(status))
	L.Insert(1)
	return L.Top()
}

func registerContinuing(L *vm.State) {
	register(L, "callthen", func(L *vm.State) int { return L.CallThen(L.Top()-1, vm.AllResults, reportStatus) })
	register(L, "pcallthen", func(L *vm.State) int { return L.PCallThen(L.Top()-1, vm.AllResults, 0, reportStatus) })
	register(L, "yieldthen", func(L *vm.State) int { return L.YieldThen(1, reportStatus) })
	register(L, "callk", func(L *vm.State) int {
		if L.CallYieldable(L.Top()-1, vm.AllResults, reportStatus) {
			return L.Suspend()
		}
		return reportStatus(L, vm.OK)
	})
	register(L, "pcallk", func(L *vm.State) int {
		status := L.PCallYieldable(L.Top()-1, vm.AllResults, 0, reportStatus)
		if status == vm.Yielded {
			return L.Suspend()
		}
		return reportStatus(L, status)
	})
	register(L, "closing", func(L *vm.State) int {
		L.MarkToClose(1)
		if L.Top() > 2 {
			return L.YieldThen(1, nil)
		}
		return L.Return(1)
	})
}

func TestContinuations(t *testing.T) {
	inBothTiers(t, func(t *testing.T, L *vm.State) {
		registerContinuing(L)
		run(t, L, `
			local yield = coroutine.yield
			local function check(want, f, ...)
				local co, seen = coroutine.create(f), {}
				local function note(ok, ...) seen[#seen + 1] = table.concat({...}, " ") end
				note(coroutine.resume(co, ...))
				while coroutine.status(co) ~= "dead" do collectgarbage("step") note(coroutine.resume(co, "r")) end
				seen = table.concat(seen, "|")
				assert(seen == want, seen .. " is not " .. want)
			end
			local function twice(x) return yield(x) .. yield(x) end
			local function fail() yield("y") error("e", 0) end
			local pause = setmetatable({}, {__close = function() yield("closing") end})
			for _ = 1, 30 do
				check("a|a|0 rr", callthen, twice, "a")
				check("a|a|1 rr", callk, twice, "a")
				check("0 A", callk, string.upper, "a")
				check("a|a|1 0 1 0 rr", callk, pcallthen, pcallk, callthen, twice, "a")
				check("b|1 a r", yieldthen, "a", "b")
				check("b|1 1 a r", callk, yieldthen, "a", "b")
				check("y|2 e", pcallthen, fail)
				check("y|2 e", pcallk, fail)
				check("y|1 2 e", callk, pcallk, callk, callthen, fail)
				check("2 e", pcallk, error, "e")
				check("2 e", pcallthen, error, "e")
				check("y|closing|2 e", pcallthen, function() local _ <close> = pause; fail() end)
				check("0 a", callk, coroutine.wrap(twice), "a")
				check("closing|a", closing, pause, "a")
				check("b|closing|r", closing, pause, "a", "b")
				check("y|2 e h", function()
					return select(2, xpcall(function() error(table.concat({pcallk(fail)}, " "), 0) end,
						function(e) return e .. " h" end))
				end)
				check("attempt to yield across a C-call boundary", string.gsub, "a", ".", function() callk(yield) end)
			end
			assert(select(2, callk(math.abs, -1)) == 1 and pcallthen(error) == 2)`)
	})
}

// drain resumes a thread until it stops, and lists each status with its values.
func drain(L *vm.State, co *vm.Thread) (steps []string) {
	for status, n := vm.Yielded, 0; status == vm.Yielded; {
		L.On(co, func() { L.PushString("r") })
		status, n = L.ResumeThread(co, 1)
		L.Collect()
		L.On(co, func() {
			step := fmt.Sprint(status)
			for range n {
				text, _ := L.ToString(-1)
				step += " " + text
				L.Drop(1)
			}
			steps = append(steps, step)
		})
	}
	return steps
}

func TestResumeThread(t *testing.T) {
	inBothTiers(t, func(t *testing.T, L *vm.State) {
		co := L.PushThread()
		for _, c := range []struct{ script, want string }{
			{`return coroutine.yield(..., 1) .. "!"`, "1 1 r|0 r!"},
			{`pcall(coroutine.yield) return coroutine.wrap(coroutine.yield)(5)`, "1|0 5"},
			{`coroutine.yield() error("e", 0)`, "1|2 e"},
			{``, "2 cannot resume dead coroutine"},
		} {
			L.On(co, func() { L.PushProto(compile(t, c.script)) })
			if got := strings.Join(drain(L, co), "|"); got != c.want {
				t.Errorf("%s: got %s, want %s", c.script, got, c.want)
			}
		}
		if status := L.ResetThread(co); status != vm.ErrRun || co.Pop().Text() != "e" || vm.StatusCode(co) != vm.OK {
			t.Errorf("reset with status %d", status)
		}
	})
}

type yieldingHook struct{}

func (yieldingHook) OnEvent(L *vm.State, _ vm.HookEvent, _ int) { L.YieldFromHook() }

func TestYieldFromHook(t *testing.T) {
	inBothTiers(t, func(t *testing.T, L *vm.State) {
		co := L.PushThread()
		L.On(co, func() {
			L.PushProto(compile(t, `local n = 0 for i = 1, 10 do n = n + select("#", table.unpack({}, 1, i)) end return n`))
		})
		L.SetHook(co, yieldingHook{}, stack.MaskCount, 1)
		if steps := drain(L, co); len(steps) < 100 || steps[len(steps)-1] != "0 55" {
			t.Errorf("got %q", steps)
		}
	})
}

func TestCallOnAThreadThatWaitsInAResume(t *testing.T) {
	inBothTiers(t, func(t *testing.T, L *vm.State) {
		register(L, "onmain", func(L *vm.State) int {
			f, result := L.Arg(1), vm.Value{}
			L.On(L.MainThread(), func() {
				L.Push(f)
				L.Call(0, 1)
				result = L.Pop()
			})
			L.Push(result)
			return 1
		})
		run(t, L, `
			local main = coroutine.running()
			for _ = 1, 30 do
				assert(coroutine.wrap(function()
					assert(onmain(function() collectgarbage() return coroutine.wrap(coroutine.yield)(coroutine.running()) end) == main)
					assert(select(2, pcall(onmain, function() error("e", 0) end)) == "e")
					assert(not pcall(onmain, coroutine.yield))
					coroutine.yield(7)
				end)() == 7)
			end`)
	})
}
