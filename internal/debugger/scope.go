package debugger

import (
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Variable is a local or an upvalue of a call.
type Variable struct {
	Name      string
	Value     vm.Value
	IsUpvalue bool
	index     int // counting from 1
}

// Variables returns those that a frame's code can see: its upvalues, and then its
// locals in the order of their declarations. Shadowed ones are left out.
func (d *Debugger) Variables(f vm.Frame) (visible []Variable) {
	L, at := d.state, d.state.FramePosition(f)
	if at.Proto == nil {
		return nil
	}
	add := func(v Variable) {
		if isName(v.Name) {
			visible = append(slices.DeleteFunc(visible, func(old Variable) bool { return old.Name == v.Name }), v)
		}
	}
	for n := 1; n <= len(at.Proto.Upvalues); n++ {
		name, v, _ := L.UpvalueOf(f.Function(), n)
		add(Variable{name, v, true, n})
	}
	for n := 1; n <= at.Proto.MaxStack; n++ {
		name, v := L.Local(f, n)
		add(Variable{name, v, false, n})
	}
	return visible
}

// isName leaves out the compiler's own variables, such as "(for state)".
func isName(name string) bool { return name != "" && !strings.HasPrefix(name, "(") }

// cell returns the upvalue through which closures share a variable, if there is one.
func (v Variable) cell(f vm.Frame) *heap.Upvalue {
	if v.IsUpvalue {
		return f.Function().Closure().Upvalue(v.index - 1)
	}
	th := f.Thread()
	return th.UpvalueAt(th.Slot(th.FrameAt(f.Index()).Base).Plus(v.index - 1))
}
