package code

// This file moves the value of an expression to where an instruction can use it.

// Evaluate makes e a single value: it reads a variable, and keeps only the first
// result of a call or "...".
func (em *Emitter) Evaluate(e *Expr) {
	if e.kind >= exprCall {
		em.evaluate(e)
	}
}

func (em *Emitter) evaluate(e *Expr) {
	switch e.kind {
	case exprCall:
		e.setRegister(em.code[e.at].A())
	case exprVararg:
		em.code[e.at] = em.code[e.at].WithC(2)
		e.kind = exprPending
	case exprNamedLiteral:
		e.kind = exprLiteral
	case exprLocal:
		e.kind = exprRegister
	case exprUpvalue:
		e.setPending(em.emit(ABC(OpGetUpval, 0, int(e.at), 0)))
	case exprUpvalueField:
		e.setPending(em.emit(ABC(OpGetTabUp, 0, int(e.at), int(e.key))))
	case exprField:
		em.readTable(OpGetField, e)
	case exprItem:
		em.readTable(OpGetI, e)
	case exprIndexed:
		em.release(e.key)
		em.readTable(OpGetTable, e)
	}
}

func (em *Emitter) readTable(op Opcode, e *Expr) {
	em.release(e.at)
	e.setPending(em.emit(ABC(op, 0, int(e.at), int(e.key))))
}

// Push puts the value of e in the next free register.
func (em *Emitter) Push(e *Expr) {
	em.Evaluate(e)
	em.releaseExpr(e)
	em.Reserve(1)
	em.toRegister(e, em.freeReg-1)
}

// toAnyRegister puts the value of e in a register, if it is not in one, and returns it.
func (em *Emitter) toAnyRegister(e *Expr) int {
	em.Evaluate(e)
	switch {
	case e.kind == exprRegister && !e.hasJumps():
	case e.kind == exprRegister && int(e.at) >= em.LocalRegs():
		em.toRegister(e, int(e.at))
	default: // the jumps of e must not write to a local variable that it ends with
		em.Push(e)
	}
	return int(e.at)
}

// toRegister puts the value of e in reg, whichever way out it takes.
func (em *Emitter) toRegister(e *Expr, reg int) {
	em.Evaluate(e)
	if e.kind == exprCondition {
		e.onTrue = em.Join(e.onTrue, jumpAt(int(e.at)))
	} else {
		em.load(e, reg)
	}
	if e.hasJumps() {
		em.landJumps(e, reg)
	}
	e.setRegister(reg)
}

// landJumps leads the jumps of e to here, each leaving its value in reg. One
// that follows a TESTSET copies the value itself; the others need a boolean made.
func (em *Emitter) landJumps(e *Expr, reg int) {
	var makeFalse, makeTrue int
	if em.needsBoolean(e.onTrue) || em.needsBoolean(e.onFalse) {
		var around JumpList
		if e.kind != exprCondition {
			around = em.Jump()
		}
		makeFalse = em.emit(ABC(OpLFalseSkip, reg, 0, 0))
		makeTrue = em.emit(ABC(OpLoadTrue, reg, 0, 0))
		em.PatchHere(around)
	}
	end := em.Label()
	em.patch(e.onFalse, reg, end, makeFalse)
	em.patch(e.onTrue, reg, end, makeTrue)
	e.onTrue, e.onFalse = 0, 0
}

// load puts in reg the value that the evaluated e has if it takes none of its jumps.
func (em *Emitter) load(e *Expr, reg int) {
	switch e.kind {
	case exprLiteral:
		em.loadLiteral(e.value, reg)
	case exprConstant:
		em.loadConstant(int(e.at), reg)
	case exprPending:
		em.code[e.at] = em.code[e.at].WithA(reg)
	case exprRegister:
		if reg != int(e.at) {
			em.emit(ABC(OpMove, reg, int(e.at), 0))
		}
	}
	e.setRegister(reg)
}

// loadForTest is load into any register. That register is free again on return,
// so only the next instruction may use it.
func (em *Emitter) loadForTest(e *Expr) int {
	if e.kind != exprRegister {
		em.Reserve(1)
		em.load(e, em.freeReg-1)
	}
	em.release(e.at)
	return int(e.at)
}

func (em *Emitter) loadLiteral(value literal, reg int) {
	switch value.kind {
	case ConstNil:
		em.loadNil(reg, reg)
	case ConstFalse:
		em.emit(ABC(OpLoadFalse, reg, 0, 0))
	case ConstTrue:
		em.emit(ABC(OpLoadTrue, reg, 0, 0))
	case ConstInt:
		em.loadNumber(OpLoadI, value, reg)
	case ConstFloat:
		em.loadNumber(OpLoadF, value, reg)
	case ConstString:
		em.loadConstant(em.constantSlot(value), reg)
	}
}

func (em *Emitter) loadNumber(immediate Opcode, value literal, reg int) {
	if i, whole := value.toInt(); whole && fitsSBx(i) {
		em.emit(AsBx(immediate, reg, int(i)))
		return
	}
	em.loadConstant(em.constantSlot(value), reg)
}

func (em *Emitter) loadConstant(slot, reg int) {
	if slot <= MaxBx {
		em.emit(ABx(OpLoadK, reg, slot))
		return
	}
	em.emit(ABx(OpLoadKX, reg, 0))
	em.emit(ExtraArg(slot))
}

// loadNil clears the registers from first to last, by widening the previous
// LOADNIL if their ranges touch.
func (em *Emitter) loadNil(first, last int) {
	if previous := em.mergeable(OpLoadNil); previous != nil {
		from, to := previous.A(), previous.A()+previous.B()
		if first <= to+1 && from <= last+1 {
			from, to = min(from, first), max(to, last)
			*previous = ABC(OpLoadNil, from, to-from, 0)
			return
		}
	}
	em.emit(ABC(OpLoadNil, first, last-first, 0))
}

// toConstant makes a literal into a constant that operand B or C can name, and
// reports whether it could. One whose slot is out of reach stays in the table.
func (em *Emitter) toConstant(e *Expr) bool {
	if e.isLiteral() {
		if slot := em.constantSlot(e.value); slot <= MaxC {
			e.kind, e.at = exprConstant, int32(slot)
		}
	}
	return e.kind == exprConstant && e.at <= MaxC
}

// toOperand makes e an RK operand and returns its index and k bit.
func (em *Emitter) toOperand(e *Expr) (index int, isConstant bool) {
	if em.toConstant(e) {
		return int(e.at), true
	}
	return em.toAnyRegister(e), false
}
