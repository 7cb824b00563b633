package explain

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
)

// control explains jumps, loops and calls, and the instructions that set several registers.
func (e *explainer) control() string {
	i := e.i
	switch a, b := i.A(), i.B(); i.Op() {
	case code.OpLoadNil:
		return e.setAll(a, b+1, expression{"nil", simple})
	case code.OpLFalseSkip:
		return e.set(a, expression{"false", simple}) + "; " + goTo(e.pc+2)
	case code.OpNewTable:
		return e.newTable(a)
	case code.OpSetList:
		return e.setList()
	case code.OpSelf:
		return e.method()
	case code.OpClosure:
		return e.setOpaque(a, 1) + " = " + closureOf(e.p.Children[i.Bx()])
	case code.OpVararg:
		return e.results(expression{"...", simple})
	case code.OpVarargPrep:
		return "set the extra arguments aside as ..."
	case code.OpExtraArg:
		return "(an operand of the instruction above)"
	case code.OpClose:
		return "close " + e.closed(a)
	case code.OpTBC:
		return "mark " + e.read(a).text + " to be closed"
	case code.OpJmp:
		if e.pc > 0 && e.p.Code[e.pc-1].Op().IsTest() {
			return "(the jump of the test above)"
		}
		return goTo(e.pc + 1 + i.SJ())
	case code.OpCall:
		return e.results(e.call())
	case code.OpTailCall:
		return "return " + e.call().text + ", reusing the frame"
	case code.OpReturn, code.OpReturn0, code.OpReturn1:
		return e.returning()
	}
	return e.loop()
}

func (e *explainer) newTable(r int) string {
	text := e.setOpaque(r, 1) + " = {}"
	held := e.held[r]
	held.isNewTable = true
	e.held[r] = held
	return text
}

func (e *explainer) setList() string {
	i := e.i
	first := i.C() + 1
	if i.K() {
		first += e.p.Code[e.pc+1].Ax() * (code.MaxC + 1)
	}
	keys := fmt.Sprint(first, "..", first+i.B()-1)
	switch i.B() {
	case 0:
		keys = fmt.Sprint(first, "..")
	case 1:
		keys = fmt.Sprint(first)
	}
	return e.read(i.A()).as(prefix) + "[" + keys + "] = " + e.list(i.A()+1, orAll(i.B()))
}

func orAll(count int) int {
	if count == 0 {
		return all
	}
	return count
}

func (e *explainer) method() string {
	a, object := e.i.A(), e.read(e.i.B())
	method := indexed(object, e.operandC())
	if e.i.K() {
		method = field(object, e.p.Constants[e.i.C()])
	}
	text := e.setOpaque(a, 2) + " = " + method.text + ", " + object.text
	if name, isNamed := strings.CutPrefix(method.text, object.as(prefix)+"."); isNamed {
		if len(method.text) > maxExpression {
			object = register(a + 1)
		}
		e.held[a] = holding{expression: expression{object.as(prefix) + ":" + name, prefix}, pc: e.pc, isMethod: true}
	}
	return text
}

func closureOf(p *code.Proto) string {
	text := fmt.Sprint("the function at line ", p.LineDefined)
	var captured []string
	for _, up := range p.Upvalues {
		if up.Name != "" && up.Name != environment {
			captured = append(captured, up.Name)
		}
	}
	if len(captured) > 0 {
		text += ", capturing " + strings.Join(captured, ", ")
	}
	return text
}

// closed names the variables from a register up. Their scope may have just ended.
func (e *explainer) closed(first int) string {
	var names []string
	for r := first; r < e.p.MaxStack; r++ {
		if name, ok := localAt(e.p, r, max(e.pc-1, 0)); ok {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "the variables from " + register(first).text + " up"
	}
	return strings.Join(names, ", ")
}

func (e *explainer) call() expression {
	a, count := e.i.A(), e.i.B()-1
	first := a + 1
	if e.held[a].isMethod && count != 0 {
		if first++; count != all {
			count--
		}
	}
	return expression{e.read(a).as(prefix) + "(" + e.list(first, count) + ")", prefix}
}

// results explains where the values of a call or of "..." go.
func (e *explainer) results(values expression) string {
	a := e.i.A()
	switch count := e.i.C() - 1; count {
	case 0:
		return values.text
	case all:
		e.top = a
		if e.hold(a, values); e.read(a) != values {
			e.hold(a, expression{register(a).text + "...", simple})
		}
		return register(a).text + "... = " + values.text
	default:
		return e.setAll(a, count, values)
	}
}

func (e *explainer) returning() string {
	count := e.i.B() - 1
	switch {
	case e.i.Op() != code.OpReturn:
		count = int(e.i.Op() - code.OpReturn0)
	case e.pc > 0 && e.p.Code[e.pc-1].Op() == code.OpTailCall:
		return "(the end of the tail call)"
	}
	text := strings.TrimSpace("return " + e.list(e.i.A(), count))
	if e.i.Op() == code.OpReturn && e.i.K() {
		return "close the locals; " + text
	}
	return text
}

func (e *explainer) loop() string {
	i, next := e.i, e.pc+1
	switch a := i.A(); i.Op() {
	case code.OpForPrep:
		variable := e.loopVariables(a+code.NumericForState, 1, next)
		return fmt.Sprintf("for %s = %s; if empty, %s", variable, e.list(a, code.NumericForState), goTo(next+i.Bx()+1))
	case code.OpForLoop:
		variable := e.loopVariables(a+code.NumericForState, 1, next-i.Bx())
		return fmt.Sprintf("step %s; if within the limit, %s", variable, goTo(next-i.Bx()))
	case code.OpTForPrep:
		return "start a generic for; " + goTo(next+i.Bx())
	case code.OpTForCall:
		variables := e.loopVariables(a+code.GenericForState, i.C(), next+1-e.p.Code[next].Bx())
		return variables + " = the iterator's next values"
	case code.OpTForLoop:
		variable := e.loopVariables(a+code.GenericForState, 1, next-i.Bx())
		return fmt.Sprintf("if %s ~= nil then %s", variable, goTo(next-i.Bx()))
	}
	return ""
}

// loopVariables names the variables of the loop whose body starts at an instruction.
func (e *explainer) loopVariables(first, count, body int) string {
	var names []string
	for r := first; r < first+count; r++ {
		names = append(names, cmp.Or(e.starting[body][r], register(r).text))
	}
	return strings.Join(names, ", ")
}
