package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var updateTranscripts = flag.Bool("update-transcripts", false, "rewrite testdata/debug/*.txt with what is printed")

// A transcript's commands are its input. A line that starts with "(input) " is for the script to read.
func TestDebuggerTranscripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/debug/*.txt")
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".txt")
		t.Run(name, func(t *testing.T) {
			want := readFile(t, path)
			var input, forScript strings.Builder
			for _, m := range regexp.MustCompile(`(?m)^\((debug|input)\) (.+\n)`).FindAllStringSubmatch(want, -1) {
				if input.WriteString(m[2]); m[1] == "input" {
					forScript.WriteString(m[0])
				}
			}
			cmd := command(t, "--debug", name+".lua")
			cmd.Dir, cmd.Stdin = filepath.Dir(path), strings.NewReader(input.String())
			result := finish(t, cmd)
			got := fmt.Sprintf("%s%s%s(status %d)\n", result.Stdout, result.Stderr, &forScript, result.Status)
			got = regexp.MustCompile(`0x[0-9a-f]+`).ReplaceAllString(strings.ReplaceAll(got, `.\`, "./"), "ADDRESS")
			if *updateTranscripts {
				want = got
				check(t, os.WriteFile(path, []byte(got), 0o644), nil)
			}
			check(t, got, want)
		})
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestDebuggerInput(t *testing.T) {
	script := files{"s.lua": "print(1)\nprint(2)"}
	const stopped = "Stopped at s.lua:1: in main chunk\n->   1 | print(1)\n(debug) "
	runScenarios(t, []scenario{
		{name: "its end lets the program run", args: words{"--debug", "s.lua"}, files: script, stdin: "break 2\n",
			want: prints(stopped + "break 2\nBreakpoint 1 at s.lua:2\n(debug) \n1\n2\n")},
		{name: "options run first", args: words{"--debug", "-e", "print(0)", "s.lua"}, files: script, stdin: "quit\n",
			want: prints("0\n" + stopped + "quit\n")},
	})
}

func TestTracebackWithArguments(t *testing.T) {
	run := func(name, script, stderr string) scenario {
		return scenario{name: name, args: words{"--traceback=args", "s.lua"}, files: files{"s.lua": script}, want: fails(stderr)}
	}
	runScenarios(t, []scenario{
		run("parameters and varargs", "local function f(s, t, ...)\n  return s + t\nend\nf(true, {1}, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10)",
			"lua: s.lua:2: attempt to perform arithmetic on a boolean value (local 's')\n    2 | return s + t\n"+traceback(
				"s.lua:2: in local 'f' (s = true, t = { 1 }, ... = 1, 2, 3, 4, 5, 6, 7, 8, and 2 more)", "s.lua:4: in main chunk")),
		run("inside a coroutine", "local function f(n)\n  n()\nend\ncoroutine.wrap(f)(7)",
			"lua: s.lua:4: s.lua:2: attempt to call a number value (local 'n')\n    2 | n()\n"+traceback(
				"s.lua:2: in function <s.lua:1> (n = 7)", "(...resumed by...)", "[C]: in ?", "s.lua:4: in main chunk")),
		run("a library function", "string.rep('x', {})",
			"lua: s.lua:1: bad argument #2 to 'rep' (number expected, got table)\n    1 | string.rep('x', {})\n"+traceback(
				`[C]: in function 'string.rep' ("x", {})`, "s.lua:1: in main chunk")),
		run("error's own message", "error('x', 1)",
			"lua: s.lua:1: x\n    1 | error('x', 1)\n"+traceback(`[C]: in function 'error' ("x")`, "s.lua:1: in main chunk")),
		{name: "caught errors are untouched", args: words{"--traceback=args", "-e", "print(xpcall(error, debug.traceback, 'x'))"},
			want: prints("false\tx\n" + traceback("[C]: in function 'error'", "[C]: in function 'xpcall'", "(command line):1: in main chunk"))},
	})
}

// checkReports looks at the files that --coverage=c and --profile=p have left.
func checkReports(t *testing.T, dir string) {
	t.Helper()
	if got := readFile(t, filepath.Join(dir, "c")); !strings.Contains(got, "DA:1,1\n") || !strings.HasSuffix(got, "end_of_record\n") {
		t.Errorf("coverage:\n%s", got)
	}
	if got := readFile(t, filepath.Join(dir, "p")); !strings.Contains(got, "nanoseconds") {
		t.Errorf("profile: %q", got)
	}
}

func TestReportsAreWrittenHoweverTheRunEnds(t *testing.T) {
	for ending, status := range map[string]int{"x = 1": 0, "error()": 1, "os.exit(3)": 3, "coroutine.wrap(os.exit)(4, true)": 4} {
		t.Run(ending, func(t *testing.T) {
			cmd := command(t, "--coverage=c", "--profile=p", "s.lua")
			check(t, os.WriteFile(filepath.Join(cmd.Dir, "s.lua"), []byte(ending), 0o644), nil)
			result := finish(t, cmd)
			check(t, result.Status, status)
			check(t, strings.Count(result.Stderr, "profile: "), 1)
			checkReports(t, cmd.Dir)
		})
	}
}

func TestBadReportFiles(t *testing.T) {
	runScenarios(t, []scenario{
		{name: "no folder", args: words{"--coverage=no/c", "-e", "print(1)"}, want: fails("lua: cannot create no/c: No such file or directory\n")},
		{name: "the same", args: words{"--coverage=f", "--profile=f", "-e", "print(1)"}, want: fails("lua: --profile and --coverage need different files\n")},
		{name: "the script", args: words{"--profile", "s.lua"}, files: files{"s.lua": ""},
			want: fails("lua: will not overwrite the script s.lua; name the output first, as in --option=FILE s.lua\n")},
	})
}
