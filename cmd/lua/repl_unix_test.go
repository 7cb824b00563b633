//go:build unix

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// enter types a line, and waits for its output and the next prompt.
func (s *sitting) enter(line string, output ...string) {
	s.Helper()
	s.press(line+"\r", strings.Join(append(append([]string{line}, output...), "> |"), "\n"))
}

// enterFailing types a line, and checks that it ends in a traceback with a message.
func (s *sitting) enterFailing(line, message string) {
	s.Helper()
	s.press(line, line+"|")
	s.press("\r", "[C]: in ?\n> |")
	if screen := render(s.output); !strings.Contains(screen, line+"\n"+message+"\n") {
		s.Errorf("no %q in\n%s", message, screen)
	}
}

func TestLocalsAreVariables(t *testing.T) {
	atEveryTerminal(t, func(s *sitting) {
		s.enter("local n, unset = 1")
		s.enter("local function bump() n = n + 1 return n end")
		s.enter("n = 10")
		s.enter("bump() + n * 0", "11")
		s.enter("n .. tostring(_G.n) .. tostring(unset)", "11nilnil")
		s.enter("local n = n * 2")
		s.enter("bump() .. ' ' .. n", "12 22")
		s.enter("local function f(i) return i < 2 and 1 or i * f(i - 1) end return f(3)", "6")
		s.enter("for i = 1, 1e5 do n = n + 1 bump() end")
		s.enter("f(4) .. ' ' .. n .. ' ' .. bump()", "24 100022 100013")
		s.enter("do local inner = 1 end local " + strings.Repeat("x", 50) + " = 5")
		s.enter("inner or "+strings.Repeat("x", 50), "5")
	})
}

func TestLocalsKeepTheirAttributes(t *testing.T) {
	s := sit(t, "xterm")
	s.enter("local k <const> = 5")
	s.enter("k = 6", "stdin:1: attempt to assign to const variable 'k'")
	s.enter("function f() k = 6 end", "stdin:1: attempt to assign to const variable 'k'")
	s.enter("local k = k + 1")
	s.enter("k = k + 1 return k", "7")
	s.enter("local c <close> = setmetatable({7}, {__close = function() print 'closed' end})", "closed")
	s.enter("c[1]", "7")
	s.enter("local _ENV = {print = print, v = 1}")
	s.enter("v", "1")
}

func TestLocalsAndErrors(t *testing.T) {
	s := sit(t, "xterm")
	s.enter("local a, b = 1, 2")
	s.enterFailing("local a = 10 local b = error('no', 0)", "no")
	s.enter("a + b", "12")
	s.enterFailing("a.x = 1", "stdin:1: attempt to index a number value (upvalue 'a')")
}

func TestRedeclaredLocalIsCollected(t *testing.T) {
	s := sit(t, "xterm")
	s.enter("local a, b = setmetatable({}, {__gc = function() print 'freed' end}), 1")
	s.enter("local a")
	s.enter("_ = collectgarbage()", "freed")
}

func TestPipedREPLHasNoAdditions(t *testing.T) {
	cmd := command(t, "-i")
	cmd.Stdin = strings.NewReader("local x = 1\nx\n#tostring({}) > 9\n")
	check(t, finish(t, cmd), prints(banner+"> local x = 1\n> x\nnil\n> #tostring({}) > 9\ntrue\n> \n"))
	if entries, _ := os.ReadDir(cmd.Dir); len(entries) > 0 {
		t.Errorf("it wrote %v", entries)
	}
}

func TestTablesAreReadable(t *testing.T) {
	atEveryTerminal(t, func(s *sitting) {
		s.enter("t = {b = {1, 'two'}, a = setmetatable({}, {__tostring = function() return 'A' end})}")
		s.enter("t.t = t return t", `<1> { a = A, b = { 1, "two" }, t = <cycle 1> }`)
		s.enter("print = function(v) io.write(type(v), '\\n') end")
		s.enter("t", "table")
	})
}

func TestCtrlCStopsToString(t *testing.T) {
	s := sit(t, "xterm")
	s.press("setmetatable({}, {__tostring = function() print 'go' while true do end end})\r", "go\n|")
	s.press(ctrlC, "interrupted!> {}\n> |")
}

func TestSecondCtrlCGetsPastPCall(t *testing.T) {
	s := sit(t, "xterm")
	s.press("while true do print(pcall(function() print 'go' while true do end end)) end\r", "go\n|")
	s.press(ctrlC, "interrupted!\ngo\n|")
	s.press(ctrlC, "[C]: in ?\n> |")
	s.enter("6 * 7", "42")
}

func TestCtrlCTwiceInACoroutine(t *testing.T) {
	s := sit(t, "xterm")
	s.press("coroutine.wrap(function() print 'go' while true do end end)()\r", "go\n|")
	s.press(ctrlC, "")
	letReadBegin()
	s.press(ctrlC, "> |")
	s.press("6 * 7\r", "42\n> |")
}

func TestStrictGlobalsSpareTheREPL(t *testing.T) {
	s := sit(t, "xterm")
	s.enter("_ENV = setmetatable(_G, {__index = function(_, name) error('no ' .. name, 0) end})")
	s.enter("6 * 7", "42")
	s.enter("print = nil")
	s.enter("6 * 7", "no print")
}

