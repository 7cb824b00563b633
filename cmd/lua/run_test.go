package main

import (
	"testing"
)

func code(statements string) words { return words{"-e", statements} }

// raised is the traceback of a call of error in the argument of -e.
var raised = traceback("[C]: in function 'error'", "(command line):1: in main chunk")

func TestEnvironment(t *testing.T) {
	standard := finish(t, command(t, code("io.write(package.path)")...)).Stdout
	path := code("io.write(package.path)")
	runScenarios(t, []scenario{
		{name: "init", args: words{"-"}, env: words{"LUA_INIT=x = arg[0]"}, stdin: "print(x)", want: prints("-\n")},
		{name: "init file", args: code("print(x)"), env: words{"LUA_INIT=@i"}, files: files{"i": "x = 3"}, want: prints("3\n")},
		{name: "versioned init", args: code("print(1)"), env: words{"LUA_INIT=x = 1", "LUA_INIT_5_4=?"},
			want: fails("lua: LUA_INIT_5_4:1: unexpected symbol near '?'\n")},
		{name: "ignored", args: append(path, "-E"), env: words{"LUA_INIT=?", "LUA_PATH=x"}, want: prints(standard)},
		{name: "versioned path", args: path, env: words{"LUA_PATH=x", "LUA_PATH_5_4=y"}, want: prints("y")},
		{name: "standard path only", args: path, env: words{"LUA_PATH=;;"}, want: prints(standard)},
		{name: "standard path first", args: path, env: words{"LUA_PATH=;;b"}, want: prints(standard + ";b")},
		{name: "standard path once", args: path, env: words{"LUA_PATH=a;;b;;"}, want: prints("a;" + standard + ";b;;")},
		{name: "C path", args: code("io.write(package.cpath)"), env: words{"LUA_CPATH=c"}, want: prints("c")},
	})
}

func TestErrors(t *testing.T) {
	runScenarios(t, []scenario{
		{name: "string", args: words{"-eio.write 'kept' error 'x'", "-eprint(2)"},
			want: outcome{"kept", "lua: (command line):1: x\n" + raised, exitFailure}},
		{name: "number", args: code("error(4.5)"), want: fails("lua: 4.5\n" + raised)},
		{name: "zero byte", args: code(`error("a\0b", 0)`), want: fails("lua: a\n" + raised)},
		{name: "nil", args: code("error()"), want: fails("lua: (error object is a nil value)\n" + raised)},
		{name: "__tostring", args: code("error(setmetatable({}, {__tostring = function() return 'mine' end}))"),
			want: fails("lua: mine\n")},
		{name: "bad __tostring", args: code("error(setmetatable({}, {__tostring = function() return 1 end}))"),
			want: fails("lua: (error object is a table value)\n" + raised)},
		{name: "outside any chunk", args: words{"-esetmetatable(_G, {__newindex = function() error {} end})", "-lx=io"},
			want: fails("lua: (error message not a string)\n")},
		{name: "no file", args: words{"nope.lua"}, want: fails("lua: cannot open nope.lua: No such file or directory\n")},
		{name: "named stdin", args: words{"-"}, stdin: "?", want: fails("lua: stdin:1: unexpected symbol near '?'\n")},
		{name: "default stdin", stdin: "?", want: outcome{Stderr: "lua: stdin:1: unexpected symbol near '?'\n"}},
	})
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const problem = "q.lua:2: unexpected symbol near '<\\226>'\n"
	const hint = "lua: line 2 has a left curly double quote (U+201C); use a straight quote (\") instead\n"
	quoted := files{"q.lua": "\nprint(“x”)"}
	runScenarios(t, []scenario{
		{name: "BOM and #!", args: words{"é s.lua"}, files: files{"é s.lua": "\xEF\xBB\xBF#!lua\r\nprint(debug.getinfo(1).currentline)"},
			want: prints("2\n")},
		{name: "UTF-16", stdin: "\xFF\xFEp\x00r\x00i\x00n\x00t\x00(\x001\x00)\x00", want: prints("1\n")},
		{name: "quote in script", args: words{"q.lua"}, files: quoted, want: fails("lua: " + problem + hint)},
		{name: "quote in module", args: words{"-lq"}, env: words{"LUA_PATH=?.lua"}, files: quoted,
			want: fails("lua: error loading module 'q' from file 'q.lua':\n\t" + problem +
				traceback("[C]: in ?", "[C]: in function 'require'") + hint)},
		{name: "quote in dofile", args: code("dofile 'q.lua'"), files: quoted,
			want: fails("lua: " + problem + traceback("[C]: in function 'dofile'", "(command line):1: in main chunk") + hint)},
		{name: "look-alike message", args: code(`error([[q.lua:9: x near '<\226>']], 0)`), files: quoted,
			want: fails("lua: q.lua:9: x near '<\\226>'\n" + raised)},
	})
}

