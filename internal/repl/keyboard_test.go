package repl

import (
	"io"
	"strings"
	"testing"
)

// A script is a console whose keys are known beforehand.
type script struct {
	*strings.Reader
	actions []string
}

func (s *script) hasInput() bool { return s.Len() > 0 }
func (s *script) clear()         { s.actions = append(s.actions, "clear") }
func (s *script) suspend()       { s.actions = append(s.actions, "suspend") }

func TestKeysReachTheLibraryInItsOwnTerms(t *testing.T) {
	for typed, want := range map[string]string{
		"é\t\x1b[A\x1bOH\x7f":                   "é\t\x1b[A\x1bOH\x7f",
		"\x00\x0f\x1b[15;2~\x1bOP\x1bq\x1b\x1b": "",
		"\x1b[1~\x1b[4~\x1b[1;5C":               keyHome + keyEnd + keyWordRight,
		pasteStart + "a\x03\x1b[A\x7f\tb\r":     "a\tb\r",
		pasteStart + pasteEnd + "\x03":          "\x03",
		keyClear + keySuspend:                   redraw + redraw,
	} {
		got := make([]byte, len(want)+1)
		_, err := io.ReadFull(newKeyboard(&script{Reader: strings.NewReader(typed + ".")}), got)
		if err != nil || string(got) != want+"." {
			t.Errorf("%q gave %q, %v; want %q", typed, got, err, want+".")
		}
	}
}

func TestConsoleServesItsOwnKeys(t *testing.T) {
	console := &script{Reader: strings.NewReader(keyClear + keySuspend)}
	keys := newKeyboard(console)
	keys.next()
	keys.next()
	if got := strings.Join(console.actions, " "); got != "clear suspend" {
		t.Errorf("the console did %q", got)
	}
}

func TestTabCompletesOnlyIfNothingFollows(t *testing.T) {
	for typed, want := range map[string]string{"\t": string(keyComplete), "\t\tx": "\t\t", "\t\r": "\t"} {
		if got := newKeyboard(&script{Reader: strings.NewReader(typed)}).next(); got != want {
			t.Errorf("%q gave %q, want %q", typed, got, want)
		}
	}
}

func TestNothingIsReadAhead(t *testing.T) {
	console := &script{Reader: strings.NewReader("\rdata")}
	if n, _ := newKeyboard(console).Read(make([]byte, 64)); n != 1 || console.Len() != len("data") {
		t.Errorf("read %d bytes and left %d", n, console.Len())
	}
}

func TestLostTerminalDiscardsTheLineAndEnds(t *testing.T) {
	keys := newKeyboard(&script{Reader: strings.NewReader("\x1b[")})
	for range 2 {
		if got := keys.next(); got != keyEnd+keyKillFront+keyEndOfFile {
			t.Errorf("got %q", got)
		}
	}
}

func TestPainterStepsBackOverWideCharacters(t *testing.T) {
	row := []rune("世a界" + string(storedNewline) + "\t")
	if got, want := string(new(painter).Paint(row, 1)), "世a界↵\t\b\b\b\b"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
