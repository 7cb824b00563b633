package prompt

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/debugger"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/pretty"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

type command struct {
	name, short, arguments, help string
	run                          func(p *Prompt, argument string) error
	repeats                      bool // at an empty line
}

func commands() []command {
	return []command{
		{"break", "b", "[[FILE:]LINE [if EXPR]]", "set a breakpoint, or list them", (*Prompt).setBreakpoint, false},
		{"delete", "d", "[N...]", "delete some breakpoints, or all", (*Prompt).deleteBreakpoints, false},
		{"continue", "c", "", "run to a breakpoint or an uncaught error", goOn(debugger.Continue), true},
		{"step", "s", "", "run to the next line, into calls and coroutines", goOn(debugger.Step), true},
		{"next", "n", "", "run to the next line of this call", goOn(debugger.Next), true},
		{"finish", "f", "", "run until this call ends", goOn(debugger.Finish), true},
		{"stepi", "si", "", "run one instruction, and show what it changed", goOn(debugger.StepInstruction), true},
		{"backtrace", "bt", "[N]", "list the calls, or the innermost N", (*Prompt).backtrace, false},
		{"up", "u", "[N]", "select the caller", move(+1), true},
		{"down", "", "[N]", "select the callee", move(-1), true},
		{"locals", "", "", "show this call's variables", (*Prompt).locals, false},
		{"list", "l", "[[FILE:]LINE]", "show the source; again, what follows", (*Prompt).list, true},
		{"print", "p", "EXPR", "evaluate in this call's scope, or assign", (*Prompt).print, false},
		{"stack", "", "[N]", "draw the value stack under the innermost N calls", (*Prompt).drawStack, false},
		{"help", "h", "[COMMAND]", "show this", (*Prompt).help, false},
		{"quit", "q", "", "end the program at once", (*Prompt).quit, false},
	}
}

// findCommand takes a name, its short form, or a start that only it has.
func findCommand(word string) (found command, err error) {
	var candidates []string
	for _, c := range commands() {
		if word == c.name || word == c.short {
			return c, nil
		}
		if strings.HasPrefix(c.name, word) {
			found, candidates = c, append(candidates, c.name)
		}
	}
	switch len(candidates) {
	case 0:
		err = fmt.Errorf("unknown command '%s'; try 'help', or 'print' to run Lua code", word)
	case 1:
	default:
		err = fmt.Errorf("'%s' could be any of %s", word, strings.Join(candidates, ", "))
	}
	return found, err
}

func (p *Prompt) help(topic string) error {
	shown := commands()
	if topic != "" {
		c, err := findCommand(topic)
		if shown = []command{c}; err != nil {
			return err
		}
	}
	for _, c := range shown {
		p.printf("%-2s  %-29s  %s", c.short, c.name+" "+c.arguments, c.help)
	}
	return nil
}

func (p *Prompt) quit(string) error {
	p.Quit(p.stop.Reason == debugger.Failed)
	return nil
}

func goOn(action debugger.Action) func(*Prompt, string) error {
	return func(p *Prompt, _ string) error {
		if p.stop.Reason == debugger.Failed && action != debugger.Continue {
			return errors.New("the program cannot go on from an uncaught error; 'continue' or 'quit' ends it")
		}
		p.resume = &debugger.Resume{Action: action, Frame: p.selected}
		return nil
	}
}

// count reads an optional positive number.
func count(argument string, otherwise int) (int, error) {
	if argument == "" {
		return otherwise, nil
	}
	n, err := strconv.ParseInt(argument, 10, 32)
	if err != nil || n < 1 {
		return 0, fmt.Errorf("'%s' is not a positive number", argument)
	}
	return int(n), nil
}

func move(direction int) func(*Prompt, string) error {
	return func(p *Prompt, argument string) error {
		n, err := count(argument, 1)
		target := min(max(p.selected+direction*n, 0), len(p.stop.Frames)-1)
		switch {
		case err != nil:
			return err
		case target == p.selected && direction > 0:
			return errors.New("this is the outermost call")
		case target == p.selected:
			return errors.New("this is the innermost call")
		}
		p.selectFrame(target)
		p.showCall(fmt.Sprintf("#%d  ", target))
		p.showCurrentLine()
		return nil
	}
}

func (p *Prompt) backtrace(argument string) error {
	const usual = 30
	limit, err := count(argument, usual)
	if err != nil {
		return err
	}
	frames := p.stop.Frames
	for i, f := range frames[:min(len(frames), limit)] {
		if i > 0 && f.Thread() != frames[i-1].Thread() {
			p.note("       (...resumed by...)")
		}
		if p.printf("%s #%-2d %s", marker(i == p.selected), i, p.engine.Describe(f)); f.IsTailCall() {
			p.note("       (...tail calls...)")
		}
	}
	if len(frames) > limit {
		p.note(fmt.Sprintf("       (%d more; 'backtrace N' shows N)", len(frames)-limit))
	}
	return nil
}

func (p *Prompt) locals(string) error {
	const width = 64
	L, f := p.state, p.frame()
	variables := slices.DeleteFunc(p.engine.Variables(f), func(v debugger.Variable) bool { return v.IsUpvalue && v.Name == "_ENV" })
	var lines, upvalues []string
	for _, v := range variables {
		if line := v.Name + " = " + pretty.Short(L, v.Value, width); v.IsUpvalue {
			upvalues = append(upvalues, line+p.Palette.Paint(style.Comment, "  (upvalue)"))
		} else {
			lines = append(lines, line)
		}
	}
	if extra := inspect.Varargs(L, f); len(extra) > 0 {
		lines = append(lines, "... = "+inspect.List(L, extra))
	}
	if lines = append(lines, upvalues...); len(lines) == 0 {
		lines = []string{"No variables."}
	}
	p.printf("%s", strings.Join(lines, "\n"))
	return nil
}

func (p *Prompt) print(text string) error {
	if text == "" {
		return errors.New("'print' needs an expression or an assignment")
	}
	L := p.state
	p.OnInterrupt(func() { L.Interrupt(func(L *vm.State) { L.Errorf("interrupted!") }) })
	var results []string
	err := p.engine.Evaluate(p.frame(), text, func(_ int, v vm.Value) {
		results = append(results, pretty.Format(L, v, pretty.Options{Palette: p.Palette}))
	})
	p.OnInterrupt(func() {})
	if L.Interrupt(nil); len(results) > 0 {
		p.printf("%s", strings.Join(results, "\t"))
	}
	return err
}
