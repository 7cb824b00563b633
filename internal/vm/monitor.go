package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Monitor is how a developer tool watches a whole state. Unlike a hook it covers
// every thread, and scripts can neither see nor replace it. Any field may be nil.
// None of them may raise an error, nor call Lua except inside [State.Aside].
type Monitor struct {
	// Loaded is told of each chunk before it can run.
	Loaded func(*code.Proto)
	// Step comes before each instruction, and before the script's own hooks. With
	// it, all code runs as it does under a hook.
	Step func(Step)
	// Uncaught comes when an error is raised that no Lua code is going to catch,
	// while the frames of all threads are intact. Nothing keeps the error
	// alive, so a monitor that lets the collector run must.
	Uncaught func(problem Value)
	// Sample answers [State.RequestSample]. It may only read frames and tables.
	Sample func(Sample)
}

// A Step is the instruction that the current frame is about to run. A test and its
// jump are one step, as are an operation and the MMBIN that it does not need.
type Step struct {
	Proto   *code.Proto
	PC      int
	Entered bool // it is the first of a call
	NewLine bool // a line hook would be called
}

// monitors holds the state's monitors, by event.
type monitors struct {
	loaded   []func(*code.Proto)
	step     []func(Step)
	uncaught []func(Value)
	sample   []func(Sample)

	aside          bool
	skid, lastSkid int // steps until a sample is taken, and how many the last one began with
}

// Watch adds a monitor, for good. The state must not have run any Lua code.
func (L *State) Watch(m Monitor) {
	all := &L.monitors
	if m.Loaded != nil {
		all.loaded = append(all.loaded, m.Loaded)
	}
	if m.Step != nil {
		all.step = append(all.step, m.Step)
		L.main.HookMask |= stack.MaskStep
	}
	if m.Uncaught != nil {
		all.uncaught = append(all.uncaught, m.Uncaught)
	}
	if m.Sample != nil {
		all.sample = append(all.sample, m.Sample)
	}
}

// Aside runs f above the current frame, unseen by the thread's hook and by Step and
// Uncaught. f may call Lua in protected mode. What it leaves on the stack is dropped.
func (L *State) Aside(f func()) {
	th := L.th
	hooks, hooked := th.Hooks, th.Current().Flags&stack.Hooked
	values, tracing, aside := L.transfer, L.tracing, L.monitors.aside
	L.transfer, L.tracing, L.monitors.aside = transfer{}, false, true
	th.HookMask &= stack.MaskStep
	L.aboveFrame(f)
	if th.HookMask == hooks.HookMask&stack.MaskStep { // or else f has set a hook
		hooks.Hook = th.Hook
		th.Hooks = hooks
	}
	th.Current().Flags |= hooked
	L.transfer, L.tracing, L.monitors.aside = values, tracing, aside
}

// beforeEntry is the SteppedPC of a call that has run no instruction.
const beforeEntry = -1

func (L *State) reportStep(p *code.Proto, pc int) {
	if L.monitors.step == nil {
		L.skidOn()
		return
	}
	last := int(L.th.SteppedPC)
	if L.th.SteppedPC = int32(pc); L.monitors.aside {
		return
	}
	step := Step{p, pc, last == beforeEntry, !isSilent(p, pc, false) && startsLine(p, last, pc)}
	for _, f := range L.monitors.step {
		f(step)
	}
}

func startsLine(p *code.Proto, last, pc int) bool {
	switch {
	case !p.HasLines():
		return false
	case last == beforeEntry, pc <= last, p.Code[last].Op() == code.OpVarargPrep:
		return true
	case pc == last+1 && p.LineDeltas[pc] != code.AbsLineMark:
		return p.LineDeltas[pc] != 0
	}
	return p.Line(pc) != p.Line(last)
}

// A protection is the innermost protected call that Go code has made.
type protection struct {
	caller   Frame
	reported bool // to Uncaught, which need not hear of the errors that follow from the first
}

func (L *State) reportIfUncaught(problem Value) {
	if L.monitors.aside || L.protection.reported || !L.errorLeavesLua() {
		return
	}
	L.protection.reported = true
	for _, f := range L.monitors.uncaught {
		f(problem)
	}
}

// errorLeavesLua reports whether an error raised now would pass through every
// coroutine, and end in a Go function that no Lua code has called.
func (L *State) errorLeavesLua() bool {
	caller := L.protection.caller
	if caller.thread != L.main || L.finalizing {
		return false
	}
	for i := 1; i <= caller.index; i++ {
		if L.main.FrameAt(i).IsLua() {
			return false
		}
	}
	for th := L.th; !hasCatchingFrame(th); {
		if th == L.main {
			return true
		}
		if th = ResumerOf(th); th == nil || th.Current().Then != thenUnwrapped {
			break
		}
	}
	return false
}

func hasCatchingFrame(th *Thread) bool {
	for i := th.FrameIndex(); i > 0; i-- {
		if catches(th.FrameAt(i)) {
			return true
		}
	}
	return false
}

// ResumerOf returns the thread that is waiting for a coroutine, or nil.
func ResumerOf(co *Thread) *Thread {
	if co.Resumer == 0 {
		return nil
	}
	return stack.At(co.Resumer)
}
