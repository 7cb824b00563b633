package lower

import "github.com/perigee-lua/perigee/internal/code"

// ClosesItsUpvalues reports whether a function and those nested in it never leave
// an upvalue open on a slot that another frame can use. Compiled source never
// does. Hand-made bytecode that did could change a register behind the back of
// native code, which remembers its type.
func ClosesItsUpvalues(p *code.Proto) bool {
	for _, child := range p.Children {
		if !ClosesItsUpvalues(child) {
			return false
		}
	}
	if len(p.Children) == 0 {
		return true
	}
	open := make([]registerSet, len(p.Code)) // the registers that may be captured before each instruction
	var work []int
	for pc, i := range p.Code {
		if i.Op() == code.OpClosure {
			work = append(work, pc)
		}
	}
	for len(work) > 0 {
		pc := work[len(work)-1]
		work = work[:len(work)-1]
		i := p.Code[pc]
		after := capturedAfter(p, i, open[pc])
		if after != after.below(firstSharedSlot(i)) {
			return false
		}
		if fallsThrough(i) && open[pc+1].include(after) {
			work = append(work, pc+1)
		}
		if target, ok := jumpTarget(i, pc); ok && open[target].include(after) {
			work = append(work, target)
		}
	}
	return true
}

func capturedAfter(p *code.Proto, i code.Instruction, open registerSet) registerSet {
	switch op := i.Op(); {
	case op == code.OpClosure:
		for _, u := range p.Children[i.Bx()].Upvalues {
			if u.InStack {
				open.add(int(u.Index))
			}
		}
	case op == code.OpClose:
		return open.below(i.A())
	case op == code.OpTailCall, op == code.OpReturn && i.K():
		return registerSet{}
	}
	return open
}

// firstSharedSlot returns the register from which other frames may lie, during or after an instruction.
func firstSharedSlot(i code.Instruction) int {
	switch i.Op() {
	case code.OpReturn, code.OpReturn0, code.OpReturn1:
		return 0
	case code.OpClosure, code.OpNewTable:
		return i.A() + 1
	}
	if from, to := written(i); to == everyRegister {
		return from
	}
	return everyRegister
}

func (s registerSet) below(limit int) registerSet {
	for word := range s {
		s[word] &= 1<<min(max(limit-64*word, 0), 64) - 1
	}
	return s
}

func (s *registerSet) include(other registerSet) (grew bool) {
	before := *s
	for word := range s {
		s[word] |= other[word]
	}
	return *s != before
}
