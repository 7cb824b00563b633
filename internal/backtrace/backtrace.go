// Package backtrace makes tracebacks that show the failing line and each call's arguments.
package backtrace

import (
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Tracer describes the uncaught errors of one state.
type Tracer struct {
	state   *vm.State
	palette style.Palette

	// An error that leaves a coroutine.wrap has lost that coroutine's frames by the
	// time that a message handler runs, so they are described when it is raised.
	innerLine, innerLevels string
}

// Attach returns a tracer for a state that has not yet run any code.
func Attach(L *vm.State, palette style.Palette) *Tracer {
	t := &Tracer{state: L, palette: palette}
	L.Watch(vm.Monitor{Uncaught: t.noteCoroutines})
	return t
}

func (t *Tracer) noteCoroutines(problem vm.Value) {
	t.innerLine, t.innerLevels = "", ""
	for th := t.state.Thread(); th != t.state.MainThread(); th = vm.ResumerOf(th) {
		if t.innerLine == "" {
			t.innerLine = t.failingLine(th, 0)
		}
		t.innerLevels += t.levels(th, 0, problem) + "\n\t(...resumed by...)"
	}
}

// Traceback is for a message handler to call. It returns what follows the message's line.
func (t *Tracer) Traceback(problem vm.Value) string {
	const belowHandler = 1
	th, line, levels := t.state.Thread(), t.innerLine, t.innerLevels
	if t.innerLine, t.innerLevels = "", ""; line == "" {
		line = t.failingLine(th, belowHandler)
	}
	return line + "stack traceback:" + levels + t.levels(th, belowHandler, problem)
}

func (t *Tracer) levels(th *vm.Thread, first int, problem vm.Value) string {
	return t.state.TracebackLevels(th, first, func(f vm.Frame) string {
		if th == t.state.MainThread() && f.Index() == 1 {
			return t.state.DescribeFrame(f) // the host's own
		}
		return inspect.DescribeCall(t.state, f, problem)
	})
}

// failingLine quotes the source of the innermost Lua call from a level on, if it can.
func (t *Tracer) failingLine(th *vm.Thread, level int) string {
	for ; ; level++ {
		f, ok := t.state.Frame(th, level)
		if !ok {
			return ""
		}
		if p := t.state.FramePosition(f).Proto; p != nil {
			return t.quote(inspect.SourceLines(p.ChunkName()), t.state.FrameLine(f))
		}
	}
}

func (t *Tracer) quote(lines []string, line int) string {
	if line < 1 || line > len(lines) {
		return ""
	}
	text := inspect.Printable(strings.TrimSpace(lines[line-1]))
	return t.palette.Paint(style.Comment, fmt.Sprintf("%5d | ", line)) + t.palette.Paint(style.Error, text) + "\n"
}
