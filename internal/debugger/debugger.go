// Package debugger stops a Lua program at breakpoints, steps it, and examines its
// calls. It reads and writes nothing: a [Client], such as package prompt, does that.
//
// The engine is a vm.Monitor, so it sees every instruction of every coroutine, and
// leaves debug.sethook to the script. All but Pause runs on the state's goroutine.
package debugger

import (
	"sync/atomic"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Client is the user's side of a debugger.
type Client interface {
	// Stopped may examine the program for as long as it likes, and says how to go on.
	Stopped(stop *Stop) Resume
	// Placed says that a breakpoint has found its line in a file that has just been loaded.
	Placed(b *Breakpoint, place Place)
}

// A Reason is why the program has stopped.
type Reason uint8

const (
	Started Reason = iota
	Stepped
	AtBreakpoint
	Paused
	Failed // by an error that nothing will catch; going on lets it take its course
)

// A Stop describes a stopped program. It is valid until the program goes on.
type Stop struct {
	Reason Reason
	// Frames are the calls of the running coroutine and its resumers, innermost
	// first. At least one is of a Lua function.
	Frames []vm.Frame

	Breakpoint *Breakpoint
	// Problem is the error, or that of the breakpoint's condition.
	Problem string
	// Returned shows the results of the call that Finish has left, if it returned.
	Returned *string
	// Executed is what StepInstruction has done.
	Executed *Execution

	entered bool // the innermost call has only just begun
	top     stack.Offset
}

// A Debugger controls one state.
type Debugger struct {
	state  *vm.State
	client Client
	breakpoints
	motion   motion
	pausing  atomic.Bool
	detached bool
}

// Attach returns a debugger for a state that has not yet loaded any code.
func Attach(L *vm.State, client Client) *Debugger {
	d := &Debugger{state: L, client: client, breakpoints: newBreakpoints()}
	L.Watch(vm.Monitor{Loaded: d.loaded, Step: d.step, Uncaught: d.uncaught})
	return d
}

// State returns the state that is being debugged.
func (d *Debugger) State() *vm.State { return d.state }

// StopAtStart stops the program before the next line that it runs.
func (d *Debugger) StopAtStart() { d.motion = motion{action: start} }

// Pause stops the program before its next instruction. Any goroutine may call it.
func (d *Debugger) Pause() { d.pausing.Store(true) }

func (d *Debugger) loaded(chunk *code.Proto) { d.addChunk(chunk, d.client.Placed) }

func (d *Debugger) step(s vm.Step) {
	if d.detached {
		return
	}
	s.NewLine = startsLine(s)
	arrived := d.motion.action != Continue && d.motion.arrives(d.state, s)
	if s.NewLine && len(d.list) > 0 && d.stopAtBreakpoint(s) {
		return
	}
	switch {
	case arrived && d.motion.action == start:
		d.stop(&Stop{Reason: Started})
	case arrived:
		d.stop(&Stop{Reason: Stepped, entered: s.Entered})
	case d.pausing.Load() && !isPrologue(s):
		d.stop(&Stop{Reason: Paused})
	}
}

// isPrologue reports whether an instruction comes before its function's first line.
func isPrologue(s vm.Step) bool { return s.Proto.Code[s.PC].Op() == code.OpVarargPrep }

func (d *Debugger) stopAtBreakpoint(s vm.Step) (stopped bool) {
	for _, site := range d.sitesIn(s.Proto) {
		if site.line != lineAt(s.Proto, s.PC) {
			continue
		}
		if holds, problem := d.test(site.Condition); holds {
			site.Hits++
			d.stop(&Stop{Reason: AtBreakpoint, Breakpoint: site.Breakpoint, Problem: problem, entered: s.Entered})
			return true
		}
	}
	return false
}

// test evaluates a condition in the current frame. One that fails holds, so that it is noticed.
func (d *Debugger) test(condition string) (holds bool, problem string) {
	if condition == "" {
		return true, ""
	}
	L := d.state
	L.Aside(func() {
		frame, _ := L.Frame(L.Thread(), 0)
		if err := d.Evaluate(frame, condition, func(i int, v vm.Value) { holds = holds || i == 0 && !v.IsFalsy() }); err != nil {
			holds, problem = true, err.Error()
		}
	})
	return holds, problem
}

// problemKey names the registry's entry that keeps the last uncaught error alive.
const problemKey = "_UNCAUGHT"

func (d *Debugger) uncaught(problem vm.Value) {
	if d.detached {
		return
	}
	L, stop := d.state, &Stop{Reason: Failed}
	L.Aside(func() {
		// On the stack it would pass for one of the frame's values.
		L.RawSetField(L.Registry(), problemKey, problem)
		stop.Problem = d.describeError(problem)
	})
	d.stop(stop)
}

func (d *Debugger) stop(stop *Stop) {
	L := d.state
	if stop.Frames = d.frames(); len(stop.Frames) == 0 {
		return
	}
	stop.Returned, stop.Executed = d.motion.returned, d.motion.snapshot.compare(L, stop.Frames[0], stop.entered)
	stop.top = L.Thread().Offset(L.Thread().Top)
	inHook := L.Thread().InHook
	L.Aside(func() {
		resume := d.client.Stopped(stop)
		d.pausing.Store(false)
		d.motion, d.detached = newMotion(L, resume, stop, inHook), resume.Action == Detach
		anchor(L, d.motion.thread)
	})
}

// frames leaves out the host's calls, which lie below all Lua code.
func (d *Debugger) frames() (frames []vm.Frame) {
	L, throughLua := d.state, 0
	for th := L.Thread(); th != nil; th = vm.ResumerOf(th) {
		for level := range th.FrameIndex() {
			f, _ := L.Frame(th, level)
			if frames = append(frames, f); L.FramePosition(f).Proto != nil {
				throughLua = len(frames)
			}
		}
	}
	return frames[:throughLua]
}
