package debugger

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An Action is a way to go on. Breakpoints and errors can cut any short, except Detach.
type Action uint8

const (
	Continue        Action = iota
	Step                   // to the next line, in any function or coroutine
	Next                   // to the next line of a call, or of one that it returns to
	Finish                 // until a call has ended
	StepInstruction        // to the next instruction
	Detach                 // never stop again
	start
)

// A Resume says how to go on. Frame, an index in Stop.Frames, is the call for Next and Finish.
type Resume struct {
	Action Action
	Frame  int
}

// A motion is an action under way.
//
// Next and Finish wait for code that runs in thread, in a frame whose index is at
// most floor. The floor drops as soon as its call is seen to have ended, whether by
// a return, an error or a tail call, so a later call in the same place is not taken
// for it. A yield changes nothing, and the motion goes on when the thread does.
type motion struct {
	action Action
	thread *vm.Thread
	floor  int
	inHook bool // it began in a hook or a finalizer, which steps otherwise pass over

	finishing int // the index of the frame to be finished, while it lasts
	returned  *string
	snapshot  *snapshot
}

func newMotion(L *vm.State, resume Resume, stop *Stop, inHook bool) motion {
	m, frame := motion{action: resume.Action, inHook: inHook}, stop.Frames[resume.Frame]
	switch {
	case stop.Reason == Failed:
		return motion{}
	case m.action == Next:
		m.thread, m.floor = frame.Thread(), frame.Index()
	case m.action == Finish:
		m.thread, m.floor, m.finishing = frame.Thread(), frame.Index()-1, frame.Index()
	case m.action == StepInstruction:
		m.snapshot = takeSnapshot(L, stop.Frames)
	}
	return m
}

// arrives reports whether the motion ends before an instruction.
func (m *motion) arrives(L *vm.State, s vm.Step) bool {
	visible := m.inHook || !L.Thread().InHook
	switch m.action {
	case start:
		return visible && !isPrologue(s)
	case Step:
		return visible && s.NewLine
	case StepInstruction:
		return visible
	case Next:
		return m.isAtFloor(L, s) && s.NewLine
	}
	m.watchResults(L, s)
	return m.isAtFloor(L, s)
}

func (m *motion) isAtFloor(L *vm.State, s vm.Step) bool {
	th := L.Thread()
	index := th.FrameIndex()
	if th != m.thread {
		if L.StatusOf(m.thread) != vm.Dead {
			return false
		}
		m.follow(L, th)
	}
	if s.Entered {
		m.floor = min(m.floor, index-1)
	} else {
		m.floor = min(m.floor, index)
	}
	return index == m.floor
}

// follow moves to the thread that runs once the motion's own has ended.
func (m *motion) follow(L *vm.State, th *vm.Thread) {
	m.thread, m.floor, m.finishing = th, th.FrameIndex(), 0
	L.Aside(func() { anchor(L, th) })
}

// watchResults notes what the frame being finished returns, after any tail calls.
func (m *motion) watchResults(L *vm.State, s vm.Step) {
	th := L.Thread()
	if th != m.thread || th.FrameIndex() != m.finishing {
		return
	}
	if frame, _ := L.Frame(th, 0); s.Entered && !frame.IsTailCall() {
		m.finishing = 0
	} else if results, ok := resultsOf(th, s.Proto.Code[s.PC]); ok {
		text := inspect.List(L, results)
		m.returned = &text
	}
}

func resultsOf(th *vm.Thread, i code.Instruction) (results []vm.Value, isReturn bool) {
	first := th.Base().Plus(i.A())
	switch op := i.Op(); {
	case op == code.OpReturn0:
		return nil, true
	case op == code.OpReturn1:
		return first.Slots(1), true
	case op != code.OpReturn:
		return nil, false
	case i.UsesTop():
		return first.Slots(max(th.Top.Since(first), 0)), true
	}
	return first.Slots(i.B() - 1), true
}

// anchorKey names the registry's entry that keeps a motion's coroutine alive.
const anchorKey = "_STEPPING"

func anchor(L *vm.State, th *vm.Thread) {
	var v vm.Value
	if th != nil && th != L.MainThread() {
		v = th.Value()
	}
	L.RawSetField(L.Registry(), anchorKey, v)
}
