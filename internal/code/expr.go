package code

import "github.com/perigee-lua/perigee/internal/number"

// An Expr describes an expression whose code is not finished. The emitter puts
// off each choice until it knows the use: a literal may fold or become an
// operand, a variable may be read or assigned, a result may go to any register.
//
// Apart from what its kind says, an expression made with "and" or "or" has other
// ways out: jumps that are taken when its value is known early.
//
// The zero Expr is an empty list of expressions.
type Expr struct {
	kind     exprKind
	readOnly Name // of a variable that must not be assigned
	at, key  int32
	value    literal

	onTrue, onFalse JumpList
}

type exprKind uint8

const (
	exprNone      exprKind = iota
	exprLiteral            // value
	exprConstant           // K[at], which is value
	exprRegister           // R[at]
	exprPending            // the result of the instruction at pc at, whose A is not yet set
	exprCondition          // true if the jump at pc at is taken
	exprCall               // the results of the CALL at pc at
	exprVararg             // the results of the VARARG at pc at

	// Variables.
	exprNamedLiteral // value, under the name of a <const> variable
	exprLocal        // R[at]
	exprUpvalue      // U[at]
	exprUpvalueField // U[at][K[key]]
	exprField        // R[at][K[key]]
	exprItem         // R[at][key]
	exprIndexed      // R[at][R[key]]
)

// Nil returns the expression nil.
func Nil() Expr { return Expr{kind: exprLiteral} }

// Bool returns the expression true or false.
func Bool(b bool) Expr { return Expr{kind: exprLiteral, value: boolLiteral(b)} }

func boolLiteral(b bool) literal {
	if b {
		return literal{kind: ConstTrue}
	}
	return literal{kind: ConstFalse}
}

// Number returns a numeral.
func Number(n number.Number) Expr {
	if n.IsFloat {
		return Expr{kind: exprLiteral, value: floatLiteral(n.Float)}
	}
	return Expr{kind: exprLiteral, value: intLiteral(n.Int)}
}

// String returns a string literal.
func String(text Name) Expr {
	return Expr{kind: exprLiteral, value: literal{ConstString, uint64(text)}}
}

// LocalVar returns the variable in reg. readOnly is its name if it must not be
// assigned, and otherwise NoName.
func LocalVar(reg int, readOnly Name) Expr {
	return Expr{kind: exprLocal, at: int32(reg), readOnly: readOnly}
}

// UpvalueVar is like LocalVar for an upvalue.
func UpvalueVar(index int, readOnly Name) Expr {
	return Expr{kind: exprUpvalue, at: int32(index), readOnly: readOnly}
}

// AsConstVar returns a <const> variable that stands for e, if the value of e is
// known now. Such a variable needs no register.
func (e *Expr) AsConstVar(name Name) (Expr, bool) {
	if e.kind != exprLiteral && e.kind != exprNamedLiteral || e.hasJumps() {
		return Expr{}, false
	}
	return Expr{kind: exprNamedLiteral, value: e.value, readOnly: name}, true
}

// IsVariable reports whether e has a form that can stand left of "=".
func (e *Expr) IsVariable() bool { return e.kind >= exprNamedLiteral }

// ReadOnlyName returns the name of the variable e if it must not be assigned,
// and otherwise NoName.
func (e *Expr) ReadOnlyName() Name {
	if e.isTableAccess() {
		return NoName
	}
	return e.readOnly
}

// IsCall reports whether e is a call that no parentheses have cut to one value.
func (e *Expr) IsCall() bool { return e.kind == exprCall }

func (e *Expr) isTableAccess() bool { return e.kind >= exprUpvalueField }
func (e *Expr) isOpen() bool        { return e.kind == exprCall || e.kind == exprVararg }
func (e *Expr) hasJumps() bool      { return e.onTrue|e.onFalse != 0 }
func (e *Expr) isLiteral() bool     { return e.kind == exprLiteral && !e.hasJumps() }
func (e *Expr) isNumeral() bool     { return e.isLiteral() && e.value.isNumber() }
func (e *Expr) isInt() bool         { return e.isLiteral() && e.value.kind == ConstInt }
func (e *Expr) isSmallInt() bool    { return e.isInt() && fitsSC(e.value.int()) }

func (e *Expr) setRegister(reg int) { e.kind, e.at = exprRegister, int32(reg) }
func (e *Expr) setPending(pc int)   { e.kind, e.at = exprPending, int32(pc) }

func fitsSC(i int64) bool  { return -biasSC <= i && i <= MaxC-biasSC }
func fitsSBx(i int64) bool { return -biasSBx <= i && i <= MaxBx-biasSBx }
