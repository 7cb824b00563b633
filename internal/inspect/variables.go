package inspect

import (
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/pretty"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Locals returns a frame's first n slots, or as many as it has.
func Locals(L *vm.State, f vm.Frame, n int) []vm.Value { return slots(L, f, 1, n) }

// Varargs returns a frame's extra arguments.
func Varargs(L *vm.State, f vm.Frame) []vm.Value { return slots(L, f, -1, maxSlots) }

const maxSlots = 1 << 30

func slots(L *vm.State, f vm.Frame, direction, limit int) (values []vm.Value) {
	for len(values) < limit {
		name, v := L.Local(f, direction*(len(values)+1))
		if name == "" {
			break
		}
		values = append(values, v)
	}
	return values
}

// These keep a list of values readable.
const (
	ValueWidth = 40
	maxListed  = 8
)

// List shows values on one line. It runs no Lua code.
func List(L *vm.State, values []vm.Value) string {
	var items []string
	for _, v := range values[:min(len(values), maxListed)] {
		items = append(items, pretty.Short(L, v, ValueWidth))
	}
	if len(values) > maxListed {
		items = append(items, fmt.Sprintf("and %d more", len(values)-maxListed))
	}
	return strings.Join(items, ", ")
}

// DescribeCall is a frame's line of a traceback, with the values that its parameters
// have now. A library function's have no names. problem is the error being raised, or
// nil. It runs no Lua code.
func DescribeCall(L *vm.State, f vm.Frame, problem vm.Value) string {
	arguments := arguments(L, f, problem)
	if arguments == "" {
		return L.DescribeFrame(f)
	}
	return L.DescribeFrame(f) + " (" + arguments + ")"
}

// libraryArguments tells a Go function's arguments from what it has pushed since, as well as it can.
func libraryArguments(L *vm.State, f vm.Frame, problem vm.Value) []vm.Value {
	count := maxSlots
	if caller, ok := L.Frame(f.Thread(), f.Thread().FrameIndex()-f.Index()+1); ok {
		if at := L.FramePosition(caller); at.Proto != nil && at.PC >= 0 {
			if i := at.Proto.Code[at.PC]; (i.Op() == code.OpCall || i.Op() == code.OpTailCall) && !i.UsesTop() {
				count = i.B() - 1
			}
		}
	}
	values := Locals(L, f, count)
	if last := len(values) - 1; last > 0 && problem.IsString() && heap.RawEqual(values[last], problem) {
		return values[:last]
	}
	return values
}

func arguments(L *vm.State, f vm.Frame, problem vm.Value) string {
	p := L.FramePosition(f).Proto
	if p == nil {
		return List(L, libraryArguments(L, f, problem))
	}
	var items []string
	for i, v := range Locals(L, f, p.NumParams) {
		item := pretty.Short(L, v, ValueWidth)
		if name := RegisterName(p, i, 0); name != "" {
			item = name + " = " + item
		}
		items = append(items, item)
	}
	if extra := Varargs(L, f); len(extra) > 0 {
		items = append(items, "... = "+List(L, extra))
	}
	return strings.Join(items, ", ")
}
