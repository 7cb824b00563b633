package repl

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/chzyer/readline"
)

// This file serves the keys that the library lacks or gets wrong. It runs on the
// library's goroutine, while ReadLine waits.

// A completion gives the words that could finish text, in order, and the part of
// them that text ends with. It reports false if no word belongs there.
type completion func(text string) (words []string, typed string, ok bool)

// filter sees each key before the library does. The library would take Delete on
// an empty row for Ctrl-D, and Ctrl-T on a short one would put its cursor beyond the text.
func (e *editor) filter(key rune) (_ rune, keep bool) {
	switch {
	case key == keyComplete || key == keyInsert:
		e.command = key
		return readline.CharBackward, true // this ends a search, and OnChange undoes it
	case key == readline.CharDelete && e.keys.pressedDelete.Load():
		return key, len(e.row) > 0
	case key == readline.CharTranspose && len(e.row) < 2:
		return readline.CharBell, true // dropping it would let the library read ahead
	}
	return key, true
}

// OnChange implements readline.Listener, which sees the row after each key.
func (e *editor) OnChange(row []rune, cursor int, key rune) (_ []rune, _ int, changed bool) {
	switch {
	case key == 0: // a new row, announced on another goroutine than the end of the last
	case e.command == 0:
		e.row, e.cursor = row, cursor
	default:
		text := []rune(e.serve(e.command))
		e.row, e.cursor, e.command = slices.Insert(row, e.cursor, text...), e.cursor+len(text), 0
		return slices.Clone(e.row), e.cursor, true
	}
	return nil, 0, false
}

// serve returns the text that a command inserts.
func (e *editor) serve(command rune) string {
	if command == keyComplete {
		return e.completeWord()
	}
	select {
	case text := <-e.keys.insertions:
		return text
	default: // the noncharacter itself was typed
		return ""
	}
}

// completeWord adds what all the possible words share, or else lists them.
func (e *editor) completeWord() string {
	if e.complete == nil {
		return "\t"
	}
	words, typed, ok := e.complete(e.earlier.String() + withNewlines(string(e.row[:e.cursor])))
	switch {
	case !ok:
		return "\t"
	case len(words) == 0:
		e.rows.Terminal.Bell()
		return ""
	}
	addition := commonPrefix(words[0], words[len(words)-1])[len(typed):]
	if addition == "" && len(words) > 1 {
		row := string(e.painter.Paint(e.row, len(e.row)))
		_, _ = io.WriteString(e.rows.Stdout(), e.prompt+row+"\n"+inColumns(words, int(e.width.Load())))
	}
	return addition
}

func commonPrefix(a, b string) string {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return a[:n]
}

// inColumns lists words as ls does.
func inColumns(words []string, width int) string {
	const maxListed, gap = 120, 2
	listed := words[:min(len(words), maxListed)]
	column := gap + len(slices.MaxFunc(listed, func(a, b string) int { return len(a) - len(b) }))
	across := max(width/column, 1)
	lines := make([]string, (len(listed)+across-1)/across)
	for i, word := range listed {
		lines[i%len(lines)] += fmt.Sprintf("%-*s", column, word)
	}
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	if len(words) > len(listed) {
		fmt.Fprintf(&text, "... %d more\n", len(words)-len(listed))
	}
	return text.String()
}
