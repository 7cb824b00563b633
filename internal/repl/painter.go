package repl

import (
	"strings"

	"github.com/chzyer/readline"

	"github.com/perigee-lua/perigee/internal/repl/syntax"
	"github.com/perigee-lua/perigee/internal/style"
)

// The library cannot draw text of several lines. So a statement recalled from the
// history has a noncharacter for each line break, which is drawn as an arrow.
const (
	storedNewline = '\uFDD0'
	shownNewline  = '↵'
)

func withNewlines(row string) string { return strings.ReplaceAll(row, string(storedNewline), "\n") }

// A painter draws the row that is being edited.
type painter struct {
	palette style.Palette
	opener  string // of the string or comment in which the row starts
}

// pass notes a finished row, with its line end.
func (p *painter) pass(row string) { p.opener = syntax.Opener(p.opener + row) }

// Paint implements readline.Painter. It also completes the library's way back to
// the cursor, which allows one column for each character, however wide that is.
func (p *painter) Paint(row []rune, cursor int) []rune {
	text, isFinished := strings.CutSuffix(string(row), "\n")
	text = syntax.Highlight(p.opener, withNewlines(text), p.palette)
	painted := []rune(strings.ReplaceAll(text, "\n", string(shownNewline)))
	if isFinished {
		painted = append(painted, '\n')
	}
	afterCursor := row[cursor:]
	for range (readline.Runes{}).WidthAll(afterCursor) - len(afterCursor) {
		painted = append(painted, '\b')
	}
	return painted
}
