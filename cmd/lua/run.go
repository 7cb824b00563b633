package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/bridge"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/repl"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/version"
	"github.com/perigee-lua/perigee/internal/vm"
	"github.com/perigee-lua/perigee/lua"
)

// An interpreter carries out a command line. Its methods that return a bool
// report success, and have already shown the error otherwise.
type interpreter struct {
	state  *vm.State
	opts   *options
	host   *stdlib.Host
	report *reporter
	ctrlC  *interrupter
	tools  tools
}

// interpret runs everything that the options ask for in a new state, and closes it.
func interpret(opts *options, host *stdlib.Host, report *reporter) (ok bool) {
	L, err := newState(opts, host)
	if err != nil {
		report.message(err.Error())
		return false
	}
	machine := bridge.VM(L)
	in := &interpreter{state: machine, opts: opts, host: host, report: report, ctrlC: newInterrupter(machine)}
	if err := in.attachTools(); err != nil {
		report.message(err.Error())
		return false
	}
	deadline := in.startDeadline(L)
	// Scripts see this function as the outermost level of every traceback. The
	// reference's has two arguments, which count towards a stack overflow.
	L.PushFunction(func(*lua.State) int {
		ok = in.main()
		return 0
	})
	L.SetTop(L.Top() + 2)
	err = L.PCall(2, 0, 0)
	stopped := machine.Stopped()
	if err != nil && !stopped {
		L.PushError(err)
		report.thrown(machine)
	}
	L.Close()
	host.FlushAll() // within the time, since it may wait
	if !deadline.dismiss() {
		return ok && err == nil
	}
	if where, isLua := errors.AsType[*lua.Error](err); isLua && stopped {
		report.message(strings.TrimSuffix(where.Message+"\n"+where.Traceback, "\n"))
	} else { // in a finalizer, as the state closed
		report.message(deadline.cause.Error())
	}
	return false
}

func newState(opts *options, host *stdlib.Host) (*lua.State, error) {
	opts.ignoreEnv = opts.ignoreEnv || opts.limits.sandbox
	native, err := opts.jit.options(opts.ignoreEnv, host.Stderr)
	if err != nil {
		return nil, err
	}
	setup := bridge.Option(bridge.Setup{Host: host, JIT: native, IgnoreEnv: opts.ignoreEnv}).(lua.Option)
	L, err := lua.New(append(opts.limits.options(), setup)...)
	if err != nil {
		return nil, fmt.Errorf("cannot create state: %w", err)
	}
	L.SetCollector(lua.CollectorSettings{Generational: true})
	return L, nil
}

func (in *interpreter) main() bool {
	if in.opts.showVersion {
		in.printBanner()
	}
	in.defineArg()
	if !in.runInit() || !in.runSteps() || !in.runScript() {
		return false
	}
	switch {
	case in.opts.interactive:
		in.interact()
	case !in.opts.defaultsToStdin():
	case repl.IsTerminal(sys.Stdin()):
		in.printBanner()
		in.interact()
	default:
		// As in the reference, an error here does not change the exit status.
		in.runLoaded(stdlib.LoadStdin(in.state, anyChunk))
	}
	return true
}

// anyChunk is the mode that loads source text and binary chunks alike.
const anyChunk = "bt"

func (in *interpreter) printBanner() {
	_, _ = in.host.Stdout.WriteString(version.Banner + "\n")
	_ = in.host.Stdout.Flush()
}

// defineArg puts the command line in 'arg', with the script's name at index zero.
func (in *interpreter) defineArg() {
	L, argv, script := in.state, in.opts.argv, in.opts.script
	arg := L.PushTable(len(argv)-script-1, script+1)
	for i, word := range argv {
		L.RawSet(arg, heap.Int(int64(i-script)), L.Heap().NewString(word))
	}
	L.SetField(L.Globals(), "arg", L.Pop())
}

func (in *interpreter) runInit() bool {
	variable, code, isSet := stdlib.LookupVariable("LUA_INIT")
	if !isSet || in.opts.ignoreEnv {
		return true
	}
	if file, ok := strings.CutPrefix(code, "@"); ok {
		return in.runLoaded(stdlib.LoadFile(in.state, file, anyChunk))
	}
	return in.runLoaded(in.state.Load(code, "="+variable, anyChunk))
}

func (in *interpreter) runSteps() bool {
	for _, s := range in.opts.steps {
		if !in.runStep(s) {
			return false
		}
	}
	return true
}

func (in *interpreter) runStep(s step) bool {
	switch s.kind {
	case stepExecute:
		return in.runLoaded(in.state.Load(s.argument, "=(command line)", anyChunk))
	case stepRequire:
		return in.requireAsGlobal(splitLibrary(s.argument))
	default:
		in.state.Warn(stdlib.WarningsOn, false)
		return true
	}
}

// splitLibrary reads the argument of -l: "global=module", or a module whose name
// less any "-version" is also the global's.
func splitLibrary(argument string) (global, module string) {
	if global, module, ok := strings.Cut(argument, "="); ok {
		return global, module
	}
	global, _, _ = strings.Cut(argument, "-")
	return global, argument
}

func (in *interpreter) requireAsGlobal(global, module string) bool {
	L := in.state
	L.Push(L.Field(L.Globals(), "require"))
	L.PushString(module)
	if !in.Call(1, 1) {
		return false
	}
	L.SetField(L.Globals(), global, L.Pop())
	return true
}

func (in *interpreter) runScript() bool {
	if in.opts.script == 0 {
		return true
	}
	if err := in.loadScript(); err != nil {
		in.ReportLoadError(err)
		return false
	}
	nargs := in.pushScriptArguments()
	in.tools.beforeScript()
	return in.Call(nargs, vm.AllResults)
}

func (in *interpreter) loadScript() error {
	if in.opts.scriptIsStdin {
		return stdlib.LoadStdin(in.state, anyChunk)
	}
	return stdlib.LoadFile(in.state, in.opts.argv[in.opts.script], anyChunk)
}

// pushScriptArguments takes them from 'arg', which earlier options may have changed.
func (in *interpreter) pushScriptArguments() (count int) {
	L := in.state
	arg := L.Field(L.Globals(), "arg")
	if !arg.IsTable() {
		L.Errorf("'arg' is not a table")
	}
	L.Push(arg)
	count = max(int(int32(L.Len(arg))), 0)
	L.NeedStack(count+3, "too many arguments to script")
	for i := range count {
		L.Push(arg.Table().GetInt(int64(i + 1)))
	}
	L.Remove(-count - 1)
	return count
}

// runLoaded calls the chunk that has just been loaded, unless loading failed with err.
func (in *interpreter) runLoaded(err error) bool {
	if err != nil {
		in.ReportLoadError(err)
		return false
	}
	return in.Call(0, 0)
}

// interact runs the REPL, whose messages do not start with the program's name.
func (in *interpreter) interact() {
	defer func(program string) { in.report.program = program }(in.report.program)
	in.report.program = ""
	if repl.IsTerminal(sys.Stdin()) {
		defer in.ctrlC.forgive()()
	}
	repl.Run(in.state, in, repl.NewLineReader(in.host.Stdin, in.host.Stdout))
}
