package parse_test

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
)

// series joins n copies of pattern, in which @ counts from 1.
func series(n int, pattern, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.ReplaceAll(pattern, "@", strconv.Itoa(i+1))
	}
	return strings.Join(parts, separator)
}

func nested(before, open, inner, close string) func(int) string {
	return func(n int) string { return before + strings.Repeat(open, n) + inner + strings.Repeat(close, n) }
}

func listed(before, pattern, separator, after string) func(int) string {
	return func(n int) string { return before + series(n, pattern, separator) + after }
}

func manyUpvalues(n int) string {
	return "local " + series(150, "a@", ",") + " function f() local " + series(150, "b@", ",") +
		"\nfunction g() return {" + series(150, "a@", ",") + "," + series(n-150, "b@", ",") + "} end end"
}

func TestLimits(t *testing.T) {
	tests := []struct {
		name   string
		source func(n int) string
		most   int
		want   string
	}{
		{"parentheses", nested("x=", "(", "1", ")"), 197, "C stack overflow"},
		{"constructors", nested("x=", "{", "", "}"), 198, "C stack overflow"},
		{"blocks", nested("", "do ", "", " end"), 199, "C stack overflow"},
		{"functions", nested("", "local function f() ", "", " end"), 199, "C stack overflow"},
		{"concatenation", nested("x=", "a..", "a", ""), 197, "C stack overflow"},
		{"targets", nested("a", ",a", "=1", ""), 197, "C stack overflow"},
		{"locals", listed("local ", "a@", ",", ""), 200,
			"test:1: too many local variables (limit is 200) in main function near <eof>"},
		{"upvalues", manyUpvalues, 255,
			"test:2: too many upvalues (limit is 255) in function at line 2 near '}'"},
		{"registers", listed("f(", "@", ",", ")"), 253,
			"test:1: function or expression needs too many registers near <eof>"},
		{"loop body", listed("for i=1,2 do ", "i=1", " ", " end"), 131070,
			"test:1: control structure too long near 'end'"},
		{"declarations", listed("", "do local a end", " ", ""), 32767, "too many local variables (limit is 32767)"},
		{"gotos", listed("", "goto a", " ", " ::a::"), 32767, "too many labels/gotos (limit is 32767)"},
		{"children", listed("", "f=function()end", " ", ""), 131071, "too many functions (limit is 131071)"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			if !checkCompile(t, test.source(test.most)) {
				t.Errorf("at the limit: %s", errorText(test.source(test.most), 0))
			}
			if got := errorText(test.source(test.most+1), 0); got != test.want {
				t.Errorf("past the limit: got %q, want %q", got, test.want)
			}
		})
	}
}

func TestDepthCountsCallsInProgress(t *testing.T) {
	for depth, want := range map[int]error{197: nil, 198: parse.ErrTooDeep, 201: nil, 218: parse.ErrHandlerTooDeep} {
		if _, err := parse.Compile("x = 1", "=test", depth); err != want {
			t.Errorf("depth %d: got %v, want %v", depth, err, want)
		}
	}
}

func TestConstantsBeyondOperands(t *testing.T) {
	src := "local t = {" + series(code.MaxBx+1, "@.5", ",") + "} return t.field, t:method(), t + 0.25"
	p, err := parse.Compile(src, "=test", 0)
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, p)
	want := []string{
		"LOADKX 1", "EXTRAARG 131072", "GETTABLE 1 0 1",
		"LOADKX 4", "EXTRAARG 131073", "SELF 2 0 4", "CALL 2 2 2",
		"LOADKX 3", "EXTRAARG 131074", "ADD 3 0 3", "MMBIN 0 3 6", "RETURN 1 4 1", "RETURN 1 1 1",
	}
	var got []string
	for _, i := range p.Code[len(p.Code)-len(want):] {
		got = append(got, i.String())
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

// Parsers are reused, also after an error and by other goroutines.
func TestCompilesAreIndependent(t *testing.T) {
	src := readFile(t, "testdata/constants.lua")
	want, _ := parse.Compile(src, "=test", 0)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for _, broken := range syntaxErrors {
				errorText("local t, c = 1.0, 'shared' function f() "+broken.src, 0)
				if got, _ := parse.Compile(src, "=test", 0); !reflect.DeepEqual(got, want) {
					t.Errorf("different code after %q", broken.src)
				}
			}
		})
	}
	group.Wait()
}

func BenchmarkTinyChunk(b *testing.B) { benchmarkCompile(b, "return x + 12345") }

func BenchmarkProgram(b *testing.B) {
	benchmarkCompile(b, series(500, "function f@(...) "+readFile(b, "testdata/scopes.lua")+" end", "\n"))
}

func BenchmarkData(b *testing.B) {
	benchmarkCompile(b, "return {"+series(50_000, `{id = @, name = "n@", at = {@.5, 0.@}}`, ",\n")+"}")
}

func benchmarkCompile(b *testing.B, src string) {
	b.SetBytes(int64(len(src)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := parse.Compile(src, "=bench", 0); err != nil {
			b.Fatal(err)
		}
	}
}
