package repl

import (
	"errors"
	"io"
	"strings"
	"sync/atomic"

	"github.com/chzyer/readline"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
)

// An editor reads lines with editing and history. The readline library edits and
// draws one row of text; all contact with the terminal goes through a keyboard and
// a terminal of our own.
//
// The library's goroutines touch those two only while ReadLine waits for them. It
// is never closed: it holds no file, and closing it during a read would hang.
type editor struct {
	rows     *readline.Instance
	terminal *terminal
	keys     *keyboard
	out      *stream.Stream

	// The library loops for ever on a prompt that exactly fills its rows, so the
	// width that it is told always exceeds the prompt's.
	width, promptWidth atomic.Int64
}

const historyLimit = 1000

func newEditor(stdin, stdout *stream.Stream) (*editor, error) {
	e := &editor{terminal: newTerminal(stdin), out: stdout}
	e.keys = newKeyboard(e.terminal)
	e.keys.unread = redraw // a search before the library's first edit would crash it
	leaveAlone := func() error { return nil }
	rows, err := readline.NewEx(&readline.Config{
		Stdin:                  io.NopCloser(e.keys),
		Stdout:                 e.terminal,
		Painter:                painter{},
		Listener:               e.keys,
		FuncFilterInputRune:    e.keys.filter,
		FuncGetWidth:           e.measureWidth,
		FuncMakeRaw:            leaveAlone,
		FuncExitRaw:            leaveAlone,
		ForceUseInteractive:    true,
		EOFPrompt:              "\n", // means none
		HistoryLimit:           historyLimit,
		DisableAutoSaveHistory: true,
	})
	e.rows = rows
	return e, err
}

// measureWidth is called at the start, and when the window changes.
func (e *editor) measureWidth() int {
	width := max(int64(screenWidth()), e.promptWidth.Load()+1)
	e.width.Store(width)
	return int(width)
}

// screenWidth guesses when the terminal does not say, as on a serial line.
func screenWidth() int {
	const usual = 80
	if width := readline.GetScreenWidth(); width > 0 {
		return width
	}
	return usual
}

func (e *editor) ReadLine(prompt string) (string, error) {
	_ = e.out.Flush()
	e.terminal.moveToFreshRow() // the library erases the row that it starts on
	e.terminal.acquire()
	defer e.terminal.release()
	line, err := e.readRow(e.showUpperRows(withoutMarkers(prompt)))
	for err == nil && e.keys.pastedLineEnd.Load() {
		var row string
		row, err = e.readRow("")
		line += "\n" + row
	}
	return line, err
}

// showUpperRows writes the rows of a prompt that have no room for the answer, and
// returns the last for the library to draw.
func (e *editor) showUpperRows(prompt string) (lastRow string) {
	cut := strings.LastIndexByte(prompt, '\n') + 1
	upperRows := prompt[:cut]
	lastRow = strings.TrimRight(prompt[cut:], escape) // the library would index past a final escape
	if visibleWidth(lastRow) >= e.width.Load() {
		upperRows, lastRow = upperRows+lastRow+"\n", ""
	}
	_, _ = io.WriteString(e.terminal, upperRows)
	return lastRow
}

func visibleWidth(prompt string) int64 {
	var runes readline.Runes
	return int64(runes.WidthAll(runes.ColorFilter([]rune(prompt))))
}

func (e *editor) readRow(prompt string) (string, error) {
	e.promptWidth.Store(visibleWidth(prompt))
	e.rows.SetPrompt(prompt)
	row, err := e.rows.Readline()
	// This ends a walk through the history. In the middle of one the library
	// would remember the entry that it stands on, whatever it was given.
	_ = e.rows.SaveHistory("")
	if errors.Is(err, readline.ErrInterrupt) {
		return "", ErrCanceled
	}
	return strings.ReplaceAll(row, string(storedNewline), "\n"), err
}

func (e *editor) Remember(statement string) {
	if strings.TrimSpace(statement) != "" {
		_ = e.rows.SaveHistory(strings.ReplaceAll(statement, "\n", string(storedNewline)))
	}
}

// Finish has nothing to do, since the library ends the row at Ctrl-D.
func (e *editor) Finish() {}

// The library cannot draw text of several lines. So a statement recalled from the
// history has a noncharacter for each line break, which is drawn as an arrow.
const (
	storedNewline = '\uFDD0'
	shownNewline  = '↵'
)

type painter struct{}

// Paint draws the line breaks. It also completes the library's way back to the
// cursor, which allows one column for each character, however wide that is.
func (painter) Paint(row []rune, cursor int) []rune {
	painted := []rune(strings.ReplaceAll(string(row), string(storedNewline), string(shownNewline)))
	afterCursor := row[cursor:]
	for range (readline.Runes{}).WidthAll(afterCursor) - len(afterCursor) {
		painted = append(painted, '\b')
	}
	return painted
}
