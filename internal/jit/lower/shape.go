package lower

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
)

// A shape is what a function's bytecode alone says about it.
type shape struct {
	loops     []*loop // by header
	innermost []*loop // for each instruction
	// live is, for each instruction, a bound on the registers whose values matter
	// before it. Registers are used as a stack, so a bound is almost exact.
	live     []uint8
	captured registerSet
	captures bool
	assigned registerSet // upvalues, by index, that the function assigns to
	hasTBC   bool
	// lastWrite is, for each register, one more than the last instruction that writes to it.
	lastWrite [code.MaxRegisters + 1]int32
}

// A loop is the instructions from the target of backward jumps to the last of them.
type loop struct {
	header, last int
	parent       *loop
	hasInner     bool

	// Lessons from earlier passes.
	untyped registerSet // registers whose type changes from one iteration to the next
	noPeel  bool
}

func (l *loop) contains(pc int) bool { return l.header <= pc && pc <= l.last }

type registerSet [4]uint64

func (s *registerSet) add(r int)      { s[r>>6&3] |= 1 << (r & 63) }
func (s *registerSet) has(r int) bool { return uint(r) < 256 && s[r>>6]&(1<<(r&63)) != 0 }

func (f *Function) analysed() *shape {
	if f.shape == nil {
		s := new(shape)
		s.findLoops(f.Source)
		s.findWrites(f.Source)
		s.findLive(f.Source)
		f.shape, f.MayClose = s, f.MayClose || s.hasTBC
	}
	return f.shape
}

// LoopOf returns the first and last instruction of the loop that the backward jump at pc repeats.
func (f *Function) LoopOf(pc int) (header, last int) {
	target, _ := jumpTarget(f.Source.Code[pc], pc)
	l := f.analysed().loopAt(target)
	return l.header, l.last
}

func (s *shape) loopAt(header int) *loop {
	if l := s.innermost[header]; l != nil && l.header == header {
		return l
	}
	return nil
}

// jumpTarget returns where an instruction can go, other than on to the next.
func jumpTarget(i code.Instruction, pc int) (int, bool) {
	switch op := i.Op(); {
	case op == code.OpJmp:
		return pc + 1 + i.SJ(), true
	case op == code.OpForLoop, op == code.OpTForLoop:
		return pc + 1 - i.Bx(), true
	case op == code.OpForPrep:
		return pc + 2 + i.Bx(), true
	case op == code.OpTForPrep:
		return pc + 1 + i.Bx(), true
	case op.IsTest(), op == code.OpLFalseSkip:
		return pc + 2, true
	}
	return 0, false
}

func fallsThrough(i code.Instruction) bool {
	switch i.Op() {
	case code.OpJmp, code.OpTForPrep, code.OpLFalseSkip, code.OpReturn, code.OpReturn0, code.OpReturn1:
		return false
	}
	return true
}

func (s *shape) findLoops(p *code.Proto) {
	s.innermost = make([]*loop, len(p.Code))
	for pc, i := range p.Code {
		if header, ok := jumpTarget(i, pc); ok && header <= pc {
			if s.innermost[header] == nil {
				s.innermost[header] = &loop{header: header}
				s.loops = append(s.loops, s.innermost[header])
			}
			s.innermost[header].last = pc
		}
	}
	slices.SortFunc(s.loops, func(a, b *loop) int { return a.header - b.header })
	var current *loop
	for pc, starting := range s.innermost {
		for current != nil && pc > current.last {
			current = current.parent
		}
		if starting != nil {
			starting.parent = current
			// With goto, loops can overlap. The earlier one is stretched round the later.
			for outer := current; outer != nil; outer = outer.parent {
				outer.last, outer.hasInner = max(outer.last, starting.last), true
			}
			current = starting
		}
		s.innermost[pc] = current
	}
}

const everyRegister = code.MaxRegisters + 1

// written returns the registers that an instruction may change. A call or a
// collection may change all from some register on.
func written(i code.Instruction) (from, to int) {
	a := i.A()
	switch op := i.Op(); op {
	case code.OpVararg:
		if i.C() != 0 { // it may go straight to a local, below others
			return a, a + i.C() - 1
		}
		return a, everyRegister
	case code.OpCall, code.OpTailCall, code.OpConcat, code.OpNewTable, code.OpClosure:
		return a, everyRegister
	case code.OpTForCall, code.OpTForPrep:
		return a + 4, everyRegister
	case code.OpTForLoop:
		return a + 2, a + 3
	case code.OpForPrep, code.OpForLoop:
		return a, a + 4
	case code.OpLoadNil:
		return a, a + i.B() + 1
	case code.OpSelf:
		return a, a + 2
	case code.OpVarargPrep:
	default:
		if op.SetsA() {
			return a, a + 1
		}
	}
	return 0, 0
}

