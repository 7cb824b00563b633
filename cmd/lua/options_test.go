package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestBadOptions(t *testing.T) {
	var scenarios []scenario
	reject := func(problem string, args ...string) {
		want := fails("lua: " + problem + "\n" + usage("lua"))
		scenarios = append(scenarios, scenario{name: strings.Join(args, " "), args: args, want: want})
	}
	for _, option := range []string{"-h", "-iv", "-vv", "-Ex", "-W1", "---", "--nope", "--=", "--nope=1"} {
		reject("unrecognized option '"+option+"'", "-v", "-eprint(1)", option)
	}
	reject("'-e' needs argument", "-e")
	reject("'-l' needs argument", "-l", "-v")
	reject("invalid argument 'x' for '--help'", "--help=x")
	runScenarios(t, scenarios)
}

func TestProgramName(t *testing.T) {
	for name, shown := range map[string]string{"/opt/x/lua5.4": "/opt/x/lua5.4", "": "lua"} {
		check(t, finish(t, commandNamed(t, name, "-x")), fails(shown+": unrecognized option '-x'\n"+usage(shown)))
	}
}

func TestHelp(t *testing.T) {
	got := finish(t, command(t, "-e", "error()", "--help"))
	for _, part := range []string{usage("lua"), "--version", "LUA_INIT"} {
		if !strings.Contains(got.Stdout, part) || got.Status != exitSuccess {
			t.Errorf("%q is missing from %+v", part, got)
		}
	}
}

func TestOptions(t *testing.T) {
	const showArgs = `local t = {} for i = -9, 9 do t[#t + 1] = arg[i] and i .. "=" .. arg[i] end print(table.concat(t, " "), ...)`
	script := files{"s.lua": showArgs, "-": `print "file"`, "completion": showArgs, "__complete": showArgs}
	module := files{"m-v2.lua": `print(...) return 7`}
	here := words{"LUA_PATH=?.lua"}
	runScenarios(t, []scenario{
		{name: "version", args: words{"-v"}, stdin: "error()", want: prints(banner)},
		{name: "version then code", args: words{"-eprint(1)", "-v"}, want: prints(banner + "1\n")},
		{name: "long version", args: words{"--version", "nope.lua"}, want: prints(banner)},
		{name: "order", args: words{"-e", "print(m)", "-lm-v2", "-eprint(m)"}, files: module, env: here,
			want: prints("nil\nm-v2\tm-v2.lua\n7\n")},
		{name: "named global", args: words{"-l", "s=string", "-e", "print(s == string)"}, want: prints("true\n")},
		{name: "equals sign is code", args: words{"-e=1"}, want: fails("lua: (command line):1: unexpected symbol near '='\n")},
		{name: "arg", args: words{"-W", "--", "s.lua", "-e", "--help"}, files: script,
			want: prints("-3=lua -2=-W -1=-- 0=s.lua 1=-e 2=--help\t-e\t--help\n")},
		{name: "arg without script", args: words{"-E", "--"}, stdin: showArgs, want: prints("0=lua 1=-E 2=--\n")},
		{name: "arg changed", args: words{"-earg = {4, 5}", "-", "x"}, stdin: "print(...)", want: prints("4\t5\n")},
		{name: "arg removed", args: words{"-earg = nil", "-"}, want: fails("lua: 'arg' is not a table\n")},
		{name: "dash is stdin", args: words{"-", "a"}, files: script, stdin: showArgs, want: prints("-1=lua 0=- 1=a\ta\n")},
		{name: "dash is a file", args: words{"--", "-"}, files: script, want: prints("file\n")},
		{name: "library then stdin", args: words{"-lio"}, stdin: "print(1)", want: prints("1\n")},
		{name: "code and no stdin", args: words{"-e", ""}, stdin: "print(1)", want: prints("")},
		{name: "completion", args: words{"completion", "bash"}, files: script, want: prints("-1=lua 0=completion 1=bash\tbash\n")},
		{name: "__complete", args: words{"__complete"}, files: script, want: prints("-1=lua 0=__complete\n")},
	})
}

func TestLongOptionsAmongClassicOnes(t *testing.T) {
	for line, want := range map[string]string{
		"-v --limit 5 -W s.lua --limit 6": "5 false 5 <nil>",
		"--limit=7 --fast s.lua":          "7 true 3 <nil>",
		"-- --fast":                       "0 false 2 <nil>",
		"--limit":                         "0 false 0 '--limit' needs argument",
		"--limit soon":                    "0 false 0 invalid argument 'soon' for '--limit'",
	} {
		flags := pflag.NewFlagSet("lua", pflag.ContinueOnError)
		limit, fast := flags.Int("limit", 0, ""), flags.Bool("fast", false, "")
		opts := options{argv: strings.Fields("lua " + line)}
		err := opts.parse(flags)
		check(t, fmt.Sprint(*limit, *fast, opts.script, err), want)
	}
}
