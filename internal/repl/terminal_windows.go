package repl

import (
	"bufio"

	"github.com/chzyer/readline"
	"golang.org/x/sys/windows"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
)

// A terminal is the console. Between acquire and release it is in raw mode. The
// library's own streams turn key events into bytes, one event at a time, and
// escape sequences into console calls.
type terminal struct {
	*bufio.Reader
	mode readline.RawMode
}

func newTerminal(*stream.Stream) *terminal { return &terminal{Reader: bufio.NewReader(readline.Stdin)} }

func (t *terminal) Write(p []byte) (int, error) { return readline.Stdout.Write(p) }

func (t *terminal) acquire() { _ = t.mode.Enter() }
func (t *terminal) release() { _ = t.mode.Exit() }

// hasInput allows for one event, which may be the release of the last key.
func (t *terminal) hasInput() bool {
	var events uint32
	return t.Buffered() > 0 || windows.GetNumberOfConsoleInputEvents(windows.Stdin, &events) == nil && events > 1
}

// clear moves to the top, and the library erases from there when it next draws.
func (t *terminal) clear() { _ = readline.ClearScreen(t) }

// suspend does nothing: Windows has no job control.
func (t *terminal) suspend() {}

// moveToFreshRow starts a new row unless the cursor is at the start of one.
func (t *terminal) moveToFreshRow() {
	var screen windows.ConsoleScreenBufferInfo
	if windows.GetConsoleScreenBufferInfo(windows.Stdout, &screen) == nil && screen.CursorPosition.X > 0 {
		_, _ = t.Write([]byte("\r\n"))
	}
}
