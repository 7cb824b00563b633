package main

import (
	"os"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/version"
)

const program = "local x = 1\nreturn function() return x end"

// inWorkspace moves to a new folder that holds a.lua and bad.lua.
func inWorkspace(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "a.lua", program)
	write(t, "bad.lua", "x = “a”")
}

type result struct {
	status         int
	stdout, stderr string
}

func luac(args ...string) result {
	var stdout, stderr strings.Builder
	status := run(append([]string{"luac"}, args...), strings.NewReader(program), &stdout, &stderr)
	return result{status, stdout.String(), stderr.String()}
}

func succeed(t *testing.T, args ...string) (stdout string) {
	t.Helper()
	r := luac(args...)
	if r.status != 0 || r.stderr != "" {
		t.Fatalf("%q: %+v", args, r)
	}
	return r.stdout
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, name, contents string) { must(t, os.WriteFile(name, []byte(contents), 0o666)) }

func expectFile(t *testing.T, name, want string) {
	t.Helper()
	if got, err := os.ReadFile(name); err != nil || string(got) != want {
		t.Errorf("%s holds %.40q, %v; want %.40q", name, got, err, want)
	}
}

func compiled(t *testing.T, chunkName string) *code.Proto {
	p, err := parse.Compile(program, chunkName, 0)
	must(t, err)
	return p
}

func chunkOf(t *testing.T, chunkName string) string {
	return string(undump.Dump(compiled(t, chunkName), false))
}

func TestMessages(t *testing.T) {
	inWorkspace(t)
	banner, help := version.Banner+"\n", usage("luac")
	for args, want := range map[string]result{
		"-v":           {0, banner, ""},
		"-v -v --":     {0, banner, ""},
		"--version":    {0, banner, ""},
		"-v -p a.lua":  {0, banner, ""},
		"-v -s":        {1, banner, "luac: no input files given\n" + help},
		"":             {1, "", "luac: no input files given\n" + help},
		"-ls a.lua":    {1, "", "luac: unrecognized option '-ls'\n" + help},
		"-h":           {1, "", "luac: unrecognized option '-h'\n" + help},
		"--strip":      {1, "", "luac: unrecognized option '--strip'\n" + help},
		"-o":           {1, "", "luac: '-o' needs argument\n" + help},
		"-o -s a.lua":  {1, "", "luac: '-o' needs argument\n" + help},
		"-p":           {1, "", "luac: cannot open luac.out: No such file or directory\n"},
		"a.lua -l":     {1, "", "luac: cannot open -l: No such file or directory\n"},
		"-- --help":    {1, "", "luac: cannot open --help: No such file or directory\n"},
		"__complete":   {1, "", "luac: cannot open __complete: No such file or directory\n"},
		"-o x/y a.lua": {1, "", "luac: cannot open x/y: No such file or directory\n"},
		"bad.lua": {1, "", `luac: bad.lua:1: unexpected symbol near '<\226>'` + "\n" +
			`luac: line 1 has a left curly double quote (U+201C); use a straight quote (") instead` + "\n"},
	} {
		if got := luac(strings.Fields(args)...); got != want {
			t.Errorf("luac %s:\n got %+v\nwant %+v", args, got, want)
		}
	}
	if entries, _ := os.ReadDir("."); len(entries) != 2 {
		t.Errorf("files were written: %v", entries)
	}
}

func TestHelp(t *testing.T) {
	if out := succeed(t, "-s", "--help"); !strings.Contains(out, usage("luac")) || !strings.Contains(out, "--version") {
		t.Errorf("got %q", out)
	}
}

func TestInputsAndOutputs(t *testing.T) {
	inWorkspace(t)
	succeed(t, "a.lua")
	expectFile(t, "luac.out", chunkOf(t, "@a.lua"))
	succeed(t, "-s", "-o", "stripped", "luac.out")
	expectFile(t, "stripped", string(undump.Dump(compiled(t, ""), true)))
	if got := succeed(t, "-o", "-", "-"); got != chunkOf(t, "=stdin") {
		t.Errorf("from stdin to stdout: %q", got)
	}
}

func TestListing(t *testing.T) {
	inWorkspace(t)
	short := succeed(t, "-l", "a.lua")
	if !strings.HasPrefix(short, "\nmain <a.lua:0,0> (5 instructions at ") || strings.Contains(short, "locals (") {
		t.Errorf("got %s", short)
	}
	if got := succeed(t, "-l"); got != short {
		t.Errorf("luac.out is listed as %s", got)
	}
	if full := succeed(t, "-l", "-l", "-p", "a.lua"); !strings.Contains(full, "\t0\tx\t3\t6\n") {
		t.Errorf("got %s", full)
	}
}

func TestCombine(t *testing.T) {
	inWorkspace(t)
	write(t, "b.luac", chunkOf(t, "@b.lua"))
	p, err := undump.Load(succeed(t, "-o", "-", "a.lua", "b.luac"), "")
	must(t, err)
	if p.Source != "=(luac)" || len(p.Children) != 2 {
		t.Fatalf("got %+v", p)
	}
	for i, source := range []string{"@a.lua", "@b.lua"} {
		if child := p.Children[i]; child.Source != source || child.Upvalues[0] != (code.Upvalue{Name: "_ENV"}) {
			t.Errorf("child %d is %+v", i, child)
		}
	}
}

func TestCombineRefusesForeignUpvalues(t *testing.T) {
	inWorkspace(t)
	inner := *compiled(t, "=inner").Children[0]
	inner.Upvalues = []code.Upvalue{{InStack: true, Index: 9}}
	write(t, "inner.luac", string(undump.Dump(&inner, false)))
	if r := luac("a.lua", "inner.luac"); r.status != 1 || !strings.Contains(r.stderr, "cannot combine") {
		t.Errorf("got %+v", r)
	}
}

func TestCompileErrorKeepsOutput(t *testing.T) {
	inWorkspace(t)
	write(t, "luac.out", "old")
	luac("a.lua", "bad.lua")
	expectFile(t, "luac.out", "old")
}
