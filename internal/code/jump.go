package code

// A JumpList is a set of JMP instructions that wait for the same target. It is
// 1 + the pc of one of them, or 0 if empty. Each one's offset leads to the next,
// and the last one's to itself. Their order has no effect on the code.
type JumpList int32

func jumpAt(pc int) JumpList  { return JumpList(pc + 1) }
func (list JumpList) pc() int { return int(list) - 1 }

const jumpToItself = -1

// Jump emits a jump whose target is not yet known.
func (em *Emitter) Jump() JumpList { return jumpAt(em.emit(Jump(jumpToItself))) }

// Label returns the pc of the next instruction and makes it a possible target.
func (em *Emitter) Label() int {
	em.lastTarget = len(em.code)
	return em.lastTarget
}

// rest returns list without its first jump.
func (em *Emitter) rest(list JumpList) JumpList {
	if offset := em.code[list.pc()].SJ(); offset != jumpToItself {
		return list + 1 + JumpList(offset)
	}
	return 0
}

// Join returns the union of two lists. It takes time in proportion to the
// shorter, so that a long chain of "or" or "elseif" compiles in linear time.
func (em *Emitter) Join(a, b JumpList) JumpList {
	if a == 0 || b == 0 {
		return a | b
	}
	for endA, endB := a, b; ; {
		next := em.rest(endA)
		if next == 0 {
			em.setTarget(endA.pc(), b.pc())
			return a
		}
		a, b, endA, endB = b, a, endB, next
	}
}

func (em *Emitter) setTarget(pc, target int) {
	offset := target - (pc + 1)
	if offset < -biasSJ || offset > MaxAx-biasSJ {
		panic(errTooLong)
	}
	em.code[pc] = Jump(offset)
}

const errTooLong TooComplex = "control structure too long"

// Patch leads the jumps in list to target, which Label returned.
func (em *Emitter) Patch(list JumpList, target int) { em.patch(list, noRegister, target, target) }

// PatchHere leads the jumps in list to the next instruction.
func (em *Emitter) PatchHere(list JumpList) { em.Patch(list, em.Label()) }

// patch makes each jump that carries a value put it in reg and go to withValue.
// The others go to withoutValue.
func (em *Emitter) patch(list JumpList, reg, withValue, withoutValue int) {
	for list != 0 {
		pc := list.pc()
		list = em.rest(list)
		if em.directValue(pc, reg) {
			em.setTarget(pc, withValue)
		} else {
			em.setTarget(pc, withoutValue)
		}
	}
}

// control returns the test that governs the jump at pc, or else the jump itself.
func (em *Emitter) control(pc int) *Instruction {
	if pc > 0 && em.code[pc-1].Op().IsTest() {
		pc--
	}
	return &em.code[pc]
}

// directValue sends the value that the jump at pc carries to reg, and reports
// whether it carries one. With nothing to copy, its TESTSET becomes a TEST.
func (em *Emitter) directValue(pc, reg int) bool {
	test := em.control(pc)
	if test.Op() != OpTestSet {
		return false
	}
	if reg == noRegister || reg == test.B() {
		*test = ABC(OpTest, test.B(), 0, 0).WithK(test.K())
	} else {
		*test = test.WithA(reg)
	}
	return true
}

func (em *Emitter) dropValues(list JumpList) {
	for ; list != 0; list = em.rest(list) {
		em.directValue(list.pc(), noRegister)
	}
}

// needsBoolean reports whether some jump in list carries no value.
func (em *Emitter) needsBoolean(list JumpList) bool {
	for ; list != 0; list = em.rest(list) {
		if em.control(list.pc()).Op() != OpTestSet {
			return true
		}
	}
	return false
}

// finalTarget follows a chain of jumps, though not for ever: it may be a loop.
func (em *Emitter) finalTarget(pc int) int {
	const maxHops = 100
	for hops := 0; hops < maxHops && em.code[pc].Op() == OpJmp; hops++ {
		pc += 1 + em.code[pc].SJ()
	}
	return pc
}
