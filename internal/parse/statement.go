package parse

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// atScopeEnd reports whether the current token ends a scope. "until" ends a
// block but not its scope, which takes in the condition.
func (p *parser) atScopeEnd() bool {
	return p.Kind == lex.End || p.Kind == lex.Else || p.Kind == lex.ElseIf || p.Kind == lex.EOF
}

func (p *parser) atBlockEnd() bool { return p.atScopeEnd() || p.Kind == lex.Until }

// block ::= {stat} [retstat]
func (p *parser) statements() {
	for last := false; !last && !p.atBlockEnd(); {
		last = p.Kind == lex.Return
		p.statement()
	}
}

func (p *parser) scopedStatements() {
	p.openBlock(false)
	p.statements()
	p.closeBlock()
}

func (p *parser) statement() {
	p.enter()
	switch line := p.Line; p.Kind {
	case lex.Semicolon:
		p.next()
	case lex.If:
		p.ifStatement(line)
	case lex.While:
		p.whileStatement(line)
	case lex.Do:
		p.doStatement(line)
	case lex.For:
		p.forStatement(line)
	case lex.Repeat:
		p.repeatStatement(line)
	case lex.Function:
		p.functionStatement(line)
	case lex.Local:
		if p.localStatement(); p.declaresLasting() {
			p.exportVariables()
		}
	case lex.DoubleColon:
		p.labelStatement(line)
	case lex.Return:
		p.returnStatement()
	case lex.Break:
		p.next()
		p.addGoto(breakLabel, line, p.fn.Jump())
	case lex.Goto:
		p.gotoStatement()
	default:
		p.expressionStatement()
	}
	p.fn.ReleaseTemporaries()
	p.depth--
}

// stat ::= 'do' block 'end'
func (p *parser) doStatement(line int) {
	p.next()
	p.scopedStatements()
	p.expectClosing(lex.End, lex.Do, line)
}

// stat ::= 'function' Name {'.' Name} [':' Name] funcbody
func (p *parser) functionStatement(line int) {
	var target, closure code.Expr
	p.next()
	p.resolve(&target, p.name())
	for p.Kind == lex.Dot {
		p.field(&target)
	}
	isMethod := p.Kind == lex.Colon
	if isMethod {
		p.field(&target)
	}
	p.functionBody(&closure, isMethod, line)
	p.checkAssignable(&target)
	p.fn.Store(&target, &closure)
	p.fn.SetLine(line)
}

// stat ::= 'local' 'function' Name funcbody | 'local' attnamelist ['=' explist]
func (p *parser) localStatement() {
	p.next()
	if p.accept(lex.Function) {
		p.localFunction()
		return
	}
	first := len(p.vars)
	closeVar := p.localNames()
	var last code.Expr
	count := 0
	if p.accept(lex.Assign) {
		count = p.expressionList(&last)
	}
	p.initializeLocals(len(p.vars)-first, count, &last)
	if closeVar != noVar {
		p.markCloseVar()
		p.fn.ToBeClosed(p.vars[closeVar].reg)
	}
}

func (p *parser) localFunction() {
	var closure code.Expr
	p.declare(p.name())
	p.activate(1)
	p.functionBody(&closure, false, p.Line)
	p.fn.RestartLocal()
}

// attnamelist ::= Name attrib {',' Name attrib}
func (p *parser) localNames() (closeVar varIndex) {
	closeVar = noVar
	for more := true; more; more = p.accept(lex.Comma) {
		v := p.declare(p.name())
		if v.kind = p.attribute(); v.kind != code.VarClose {
			continue
		}
		if closeVar != noVar {
			p.Fail("multiple to-be-closed variables in local list")
		}
		closeVar = varIndex(len(p.vars) - 1)
	}
	return closeVar
}

// attrib ::= ['<' Name '>']
func (p *parser) attribute() code.VarKind {
	if !p.accept(lex.Less) {
		return code.VarRegular
	}
	name := p.unit.Text(p.name())
	p.expect(lex.Greater)
	if name == "close" {
		return code.VarClose
	}
	if name != "const" {
		p.failf("unknown attribute '%s'", name)
	}
	return code.VarConst
}

// initializeLocals activates the newest variables with a list of count values.
// Only the last of them can be folded, as the other values are in registers by now.
func (p *parser) initializeLocals(variables, count int, last *code.Expr) {
	if v := &p.vars[len(p.vars)-1]; variables == count && v.kind == code.VarConst && !p.declaresLasting() {
		if value, known := last.AsConstVar(v.name); known {
			p.activate(variables - 1)
			p.activateFolded(value)
			return
		}
	}
	p.fn.Adjust(variables, count, last)
	p.activate(variables)
}

// retstat ::= 'return' [explist] [';']
func (p *parser) returnStatement() {
	var last code.Expr
	count := 0
	if p.next(); !p.atBlockEnd() && p.Kind != lex.Semicolon {
		count = p.expressionList(&last)
	}
	p.fn.Return(count, &last, !p.block().inCloseVar)
	p.accept(lex.Semicolon)
}

// stat ::= functioncall | varlist '=' explist
func (p *parser) expressionStatement() {
	var e code.Expr
	p.suffixedExpression(&e)
	switch {
	case p.Kind == lex.Assign || p.Kind == lex.Comma:
		p.assignment(&e)
	case e.IsCall():
		p.fn.DiscardResults(&e)
	default:
		p.FailAtToken("syntax error")
	}
}

// assignment continues after the first target, e. Each further one counts as a
// level of nesting, which is what limits their number.
func (p *parser) assignment(e *code.Expr) {
	first, depth := len(p.targets), p.depth
	p.addTarget(e)
	for p.accept(lex.Comma) {
		p.suffixedExpression(e)
		p.fn.ProtectTargets(p.targets[first:], e)
		p.enter()
		p.addTarget(e)
	}
	p.expect(lex.Assign)
	count := p.expressionList(e)
	p.fn.Assign(p.targets[first:], count, e)
	p.targets, p.depth = p.targets[:first], depth
}

func (p *parser) addTarget(e *code.Expr) {
	if !e.IsVariable() {
		p.FailAtToken("syntax error")
	}
	p.checkAssignable(e)
	p.targets = append(p.targets, *e)
}
