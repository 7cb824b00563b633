// Package prompt is the debugger's command line.
package prompt

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/perigee-lua/perigee/internal/debugger"
	"github.com/perigee-lua/perigee/internal/repl"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Console is the world outside a prompt.
type Console struct {
	// If a person is typing at In, an empty line repeats a step, and the end of the
	// input quits instead of letting the program run on.
	In      repl.LineReader
	Out     io.Writer
	Palette style.Palette

	// OnInterrupt has the next Ctrl-C call f on another goroutine, or with nil do
	// what it does without a debugger.
	OnInterrupt func(f func())
	// Quit ends the process. failed says that the program has an uncaught error.
	Quit func(failed bool)
}

// A Prompt is a debugger's client that takes commands.
type Prompt struct {
	Console
	engine  *debugger.Debugger
	state   *vm.State
	sources map[string][]string // by chunk name

	stop     *debugger.Stop
	selected int // an index in stop.Frames
	listed   listing
	shown    call             // the one that was named last
	resume   *debugger.Resume // set by a command that goes on
	repeated string           // what an empty line stands for
}

// Attach puts a state that has not yet loaded any code under a debugger, and returns that.
func Attach(L *vm.State, console Console) *debugger.Debugger {
	p := &Prompt{Console: console, state: L, sources: make(map[string][]string)}
	p.engine = debugger.Attach(L, p)
	return p.engine
}

func (p *Prompt) printf(format string, args ...any) { fmt.Fprintf(p.Out, format+"\n", args...) }

func (p *Prompt) complain(text string) { p.printf("%s", p.Palette.Paint(style.Error, text)) }

// Placed implements debugger.Client.
func (p *Prompt) Placed(b *debugger.Breakpoint, place debugger.Place) {
	repl.StartRow(p.In)
	p.printf("Breakpoint %d is now at %s", b.ID, place)
}

// Stopped implements debugger.Client.
func (p *Prompt) Stopped(stop *debugger.Stop) debugger.Resume {
	p.stop, p.resume = stop, nil
	p.selectFrame(p.innermostLua())
	repl.StartRow(p.In)
	p.showStop()
	for p.resume == nil {
		p.readCommand()
	}
	if p.resume.Action == debugger.Detach {
		p.OnInterrupt(nil)
	} else {
		p.OnInterrupt(p.engine.Pause)
	}
	return *p.resume
}

func (p *Prompt) readCommand() {
	text, err := p.In.ReadLine("(debug) ")
	switch {
	case errors.Is(err, repl.ErrCanceled):
	case err != nil:
		p.endInput()
	case strings.TrimSpace(text) != "":
		p.In.Remember(text)
		p.execute(text)
	case p.In.IsTyped() && p.repeated != "":
		p.execute(p.repeated)
	}
}

func (p *Prompt) endInput() {
	if p.In.Finish(); p.In.IsTyped() {
		p.Quit(p.stop.Reason == debugger.Failed)
	}
	p.resume = &debugger.Resume{Action: debugger.Detach}
}

func (p *Prompt) execute(text string) {
	word, argument := cutWord(text)
	c, err := findCommand(word)
	if p.repeated = ""; err == nil && c.arguments == "" && argument != "" {
		err = fmt.Errorf("'%s' takes no argument", c.name)
	}
	if err == nil {
		err = c.run(p, argument)
	}
	if err != nil {
		p.complain(err.Error())
	} else if c.repeats {
		p.repeated = c.name
	}
}

// cutWord splits text after its first word.
func cutWord(text string) (word, rest string) {
	text = strings.TrimSpace(text)
	if end := strings.IndexAny(text, " \t\n"); end >= 0 {
		return text[:end], strings.TrimSpace(text[end:])
	}
	return text, ""
}

func (p *Prompt) frame() vm.Frame { return p.stop.Frames[p.selected] }

func (p *Prompt) selectFrame(index int) { p.selected, p.listed = index, listing{} }

func (p *Prompt) innermostLua() (index int) {
	for p.state.FramePosition(p.stop.Frames[index]).Proto == nil {
		index++
	}
	return index
}
