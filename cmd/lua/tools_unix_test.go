//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func commandWithScript(t *testing.T, script string, options ...string) *exec.Cmd {
	cmd := command(t, append(options, "s.lua")...)
	must(t, os.WriteFile(filepath.Join(cmd.Dir, "s.lua"), []byte(script), 0o644))
	return cmd
}

func TestCtrlCWritesTheReports(t *testing.T) {
	j := start(t, commandWithScript(t, "print 'go'\nwhile true do end", "--coverage=c", "--profile=p"))
	j.interruptAfter("go")
	_, ending := j.wait()
	check(t, ending, "exit status 1")
	check(t, strings.Count(j.stderr.String(), "interrupted!"), 1)
	checkReports(t, j.cmd.Dir)
}

func TestFullDiskFailsAReport(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	got := finish(t, commandWithScript(t, "x = 1", "--coverage=/dev/full"))
	check(t, got, fails("lua: cannot write /dev/full: No space left on device\n"))
}

func TestDebuggerAtATerminal(t *testing.T) {
	const script = "x = 1\nx = io.read()\nprint(x) while true do end"
	for _, c := range []struct {
		term, noColor string
		coloured      bool
	}{{"xterm", "", true}, {"xterm", "1", false}, {"dumb", "", false}} {
		t.Run(c.term+c.noColor, func(t *testing.T) {
			s := sitAt(t, commandWithScript(t, script, "--debug"), "x = 1\n(debug) |", c.term, "NO_COLOR="+c.noColor)
			s.press("next\r", "io.read()\n(debug) |")
			s.press("\r", "io.read()\n(debug)\n|")
			s.press("Ada\r", "do end\n(debug) |")
			s.press("continue\r", "continue\nAda\n|")
			s.press(ctrlC, "do end\n(debug) |")
			s.press("p print(1) repeat until false\r", "1\n|")
			s.press(ctrlC, "interrupted!\n(debug) |")
			s.press("p #x\r", "3\n(debug) |")
			s.press(ctrlD, "\n|")
			s.expectEnd("exit status 0")
			check(t, strings.Contains(s.output, "\x1b[0m"), c.coloured)
		})
	}
}
