package inspect

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/parse"
)

func TestFunctionsAreNamedAsDefined(t *testing.T) {
	for text, want := range map[string]string{
		"local function f() end":                               "f",
		"local f = function() end":                             "f",
		"local f; f = function() end":                          "f",
		"function g() end":                                     "g",
		"function a.b.c() end":                                 "a.b.c",
		"local T = {}; function T:m() end":                     "T:m",
		"local T; local function f() T.x = function() end end": "f T.x",
		"local u; local function f() function u() end end":     "f u",
		"return {key = function() end}":                        "key",
		"print(function() end)":                                "",
	} {
		chunk, err := parse.Compile(text, "=test", 0)
		if err != nil {
			t.Fatal(err)
		}
		var names []string
		for _, name := range Functions(chunk) {
			names = append(names, name)
		}
		if got := strings.Join(names[1:], " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestUnreachableLinesHaveNoCode(t *testing.T) {
	chunk, err := parse.Compile("local function f(x)\nif x then\nreturn 1\nelse\nreturn 2\nend\nend", "=test", 0)
	if err != nil {
		t.Fatal(err)
	}
	got := slices.Compact(slices.Sorted(maps.Values(maps.Collect(CodeLines(chunk.Children[0])))))
	if diff := cmp.Diff([]int{2, 3, 5}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSourceIsCutAsTheLexerCountsLines(t *testing.T) {
	if diff := cmp.Diff([]string{"a", "b", "c", "", "d"}, SourceLines("a\r\nb\n\rc\r\rd\n")); diff != "" {
		t.Error(diff)
	}
	if lines := SourceLines("=stdin"); lines != nil {
		t.Errorf("got %q", lines)
	}
}

func TestPrintableHasNoEscapeSequence(t *testing.T) {
	if got := Printable("\tx = '\x1b[2J'  "); got != "\tx = '\uFFFD[2J'" {
		t.Errorf("got %q", got)
	}
}
