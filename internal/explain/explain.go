// Package explain says what each instruction of a function does, in the names of
// the program's own variables.
//
// A register that holds a local goes by its name. Any other is written as R3, but
// read as the expression that filled it, so that a call reads as it does in the
// source. It stays R3 where that expression is long, depends on the path taken, or
// may have changed its meaning since.
package explain

import (
	"fmt"
	"strconv"

	"github.com/perigee-lua/perigee/internal/code"
)

// Effects returns a line of text for each instruction of p, which must be compiled
// or verified. Like a listing, the text counts instructions from 1.
func Effects(p *code.Proto) []string {
	starting := startingLocals(p)
	e := explainer{p: p, starting: starting, declared: declarations(p, starting), held: map[int]holding{}, firstJump: map[int]int{}}
	effects := make([]string, len(p.Code))
	for e.pc, e.i = range p.Code {
		e.joinPaths()
		effects[e.pc] = e.effect()
	}
	return effects
}

// An explainer goes through a function's instructions in order.
type explainer struct {
	p  *code.Proto
	pc int
	i  code.Instruction

	starting  map[int]fates
	declared  map[write]string
	held      map[int]holding // by register
	firstJump map[int]int     // by destination
	top       int             // the register at which the last open list of values starts
	fallback  string          // the effect of the MMBIN that comes next
}

func (e *explainer) effect() string {
	switch op := e.i.Op(); {
	case op.IsArith():
		return e.arithmetic()
	case op.IsMMBin():
		return e.fallback
	case op.IsTest():
		return e.test()
	}
	if value, ok := e.value(); ok {
		return e.set(e.i.A(), value)
	}
	if text, ok := e.store(); ok {
		return text
	}
	return e.control()
}

// value returns what an instruction puts in R[A], if that is all that it does.
func (e *explainer) value() (_ expression, ok bool) {
	i := e.i
	switch b, c := i.B(), i.C(); i.Op() {
	case code.OpMove:
		return e.read(b), true
	case code.OpLoadI:
		return literal(code.IntConstant(int64(i.SBx()))), true
	case code.OpLoadF:
		return literal(code.FloatConstant(float64(i.SBx()))), true
	case code.OpLoadK:
		return e.constant(i.Bx()), true
	case code.OpLoadKX:
		return e.constant(e.p.Code[e.pc+1].Ax()), true
	case code.OpLoadFalse, code.OpLoadTrue:
		return expression{strconv.FormatBool(i.Op() == code.OpLoadTrue), simple}, true
	case code.OpGetUpval:
		return e.upvalue(b), true
	case code.OpGetTabUp:
		return field(e.upvalue(b), e.p.Constants[c]), true
	case code.OpGetTable:
		return indexed(e.read(b), e.read(c)), true
	case code.OpGetI:
		return field(e.read(b), code.IntConstant(int64(c))), true
	case code.OpGetField:
		return field(e.read(b), e.p.Constants[c]), true
	case code.OpNot:
		return expression{"not " + e.read(b).as(simple), compound}, true
	case code.OpUnm, code.OpBNot, code.OpLen:
		return expression{unaryOperators[i.Op()] + e.read(b).as(simple), unary}, true
	case code.OpConcat:
		return e.concatenation(i.A(), b), true
	}
	return expression{}, false
}

// store explains an instruction that assigns to something other than a register.
func (e *explainer) store() (text string, ok bool) {
	var target expression
	a, b := e.i.A(), e.i.B()
	switch e.i.Op() {
	case code.OpSetUpval:
		defer e.forgetExpressions()
		return e.upvalue(b).text + " = " + e.read(a).text, true
	case code.OpSetTabUp:
		target = field(e.upvalue(a), e.p.Constants[b])
	case code.OpSetTable:
		target = indexed(e.read(a), e.read(b))
	case code.OpSetI:
		target = field(e.read(a), code.IntConstant(int64(b)))
	case code.OpSetField:
		target = field(e.read(a), e.p.Constants[b])
	default:
		return "", false
	}
	if e.i.Op() == code.OpSetTabUp || !e.held[a].isNewTable {
		defer e.forgetExpressions()
	}
	return target.text + " = " + e.operandC().text, true
}

// operandC is RK(C).
func (e *explainer) operandC() expression {
	if e.i.K() {
		return e.constant(e.i.C())
	}
	return e.read(e.i.C())
}

// arithmetic reads the operation from the MMBIN, which has it as the source did.
func (e *explainer) arithmetic() string {
	mm := e.p.Code[e.pc+1]
	left, right := e.read(mm.A()), expression{}
	switch mm.Op() {
	case code.OpMMBinI:
		right = literal(code.IntConstant(int64(mm.SB())))
	case code.OpMMBinK:
		right = e.constant(mm.B())
	default:
		right = e.read(mm.B())
	}
	if mm.Op() != code.OpMMBin && mm.K() {
		left, right = right, left
	}
	event := code.Event(mm.C())
	e.fallback = fmt.Sprintf("(if not numbers: %v(%s, %s))", event, left.text, right.text)
	return e.set(e.i.A(), binary(left, operatorOf(event), right))
}

func (e *explainer) concatenation(first, count int) expression {
	text := e.read(first).as(simple)
	for r := first + 1; r < first+count; r++ {
		text += " .. " + e.read(r).as(simple)
	}
	return expression{text, compound}
}

// test explains a test together with the jump that follows it.
func (e *explainer) test() string {
	i := e.i
	condition, jump := e.condition(), goTo(e.pc+2+e.p.Code[e.pc+1].SJ())
	if i.Op() == code.OpTestSet {
		jump = e.set(i.A(), e.read(i.B())) + "; " + jump
	}
	return "if " + condition + " then " + jump
}

// condition returns when a test takes its jump.
func (e *explainer) condition() string {
	i := e.i
	left, right := e.read(i.A()), expression{}
	switch i.Op() {
	case code.OpTestSet:
		return holds(e.read(i.B()), i.K())
	case code.OpTest:
		return holds(left, i.K())
	case code.OpEq, code.OpLt, code.OpLe:
		right = e.read(i.B())
	case code.OpEqK:
		right = e.constant(i.B())
	default:
		if right = literal(code.IntConstant(int64(i.SB()))); i.C() != 0 {
			right = literal(code.FloatConstant(float64(i.SB())))
		}
	}
	operator := comparisons[i.Op()-code.OpEq]
	if operator == "==" && !i.K() {
		return binary(left, "~=", right).text
	}
	return holds(binary(left, operator, right), i.K())
}

func holds(condition expression, truth bool) string {
	if truth {
		return condition.text
	}
	return "not " + condition.as(simple)
}

func goTo(pc int) string { return "goto " + strconv.Itoa(pc+1) }
