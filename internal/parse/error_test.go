package parse_test

import (
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/parse"
)

// The messages are those of Lua 5.4.8, after "test:".
var syntaxErrors = []struct{ src, want string }{
	{"x =", "1: unexpected symbol near <eof>"},
	{"x = = 1", "1: unexpected symbol near '='"},
	{"x", "1: syntax error near <eof>"},
	{"f() = 1", "1: syntax error near '='"},
	{"(x) = 1", "1: syntax error near '='"},
	{"x, f() = 1", "1: syntax error near '='"},
	{"x.1 = 2", "1: syntax error near '.1'"},
	{"x:y", "1: function arguments expected near <eof>"},
	{"x:y.z()", "1: function arguments expected near '.'"},
	{"return 1 2", "1: <eof> expected near '2'"},
	{"return return", "1: unexpected symbol near 'return'"},
	{"f(1,\n2", "2: ')' expected (to close '(' at line 1) near <eof>"},
	{"x = {1\n2}", "2: '}' expected (to close '{' at line 1) near '2'"},
	{"x = {a 1}", "1: '}' expected near '1'"},
	{"x = (1", "1: ')' expected near <eof>"},
	{"x = t[1", "1: ']' expected near <eof>"},
	{"if x", "1: 'then' expected near <eof>"},
	{"if x then\nelse\nelseif", "3: 'end' expected (to close 'if' at line 1) near 'elseif'"},
	{"while x end", "1: 'do' expected near 'end'"},
	{"do\n\n", "3: 'end' expected (to close 'do' at line 1) near <eof>"},
	{"repeat\nend", "2: 'until' expected (to close 'repeat' at line 1) near 'end'"},
	{"for", "1: <name> expected near <eof>"},
	{"for i do end", "1: '=' or 'in' expected near 'do'"},
	{"for i = 1 do end", "1: ',' expected near 'do'"},
	{"for a, b = 1", "1: 'in' expected near '='"},
	{"function f(a,) end", "1: <name> or '...' expected near ')'"},
	{"function f(..., a) end", "1: ')' expected near ','"},
	{"function f.g:h.i() end", "1: '(' expected near '.'"},
	{"function f() return ... end", "1: cannot use '...' outside a vararg function near '...'"},
	{"local 1", "1: <name> expected near '1'"},
	{"local function", "1: <name> expected near <eof>"},
	{"local x <static>", "1: unknown attribute 'static'"},
	{"local x <const", "1: '>' expected near <eof>"},
	{"local a <close>, b <close>", "1: multiple to-be-closed variables in local list"},
	{"local x <const> = 1; x = 2", "1: attempt to assign to const variable 'x'"},
	{"local x <const> = {}; function f() x = 2 end", "1: attempt to assign to const variable 'x'"},
	{"local x <close>; function x() end", "1: attempt to assign to const variable 'x'"},
	{"local x <const> = 1; return function() x = 2 end", "1: attempt to assign to const variable 'x'"},
	{"break", "1: break outside loop at line 1"},
	{"while x do f = function()\nbreak end end", "2: break outside loop at line 2"},
	{"goto nowhere", "1: no visible label 'nowhere' for <goto> at line 1"},
	{"do ::a:: end goto a", "1: no visible label 'a' for <goto> at line 1"},
	{"::a::\n::b:: f()\n::a::", "3: label 'a' already defined on line 1"},
	{"goto a; local x; ::a:: f()", "1: <goto a> at line 1 jumps into the scope of local 'x'"},
	{"repeat goto a; local x; ::a:: until x", "1: <goto a> at line 1 jumps into the scope of local 'x'"},
	{"::a", "1: '::' expected near <eof>"},
	{`x = 1 "a\tb"`, "1: unexpected symbol near '\"a\tb\"'"},
	{"x = 1 [==[\ns]==]", "2: unexpected symbol near '[==[s]==]'"},
	{"x = 1 0x10", "1: unexpected symbol near '0x10'"},
	{"x = $", "1: unexpected symbol near '$'"},
	{"x = \x01", `1: unexpected symbol near '<\1>'`},
	{"x = \x00", "1: unexpected symbol"},
	{"x = 3x", "1: malformed number near '3x'"},
	{`x = "abc`, "1: unfinished string near <eof>"},
	{"x = \"abc\ny\"", `1: unfinished string near '"abc'`},
	{"x = [[\n\n", "3: unfinished long string (starting at line 1) near <eof>"},
}

func TestSyntaxErrors(t *testing.T) {
	for _, test := range syntaxErrors {
		if got := errorText(test.src, 0); got != "test:"+test.want {
			t.Errorf("%q:\n got %s\nwant test:%s", test.src, got, test.want)
		}
	}
}

func TestErrorNamesChunkByID(t *testing.T) {
	src := "local a = 1\n" + strings.Repeat("a = ", 2)
	_, err := parse.Compile(src, src, 0)
	if want := `[string "local a = 1..."]:2: unexpected symbol near '='`; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func errorText(src string, depth int) string {
	if _, err := parse.Compile(src, "=test", depth); err != nil {
		return err.Error()
	}
	return ""
}
