package repl

import (
	"errors"
	"os"
	"strings"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
)

// ErrCanceled means that the user gave up the current statement with Ctrl-C.
var ErrCanceled = errors.New("input canceled")

// A LineReader is the user's side of the REPL.
type LineReader interface {
	// ReadLine shows a prompt and returns the answer without its line end. Pasted
	// text may have more lines in it. The error is io.EOF or ErrCanceled.
	ReadLine(prompt string) (string, error)
	// Remember adds a whole statement to the history, if there is one.
	Remember(statement string)
	// Finish leaves the cursor on a new line after the input has ended.
	Finish()
	// IsTyped reports whether the input is a terminal.
	IsTyped() bool
}

// NewLineReader returns the best reader for the process's standard input and
// output, which the streams must stand for.
func NewLineReader(stdin, stdout *stream.Stream) LineReader {
	typed := IsTerminal(sys.Stdin())
	if typed && IsTerminal(sys.Stdout()) && os.Getenv("TERM") != "dumb" {
		if editor, err := newEditor(stdin, stdout); err == nil {
			return editor
		}
	}
	return &plainReader{in: stdin, out: stdout, typed: typed}
}

// StartRow has the next output start a row of its own, if the reader can tell where the cursor is.
func StartRow(r LineReader) {
	if e, ok := r.(*editor); ok {
		_ = e.out.Flush()
		e.terminal.moveToFreshRow()
	}
}

// IsTerminal reports whether a file is a terminal.
func IsTerminal(file *sys.File) bool {
	_, terminal := file.Inspect()
	return terminal
}

// withoutMarkers drops the bytes that enclose the invisible parts of a prompt
// written for GNU Readline.
func withoutMarkers(prompt string) string {
	return strings.NewReplacer("\x01", "", "\x02", "").Replace(prompt)
}
