package debugger

import (
	"fmt"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/inspect/tooltest"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A player is a client that takes its actions from a string of their initials, and notes each stop's line.
type player struct {
	*Debugger
	actions string
	stops   []string
}

func (p *player) Placed(*Breakpoint, Place) {}

func (p *player) Stopped(stop *Stop) Resume {
	note := fmt.Sprint(p.Line(stop.Frames[0]))
	if stop.Reason == Failed {
		note = fmt.Sprint("error/", len(stop.Frames))
	} else if stop.Returned != nil {
		note += "=" + *stop.Returned
	}
	if p.stops = append(p.stops, note); p.actions == "" {
		return Resume{Action: Continue}
	}
	action := Action(strings.IndexByte("csnfi", p.actions[0]))
	p.actions = p.actions[1:]
	return Resume{Action: action}
}

func TestMotions(t *testing.T) {
	// Each script has a breakpoint on its line 2. A semicolon stands for a line break.
	for _, c := range []struct{ name, script, actions, want string }{
		{"next passes a tail call", "function g() return 1 end function f(); return g() end; f(); x = 1", "n", "2 4"},
		{"a definition is one step", "; x = 1; function f(); end; local function g(); end; x = 2", "nnn", "2 3 5 7"},
		{"a breakpoint moves into a function", "x = 1; local function f(); x = 2; end; f()", "", "3"},
		{"step enters a tail call", "function g() return 1 end function f(); return g() end; f(); x = 1", "ss", "2 1 4"},
		{"finish waits for a tail call", "function g() return 1, 2 end function f(); return g() end; x = f()", "f", "2 3=1, 2"},
		{"finish of a library tail call", "function f(); return math.max(1, 2) end; x = f()", "f", "2 3=2"},
		{"next passes a sibling", "function g() return 1 end function f(); return 1 end; x = f() + g(); x = 1", "n", "2 4"},
		{"next passes recursion", "function f(n) if n == 2 then; f(1) end; x = n end; f(2)", "nn", "2 3"},
		{"next follows an error", "function f(); error() end; pcall(f); x = 1", "n", "2 4"},
		{"finish follows an error", "function f(); error() end; x = pcall(f)", "f", "2 3"},
		{"next passes __close", "function f() local c <close> = setmetatable({}, {__close = function() x = 1 end}); error() end; pcall(f); x = 1", "n", "2 4"},
		{"next waits out a yield", "co = coroutine.wrap(function(); coroutine.yield(); x = 1 end); co(); collectgarbage(); co()", "n", "2 3"},
		{"step follows a yield", "co = coroutine.wrap(function(); coroutine.yield(); x = 1 end) co(); co()", "ss", "2 4 3"},
		{"next leaves a finished coroutine", "f = function(); x = 1 end; coroutine.wrap(f)(); x = 2", "n", "2 4"},
		{"next leaves a failed coroutine", "f = function(); error() end; coroutine.resume(coroutine.create(f)); x = 2", "n", "2 4"},
		{"step passes the script's hook", "debug.sethook(function() y = 1 end, 'crl'); x = 1; x = 2", "s", "2 3"},
		{"a breakpoint moves to code", "x = 1; -- nothing; ; x = 2", "", "4"},
		{"uncaught error", "function f() error() end; f()", "", "2 error/3"},
		{"uncaught in nested wraps", "function f() error() end; coroutine.wrap(function() coroutine.wrap(f)() end)()", "ccc", "2 2 error/6"},
		{"caught around a wrap", "function f() error() end; pcall(coroutine.wrap(f))", "", "2"},
		{"caught by resume, load and the collector",
			"function f() error() end; coroutine.resume(coroutine.create(f)) load(f) setmetatable({}, {__gc = f}) collectgarbage()", "", "2"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &player{actions: c.actions}
			tooltest.Run(t, tooltest.Files{"main.lua": strings.ReplaceAll(c.script, ";", "\n")}, func(L *vm.State) {
				p.Debugger = Attach(L, p)
				if _, err := p.Break("main.lua", 2, ""); err != nil {
					t.Fatal(err)
				}
			})
			if got := strings.Join(p.stops, " "); got != c.want {
				t.Errorf("stopped at %s, want %s", got, c.want)
			}
		})
	}
}

func TestConditionsAreUnseenByTheScriptsHook(t *testing.T) {
	files := tooltest.Files{"main.lua": `local events = {}
		function never() collectgarbage() return false end
		debug.sethook(function(event, line) events[#events + 1] = line or event end, "crl", 7)
		for i = 1, 3 do
			local x = math.abs(i)
		end
		debug.sethook()
		print(table.concat(events, " "))`}
	p := new(player)
	got := tooltest.Run(t, files, func(L *vm.State) {
		p.Debugger = Attach(L, p)
		if _, err := p.Break("main.lua", 5, "never()"); err != nil {
			t.Fatal(err)
		}
	})
	if want := tooltest.Run(t, files, func(*vm.State) {}); got != want || p.stops != nil {
		t.Errorf("got %s, want %s; stops: %v", got, want, p.stops)
	}
}

func TestPathsMatchByWholeNames(t *testing.T) {
	for file, want := range map[string]bool{
		"util.lua": true, "lib/util.lua": true, "./lib/util.lua": true, "til.lua": false, "src/util.lua": false,
	} {
		if got := (&chunk{name: "@./lib/util.lua"}).matches(file); got != want {
			t.Errorf("%s: got %v", file, got)
		}
	}
}
