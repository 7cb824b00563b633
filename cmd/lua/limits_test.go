package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTimeoutCannotBeEscaped(t *testing.T) {
	for _, args := range []words{
		{"-e", `io.write("kept") while true do pcall(function() while true do end end) end`},
		{"-e", `io.write("kept") x = setmetatable({}, {__gc = function() while true do end end})`},
		{"-e", `io.write("kept") pcall(io.read) io.write("escaped")`},
		{"-e", `io.write("kept")`, "-"},
		{"-e", `io.write("kept") x = setmetatable({}, {__gc = function() while true do end end}) os.exit(0, true)`},
	} {
		silent, held, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		cmd := command(t, append(words{"--timeout=500ms"}, args...)...)
		cmd.Stdin = silent
		got := finish(t, cmd)
		silent.Close()
		held.Close()
		if got.Status != exitFailure || got.Stdout != "kept" || strings.Count(got.Stderr, "timeout after 500ms") != 1 {
			t.Errorf("%q: %+v", args, got)
		}
	}
}

func TestLimits(t *testing.T) {
	runScenarios(t, []scenario{
		{name: "in time", args: words{"--timeout", "60", "-e", "print(1)"}, want: prints("1\n")},
		{
			name: "memory",
			args: words{"--max-memory=2M", "-e", `local t
				local _, problem = pcall(function() while true do t = {t} end end)
				print(problem, collectgarbage("count") <= 2048, collectgarbage("count") > 1900)`},
			want: prints("not enough memory\ttrue\ttrue\n"),
		},
		{name: "no room to start", args: words{"--max-memory=1K", "-v"}, want: fails("lua: cannot create state: not enough memory\n")},
		{
			name: "sandbox", args: words{"--sandbox", "main.lua", "a"}, env: words{"LUA_INIT=print'init'"},
			files: files{"main.lua": `print(..., io, debug, os.getenv, dofile, (pcall(require, "main")))`},
			want:  prints("a\tnil\tnil\tnil\tnil\tfalse\n"),
		},
	})
}

func TestASandboxedScriptCannotHaveAFileShown(t *testing.T) {
	secret := filepath.Join(t.TempDir(), "secret")
	if err := os.WriteFile(secret, []byte("password\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	script := fmt.Sprintf(`load("error('failed')", %q)()`, "@"+secret)
	for flag, shown := range map[string]bool{"--sandbox": false, "-E": true} {
		got := finish(t, command(t, flag, "--traceback=args", "-e", script))
		if strings.Contains(got.Stderr, "password") != shown || !strings.Contains(got.Stderr, "secret:1: failed") {
			t.Errorf("%s: %+v", flag, got)
		}
	}
}

func TestSizesAndDurations(t *testing.T) {
	for text, want := range map[string]byteSize{
		"4096": 4096, "32M": 32 << 20, "1.5k": 1536, "2GiB": 2 << 30, "8MB": 8 << 20,
		"": 0, "0": 0, "-1M": 0, "M": 0, "3X": 0, "1MM": 0, "99999999T": 0,
	} {
		var got byteSize
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "0", "-1s", "soon"} {
		if new(duration).Set(text) == nil {
			t.Errorf("%q is taken for a duration", text)
		}
	}
}
