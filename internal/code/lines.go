package code

import (
	"iter"
	"sort"
)

// AbsLineMark in LineDeltas says that the instruction's line is in AbsLines.
// The compiler uses one when a delta does not fit, and at regular intervals so
// that finding a line never adds up many deltas.
const AbsLineMark = -128

// An AbsLine gives the line of the instruction at PC outright.
type AbsLine struct {
	PC, Line int32
}

// HasLines reports whether p has line information.
func (p *Proto) HasLines() bool { return len(p.LineDeltas) > 0 }

// Line returns the source line of the instruction at pc, or -1 if p is stripped.
// Before the first instruction, at pc -1, it is LineDefined.
func (p *Proto) Line(pc int) int {
	if !p.HasLines() {
		return -1
	}
	from, line := 0, p.LineDefined
	if n := sort.Search(len(p.AbsLines), func(i int) bool { return int(p.AbsLines[i].PC) > pc }); n > 0 {
		from, line = int(p.AbsLines[n-1].PC)+1, int(p.AbsLines[n-1].Line)
	}
	for i := from; i <= pc && i < len(p.LineDeltas); i++ {
		line += int(p.LineDeltas[i])
	}
	return line
}

// Lines yields the pc and line of every instruction, in linear time. It yields
// nothing if p is stripped.
func (p *Proto) Lines() iter.Seq2[int, int] {
	return func(yield func(pc, line int) bool) {
		line, abs := p.LineDefined, p.AbsLines
		for pc, delta := range p.LineDeltas {
			if delta == AbsLineMark {
				line, abs = int(abs[0].Line), abs[1:]
			} else {
				line += int(delta)
			}
			if !yield(pc, line) {
				return
			}
		}
	}
}
