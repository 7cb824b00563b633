package code

// PrepareTable puts e where it can be indexed: in a register or an upvalue.
func (em *Emitter) PrepareTable(e *Expr) {
	if e.kind != exprUpvalue {
		em.toAnyRegister(e)
	}
}

// PrepareKey finishes the jumps of a key in brackets. A literal stays one.
func (em *Emitter) PrepareKey(key *Expr) {
	if key.kind == exprCondition || key.hasJumps() {
		em.toAnyRegister(key)
	} else {
		em.Evaluate(key)
	}
}

// Index makes the prepared table e into the variable e[key].
func (em *Emitter) Index(e, key *Expr) {
	if em.toFieldName(key) {
		if e.key = key.at; e.kind == exprUpvalue {
			e.kind = exprUpvalueField
		} else {
			e.kind = exprField
		}
		return
	}
	em.toAnyRegister(e)
	if key.isInt() && key.value.bits <= MaxC {
		e.kind, e.key = exprItem, int32(key.value.bits)
	} else {
		e.kind, e.key = exprIndexed, int32(em.toAnyRegister(key))
	}
}

// toFieldName makes a string literal a constant, and reports whether field
// instructions can name it.
func (em *Emitter) toFieldName(key *Expr) bool {
	if key.kind != exprLiteral || key.value.kind != ConstString {
		return false
	}
	key.kind, key.at = exprConstant, int32(em.constantSlot(key.value))
	return key.at <= MaxB && len(em.unit.Text(Name(key.value.bits))) <= MaxShortString
}

// Store assigns value to the variable target.
func (em *Emitter) Store(target, value *Expr) {
	switch target.kind {
	case exprLocal:
		em.releaseExpr(value)
		em.toRegister(value, int(target.at))
		return
	case exprUpvalue:
		em.emit(ABC(OpSetUpval, em.toAnyRegister(value), int(target.at), 0))
	case exprUpvalueField:
		em.writeTable(OpSetTabUp, target, value)
	case exprField:
		em.writeTable(OpSetField, target, value)
	case exprItem:
		em.writeTable(OpSetI, target, value)
	case exprIndexed:
		em.writeTable(OpSetTable, target, value)
	}
	em.releaseExpr(value)
}

func (em *Emitter) writeTable(op Opcode, target, value *Expr) {
	c, k := em.toOperand(value)
	em.emit(ABC(op, int(target.at), int(target.key), c).WithK(k))
}

// Assign stores a list of count values, all pushed but the last, in targets.
// The stores run from right to left.
func (em *Emitter) Assign(targets []Expr, count int, last *Expr) {
	n := len(targets)
	if count == n {
		if last.isOpen() {
			em.Evaluate(last)
		}
		n--
		em.Store(&targets[n], last)
	} else {
		em.Adjust(n, count, last)
	}
	for n--; n >= 0; n-- {
		em.Store(&targets[n], &Expr{kind: exprRegister, at: int32(em.freeReg - 1)})
	}
}

// ProtectTargets readies a multiple assignment for one more target, which is
// stored before the earlier ones. If they use that variable as a table or a key,
// as in "t[i], i = 1, 2", they are given a copy of its present value.
func (em *Emitter) ProtectTargets(earlier []Expr, target *Expr) {
	saved, used := int32(em.freeReg), false
	for i := range earlier {
		used = earlier[i].redirect(target, saved) || used
	}
	if used {
		value := *target
		em.Push(&value)
	}
}

// redirect makes the table access e use reg in place of variable, and reports
// whether it used that variable.
func (e *Expr) redirect(variable *Expr, reg int32) (used bool) {
	switch {
	case variable.kind == exprUpvalue && e.kind == exprUpvalueField:
		if e.at == variable.at {
			e.kind, e.at, used = exprField, reg, true
		}
	case variable.kind == exprLocal && e.isTableAccess() && e.kind != exprUpvalueField:
		if e.at == variable.at {
			e.at, used = reg, true
		}
		if e.kind == exprIndexed && e.key == variable.at {
			e.key, used = reg, true
		}
	}
	return used
}
