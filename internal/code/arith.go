package code

// An arithForm is one way to encode a binary operation: as an instruction on a
// register and a second operand, and the metamethod fallback that follows it.
type arithForm struct {
	op, fallback Opcode
	operand      int  // C of the instruction
	written      int  // B of the fallback: the same, unless the instruction negates it
	flipped      bool // the second operand was written on the left
}

// arith emits left op right with the cheapest form that fits.
func (em *Emitter) arith(op Operator, left, right *Expr, line int) Expr {
	first, second, flipped := left, right, prefersFlip(op, left)
	if flipped {
		first, second = right, left
	}
	form, ok := em.literalForm(op, second, flipped)
	if !ok {
		first, second = left, right
		reg := em.toAnyRegister(second)
		form = arithForm{op: OpAdd + Opcode(op), fallback: OpMMBin, operand: reg, written: reg}
	}
	reg := em.toAnyRegister(first)
	em.releaseExpr(first)
	em.releaseExpr(second)
	pc := em.emitAt(ABC(form.op, 0, reg, form.operand), line)
	em.emitAt(ABC(form.fallback, reg, form.written, op.event()).WithK(form.flipped), line)
	return Expr{kind: exprPending, at: int32(pc)}
}

// prefersFlip reports whether left is a literal that op could take as its second operand.
func prefersFlip(op Operator, left *Expr) bool {
	switch op {
	case Add, Mul:
		return left.isNumeral()
	case BAnd, BOr, BXor:
		return left.isInt()
	case Shl:
		return left.isSmallInt()
	}
	return false
}

// literalForm returns a form that needs no register for the second operand e.
func (em *Emitter) literalForm(op Operator, e *Expr, flipped bool) (arithForm, bool) {
	if e.isSmallInt() {
		if form, ok := immediateForm(op, int(e.value.int()), flipped); ok {
			return form, true
		}
	}
	hasConstantForm := op < BAnd && e.isNumeral() || op < Shl && e.isInt()
	if !hasConstantForm || !em.toConstant(e) {
		return arithForm{}, false
	}
	return arithForm{OpAddK + Opcode(op), OpMMBinK, int(e.at), int(e.at), flipped}, true
}

func immediateForm(op Operator, n int, flipped bool) (arithForm, bool) {
	form := arithForm{fallback: OpMMBinI, operand: n + biasSC, written: n + biasSC, flipped: flipped}
	switch {
	case op == Add:
		form.op = OpAddI
	case op == Shr:
		form.op = OpShrI
	case op == Shl && flipped:
		form.op = OpShlI
	case op == Sub && fitsSC(int64(-n)):
		form.op, form.operand = OpAddI, -n+biasSC
	case op == Shl && fitsSC(int64(-n)):
		form.op, form.operand = OpShrI, -n+biasSC
	default:
		return form, false
	}
	return form, true
}
