package code

import "github.com/perigee-lua/perigee/internal/number"

// JumpIf emits code that jumps if the truth of e is the given one and otherwise
// runs on. It returns the jumps, which also stay with e.
func (em *Emitter) JumpIf(e *Expr, truth bool) JumpList {
	taken, notTaken := &e.onFalse, &e.onTrue
	if truth {
		taken, notTaken = notTaken, taken
	}
	jump := em.testAndJump(e, truth)
	*taken = em.Join(*taken, jump)
	em.PatchHere(*notTaken)
	*notTaken = 0
	return *taken
}

// LoopCondition is JumpIf(e, false) for "while" and "until", which treat a
// literal nil as false.
func (em *Emitter) LoopCondition(e *Expr) JumpList {
	if e.kind == exprLiteral && e.value.kind == ConstNil {
		e.value = boolLiteral(false)
	}
	return em.JumpIf(e, false)
}

func (em *Emitter) testAndJump(e *Expr, truth bool) JumpList {
	em.Evaluate(e)
	switch {
	case e.kind == exprCondition:
		if !truth {
			em.negate(e)
		}
		return jumpAt(int(e.at))
	case e.kind == exprLiteral && e.value.isTrue() != truth:
		return 0
	case e.kind == exprPending && em.code[e.at].Op() == OpNot:
		operand := em.code[e.at].B()
		em.removeLast()
		em.emit(ABC(OpTest, operand, 0, 0).WithK(!truth))
	default:
		em.emit(ABC(OpTestSet, noRegister, em.loadForTest(e), 0).WithK(truth))
	}
	return em.Jump()
}

func (em *Emitter) negate(condition *Expr) {
	test := em.control(int(condition.at))
	*test = test.WithK(!test.K())
}

// The registers that a "for" loop keeps to itself, below its variables.
const (
	NumericForState = 3 // index, limit and step
	GenericForState = 4 // iterator, state, control value and value to close
)

// IteratorCallSize is the room that a generic loop needs above its state, for
// the iterator and its two arguments.
const IteratorCallSize = 3

// PushDefaultStep pushes the step of a numeric loop that names none.
func (em *Emitter) PushDefaultStep() {
	step := Number(number.Number{Int: 1})
	em.Push(&step)
}

// BeginNumericFor starts a loop whose state is in the newest locals.
func (em *Emitter) BeginNumericFor() (prep int) {
	return em.emit(ABx(OpForPrep, em.LocalRegs()-NumericForState, 0))
}

// EndNumericFor ends the loop that began at prep.
func (em *Emitter) EndNumericFor(prep, line int) {
	em.setLoopOffset(prep, em.Label()-(prep+1))
	em.loopBack(OpForLoop, prep, line)
}

// NeedIteratorRoom makes room above the state of a generic loop for calling its iterator.
func (em *Emitter) NeedIteratorRoom() { em.needRoom(IteratorCallSize) }

// BeginGenericFor starts a loop whose state is in the newest locals.
func (em *Emitter) BeginGenericFor() (prep int) {
	return em.emit(ABx(OpTForPrep, em.LocalRegs()-GenericForState, 0))
}

// EndGenericFor ends the loop that began at prep and has the given number of variables.
func (em *Emitter) EndGenericFor(prep, variables, line int) {
	em.setLoopOffset(prep, em.Label()-(prep+1))
	em.emitAt(ABC(OpTForCall, em.code[prep].A(), 0, variables), line)
	em.loopBack(OpTForLoop, prep, line)
}

func (em *Emitter) loopBack(op Opcode, prep, line int) {
	pc := em.emitAt(ABx(op, em.code[prep].A(), 0), line)
	em.setLoopOffset(pc, pc-prep)
}

func (em *Emitter) setLoopOffset(pc, offset int) {
	if offset > MaxBx {
		panic(errTooLong)
	}
	em.code[pc] = em.code[pc].WithBx(offset)
}
