package debugger

import (
	"fmt"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Window is a CallInfo's part of its thread's value stack, in slots from the bottom.
// Its end may lie inside the windows of its callees.
type Window struct {
	Frame vm.Frame
	// Func is where the function was called and its results go, Base is its first
	// register or argument, and End is past its last.
	Func, Base, End int
	Want            int // results, or vm.AllResults
}

// Window returns that of one of the stop's frames.
func (s *Stop) Window(f vm.Frame) Window {
	th := f.Thread()
	ci := th.FrameAt(f.Index())
	w := Window{Frame: f, Func: slotNumber(ci.Results), Base: slotNumber(ci.Base), Want: int(ci.Want)}
	switch {
	case ci.IsLua():
		w.End = slotNumber(ci.End())
	case f == s.Frames[0]:
		w.End = slotNumber(s.top)
	case f.Index() < th.FrameIndex():
		w.End = slotNumber(th.FrameAt(f.Index() + 1).Results)
	default:
		w.End = slotNumber(th.Offset(th.Top))
	}
	return w
}

func slotNumber(o stack.Offset) int { return int(o) / heap.ValueSize }

// A Slot is a place in the value stack, as one call sees it.
type Slot struct {
	Role  string // such as "function" or "R2"
	Name  string // of its variable, if any
	Value vm.Value
}

// Slot returns the one with a number, which must lie in the window.
func (d *Debugger) Slot(w Window, n int) Slot {
	slot := Slot{Value: *w.Frame.Thread().Bottom.Plus(n).Slot()}
	switch at := d.state.FramePosition(w.Frame); {
	case n == w.Func, n == w.Base-1:
		slot.Role = "function"
	case at.Proto == nil:
		slot.Role = fmt.Sprint("[", n-w.Base+1, "]")
	case n >= w.Base:
		slot.Role, slot.Name = fmt.Sprint("R", n-w.Base), inspect.RegisterName(at.Proto, n-w.Base, at.PC)
	case n <= w.Func+at.Proto.NumParams:
		slot.Role = "moved"
	default:
		slot.Role = fmt.Sprint("vararg ", n-w.Func-at.Proto.NumParams)
	}
	return slot
}
