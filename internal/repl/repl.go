// Package repl is the interactive mode of the lua command.
//
// The evaluator (this file) turns lines into statements and shows their values.
// It gets the lines from a [LineReader], which knows nothing of Lua: a line editor
// at a capable terminal, and a plain reader anywhere else.
//
// Input that is not typed gets the reference's REPL exactly. A person also gets
// locals that last, readable tables and, in the editor, completion and colour.
package repl

import (
	"cmp"
	"errors"
	"strings"

	"github.com/perigee-lua/perigee/internal/vm"
)

// A Runner runs code and shows errors in the way of the command around the REPL.
type Runner interface {
	// Call is vm.State.Call, except that an error is shown and leaves no results.
	Call(nargs, want int) (ok bool)
	// ReportLoadError shows why a chunk could not be loaded.
	ReportLoadError(err error)
	// ReportMessage shows any other error.
	ReportMessage(text string)
}

// Run evaluates statements until the input ends. It must be called from a Go
// function, whose stack it empties. Errors outside the statements, such as in
// a prompt's __tostring, are raised in that function unless the input is typed.
func Run(L *vm.State, runner Runner, lines LineReader) {
	e := &evaluator{state: L, runner: runner, lines: lines}
	if L.SetTop(0); lines.IsTyped() {
		e.locals = newLocals(L)
	}
	if editor, ok := lines.(*editor); ok {
		editor.editLua(completer{L, e.locals}.complete)
		editor.keepHistory(runner.ReportMessage)
	}
	e.base = L.Top()
	for !L.Stopped() && e.guardedStep() {
	}
	lines.Finish()
}

type evaluator struct {
	state  *vm.State
	runner Runner
	lines  LineReader
	locals *locals // nil unless the input is typed
	base   int     // the top of the stack between statements
}

// guardedStep keeps a person's session through an error outside their statement.
func (e *evaluator) guardedStep() (more bool) {
	L := e.state
	if L.SetTop(e.base); e.locals == nil {
		return e.step()
	}
	if L.Protect(func() { more = e.step() }) == vm.OK {
		return more
	}
	reason, _ := L.ToString(-1)
	e.runner.ReportMessage(cmp.Or(reason, "(error message not a string)"))
	return true
}

// step reads and runs one statement, and reports whether there may be another.
func (e *evaluator) step() bool {
	line, err := e.lines.ReadLine(e.prompt("_PROMPT", "> "))
	if err != nil {
		return errors.Is(err, ErrCanceled)
	}
	if entries := e.splitPaste(line); entries != nil {
		e.lines.Remember(line)
		e.runAll(entries)
	} else {
		e.run(e.load(line))
	}
	return true
}

// run calls the chunk that has just been loaded, unless loading failed with err.
func (e *evaluator) run(err error) (ok bool) {
	switch {
	case errors.Is(err, ErrCanceled):
	case err != nil:
		e.runner.ReportLoadError(err)
	case e.locals == nil:
		ok = e.runner.Call(0, vm.AllResults)
	default:
		ok = e.locals.call(e.runner) && e.formatResults()
	}
	if ok {
		e.printResults()
	}
	return ok
}

// prompt gives a person the standard one after an error, as when reading an undefined global is one.
func (e *evaluator) prompt(global, standard string) string {
	if e.locals == nil {
		return e.customPrompt(global, standard)
	}
	prompt := standard
	if e.state.Protect(func() { prompt = e.customPrompt(global, standard) }) != vm.OK {
		e.state.Drop(1)
	}
	return prompt
}

func (e *evaluator) customPrompt(global, standard string) string {
	L := e.state
	custom := L.Field(L.Globals(), global)
	if custom.IsNil() {
		return standard
	}
	prompt := strings.Clone(vm.CString(L.PushDisplay(custom)))
	L.Drop(1)
	return prompt
}

// load pushes the chunk that starts with line: a list of expressions if the line
// is one, and otherwise statements, for which it reads as many lines as they need.
func (e *evaluator) load(line string) error {
	if expressions, ok := strings.CutPrefix(line, "="); ok {
		line = "return " + expressions // the spelling of Lua 5.2 and before
	}
	if e.compile(asExpressions(line)) == nil {
		e.lines.Remember(line)
		return nil
	}
	statements, err := e.loadStatements(line)
	e.lines.Remember(statements)
	return err
}

func (e *evaluator) loadStatements(text string) (string, error) {
	for {
		problem := e.compile(text)
		if !isUnfinished(problem) {
			return text, problem
		}
		line, err := e.lines.ReadLine(e.prompt("_PROMPT2", ">> "))
		if errors.Is(err, ErrCanceled) {
			return text, err
		} else if err != nil {
			return text, problem
		}
		text += "\n" + line
	}
}

const chunkName = "=stdin"

func asExpressions(line string) string { return "return " + line + ";" }

func (e *evaluator) compile(text string) error {
	if e.locals != nil {
		return e.locals.load(text)
	}
	return e.state.Load(text, chunkName, "bt")
}

// isUnfinished reports whether err is a syntax error that more text could cure.
func isUnfinished(err error) bool { return err != nil && strings.HasSuffix(err.Error(), "<eof>") }

// printResults passes the values on the stack to whatever the global "print" is.
func (e *evaluator) printResults() {
	L := e.state
	count := L.Top() - e.base
	if count == 0 {
		return
	}
	const roomForPrint = 20
	L.NeedStack(roomForPrint, "too many results to print")
	L.Push(L.Field(L.Globals(), "print"))
	L.Insert(e.base + 1)
	if L.PCall(count, 0, 0) == vm.OK {
		return
	}
	reason, ok := L.ToString(-1)
	if !ok {
		reason = "(null)"
	}
	e.runner.ReportMessage("error calling 'print' (" + vm.CString(reason) + ")")
}
