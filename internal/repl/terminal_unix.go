//go:build unix

package repl

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
)

const (
	markPastes     = escape + "[?2004h"
	stopMarkPastes = escape + "[?2004l"
	clearScreen    = escape + "[H" + escape + "[2J"
)

// A terminal is the one on the standard input and output. Between acquire and
// release it is in raw mode; otherwise it is as programs expect to find it.
//
// Keys are read from the descriptor one byte at a time, which leaves what follows
// a line to io.read and to child processes, and leaves alone what io.read has
// buffered. The exception is input that arrives ahead of its prompt. Raw mode
// loses its line boundaries, so an io.read may buffer lines that are meant for the
// prompt; the prompt then shares that buffer until it is empty.
type terminal struct {
	stdin      *stream.Stream
	typedAhead bool
	shared     int // how many bytes are to come from stdin's buffer

	cooked    unix.Termios
	stopGuard func()
}

func newTerminal(stdin *stream.Stream) *terminal { return &terminal{stdin: stdin} }

func (t *terminal) Write(p []byte) (int, error) { return sys.Stdout().Write(p) }

func (t *terminal) send(text string) { _, _ = t.Write([]byte(text)) }

func (t *terminal) ReadByte() (byte, error) {
	if t.shared > 0 {
		t.shared--
		return t.stdin.ReadByte()
	}
	var key [1]byte
	_, err := sys.Stdin().Read(key[:])
	return key[0], err
}

func (t *terminal) acquire() {
	t.cooked = settingsOf(unix.Stdin) // anew each time, since scripts run stty
	sys.ReleaseInterrupt()            // nothing else may end the process in raw mode
	t.stopGuard = beforeFatalSignal(t.restore)
	if t.shared = 0; t.typedAhead {
		t.shared = t.countBuffered()
	}
	t.makeRaw()
}

func (t *terminal) release() {
	t.typedAhead = t.hasInput()
	t.restore()
	t.stopGuard()
}

func (t *terminal) makeRaw() {
	apply(unix.Stdin, rawSettings(t.cooked))
	t.send(markPastes)
}

func (t *terminal) restore() {
	t.send(stopMarkPastes + "\r") // the system takes the sequence for text that fills columns
	apply(unix.Stdin, t.cooked)
}

// rawSettings still turn Return into a newline, in case that line is for io.read.
func rawSettings(settings unix.Termios) unix.Termios {
	settings.Lflag &^= unix.ICANON | unix.ECHO | unix.ECHONL | unix.ISIG | unix.IEXTEN
	settings.Cc[unix.VMIN], settings.Cc[unix.VTIME] = 1, 0
	return settings
}

// countBuffered returns how much stdin can give without waiting.
func (t *terminal) countBuffered() int {
	impatient := rawSettings(t.cooked)
	impatient.Cc[unix.VMIN] = 0
	apply(unix.Stdin, impatient)
	t.stdin.ClearErr()
	defer t.stdin.ClearErr()
	return len(t.stdin.Peek())
}

func (t *terminal) hasInput() bool {
	if t.shared > 0 {
		return true
	}
	var input unix.FdSet // macOS cannot poll a terminal
	input.Set(unix.Stdin)
	for {
		if ready, err := unix.Select(unix.Stdin+1, &input, nil, nil, new(unix.Timeval)); err != unix.EINTR {
			return ready > 0
		}
	}
}

func (t *terminal) clear() { t.send(clearScreen) }

// suspend does what Ctrl-Z does outside raw mode.
func (t *terminal) suspend() {
	t.send("^Z")
	t.restore()
	_ = unix.Kill(0, unix.SIGTSTP)
	awaitSignal()
	t.makeRaw()
}

// awaitSignal gives a signal to the process the time to reach this thread too.
func awaitSignal() { time.Sleep(100 * time.Millisecond) }

// beforeFatalSignal has a signal that ends the process call cleanUp first, until stop is called.
func beforeFatalSignal(cleanUp func()) (stop func()) {
	caught := make(chan os.Signal, 1)
	for _, fatal := range []os.Signal{unix.SIGINT, unix.SIGTERM} {
		if !signal.Ignored(fatal) {
			signal.Notify(caught, fatal)
		}
	}
	go func() {
		if fatal, ok := <-caught; ok {
			cleanUp()
			signal.Reset(fatal)
			_ = unix.Kill(os.Getpid(), fatal.(unix.Signal))
		}
	}()
	return func() {
		signal.Stop(caught)
		close(caught)
	}
}

// A terminal fails these two only once it has hung up, which the next read finds.

func settingsOf(fd int) unix.Termios {
	if settings, err := unix.IoctlGetTermios(fd, getTermios); err == nil {
		return *settings
	}
	return unix.Termios{}
}

func apply(fd int, settings unix.Termios) { _ = unix.IoctlSetTermios(fd, setTermios, &settings) }
