package vm_test

import (
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/vm"
)

func TestEveryKindOfRunawayIsInterrupted(t *testing.T) {
	for _, script := range []string{
		`while true do end`,
		`repeat until false`,
		`local s = "x" repeat until s == ("y"):rep(50)`,
		`for _ = 1.0, math.huge do end`,
		`local function f() return f() end f()`,
		`local function f(n) if n > 0 then f(n - 1) f(n - 1) end end f(90)`,
		`local t = setmetatable({}, {__index = function(t, n) return n == 0 or t[n - 1] and t[n - 1] end}) return t[90]`,
		`local function f(n) if n > 0 then for _ in f, n - 1 do end for _ in f, n - 1 do end end end f(90)`,
		`local function f() pcall(f) pcall(f) end f()`,
		`local t = {} setmetatable(t, {__call = function(_, n) if n > 0 then t(n - 1) t(n - 1) end end}) t(90)`,
		`while true do pcall(function() while true do end end) end`,
		`local co = coroutine.wrap(function() while true do coroutine.yield() end end) for _ in function() co() return 1 end do end`,
		`debug.sethook(function() end, "l") while true do end`,
	} {
		L := newState(t)
		L.PushProto(compile(t, script))
		stopAfter(L, 20)
		status := L.PCall(0, 0, 0)
		if L.Interrupt(nil); status != vm.ErrRun || !strings.HasSuffix(L.Get(-1).Text(), "stopped") {
			t.Errorf("%s: status %d", script, status)
		}
	}
}

type exited struct{}

// runUntilExit runs a script that ends as os.exit(0, true) does, and returns what it noted.
func runUntilExit(t *testing.T, L *vm.State, script string) (notes []string) {
	register(L, "note", func(L *vm.State) int {
		notes = append(notes, strings.Clone(L.CheckString(1)))
		return 0
	})
	register(L, "exit", func(L *vm.State) int {
		L.Close()
		panic(exited{})
	})
	defer func() {
		if problem := recover(); problem != (exited{}) {
			t.Errorf("ended with %v", problem)
		}
	}()
	run(t, L, script)
	L.Close()
	return notes
}

func TestCloseFromAFinalizerRunsTheRest(t *testing.T) {
	notes := runUntilExit(t, newState(t), `
		first = setmetatable({}, {__gc = function() note("first") end})
		second = setmetatable({}, {__gc = exit})`)
	if len(notes) != 1 {
		t.Errorf("noted %q", notes)
	}
}

func TestCloseDoesNotNestWithoutBound(t *testing.T) {
	notes := runUntilExit(t, newState(t), `
		local mt = {__gc = function() note("") exit() end}
		all = {}
		for i = 1, 1000 do all[i] = setmetatable({}, mt) end`)
	if len(notes) == 0 || len(notes) > 200 {
		t.Errorf("%d finalizers nested", len(notes))
	}
}

func TestCloseFromACoroutineKeepsItsStack(t *testing.T) {
	L := newState(t)
	L.SetCollectorMode(heap.Generational)
	notes := runUntilExit(t, L, `
		local co = coroutine.create(function()
			collectgarbage()
			local young = {"young"}
			exit()
		end)
		local _ <close> = setmetatable({}, {__close = function()
			collectgarbage("step")
			for _ = 1, 1000 do local _ = {"intruder"} end
			note(select(2, debug.getlocal(co, 1, 1))[1])
		end})
		coroutine.resume(co)`)
	if len(notes) != 1 || notes[0] != "young" {
		t.Errorf("noted %q", notes)
	}
}

// tamper runs source after changing it in a way that the verifier accepts.
func tamper(t *testing.T, source string, change func(p *code.Proto)) (*vm.State, vm.Status) {
	p := compile(t, source)
	change(p)
	if err := undump.Verify(p, "=test"); err != nil {
		t.Fatal(err)
	}
	L := newState(t)
	L.PushProto(p)
	return L, L.PCall(0, 1, 0)
}

func replace(p *code.Proto, op code.Opcode, with func(code.Instruction) code.Instruction) {
	for pc, i := range p.Code {
		if i.Op() == op {
			p.Code[pc] = with(i)
		}
	}
}

func TestReturnHookIgnoresTheOperandOfReturn0(t *testing.T) {
	L, status := tamper(t, `
		local most = 0
		debug.sethook(function()
			while debug.getlocal(2, most + 1) do most = most + 1 end
		end, "r");
		(function() end)()
		debug.sethook()
		return most`,
		func(p *code.Proto) {
			replace(p.Children[1], code.OpReturn0, func(i code.Instruction) code.Instruction { return i.WithA(code.MaxA) })
		})
	if status != vm.OK || L.Get(-1).Int() > 10 {
		t.Errorf("status %d, %s slots", status, L.PushDisplay(L.Get(-1)))
	}
}

func TestFalseLocalsDoNotReachAGoFunction(t *testing.T) {
	L, status := tamper(t, `
		local function spoil()
			for i = 1, 8 do debug.setlocal(3, i, nil) end
			collectgarbage()
			for _ = 1, 100 do local _ = ("?"):rep(60) end
			return "b"
		end
		return (function() return (("a"):rep(60):gsub("a", spoil)) end)()`,
		func(p *code.Proto) {
			caller := p.Children[1]
			for range caller.MaxStack {
				caller.Locals = append(caller.Locals, code.Local{Name: "v", EndPC: int32(len(caller.Code))})
			}
		})
	if got := L.PushDisplay(L.Get(-1)); status != vm.OK || got != strings.Repeat("b", 60) {
		t.Errorf("status %d, result %q", status, got)
	}
}

func TestFalseConstructorSizesCostLittle(t *testing.T) {
	L, status := tamper(t, `return {1, x = 2}`, func(p *code.Proto) {
		replace(p, code.OpNewTable, func(i code.Instruction) code.Instruction { return i.WithB(28).WithK(true) })
		replace(p, code.OpExtraArg, func(code.Instruction) code.Instruction { return code.ExtraArg(1 << 20) })
	})
	if inUse := L.Heap().InUse(); status != vm.OK || inUse > 1<<20 {
		t.Errorf("status %d, %d bytes in use", status, inUse)
	}
}

func TestMissingParametersOfAVarargFunctionGetRoom(t *testing.T) {
	L := newState(t)
	register(L, "check", func(L *vm.State) int {
		if th := L.Thread(); th.Slot(th.FrameAt(th.FrameIndex()-1).End()) > th.Limit {
			t.Error("a frame ends beyond its stack")
		}
		return 0
	})
	run(t, L, `
		for params = 1, 60 do
			local f = load("return function(" .. ("p, "):rep(params) .. "...) check() end")()
			coroutine.wrap(function() f() f() f() end)()
		end`)
}