func TestCompletion(t *testing.T) {
	s := sit(t, "xterm")
	s.enter("local Base = {greet = print, grade = 1, __secret = 1} Base.__index = Base")
	s.enter("local person, text = setmetatable({pets = {{species = 1}}}, Base), 'a'")
	s.enter("trap = setmetatable({}, {__index = os.exit, __pairs = os.exit}) loop = {}")
	s.enter("_ = setmetatable(loop, {__index = loop})")
	for _, c := range [][2]string{
		{"whi", "while"}, {"x = pers", "x = person"}, {"collectg", "collectgarbage"},
		{"string.form", "string.format"}, {"person.gra", "person.grade"}, {"person:g", "person:greet"},
		{"person.__s", "person.__secret"}, {"person['pets'][1].", "person['pets'][1].species"},
		{"text:up", "text:upper"}, {"('a'):up", "('a'):upper"}, {"io.stdout:setv", "io.stdout:setvbuf"},
		{"1 ..tex", "1 ..text"}, {"for index = 1, ind", "for index = 1, index"},
		{"'pers", "'pers    "}, {"", "    "},
	} {
		s.press(c[0]+"\t", "> "+c[1]+"|")
		s.press(ctrlC, "^C\n> |")
	}
	for _, hopeless := range []string{"trap.x.", "loop.x", "os.exit().", "nothing.x"} {
		s.press(hopeless, "> "+hopeless+"|")
		s.pressUntilBell("\t")
		s.press(ctrlC, "> "+hopeless+"^C\n> |")
	}
	s.press("(person.g)"+left+"\t", "> (person.gr|)")
	s.press("\t", "> (person.gr)\ngrade  greet\n> (person.gr|)")
}

func (s *sitting) pressUntilBell(keys string) {
	before := len(s.output)
	for s.press(keys, ""); !strings.Contains(s.output[before:], "\a"); {
		more, open := <-s.arrivals
		if s.output += more; !open {
			s.Fatal("the REPL has ended")
		}
	}
}

func TestColour(t *testing.T) {
	for _, c := range []struct {
		kind, env string
		want      bool
	}{{"xterm", "NO_COLOR=", true}, {"xterm", "NO_COLOR=1", false}, {"dumb", "NO_COLOR=", false}} {
		s := sit(t, c.kind, c.env)
		s.press("return {[[\r", ">> |")
		s.enter("end]], 1}", `{ "end", 1 }`)
		for _, coloured := range []string{"\x1b[35mreturn\x1b[0m", "\x1b[32mend]]\x1b[0m", "\x1b[32m\"end\"\x1b[0m"} {
			check(t, strings.Contains(s.output, coloured), c.want)
		}
		check(t, strings.Contains(s.output, "\x1b[0m"), c.want)
	}
}

func TestPastes(t *testing.T) {
	s := sit(t, "xterm")
	s.press("local\tpri\t= 'a\tb'\rif pri then\r\tn = pri:byte(2)\rend\rn\r", "> n\n9\n> |")
	long := strings.Repeat("é\t", 300)
	s.press(paste("text = [["+long+"\r]]\r")+"\r#text\r", "> #text\n901\n> |")
	s.press(paste("local a = 2\ra * 3\rfor i = 1, 2 do\r\ta = a + i\rend\ra\r")+"\r", "6\n5\n> |")
	s.press(paste("a = 0\ra = = 1")+"\r", "near '='\n> |")
	s.enter("a", "5")
}

func TestHistoryOutlivesTheREPL(t *testing.T) {
	state := t.TempDir()
	first, second := sit(t, "xterm", "XDG_STATE_HOME="+state), sit(t, "xterm", "XDG_STATE_HOME="+state)
	first.press("do -- needle\rprint 'whole' end\r", "whole\n> |")
	second.enter("x = 2")
	first.press("os.exit(3)\r", "|")
	first.expectEnd("exit status 3")
	second.enter("x = 4")
	must(t, second.cmd.Process.Kill())

	s := sit(t, "xterm", "XDG_STATE_HOME="+state)
	for _, want := range []string{"x = 4", "os.exit(3)", "x = 2", "do -- needle↵print 'whole' end"} {
		s.press(up, "> "+want+"|")
	}
	s.press(ctrlC+ctrlR+"needle\r", "\nwhole\n> |")
}

func TestHistoryIsPrivateInTheDefaultPlace(t *testing.T) {
	home := t.TempDir()
	sit(t, "xterm", "XDG_STATE_HOME=", "HOME="+home).enter("1", "1")
	info, err := os.Stat(filepath.Join(home, ".local/state/perigee/history"))
	must(t, err)
	check(t, info.Mode(), 0o600)
}

func TestHistoryThatCannotBeSavedIsReportedOnce(t *testing.T) {
	s := sit(t, "xterm", "XDG_STATE_HOME="+os.DevNull)
	s.enter("1", "history will not be saved: mkdir /dev/null: not a directory", "1")
	s.enter("2", "2")
	s.press(up+up, "> 1|")
}
