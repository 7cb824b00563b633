package undump

import "github.com/perigee-lua/perigee/internal/code"

// noInstruction stands for what is outside the function. Its opcode is invalid.
const noInstruction = ^code.Instruction(0)

func (v *verifier) at(pc int) code.Instruction {
	if pc < 0 || pc >= len(v.Code) {
		return noInstruction
	}
	return v.Code[pc]
}

// sequence checks i against its neighbours and the places where it can go.
func (v *verifier) sequence(i code.Instruction) {
	op, next := i.Op(), v.at(v.pc+1)
	v.require(!isFollower(i) || hasFollower(v.at(v.pc-1)), "misplaced instruction")
	switch {
	case op.IsTest():
		v.require(next.Op() == code.OpJmp, "test without a jump")
	case op.IsArith():
		v.require(isFallback(i, next), "wrong metamethod fallback")
	case hasExtraArg(i):
		v.require(next.Op() == code.OpExtraArg, "missing EXTRAARG")
	case op == code.OpTailCall:
		v.require(next.Op() == code.OpReturn && next.UsesTop() && next.A() == i.A(), "tail call without a return")
	case i.SetsTop():
		v.require(takesOpenValues(next, i.A()), "open results are not used")
	case op == code.OpJmp:
		v.target(v.pc + 1 + i.SJ())
	case op == code.OpLFalseSkip:
		v.target(v.pc + 2)
	case code.OpForLoop <= op && op <= code.OpTForLoop:
		v.loop(i)
	}
}

// isFollower reports whether i must be reached only from the instruction before
// it. It is enough that that one has a follower, since it checks which.
func isFollower(i code.Instruction) bool {
	op := i.Op()
	return op.IsMMBin() || op == code.OpExtraArg || op == code.OpTForLoop ||
		i.UsesTop() && op != code.OpVarargPrep
}

func hasFollower(i code.Instruction) bool {
	return i.Op().IsArith() || hasExtraArg(i) || i.SetsTop() || i.Op() == code.OpTForCall
}

func hasExtraArg(i code.Instruction) bool {
	op := i.Op()
	return op == code.OpLoadKX || op == code.OpNewTable || op == code.OpSetList && i.K()
}

// takesOpenValues reports whether i uses the top, and has the values from
// register first on among its arguments, items or results.
func takesOpenValues(i code.Instruction, first int) bool {
	switch i.Op() {
	case code.OpCall, code.OpTailCall, code.OpSetList:
		return i.UsesTop() && i.A() < first
	case code.OpReturn:
		return i.UsesTop() && i.A() <= first
	}
	return false
}

// target checks where a jump lands. The other ways of passing over an
// instruction need no check: they land after a JMP or the end of a pair, which
// is not the last instruction and has no follower.
func (v *verifier) target(pc int) {
	v.require(0 <= pc && pc < len(v.Code), "jump out of the function")
	v.require(!isFollower(v.Code[pc]) && v.Code[pc].Op() != code.OpVarargPrep, "jump into a sequence")
}

// loop checks that i leads to its partner and that one back to it.
func (v *verifier) loop(i code.Instruction) {
	a, bx := i.A(), i.Bx()
	var ok bool
	switch i.Op() {
	case code.OpForPrep:
		ok = v.hasAt(v.pc+1+bx, code.OpForLoop, a, bx+1)
	case code.OpForLoop:
		ok = v.hasAt(v.pc-bx, code.OpForPrep, a, bx-1)
	case code.OpTForPrep:
		ok = v.hasAt(v.pc+2+bx, code.OpTForLoop, a, bx+2)
	case code.OpTForLoop:
		ok = v.hasAt(v.pc-bx, code.OpTForPrep, a, bx-2)
	case code.OpTForCall:
		next := v.at(v.pc + 1)
		ok = next.Op() == code.OpTForLoop && next.A() == a
	}
	v.require(ok, "unpaired loop instruction")
}

func (v *verifier) hasAt(pc int, op code.Opcode, a, bx int) bool {
	i := v.at(pc)
	return i.Op() == op && i.A() == a && i.Bx() == bx
}

// isFallback reports whether mm calls the metamethod for the arithmetic instruction i.
func isFallback(i, mm code.Instruction) bool {
	op, event := i.Op(), code.Event(mm.C())
	if mm.A() != i.B() {
		return false
	}
	switch op {
	case code.OpAddI, code.OpShrI, code.OpShlI:
		return mm.Op() == code.OpMMBinI && isImmediateFallback(i, mm)
	}
	if op >= code.OpAdd {
		return mm.Op() == code.OpMMBin && mm.B() == i.C() && event == code.EventAdd+code.Event(op-code.OpAdd)
	}
	commutes := op == code.OpAddK || op == code.OpMulK || op >= code.OpBAndK
	return mm.Op() == code.OpMMBinK && mm.B() == i.C() && event == code.EventAdd+code.Event(op-code.OpAddK) &&
		(commutes || !mm.K())
}

func isImmediateFallback(i, mm code.Instruction) bool {
	same, negated := mm.SB() == i.SC(), mm.SB() == -i.SC()
	switch op, flipped := i.Op(), mm.K(); code.Event(mm.C()) {
	case code.EventAdd:
		return op == code.OpAddI && same
	case code.EventSub:
		return op == code.OpAddI && negated && !flipped
	case code.EventShr:
		return op == code.OpShrI && same && !flipped
	case code.EventShl:
		return op == code.OpShrI && negated && !flipped || op == code.OpShlI && same && flipped
	}
	return false
}
