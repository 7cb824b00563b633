package parse

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// A function is one that is being compiled.
type function struct {
	code.Emitter
	parent *function
	level  int // of nesting

	// Where its part of the parser's stacks begins.
	firstVar, firstBlock, firstLabel int

	activeVars   int // the end of its variables in scope; any above are only declared
	upvalueNames []code.Name
}

func (fn *function) addUpvalue(name code.Name, up code.Upvalue) int {
	fn.upvalueNames = append(fn.upvalueNames, name)
	return fn.AddUpvalue(up)
}

func (p *parser) openFunction(line int) {
	level := 0
	if p.fn != nil {
		level = p.fn.level + 1
	}
	if level == len(p.functions) {
		p.functions = append(p.functions, &function{parent: p.fn, level: level})
	}
	fn := p.functions[level]
	fn.Begin(&p.unit, line)
	fn.firstVar, fn.firstBlock, fn.firstLabel = len(p.vars), len(p.blocks), len(p.labels)
	fn.activeVars, fn.upvalueNames = len(p.vars), fn.upvalueNames[:0]
	p.fn = fn
	p.openBlock(false)
}

func (p *parser) closeFunction() *code.Proto {
	fn := p.fn
	fn.Return(0, &code.Expr{}, false)
	body := p.blocks[fn.firstBlock]
	p.endScope(&body)
	p.blocks = p.blocks[:fn.firstBlock]
	if len(p.gotos) > body.firstGoto {
		p.failUnresolved(&p.gotos[body.firstGoto])
	}
	p.fn = fn.parent
	return fn.Finish()
}

// funcbody ::= '(' [parlist] ')' block 'end'
func (p *parser) functionBody(e *code.Expr, isMethod bool, line int) {
	parent := p.fn
	p.openFunction(line)
	parent.AddChild(p.fn.Proto())
	p.expect(lex.LeftParen)
	if isMethod {
		p.declare(p.unit.Intern("self"))
	}
	isVararg := p.Kind != lex.RightParen && p.parameters()
	p.activate(len(p.vars) - p.fn.firstVar)
	p.fn.SetParams(isVararg)
	p.expect(lex.RightParen)
	p.statements()
	p.fn.Proto().LastLineDefined = p.Line
	p.expectClosing(lex.End, lex.Function, line)
	parent.Closure(e)
	p.closeFunction()
}

// parlist ::= {Name ','} (Name | '...')
func (p *parser) parameters() (isVararg bool) {
	for !p.accept(lex.Ellipsis) {
		if p.Kind != lex.Name {
			p.FailAtToken("<name> or '...' expected")
		}
		p.declare(p.name())
		if !p.accept(lex.Comma) {
			return false
		}
	}
	return true
}
