package inspect

import (
	"iter"

	"github.com/perigee-lua/perigee/internal/code"
)

// CodeLines yields the instructions at which a line hook can see a function, with their
// lines. Code that cannot be reached, such as the return at an "end" that follows a
// return, does not count.
func CodeLines(p *code.Proto) iter.Seq2[int, int] {
	return func(yield func(pc, line int) bool) {
		reached := reachable(p)
		for pc, line := range p.Lines() {
			if reached[pc] && p.Code[pc].Op() != code.OpVarargPrep && !yield(pc, line) {
				return
			}
		}
	}
}

func reachable(p *code.Proto) []bool {
	reached := make([]bool, len(p.Code))
	for pending := []int{0}; len(pending) > 0; {
		pc := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; pc < len(reached) && !reached[pc] {
			reached[pc] = true
			pending = appendSuccessors(pending, p.Code, pc)
		}
	}
	return reached
}

func appendSuccessors(list []int, instructions []code.Instruction, pc int) []int {
	i, next := instructions[pc], pc+1
	switch op := i.Op(); {
	case op == code.OpReturn, op == code.OpReturn0, op == code.OpReturn1, op == code.OpTailCall:
		return list
	case op == code.OpJmp:
		return append(list, next+i.SJ())
	case op.IsTest(): // which takes the jump itself
		return append(list, next+1, next+1+instructions[next].SJ())
	case op == code.OpLFalseSkip:
		return append(list, next+1)
	case op == code.OpForPrep:
		return append(list, next, next+i.Bx()+1)
	case op == code.OpTForPrep:
		return append(list, next+i.Bx())
	case op == code.OpForLoop, op == code.OpTForLoop:
		return append(list, next, next-i.Bx())
	}
	return append(list, next)
}
