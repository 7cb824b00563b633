package lua

import (
	"math"
	"runtime"
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An Event is a reason to call a [Hook]. Events combine with | into a set.
type Event int

// The events. As in C, asking for EventCall asks for EventTailCall too.
const (
	EventCall Event = 1 << iota
	EventReturn
	EventLine
	EventCount
	EventTailCall
)

// A Hook is called at events of the function at level 0, with an empty stack of its
// own. line is that of an [EventLine], and otherwise -1. No hook is called while it runs.
type Hook func(L *State, event Event, line int)

// A hostHook is a Hook as the VM sees it.
type hostHook struct {
	world  *world
	hook   Hook
	events Event
}

func (h *hostHook) OnEvent(m *vm.State, event vm.HookEvent, line int) {
	if event == vm.EventCall && h.events&EventCall == 0 {
		return
	}
	w, th := h.world, m.Thread()
	L := w.stateOf(th)
	L.hookFloor = th.Offset(th.Top)
	_, failure := w.callHost(L, func(L *State) int {
		h.hook(L, 1<<event, line)
		return 0
	})
	yields := L.hookYields
	if L.hookFloor, L.hookYields = 0, false; failure != nil {
		w.raise(failure)
		m.ThrowRaised()
	} else if yields {
		m.YieldFromHook()
	}
}

// SetHook sets the thread's hook for a set of events, where EventCount comes after
// every count instructions. Threads that it then creates inherit the hook. A nil
// hook removes it. A thread with a hook runs in the interpreter.
func (L *State) SetHook(hook Hook, events Event, count int) {
	L.check()
	mask := stack.HookMask(events & (EventCall | EventReturn | EventLine | EventCount))
	if events&EventTailCall != 0 {
		mask |= stack.MaskCall
	}
	if events&EventCount != 0 && (count < 1 || count > math.MaxInt32) {
		misuse("a hook cannot count %d instructions", count)
	} else if hook == nil {
		mask = 0
	}
	L.do(0, func() { L.world.vm.SetHook(L.th, &hostHook{L.world, hook, events}, mask, count) })
}

// Hook returns what [State.SetHook] set. The hook is nil if a script has set its own.
func (L *State) Hook() (hook Hook, events Event, count int) {
	L.check()
	current, mask, count := L.world.vm.HookOf(L.th)
	runtime.KeepAlive(L)
	if ours, ok := current.(*hostHook); ok {
		return ours.hook, ours.events, count
	}
	return nil, Event(mask), count
}

// FunctionInfo describes a function, as debug.getinfo does.
type FunctionInfo struct {
	What        string // "Lua", "main" for a chunk, or "Go"
	Source      string // the chunk's name
	ShortSource string // the same as messages show it

	LineDefined, LastLineDefined int // -1 for a Go function
	NumUpvalues, NumParams       int
	IsVararg                     bool

	proto *code.Proto
}

// ActiveLines returns the lines that have code, in order.
func (f FunctionInfo) ActiveLines() (lines []int) {
	if f.proto == nil {
		return nil
	}
	for pc, line := range f.proto.Lines() {
		if pc > 0 || !f.IsVararg { // which starts with an instruction that has no line event
			lines = append(lines, line)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// FrameInfo describes a call that is under way.
type FrameInfo struct {
	FunctionInfo
	Name       string // how the caller refers to the function, if that is known
	NameKind   string // "global", "local", "method", "field", "upvalue" and so on
	Line       int    // the current line, or -1
	IsTailCall bool

	// In a call or return hook, these locals are the arguments or the results.
	FirstTransfer, NumTransfers int
}

// FunctionInfo describes the function at an index.
func (L *State) FunctionInfo(index int) FunctionInfo {
	return L.describeFunction(L.getTyped(index, TypeFunction))
}

func (L *State) describeFunction(f vm.Value) FunctionInfo {
	info := FunctionInfo{What: "Go", Source: "=[C]", LineDefined: -1, LastLineDefined: -1, IsVararg: true}
	if p := L.world.vm.ProtoOf(f); p != nil {
		info = FunctionInfo{
			What: "Lua", Source: p.ChunkName(), LineDefined: p.LineDefined, LastLineDefined: p.LastLineDefined,
			NumParams: p.NumParams, IsVararg: p.IsVararg, proto: p,
		}
	}
	if info.LineDefined == 0 {
		info.What = "main"
	}
	info.ShortSource, info.NumUpvalues = code.ChunkID(info.Source), vm.NumUpvaluesOf(f)
	runtime.KeepAlive(L)
	return info
}

// Frame describes the thread's call at a level, if there is one. Level 0 is the
// running function, 1 is its caller, and so on.
func (L *State) Frame(level int) (info FrameInfo, ok bool) {
	L.check()
	m := L.world.vm
	if f, exists := m.Frame(L.th, level); exists {
		name := m.FrameName(f)
		info, ok = FrameInfo{
			FunctionInfo: L.describeFunction(f.Function()),
			Name:         name.Text, NameKind: name.Kind, Line: m.FrameLine(f), IsTailCall: f.IsTailCall(),
		}, true
		info.FirstTransfer, info.NumTransfers = m.FrameTransfer(f)
	}
	runtime.KeepAlive(L)
	return info, ok
}

func (L *State) frame(level int) vm.Frame {
	L.check()
	f, exists := L.world.vm.Frame(L.th, level)
	if !exists {
		misuse("there is no call at level %d", level)
	}
	return f
}

// PushFrameFunction pushes the function of the call at a level.
func (L *State) PushFrameFunction(level int) { L.push(L.frame(level).Function()) }

// GetLocal pushes local n, counting from 1, of the call at a level, and returns its
// name. A negative n is an extra argument. If there is none it pushes nothing.
func (L *State) GetLocal(level, n int) (name string, ok bool) {
	name, v := L.world.vm.Local(L.frame(level), max(n, -stack.MaxSlots))
	if name != "" {
		L.push(v)
	}
	runtime.KeepAlive(L)
	return name, name != ""
}

// SetLocal pops a value into what [State.GetLocal] reads. It leaves a Go
// function's slots as they are, except from that function's call or return hook.
func (L *State) SetLocal(level, n int) (name string, ok bool) {
	f := L.frame(level)
	L.take(1, func(m *vm.State) { name = m.SetLocal(f, max(n, -stack.MaxSlots), m.Get(-1)) })
	return name, name != ""
}

// GetUpvalue pushes upvalue n, counting from 1, of the function at index, and
// returns its name. If there is none it pushes nothing.
func (L *State) GetUpvalue(index, n int) (name string, ok bool) {
	name, v, ok := L.world.vm.UpvalueOf(L.getTyped(index, TypeFunction), n)
	if ok {
		L.push(v)
	}
	runtime.KeepAlive(L)
	return name, ok
}

// SetUpvalue pops a value into what [State.GetUpvalue] reads. The first upvalue of
// a chunk is its environment.
func (L *State) SetUpvalue(index, n int) (name string, ok bool) {
	f := L.getTyped(index, TypeFunction)
	L.take(1, func(m *vm.State) { name, ok = m.SetUpvalueOf(f, n, m.Get(-1)) })
	return name, ok
}

// Where returns the position of the call at a level, as "chunk:line: ", or nothing.
func (L *State) Where(level int) (position string) {
	L.check()
	L.do(0, func() { position = L.world.vm.Where(level) })
	return position
}

// Traceback lists the thread's calls from a level outwards, as debug.traceback does.
func (L *State) Traceback(level int) (traceback string) {
	L.check()
	L.do(0, func() { traceback = L.world.vm.Traceback(L.th, level) })
	return traceback
}