func TestWarnings(t *testing.T) {
	warns := func(stderr string) outcome { return outcome{Stderr: stderr} }
	runScenarios(t, []scenario{
		{name: "from -W on", args: words{"-ewarn 'a'", "-W", "-ewarn('b', 'c')"}, want: warns("Lua warning: bc\n")},
		{name: "switches", args: code("warn '@on' warn '@other' warn 'a' warn '@off' warn '@other' warn 'b'"),
			want: warns("Lua warning: a\n")},
		{name: "pieces do not switch", args: words{"-W", "-ewarn('@off', '@off') warn 'a'"},
			want: warns("Lua warning: @off@off\nLua warning: a\n")},
		{name: "finalizer", args: words{"-W", "-ex = setmetatable({}, {__gc = function() error('e', 0) end})"},
			want: warns("Lua warning: error in __gc (e)\n")},
	})
}

func TestBeginningAndEnd(t *testing.T) {
	const finalized = "x = setmetatable({}, {__gc = function() io.write 'closed' end}) "
	runScenarios(t, []scenario{
		{name: "collector", args: code("print(collectgarbage 'incremental')"), want: prints("generational\n")},
		{name: "normal end", args: code(finalized), want: prints("closed")},
		{name: "error", args: code(finalized + "error('e', 0)"), want: outcome{"closed", "lua: e\n" + raised, exitFailure}},
		{name: "exit", args: code(finalized + "io.write 'kept' os.exit(3)"), want: outcome{Stdout: "kept", Status: 3}},
		{name: "exit and close", args: code(finalized + "os.exit(true, true)"), want: prints("closed")},
	})
}

func TestPipedREPL(t *testing.T) {
	session := func(name, stdin, stdout, stderr string) scenario {
		return scenario{name: name, args: words{"-i"}, stdin: stdin, want: outcome{Stdout: banner + stdout, Stderr: stderr}}
	}
	runScenarios(t, []scenario{
		session("expressions", "1, nil\n=2\n\nprint(3)", "> 1, nil\n1\tnil\n> =2\n2\n> \n> print(3)\n3\n> \n", ""),
		session("locals end with their line", "local a = 1\na\n", "> local a = 1\n> a\nnil\n> \n", ""),
		session("continuation", "x = [[a\r\nb]]\r\n#x\r\n", "> x = [[a\n>> b]]\n> #x\n3\n> \n", ""),
		session("bytes", "#'\t\xe9\x04'\n", "> #'\t\xe9\x04'\n3\n> \n", ""),
		session("input ends early", "f(\n", "> f(\n>> > \n", "stdin:1: unexpected symbol near <eof>\n"),
		session("error", "error 'x'\n1\n", "> error 'x'\n> 1\n1\n> \n",
			"stdin:1: x\n"+traceback("[C]: in function 'error'", "stdin:1: in main chunk")),
		session("hint", "x =\u00a01\n", "> x =\u00a01\n> \n",
			"stdin:1: unexpected symbol near '<\\194>'\nline 1 has a no-break space (U+00A0); use an ordinary space instead\n"),
		session("prompts", "_PROMPT, _PROMPT2 = 1, false\ndo\nend\n", "> _PROMPT, _PROMPT2 = 1, false\n1do\nfalseend\n1\n", ""),
		session("no print", "print = nil\n1\n", "> print = nil\n> 1\n> \n", "error calling 'print' (attempt to call a nil value)\n"),
		session("io.read", "io.read():upper()\ndata\n2\n", "> io.read():upper()\nDATA\n> 2\n2\n> \n", ""),
		{name: "after a script", args: words{"-i", "s.lua"}, files: files{"s.lua": "x = 5 return 6"}, stdin: "x\n",
			want: prints(banner + "> x\n5\n> \n")},
		{name: "not after an error", args: words{"-i", "-e?"}, stdin: "1\n",
			want: outcome{banner, "lua: (command line):1: unexpected symbol near '?'\n", exitFailure}},
	})
}
