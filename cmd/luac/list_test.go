package main

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/undump"
)

func expectIn(t *testing.T, got string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestSourceLines(t *testing.T) {
	inWorkspace(t)
	write(t, "crlf.lua", "#!/bin/lua\r\nx = 1\r\n\r\ny = '\x1b'\r\n")
	expectIn(t, succeed(t, "--source", "a.lua", "crlf.lua", "-"),
		"(no source: (luac) is not a file)\n\t1\t",
		"    1 | local x = 1\n\t1\t[1]\tVARARGPREP",
		"    2 | return function() return x end\n\t3\t[2]\tCLOSURE",
		"    4 | y = '?'\n\t3\t[4]\t",
		"<stdin:2,2> (3 instructions at 0x000000000006)\n0 params, 2 slots, 1 upvalue, 0 locals, 0 constants, 0 functions\n    2 | ")
}

func TestSourceOfABinaryChunk(t *testing.T) {
	inWorkspace(t)
	fromText := succeed(t, "--source", "-o", "luac.out", "a.lua")
	expectIn(t, succeed(t, "--source"), fromText)
	succeed(t, "-s", "-o", "stripped", "a.lua")
	expectIn(t, succeed(t, "--source", "stripped"), "(no source: the chunk is stripped)\n")
	write(t, "a.lua", "\n"+program)
	expectIn(t, succeed(t, "--source"), "(no source: a.lua has changed since it was compiled)\n")
	must(t, os.Remove("a.lua"))
	expectIn(t, succeed(t, "--source"), "(no source: cannot open a.lua: No such file or directory)\n")
	write(t, "loaded", string(undump.Dump(compiled(t, program), false)))
	expectIn(t, succeed(t, "--source", "loaded"), "    1 | local x = 1\n")
}

func TestExplain(t *testing.T) {
	inWorkspace(t)
	expectIn(t, succeed(t, "--explain", "-l", "-l", "a.lua"),
		"\tLOADI    \t0 1                     -- local x = 1\n", " -- return x\n", "upvalues (1)")
	if _, err := os.Stat(defaultOutput); err == nil {
		t.Error("a chunk was written")
	}
}

func decoded(t *testing.T, text string) (value map[string]any) {
	must(t, json.Unmarshal([]byte(text), &value))
	return value
}

func TestJSON(t *testing.T) {
	inWorkspace(t)
	write(t, "a.lua", "local function f(t)\n  t.x = true\nend")
	want := `{"format": "perigee-listing", "version": 1, "language": "Lua 5.4", "functions": [
	{"id": 1, "source": "@a.lua", "firstLine": 0, "lastLine": 0, "params": 0, "vararg": true, "slots": 2,
	 "instructions": [
		{"pc": 1, "line": 1, "op": "VARARGPREP", "operands": [0], "word": 81},
		{"pc": 2, "line": 3, "op": "CLOSURE", "operands": [0, 0], "word": 79},
		{"pc": 3, "line": 3, "op": "RETURN", "operands": [1, 1, 1], "word": 16842950, "comment": "0 out"}],
	 "constants": [], "locals": [{"name": "f", "startPC": 3, "endPC": 4}],
	 "upvalues": [{"name": "_ENV", "inStack": true, "index": 0}], "children": [2]},
	{"id": 2, "source": "@a.lua", "firstLine": 1, "lastLine": 3, "params": 1, "vararg": false, "slots": 2,
	 "instructions": [
		{"pc": 1, "line": 2, "op": "SETFIELD", "operands": [0, 0, 1], "k": true, "word": 16810002, "comment": "\"x\" true"},
		{"pc": 2, "line": 3, "op": "RETURN0", "operands": [], "word": 65735}],
	 "constants": [{"type": "string", "value": "x"}, {"type": "boolean", "value": true}],
	 "locals": [{"name": "t", "startPC": 1, "endPC": 3}], "upvalues": [], "children": []}]}`
	if diff := cmp.Diff(decoded(t, want), decoded(t, succeed(t, "--json", "a.lua"))); diff != "" {
		t.Error(diff)
	}
	expectIn(t, succeed(t, "--json", "--explain", "--source", "a.lua"), `"effect":"t.x = true","text":"  t.x = true"`)
	succeed(t, "-s", "a.lua")
	expectIn(t, succeed(t, "--json", "--source"), `"source":null,"noText":"the chunk is stripped"`, `"line":null`, `"name":null`)
	if r := luac("--json", "-o", "-", "a.lua"); r.status != 1 || r.stdout != "" {
		t.Errorf("got %+v", r)
	}
}

func TestJSONOfAwkwardConstants(t *testing.T) {
	inWorkspace(t)
	write(t, "a.lua", `t.x = nil return "\xffa", "\0é", 1e999, -1e999, 0.1, 1e300, 0x7fffffffffffffff`)
	got := succeed(t, "--json", "a.lua")
	decoded(t, got)
	expectIn(t, got, `{"type":"nil","value":null}`, `"value":"\ufffda","hex":"ff61"}`, `"value":"\u0000é"}`,
		`"value":null,"exact":"inf"`, `"value":null,"exact":"-inf"`, `"value":0.1,"exact":"0.1"`, `"value":1e+300`,
		`"value":9223372036854775807,"exact":"9223372036854775807"`)
}
