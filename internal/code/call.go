package code

// This file handles lists of values. A list reaches the emitter with all but
// its last expression pushed. That one may be open: a call or "...".

// allValues as a count means as many as there turn out to be.
const allValues = -1

// setResults fixes how many values the open expression e gives. The first is
// in the top register.
func (em *Emitter) setResults(e *Expr, count int) {
	i := em.code[e.at].WithC(count + 1)
	if e.kind == exprVararg {
		i = i.WithA(em.freeReg)
		em.Reserve(1)
	}
	em.code[e.at] = i
}

// endList pushes the last expression of a list that starts at register first,
// and returns the length of the list or allValues.
func (em *Emitter) endList(first int, last *Expr) int {
	if last.isOpen() {
		em.setResults(last, allValues)
		return allValues
	}
	if last.kind != exprNone {
		em.Push(last)
	}
	return em.freeReg - first
}

// Adjust makes a list of count expressions fill exactly want registers.
func (em *Emitter) Adjust(want, count int, last *Expr) {
	missing := want - count
	if last.isOpen() {
		em.setResults(last, max(missing+1, 0))
	} else {
		em.endList(0, last)
		if missing > 0 {
			em.loadNil(em.freeReg, em.freeReg+missing-1)
		}
	}
	em.Reserve(missing)
}

// Vararg returns the expression "...".
func (em *Emitter) Vararg() Expr {
	return Expr{kind: exprVararg, at: int32(em.emit(ABC(OpVararg, 0, 0, 1)))}
}

// Method pushes the method of e with the given name and then e. It leaves e
// describing the method.
func (em *Emitter) Method(e *Expr, name Name) {
	object := em.toAnyRegister(e)
	em.releaseExpr(e)
	e.setRegister(em.freeReg)
	em.Reserve(2)
	key := String(name)
	c, k := em.toOperand(&key)
	em.emit(ABC(OpSelf, int(e.at), object, c).WithK(k))
	em.releaseExpr(&key)
}

// KeepAll makes e give all its values if it is open.
func (em *Emitter) KeepAll(e *Expr) {
	if e.isOpen() {
		em.setResults(e, allValues)
	}
}

// Call calls the pushed function e and leaves e describing the results. An open
// last argument must have been through KeepAll.
func (em *Emitter) Call(e, lastArg *Expr, line int) {
	base, count := int(e.at), allValues
	if !lastArg.isOpen() {
		count = em.endList(base+1, lastArg)
	}
	*e = Expr{kind: exprCall, at: int32(em.emitAt(ABC(OpCall, base, count+1, 2), line))}
	em.freeReg = base + 1
}

// DiscardResults makes the call e a statement.
func (em *Emitter) DiscardResults(e *Expr) { em.setResults(e, 0) }

// Return returns a list of count expressions. A lone call becomes a tail call
// if mayTailCall.
func (em *Emitter) Return(count int, last *Expr, mayTailCall bool) {
	first := em.LocalRegs()
	switch {
	case count == 0:
		em.emit(ABC(OpReturn0, first, 1, 0))
	case count == 1 && !last.isOpen():
		em.emit(ABC(OpReturn1, em.toAnyRegister(last), 2, 0))
	default:
		if count == 1 && last.IsCall() && mayTailCall {
			em.code[last.at] = em.code[last.at].WithOp(OpTailCall)
		}
		em.emit(ABC(OpReturn, first, em.endList(first, last)+1, 0))
	}
}
