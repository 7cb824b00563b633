package code

// isImmediate reports whether e is a number that fits operand sB of a comparison.
func (e *Expr) isImmediate() bool {
	if !e.isNumeral() {
		return false
	}
	i, whole := e.value.toInt()
	return whole && fitsSC(i)
}

func (e *Expr) immediate() int {
	i, _ := e.value.toInt()
	return int(i) + biasSC
}

// floatFlag returns operand C for a comparison that has considered e as an
// immediate. The reference sets it for any whole float, even one that it then
// finds too large to use.
func (e *Expr) floatFlag() int {
	if e.kind == exprLiteral && e.value.kind == ConstFloat {
		if _, whole := e.value.toInt(); whole {
			return 1
		}
	}
	return 0
}

// equality returns the condition (a == b) == equal.
func (em *Emitter) equality(a, b *Expr, equal bool) Expr {
	if a.kind != exprRegister { // a literal or a constant: only B can be one
		a, b = b, a
	}
	reg, flag := em.toAnyRegister(a), b.floatFlag()
	var test Instruction
	if b.isImmediate() {
		test = ABC(OpEqI, reg, b.immediate(), flag)
	} else if operand, isConstant := em.toOperand(b); isConstant {
		test = ABC(OpEqK, reg, operand, flag)
	} else {
		test = ABC(OpEq, reg, operand, flag)
	}
	return em.condition(test.WithK(equal), a, b)
}

// order returns the condition a < b, or a <= b if orEqual.
func (em *Emitter) order(a, b *Expr, orEqual bool) Expr {
	var test Instruction
	switch flags := a.floatFlag() | b.floatFlag(); {
	case b.isImmediate():
		test = ABC(OpLtI, em.toAnyRegister(a), b.immediate(), b.floatFlag())
	case a.isImmediate():
		test = ABC(OpGtI, em.toAnyRegister(b), a.immediate(), flags)
	default:
		test = ABC(OpLt, em.toAnyRegister(a), em.toAnyRegister(b), flags)
	}
	if orEqual { // LE, LEI and GEI each follow the strict form
		test = test.WithOp(test.Op() + 1)
	}
	return em.condition(test.WithK(true), a, b)
}

func (em *Emitter) condition(test Instruction, a, b *Expr) Expr {
	em.releaseExpr(a)
	em.releaseExpr(b)
	em.emit(test)
	return Expr{kind: exprCondition, at: int32(em.Jump().pc())}
}
