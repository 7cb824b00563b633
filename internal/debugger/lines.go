package debugger

import (
	"fmt"
	"iter"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/vm"
)

// The debugger's lines are a line hook's, but for one thing. The compiler puts the
// making of a closure on the line of its "end", where a stop would pass for one
// inside the function. So that is shown on the function's first line.

func isLongClosure(p *code.Proto, pc int) bool {
	if pc < 0 || p.Code[pc].Op() != code.OpClosure || !p.HasLines() {
		return false
	}
	child := p.Children[p.Code[pc].Bx()]
	return child.LineDefined != child.LastLineDefined
}

func lineAt(p *code.Proto, pc int) int {
	if isLongClosure(p, pc) {
		return p.Children[p.Code[pc].Bx()].LineDefined
	}
	return p.Line(pc)
}

func startsLine(s vm.Step) bool {
	p, pc := s.Proto, s.PC
	switch {
	case isLongClosure(p, pc):
		return pc == 0 || p.Code[pc-1].Op() == code.OpVarargPrep || lineAt(p, pc-1) != lineAt(p, pc)
	case s.NewLine && isLongClosure(p, pc-1):
		return lineAt(p, pc-1) != lineAt(p, pc)
	}
	return s.NewLine
}

// breakableLines leaves out those that only make a closure, so that a breakpoint
// at "local function f()" moves into f.
func breakableLines(p *code.Proto) iter.Seq[int] {
	return func(yield func(int) bool) {
		closureLine := -1
		for pc, line := range inspect.CodeLines(p) {
			if isLongClosure(p, pc) {
				closureLine = line
			} else if line != closureLine && !yield(line) {
				return
			}
		}
	}
}

// Line returns the line that a frame is at, or -1.
func (d *Debugger) Line(f vm.Frame) int {
	if at := d.state.FramePosition(f); at.Proto != nil {
		return lineAt(at.Proto, at.PC)
	}
	return -1
}

// Describe is inspect.DescribeCall with the debugger's line.
func (d *Debugger) Describe(f vm.Frame) string {
	place := func(line int) string { return fmt.Sprint(":", line, ": in ") }
	L := d.state
	return strings.Replace(inspect.DescribeCall(L, f, L.RawField(L.Registry(), problemKey)), place(L.FrameLine(f)), place(d.Line(f)), 1)
}
