package syntax

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

var marks = strings.NewReplacer("\x1b[35m", "K<", "\x1b[33m", "N<", "\x1b[32m", "S<", "\x1b[2m", "C<", "\x1b[0m", ">")

func TestHighlight(t *testing.T) {
	for _, c := range [][3]string{ // the rows above, a row, and its colours
		{"", `if x1 == nil then`, `K<if> x1 == N<nil> K<then>`},
		{"", `1e-3-0xe-.5 .. a`, `N<1e-3>-N<0xe>-N<.5> .. a`},
		{"", `"a\"end" 'open`, `S<"a\"end"> S<'open>`},
		{"", "t[ [=[ ]] ]=] ] -- end\nend", "t[ S<[=[ ]] ]=]> ] C<-- end>\nK<end>"},
		{"x = [[\n", `end ]] end`, `S<end ]]> K<end>`},
		{"--[==[\n]]\n", `do ]==] do`, `C<do ]==]> K<do>`},
		{"x = 'a\\\n", `b' or`, `S<b'> K<or>`},
		{"x = 'a\\z\n", `b' or`, `S<b'> K<or>`},
		{"-- [[\n", `do`, `K<do>`},
	} {
		if got := marks.Replace(Highlight(Opener(c[0]), c[1], true)); got != c[2] {
			t.Errorf("%q then %q: got %s, want %s", c[0], c[1], got, c[2])
		}
	}
}

func TestAnyTextKeepsItsCharacters(t *testing.T) {
	plain := strings.NewReplacer("\x1b[35m", "", "\x1b[33m", "", "\x1b[32m", "", "\x1b[2m", "", "\x1b[0m", "")
	texts := rapid.StringOf(rapid.RuneFrom([]rune("[]=-'\"\\z.:()1e \né")))
	rapid.Check(t, func(t *rapid.T) {
		above, row := texts.Draw(t, "above"), texts.Draw(t, "row")
		SiteAtEnd(above + row)
		if got := plain.Replace(Highlight(Opener(above), row, true)); got != row {
			t.Errorf("got %q", got)
		}
	})
}
