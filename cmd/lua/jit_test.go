package main

import (
	"runtime"
	"strings"
	"testing"
)

func TestChoosingTheMode(t *testing.T) {
	const cold, hot = "print(1)", "local n = 0 for i = 1, 1000000 do n = n + 1 end print(n // 1000000)"
	for _, test := range []struct {
		variable, options, script string
		compiles                  bool
	}{
		{"", "", hot, true},
		{"", "", cold, false},
		{"", "--jit=on", hot, true},
		{"", "--jit=off", hot, false},
		{"", "--jit eager", cold, true},
		{"off", "", hot, false},
		{"eager", "", cold, true},
		{"off", "--jit=on", hot, true},
		{"nonsense", "--jit=off", hot, false},
		{"off", "-E", hot, true},
	} {
		cmd := command(t, append(strings.Fields(test.options), "--jit-log", "-e", test.script)...)
		cmd.Env = append(cmd.Env, jitVariable+"="+test.variable)
		got := finish(t, cmd)
		compiled := strings.Contains(got.Stderr, "jit: compiled ")
		if got.Stdout != "1\n" || got.Status != exitSuccess || compiled != (test.compiles && runtime.GOARCH == "amd64") {
			t.Errorf("%+v: %+v", test, got)
		}
	}
}

func TestBadModes(t *testing.T) {
	runScenarios(t, []scenario{
		{name: "option", args: words{"--jit=fast"}, want: fails("lua: invalid argument 'fast' for '--jit'\n" + usage("lua"))},
		{name: "log", args: words{"--jit-log=x"}, want: fails("lua: invalid argument 'x' for '--jit-log'\n" + usage("lua"))},
		{name: "variable", args: words{"-e", "print(1)"}, env: words{jitVariable + "=fast"},
			want: fails("lua: invalid value 'fast' for PERIGEE_JIT (expected on|off|eager)\n")},
		{name: "silent without a log", args: words{"--jit=eager", "-e", "print(1)"}, want: prints("1\n")},
	})
}

func TestLog(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("there is no native code on this processor")
	}
	const script = "local function f(x) return x + 1 end f(1) f('2')"
	for option, want := range map[string]struct{ ir, code bool }{
		"--jit-log": {}, "--jit-log=ir": {ir: true}, "--jit-log=asm": {code: true}, "--jit-log=all": {true, true},
	} {
		log := finish(t, command(t, "--jit=eager", option, "-e", script)).Stderr
		for part, wanted := range map[string]bool{
			"jit: compiled function (command line):1": true, "(ADDI): guard failed": true,
			"jit: IR of function": want.ir, "jit: code of function": want.code,
		} {
			if strings.Contains(log, part) != wanted {
				t.Errorf("%s: want %q to be there: %v\n%s", option, part, wanted, log)
			}
		}
	}
}
