package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/pflag"

	"github.com/perigee-lua/perigee/internal/backtrace"
	"github.com/perigee-lua/perigee/internal/coverage"
	"github.com/perigee-lua/perigee/internal/debugger"
	"github.com/perigee-lua/perigee/internal/debugger/prompt"
	"github.com/perigee-lua/perigee/internal/profiler"
	"github.com/perigee-lua/perigee/internal/repl"
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// toolSettings are the options for looking inside a program.
type toolSettings struct {
	traceback         choice
	debug             bool
	profile, coverage fileName
}

var tracebackKinds = []string{"plain", "args"}

func (s *toolSettings) declare(flags *pflag.FlagSet) {
	s.traceback.allowed = tracebackKinds
	flags.Var(&s.traceback, "traceback", "with args, show an uncaught error's source line and each call's arguments")
	flags.BoolVar(&s.debug, "debug", false, "stop before the first line, and read debugger commands")
	flags.Var(&s.profile, "profile", "write a CPU profile for 'go tool pprof'")
	flags.Var(&s.coverage, "coverage", "write line and function counts in LCOV format")
}

// A fileName is a flag that is empty only if it has not been given.
type fileName string

func (n *fileName) String() string { return string(*n) }
func (n *fileName) Type() string   { return "FILE" }

func (n *fileName) Set(value string) error {
	if *n = fileName(value); value == "" {
		return errors.New("expected the name of a file")
	}
	return nil
}

// tools holds those that the command has to deal with during a run. Any may be nil.
type tools struct {
	tracer   *backtrace.Tracer
	debugger *debugger.Debugger
}

// attachTools starts the tools that the options ask for, before any code is loaded.
func (in *interpreter) attachTools() error {
	L, settings := in.state, &in.opts.tools
	if settings.profile != "" && settings.profile == settings.coverage {
		return errors.New("--profile and --coverage need different files")
	}
	if settings.traceback.value == "args" {
		in.tools.tracer = backtrace.Attach(L, style.PaletteFor(repl.IsTerminal(sys.Stderr())))
	}
	if err := in.writeAtExit(settings.coverage, in.startCoverage); err != nil {
		return err
	}
	if settings.debug {
		in.attachDebugger()
	}
	return in.writeAtExit(settings.profile, in.startProfiler)
}

// A reportWriter ends a tool's work, and writes what it has found.
type reportWriter func(io.Writer) error

func (in *interpreter) startCoverage() reportWriter { return coverage.Attach(in.state).Write }

func (in *interpreter) startProfiler() reportWriter {
	p := profiler.Start(in.state)
	return func(w io.Writer) error {
		p.Stop()
		err := p.Write(w)
		_, _ = in.host.Stderr.WriteString(p.Summary())
		return err
	}
}

// writeAtExit starts a tool if its file has a name, and has that written however the run ends.
func (in *interpreter) writeAtExit(name fileName, start func() reportWriter) error {
	if name == "" {
		return nil
	}
	file, err := createReport(string(name))
	if err != nil {
		return err
	}
	write, done := start(), false
	finish := func() (ok bool) {
		if done {
			return true
		}
		done = true
		err := cmp.Or(write(file), file.Close())
		if err != nil {
			in.report.message(fileProblem("write", string(name), err).Error())
		}
		return err == nil
	}
	in.beforeExit(finish)
	return nil
}

// beforeExit has f run before the process ends. If it fails, so does the command.
func (in *interpreter) beforeExit(f func() (ok bool)) {
	exit, dieOfBrokenPipe := in.host.Exit, in.host.Streams.OnBrokenPipe
	in.host.Exit = func(status int) {
		if !f() && status == exitSuccess {
			status = exitFailure
		}
		exit(status)
	}
	in.host.Streams.OnBrokenPipe = func() {
		f()
		dieOfBrokenPipe()
	}
}

// createReport refuses to replace a script, which "lua --profile script.lua" asks for by mistake.
func createReport(name string) (*os.File, error) {
	if isScript(name) {
		return nil, fmt.Errorf("will not overwrite the script %s; name the output first, as in --option=FILE %[1]s", name)
	}
	file, err := os.Create(name)
	if err != nil {
		return nil, fileProblem("create", name, err)
	}
	return file, nil
}

func isScript(name string) bool {
	if !isRegularFile(name) {
		return false
	}
	file, err := os.Open(name)
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 2))
	return strings.HasSuffix(name, ".lua") || string(start) == "#!" || string(start) == "\x1bL"
}

func fileProblem(action, name string, err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot %s %s: %s", action, name, sys.Strerror(err))
}

func (in *interpreter) attachDebugger() {
	in.tools.debugger = prompt.Attach(in.state, prompt.Console{
		In:          repl.NewLineReader(in.host.Stdin, in.host.Stdout),
		Out:         in.host.Stdout,
		Palette:     style.PaletteFor(repl.IsTerminal(sys.Stdout())),
		OnInterrupt: in.onInterrupt,
		Quit:        in.quit,
	})
	if in.opts.script == 0 {
		in.tools.beforeScript()
	}
}

// messageHandler returns addTraceback, or under --traceback=args one that leaves out no error object.
func (t *tools) messageHandler() vm.GoFunc {
	if t.tracer == nil {
		return addTraceback
	}
	return func(L *vm.State) int {
		levels := t.tracer.Traceback(L.Arg(1))
		message, isText := L.ToString(1)
		if !isText && pushOwnDescription(L, L.Arg(1)) {
			message = L.Get(-1).Text()
		} else if !isText {
			message = "(error object is a " + L.Type(1).String() + " value)"
		}
		L.PushString(vm.CString(message) + "\n" + levels)
		return 1
	}
}

// beforeScript comes after LUA_INIT and the options that run code, unless there is no script.
func (t *tools) beforeScript() {
	if t.debugger != nil {
		t.debugger.StopAtStart()
	}
}

func (in *interpreter) onInterrupt(f func()) {
	if f == nil {
		f = in.ctrlC.onSignal
	}
	sys.CatchInterrupt(f)
}

func (in *interpreter) quit(failed bool) {
	in.host.FlushAll()
	if failed {
		in.host.Exit(exitFailure)
	}
	in.host.Exit(exitSuccess)
}
