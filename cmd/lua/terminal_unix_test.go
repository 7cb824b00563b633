//go:build unix

package main

import (
	"strings"
	"syscall"
	"testing"
)

const (
	ctrlA, ctrlC, ctrlD, ctrlE = "\x01", "\x03", "\x04", "\x05"
	ctrlL, ctrlR, ctrlW, ctrlZ = "\x0c", "\x12", "\x17", "\x1a"
	ctrlSpace, ctrlT           = "\x00", "\x14"
	up, down, left             = "\x1b[A", "\x1b[B", "\x1b[D"
	home, deleteKey, ctrlLeft  = "\x1b[1~", "\x1b[3~", "\x1b[1;5D"
)

func paste(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

// atEveryTerminal runs a test with the line editor and without.
func atEveryTerminal(t *testing.T, test func(s *sitting)) {
	for _, kind := range []string{"xterm", "dumb"} {
		t.Run(kind, func(t *testing.T) { test(sit(t, kind)) })
	}
}

func TestStatementsAndTheEnd(t *testing.T) {
	atEveryTerminal(t, func(s *sitting) {
		s.press("6 * 7\r", "> 6 * 7\n42\n> |")
		s.press("for i = 1, 2 do\r", "> for i = 1, 2 do\n>> |")
		s.press("print(i) end\r", ">> print(i) end\n1\n2\n> |")
		s.press("f(\r", ">> |")
		s.press(ctrlD, "near <eof>\n> |")
		s.press(ctrlD, "near <eof>\n>\n|")
		s.expectEnd("exit status 0")
	})
}

func TestCtrlCSparesTheREPL(t *testing.T) {
	atEveryTerminal(t, func(s *sitting) {
		for _, busy := range []string{"while true do end", "io.read()"} {
			s.press("print 'go' "+busy+"\r", "go\n|")
			s.press(ctrlC, "[C]: in ?\n> |")
		}
		s.press("x = {\r", ">> |")
		s.press("1, ", ">> 1, |")
		letReadBegin()
		s.press(ctrlC, "^C\n> |")
		s.press("x\r", "> x\nnil\n> |")
		check(s.T, strings.Count(render(s.output), "interrupted!"), 2)
	})
}

func TestInputForTheProgram(t *testing.T) {
	atEveryTerminal(t, func(s *sitting) {
		s.press("print 'name?' x = io.read()\r", "name?\n|")
		s.press("Ada\r", "Ada\n> |")
		s.press("y = io.read()\rahead\rprint(x .. y)\r", "Adaahead\n> |")
	})
}

func TestRestOfALineStaysWithTheProgram(t *testing.T) {
	s := sit(t, "xterm")
	s.press("print '?' io.read 'n'\r", "?\n|")
	s.press("1 2\r", "1 2\n> |")
	s.press("io.read 'n'\r", "> io.read 'n'\n2\n> |")
}

func TestUnfinishedOutputStaysVisible(t *testing.T) {
	s := sit(t, "xterm")
	s.press("_ = io.write 'a'\r", "'a'\na\n> |")
	s.press("_ = io.stderr:write 'b'\r", "'b'\nb\n> |")
	s.press("_ = os.execute 'printf c'\r", "'printf c'\nc\n> |")
}

func TestDumbTerminalGetsNoEscapes(t *testing.T) {
	s := sit(t, "dumb")
	s.press("_ = io.write 'a'\r", "'a'\na> |")
	check(t, strings.Contains(s.output, "\x1b"), false)
}

func TestEditing(t *testing.T) {
	s := sit(t, "xterm")
	s.press(deleteKey+ctrlSpace+"\x1b[15~\x1bq\x0f"+"x2 + junk"+ctrlW+"3", "> x2 + 3|")
	s.press(home+deleteKey+"1", "> 1|2 + 3")
	s.press(ctrlE+ctrlLeft+ctrlD+"é", "> 12 + é|")
	s.press("\x7f\t4"+left+left, "> 12 + |    4")
	s.press(ctrlL, "> 12 + |    4")
	s.press("\r", "16\n> |")
	check(t, render(s.output), "> 12 +     4\n16\n> |")
	long := "#'" + strings.Repeat("x", screenColumns) + "'"
	s.press(long+ctrlA+"1 + \r", "x'\n101\n> |")
}

func TestTranspose(t *testing.T) {
	sit(t, "xterm").press(ctrlT+"1"+ctrlT+"2"+ctrlT, "> 21|")
}

func TestSearchOfEmptyHistory(t *testing.T) {
	sit(t, "xterm").press(ctrlR+ctrlC+"1\r"+up+up, "> 1\n1\n> 1|")
}

func TestHistory(t *testing.T) {
	s := sit(t, "xterm")
	s.press("n = 1\r\rif n then -- twice\rn = n * 2 end\rn\r", "2\n> |")
	s.press(up+up, "> if n then -- twice↵n = n * 2 end|")
	s.press("\r"+up+up+"\r", "> n\n4\n> |")
	s.press("do\r"+up+up+up+up+up+"\rend\r"+up, "> do↵n = 1↵end|")
	s.press(down+ctrlR+"twice"+ctrlE+" print(n)\r", "\n2\n> |")
}

func TestPastedLinesAreOneChunk(t *testing.T) {
	s := sit(t, "xterm")
	s.press(paste("local a = 20\r\tlocal b = 22"+ctrlD+"\rprint(a + b)"), "> local a = 20\n    local b = 22\nprint(a + b)|")
	s.press("\r", "42\n> |")
}

func TestUnusualPrompts(t *testing.T) {
	s := sit(t, "xterm")
	s.press(`_PROMPT = "top\n\1\27[1m\2$ \27"`+"\r12", "\"\ntop\n$ 12|")
	s.press(ctrlC+"_PROMPT = ('='):rep(100)\r12"+left, "====\n1|2")
}

func TestSuspendKeepsTheLine(t *testing.T) {
	s := sit(t, "xterm") // the system does not stop a job that no shell could resume
	s.press("1 +"+ctrlZ+" 2\r", "> 1 + 2\n3\n> |")
}

func TestTerminalIsRestored(t *testing.T) {
	s := sit(t, "xterm")
	s.press("os.exit(3)\r", "|")
	s.expectEnd("exit status 3")

	s = sit(t, "xterm")
	must(t, s.cmd.Process.Signal(syscall.SIGTERM))
	s.expectEnd("signal: terminated")
}