func (s *shape) findWrites(p *code.Proto) {
	for pc, i := range p.Code {
		from, to := written(i)
		for r := from; r < min(to, p.MaxStack); r++ {
			s.lastWrite[r] = int32(pc + 1)
		}
		if i.Op() == code.OpSetUpval {
			s.assigned.add(i.B())
		}
		s.hasTBC = s.hasTBC || i.Op() == code.OpTBC
	}
	for _, child := range p.Children {
		for _, u := range child.Upvalues {
			if u.InStack {
				s.captured.add(int(u.Index))
				s.captures = true
			}
		}
	}
}

// isSettled reports whether nothing that can run from pc on writes to a register.
func (f *Function) isSettled(r, pc int) bool {
	s, from := f.analysed(), pc
	if pc > 0 && f.Source.Code[pc].Op().IsMMBin() {
		from-- // the operator's result is still to come
	}
	for l := s.innermost[max(pc, 0)]; l != nil; l = l.parent {
		from = min(from, l.header)
	}
	return int(s.lastWrite[r]) <= from
}

func (s *shape) findLive(p *code.Proto) {
	// Named variables matter even if unused: the debug library can read them.
	named := make([]int16, len(p.Code)+1)
	for _, local := range p.Locals {
		named[local.StartPC]++
		named[local.EndPC]--
	}
	s.live = make([]uint8, len(p.Code)+1)
	for pc, count := 0, 0; pc < len(p.Code); pc++ {
		count += int(named[pc])
		s.live[pc] = uint8(min(max(count, registersRead(p, p.Code[pc])), p.MaxStack))
	}
	for changed := true; changed; {
		changed = false
		for pc, i := range slices.Backward(p.Code) {
			after := 0
			if fallsThrough(i) {
				after = int(s.live[pc+1])
			}
			if target, ok := jumpTarget(i, pc); ok {
				after = max(after, int(s.live[target]))
			}
			if from, to := written(i); to >= after && to > from && alwaysWrites(i) {
				after = min(after, from)
			}
			if after > int(s.live[pc]) {
				s.live[pc], changed = uint8(after), len(s.loops) > 0
			}
		}
	}
}

func alwaysWrites(i code.Instruction) bool {
	return i.Op() != code.OpTestSet && i.Op() != code.OpTForLoop
}

// registersRead returns a bound on the registers that an instruction reads. Where
// the collector can run, all those below count, as they keep objects alive.
func registersRead(p *code.Proto, i code.Instruction) int {
	a, b, c := i.A()+1, i.B()+1, i.C()+1
	switch op := i.Op(); op {
	case code.OpMove, code.OpGetI, code.OpGetField, code.OpUnm, code.OpBNot, code.OpNot, code.OpLen, code.OpTestSet:
		return b
	case code.OpGetTable:
		return max(b, c)
	case code.OpSelf, code.OpSetTabUp, code.OpSetTable, code.OpSetI, code.OpSetField:
		return accessReads(i)
	case code.OpEq, code.OpLt, code.OpLe:
		return max(a, b)
	case code.OpSetUpval, code.OpReturn1, code.OpTBC:
		return a
	case code.OpNewTable, code.OpClosure, code.OpClose:
		return i.A()
	case code.OpCall, code.OpTailCall, code.OpReturn, code.OpSetList, code.OpConcat:
		return listReads(p, i)
	case code.OpForPrep, code.OpForLoop:
		return a + 2
	case code.OpTForPrep, code.OpTForCall:
		return a + 3
	case code.OpTForLoop:
		return a + 4
	default:
		switch {
		case op.IsTest():
			return a
		case op.IsArith() && op >= code.OpAdd:
			return max(b, c)
		case op.IsArith():
			return b
		}
	}
	return 0
}

func accessReads(i code.Instruction) (n int) {
	if !i.K() {
		n = i.C() + 1
	}
	if op := i.Op(); op != code.OpSelf && op != code.OpSetTabUp {
		n = max(n, i.A()+1)
	}
	if op := i.Op(); op == code.OpSelf || op == code.OpSetTable {
		n = max(n, i.B()+1)
	}
	return n
}

func listReads(p *code.Proto, i code.Instruction) int {
	switch {
	case i.B() == 0:
		return p.MaxStack
	case i.Op() == code.OpReturn:
		return i.A() + i.B() - 1
	case i.Op() == code.OpSetList:
		return i.A() + i.B() + 1
	}
	return i.A() + i.B()
}
