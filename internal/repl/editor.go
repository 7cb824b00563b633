package repl

import (
	"errors"
	"io"
	"strings"
	"sync/atomic"

	"github.com/chzyer/readline"

	"github.com/perigee-lua/perigee/internal/repl/history"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/style"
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
	painter  painter

	prompt   string          // of the current row
	earlier  strings.Builder // the rows of the statement above the current one
	complete completion      // nil unless the text is Lua
	row      []rune          // as the last key left it
	cursor   int
	command  rune // the keyboard's own key that is being served, or zero

	history *history.File // nil if there is none
	report  func(problem string)

	// The library loops for ever on a prompt that exactly fills its rows, so the
	// width that it is told always exceeds the prompt's.
	width, promptWidth atomic.Int64
}

func newEditor(stdin, stdout *stream.Stream) (*editor, error) {
	e := &editor{terminal: newTerminal(stdin), out: stdout}
	e.keys = newKeyboard(e.terminal)
	e.keys.unread = redraw // a search before the library's first edit would crash it
	leaveAlone := func() error { return nil }
	rows, err := readline.NewEx(&readline.Config{
		Stdin:                  io.NopCloser(e.keys),
		Stdout:                 e.terminal,
		Painter:                &e.painter,
		Listener:               e,
		FuncFilterInputRune:    e.filter,
		FuncGetWidth:           e.measureWidth,
		FuncMakeRaw:            leaveAlone,
		FuncExitRaw:            leaveAlone,
		ForceUseInteractive:    true,
		EOFPrompt:              "\n", // means none
		HistoryLimit:           history.Limit,
		DisableAutoSaveHistory: true,
	})
	e.rows = rows
	return e, err
}

// editLua turns on completion and colour.
func (e *editor) editLua(complete completion) {
	e.complete, e.painter.palette = complete, style.PaletteFor(true)
}

// keepHistory recalls the statements of earlier runs, and has new ones saved.
func (e *editor) keepHistory(report func(problem string)) {
	if path, ok := history.DefaultPath(); ok {
		e.history, e.report = history.At(path), report
		for _, statement := range e.history.Load() {
			e.makeRecallable(statement)
		}
	}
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
	e.prompt = prompt
	e.promptWidth.Store(visibleWidth(prompt))
	e.rows.SetPrompt(prompt)
	row, err := e.rows.Readline()
	// This ends a walk through the history. In the middle of one the library
	// would remember the entry that it stands on, whatever it was given.
	_ = e.rows.SaveHistory("")
	if errors.Is(err, readline.ErrInterrupt) {
		e.endStatement()
		return "", ErrCanceled
	}
	row = withNewlines(row)
	if e.complete != nil {
		e.earlier.WriteString(row + "\n")
		e.painter.pass(row + "\n")
	}
	return row, err
}

func (e *editor) endStatement() {
	e.earlier.Reset()
	e.painter.opener = ""
}

// Remember saves the statement at once, since running it may end the process.
func (e *editor) Remember(statement string) {
	e.endStatement()
	if statement = strings.TrimRight(statement, "\n"); strings.TrimSpace(statement) == "" {
		return
	}
	e.makeRecallable(statement)
	if e.history == nil {
		return
	}
	if err := e.history.Add(statement); err != nil {
		e.history = nil
		e.report("history will not be saved: " + err.Error())
	}
}

func (e *editor) makeRecallable(statement string) {
	_ = e.rows.SaveHistory(strings.ReplaceAll(statement, "\n", string(storedNewline)))
}

func (e *editor) IsTyped() bool { return true }

// Finish has nothing to do, since the library ends the row at Ctrl-D.
func (e *editor) Finish() {}
