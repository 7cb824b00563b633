package style

import "testing"

func TestWidth(t *testing.T) {
	for text, want := range map[string]int{
		"": 0, "abc": 3, "é": 1, "e\u0301": 1, "世界": 4, "😀": 2, "\xff": 1,
		"\x1b[1;31mred\x1b[0m": 3, "\x1b]0;title\a>": 1, "a\x1b": 1, "a\x1b[3": 1,
	} {
		if got := Width(text); got != want {
			t.Errorf("Width(%q) = %d, want %d", text, got, want)
		}
	}
}

func TestColourNeedsAWillingTerminal(t *testing.T) {
	for _, c := range []struct {
		isTerminal    bool
		term, noColor string
		want          string
	}{
		{true, "xterm", "", "\x1b[35mend\x1b[0m"},
		{false, "xterm", "", "end"},
		{true, "dumb", "", "end"},
		{true, "xterm", "1", "end"},
	} {
		t.Setenv("TERM", c.term)
		t.Setenv("NO_COLOR", c.noColor)
		if got := PaletteFor(c.isTerminal).Paint(Keyword, "end"); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}
