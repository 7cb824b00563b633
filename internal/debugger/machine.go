package debugger

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An Execution is what one instruction has done.
type Execution struct {
	Instruction vm.Position
	// Changes are to the registers of the frame that is to run next. For a new
	// frame, they are its parameters.
	Changes []Change
}

// A Change is a register's new value.
type Change struct {
	Register int
	Name     string // of its variable, if any
	Value    vm.Value
}

// A snapshot has the registers of the frames that an instruction may lead to. Their
// objects may die, so they are only compared.
type snapshot struct {
	instruction vm.Position
	registers   map[vm.Frame][]vm.Value
}

// snapshotDepth reaches past the library calls, such as pcall and resume, that a return may end too.
const snapshotDepth = 8

func takeSnapshot(L *vm.State, frames []vm.Frame) *snapshot {
	s := &snapshot{L.FramePosition(frames[0]), make(map[vm.Frame][]vm.Value)}
	for _, f := range frames[:min(len(frames), snapshotDepth)] {
		s.registers[f] = slices.Clone(registersOf(L, f))
	}
	return s
}

func registersOf(L *vm.State, f vm.Frame) []vm.Value {
	p, th := L.FramePosition(f).Proto, f.Thread()
	if p == nil {
		return nil
	}
	return th.Slot(th.FrameAt(f.Index()).Base).Slots(p.MaxStack)
}

// compare returns what has changed now that f is the current frame. A nil snapshot gives nil.
func (s *snapshot) compare(L *vm.State, f vm.Frame, entered bool) *Execution {
	if s == nil {
		return nil
	}
	e, at, before := &Execution{Instruction: s.instruction}, L.FramePosition(f), s.registers[f]
	for r, v := range registersOf(L, f) {
		if entered && r < at.Proto.NumParams || !entered && r < len(before) && !identical(v, before[r]) {
			e.Changes = append(e.Changes, Change{r, inspect.RegisterName(at.Proto, r, at.PC), v})
		}
	}
	return e
}
