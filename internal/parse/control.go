package parse

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// stat ::= 'if' exp 'then' block {'elseif' exp 'then' block} ['else' block] 'end'
func (p *parser) ifStatement(line int) {
	exits := p.branch()
	for p.Kind == lex.ElseIf {
		exits = p.fn.Join(exits, p.branch())
	}
	if p.accept(lex.Else) {
		p.scopedStatements()
	}
	p.expectClosing(lex.End, lex.If, line)
	p.fn.PatchHere(exits)
}

// branch compiles one test and its block, and returns the jump past the later ones.
func (p *parser) branch() (exit code.JumpList) {
	var condition code.Expr
	var skip code.JumpList
	p.next()
	p.expression(&condition)
	p.expect(lex.Then)
	p.openBlock(false)
	if p.Kind != lex.Break {
		skip = p.fn.JumpIf(&condition, false)
	} else if p.breakIf(&condition); p.atScopeEnd() {
		p.closeBlock()
		return 0
	} else {
		skip = p.fn.Jump()
	}
	p.statements()
	p.closeBlock()
	if p.Kind == lex.Else || p.Kind == lex.ElseIf {
		exit = p.fn.Jump()
	}
	p.fn.PatchHere(skip)
	return exit
}

// breakIf compiles the "break" of "if condition then break" into the test itself.
func (p *parser) breakIf(condition *code.Expr) {
	line := p.Line
	jumps := p.fn.JumpIf(condition, true)
	p.next()
	p.addGoto(breakLabel, line, jumps)
	for p.accept(lex.Semicolon) {
	}
}

// loopCondition returns the jumps taken when the condition is false.
func (p *parser) loopCondition() code.JumpList {
	var condition code.Expr
	p.expression(&condition)
	return p.fn.LoopCondition(&condition)
}

// stat ::= 'while' exp 'do' block 'end'
func (p *parser) whileStatement(line int) {
	p.next()
	start := p.fn.Label()
	exit := p.loopCondition()
	p.openBlock(true)
	p.expect(lex.Do)
	p.scopedStatements()
	p.fn.Patch(p.fn.Jump(), start)
	p.expectClosing(lex.End, lex.While, line)
	p.closeBlock()
	p.fn.PatchHere(exit)
}

// stat ::= 'repeat' block 'until' exp
func (p *parser) repeatStatement(line int) {
	start := p.fn.Label()
	p.openBlock(true)
	p.openBlock(false)
	p.next()
	p.statements()
	p.expectClosing(lex.Until, lex.Repeat, line)
	again := p.loopCondition()
	body := *p.block()
	p.closeBlock()
	if body.needsClose { // the way back must close the variables too
		exit := p.fn.Jump()
		p.fn.PatchHere(again)
		p.fn.Close(body.firstReg)
		again = p.fn.Jump()
		p.fn.PatchHere(exit)
	}
	p.fn.Patch(again, start)
	p.closeBlock()
}

// stat ::= 'for' Name (numericfor | genericfor) 'end'
func (p *parser) forStatement(line int) {
	p.openBlock(true)
	p.next()
	switch name := p.name(); p.Kind {
	case lex.Assign:
		p.numericFor(name, line)
	case lex.Comma, lex.In:
		p.genericFor(name)
	default:
		p.FailAtToken("'=' or 'in' expected")
	}
	p.expectClosing(lex.End, lex.For, line)
	p.closeBlock()
}

// numericfor ::= '=' exp ',' exp [',' exp] 'do' block
func (p *parser) numericFor(name code.Name, line int) {
	p.declareLoopState(code.NumericForState)
	p.declare(name)
	p.expect(lex.Assign)
	p.pushExpression()
	p.expect(lex.Comma)
	p.pushExpression()
	if p.accept(lex.Comma) {
		p.pushExpression()
	} else {
		p.fn.PushDefaultStep()
	}
	p.activate(code.NumericForState)
	p.expect(lex.Do)
	prep := p.fn.BeginNumericFor()
	p.forBody(1)
	p.fn.EndNumericFor(prep, line)
}

// genericfor ::= {',' Name} 'in' explist 'do' block
func (p *parser) genericFor(name code.Name) {
	p.declareLoopState(code.GenericForState)
	p.declare(name)
	variables := 1
	for ; p.accept(lex.Comma); variables++ {
		p.declare(p.name())
	}
	p.expect(lex.In)
	line := p.Line
	var last code.Expr
	p.fn.Adjust(code.GenericForState, p.expressionList(&last), &last)
	p.activate(code.GenericForState)
	p.markCloseVar()
	p.fn.NeedIteratorRoom()
	p.expect(lex.Do)
	prep := p.fn.BeginGenericFor()
	p.forBody(variables)
	p.fn.EndGenericFor(prep, variables, line)
}

func (p *parser) declareLoopState(count int) {
	name := p.unit.Intern("(for state)")
	for range count {
		p.declare(name)
	}
}

// forBody gives the loop's variables a block of their own, so that each round
// has fresh ones.
func (p *parser) forBody(variables int) {
	p.openBlock(false)
	p.activate(variables)
	p.fn.Reserve(variables)
	p.scopedStatements()
	p.closeBlock()
}

// stat ::= 'goto' Name
func (p *parser) gotoStatement() {
	p.next()
	line := p.Line
	name := p.name()
	target := p.findLabel(name)
	if target == nil {
		p.addGoto(name, line, p.fn.Jump())
		return
	}
	// A variable that the jump leaves may yet be captured further down, so close it.
	if p.fn.LocalRegs() > target.level.regs {
		p.fn.Close(target.level.regs)
	}
	p.fn.Patch(p.fn.Jump(), target.pc)
}

// label ::= '::' Name '::'
func (p *parser) labelStatement(line int) {
	p.next()
	name := p.name()
	p.expect(lex.DoubleColon)
	// Statements that do nothing do not keep a label from ending its block.
	for p.Kind == lex.Semicolon || p.Kind == lex.DoubleColon {
		p.statement()
	}
	p.defineLabel(name, line, p.atScopeEnd())
}
