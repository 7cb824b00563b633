package code

// An Operator is a unary or binary operator of the language.
type Operator uint8

// The operators from Add to Shr are in the order of their opcodes and events.
const (
	Add Operator = iota
	Sub
	Mul
	Mod
	Pow
	Div
	IDiv
	BAnd
	BOr
	BXor
	Shl
	Shr
	Concat
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	And
	Or

	Neg
	BNot
	Not
	Len
)

func (op Operator) isBitwise() bool { return BAnd <= op && op <= Shr }
func (op Operator) event() int      { return int(EventAdd) + int(op) }

// Unary applies a unary operator, written on the given line, to e.
func (em *Emitter) Unary(op Operator, e *Expr, line int) {
	em.Evaluate(e)
	switch {
	case op == Not:
		em.not(e)
	case op == Len:
		em.unary(OpLen, e, line)
	case foldUnary(op, e):
	case op == Neg:
		em.unary(OpUnm, e, line)
	default:
		em.unary(OpBNot, e, line)
	}
}

func (em *Emitter) unary(op Opcode, e *Expr, line int) {
	operand := em.toAnyRegister(e)
	em.releaseExpr(e)
	e.setPending(em.emitAt(ABC(op, 0, operand, 0), line))
}

func (em *Emitter) not(e *Expr) {
	switch e.kind {
	case exprLiteral:
		e.value = boolLiteral(!e.value.isTrue())
	case exprCondition:
		em.negate(e)
	default:
		e.setPending(em.emit(ABC(OpNot, 0, em.loadForTest(e), 0)))
	}
	e.onTrue, e.onFalse = e.onFalse, e.onTrue
	em.dropValues(e.onTrue)
	em.dropValues(e.onFalse)
}

// LeftOperand readies e before the right operand of op is compiled. A literal
// that may yet fold or become part of the instruction is left alone.
func (em *Emitter) LeftOperand(op Operator, e *Expr) {
	em.Evaluate(e)
	switch op {
	case And, Or:
		em.JumpIf(e, op == Or)
	case Concat:
		em.Push(e)
	case Eq, Ne:
		if !e.isNumeral() {
			em.toOperand(e)
		}
	case Lt, Le, Gt, Ge:
		if !e.isImmediate() {
			em.toAnyRegister(e)
		}
	default:
		if !e.isNumeral() {
			em.toAnyRegister(e)
		}
	}
}

// Binary applies a binary operator, written on the given line, and leaves the
// result in left.
func (em *Emitter) Binary(op Operator, left, right *Expr, line int) {
	em.Evaluate(right)
	switch op {
	case And, Or:
		right.onTrue = em.Join(right.onTrue, left.onTrue)
		right.onFalse = em.Join(right.onFalse, left.onFalse)
		*left = *right
	case Concat:
		em.concat(left, right, line)
	case Eq, Ne:
		*left = em.equality(left, right, op == Eq)
	case Lt, Le:
		*left = em.order(left, right, op == Le)
	case Gt, Ge:
		*left = em.order(right, left, op == Ge)
	default:
		if !foldBinary(op, left, right) {
			*left = em.arith(op, left, right, line)
		}
	}
}

// concat joins left to the CONCAT that made right, if one did.
func (em *Emitter) concat(left, right *Expr, line int) {
	em.Push(right)
	if previous := em.mergeable(OpConcat); previous != nil {
		*previous = ABC(OpConcat, int(left.at), previous.B()+1, 0)
	} else {
		em.emitAt(ABC(OpConcat, int(left.at), 2, 0), line)
	}
	em.releaseExpr(right)
}
