package parse

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// A precedence says how tightly an operator binds. Zero is for other tokens.
type precedence uint8

const (
	precOr precedence = iota + 1
	precAnd
	precCompare
	precBOr
	precBXor
	precBAnd
	precShift
	precConcat
	precAdd
	precMul
	precUnary
	precPow
)

var binaryOperators = [lex.NumKinds]struct {
	op            code.Operator
	precedence    precedence
	groupsToRight bool
}{
	lex.Or:           {code.Or, precOr, false},
	lex.And:          {code.And, precAnd, false},
	lex.Less:         {code.Lt, precCompare, false},
	lex.Greater:      {code.Gt, precCompare, false},
	lex.LessEqual:    {code.Le, precCompare, false},
	lex.GreaterEqual: {code.Ge, precCompare, false},
	lex.NotEqual:     {code.Ne, precCompare, false},
	lex.Equal:        {code.Eq, precCompare, false},
	lex.Pipe:         {code.BOr, precBOr, false},
	lex.Tilde:        {code.BXor, precBXor, false},
	lex.Ampersand:    {code.BAnd, precBAnd, false},
	lex.ShiftLeft:    {code.Shl, precShift, false},
	lex.ShiftRight:   {code.Shr, precShift, false},
	lex.Concat:       {code.Concat, precConcat, true},
	lex.Plus:         {code.Add, precAdd, false},
	lex.Minus:        {code.Sub, precAdd, false},
	lex.Star:         {code.Mul, precMul, false},
	lex.Slash:        {code.Div, precMul, false},
	lex.DoubleSlash:  {code.IDiv, precMul, false},
	lex.Percent:      {code.Mod, precMul, false},
	lex.Caret:        {code.Pow, precPow, true},
}

// explist ::= exp {',' exp}
//
// All but the last expression are pushed.
func (p *parser) expressionList(last *code.Expr) (count int) {
	p.expression(last)
	for count = 1; p.accept(lex.Comma); count++ {
		p.fn.Push(last)
		p.expression(last)
	}
	return count
}

func (p *parser) pushExpression() {
	var e code.Expr
	p.expression(&e)
	p.fn.Push(&e)
}

func (p *parser) expression(e *code.Expr) { p.subexpression(e, precOr) }

// exp ::= operand {binop exp}
//
// It stops at an operator that binds less tightly than weakest.
func (p *parser) subexpression(e *code.Expr, weakest precedence) {
	p.enter()
	p.operand(e)
	var right code.Expr
	for binaryOperators[p.Kind].precedence >= weakest {
		binary, line := binaryOperators[p.Kind], p.Line
		p.next()
		p.fn.LeftOperand(binary.op, e)
		if binary.groupsToRight {
			p.subexpression(&right, binary.precedence)
		} else {
			p.subexpression(&right, binary.precedence+1)
		}
		p.fn.Binary(binary.op, e, &right, line)
	}
	p.depth--
}

// operand ::= unop exp | 'nil' | 'false' | 'true' | Numeral | String | '...' |
// tableconstructor | 'function' funcbody | suffixedexp
func (p *parser) operand(e *code.Expr) {
	switch p.Kind {
	case lex.Minus:
		p.unary(code.Neg, e)
	case lex.Tilde:
		p.unary(code.BNot, e)
	case lex.Not:
		p.unary(code.Not, e)
	case lex.Hash:
		p.unary(code.Len, e)
	case lex.Nil:
		*e = code.Nil()
		p.next()
	case lex.False, lex.True:
		*e = code.Bool(p.Kind == lex.True)
		p.next()
	case lex.Number:
		*e = code.Number(p.Value)
		p.next()
	case lex.String:
		*e = code.String(p.text())
	case lex.Ellipsis:
		p.vararg(e)
	case lex.LeftBrace:
		p.constructor(e)
	case lex.Function:
		p.next()
		p.functionBody(e, false, p.Line)
	default:
		p.suffixedExpression(e)
	}
}

func (p *parser) unary(op code.Operator, e *code.Expr) {
	line := p.Line
	p.next()
	p.subexpression(e, precUnary)
	p.fn.Unary(op, e, line)
}

func (p *parser) vararg(e *code.Expr) {
	if !p.fn.Proto().IsVararg {
		p.FailAtToken("cannot use '...' outside a vararg function")
	}
	*e = p.fn.Vararg()
	p.next()
}

// suffixedexp ::= primaryexp {'.' Name | '[' exp ']' | ':' Name args | args}
func (p *parser) suffixedExpression(e *code.Expr) {
	p.primaryExpression(e)
	for {
		switch p.Kind {
		case lex.Dot:
			p.field(e)
		case lex.LeftBracket:
			p.index(e)
		case lex.Colon:
			p.next()
			p.fn.Method(e, p.name())
			p.call(e)
		case lex.LeftParen, lex.String, lex.LeftBrace:
			p.fn.Push(e)
			p.call(e)
		default:
			return
		}
	}
}

// primaryexp ::= Name | '(' exp ')'
func (p *parser) primaryExpression(e *code.Expr) {
	switch line := p.Line; p.Kind {
	case lex.Name:
		p.resolve(e, p.text())
	case lex.LeftParen:
		p.next()
		p.expression(e)
		p.expectClosing(lex.RightParen, lex.LeftParen, line)
		p.fn.Evaluate(e)
	default:
		p.FailAtToken("unexpected symbol")
	}
}

// field ::= ('.' | ':') Name
func (p *parser) field(e *code.Expr) {
	p.fn.PrepareTable(e)
	p.next()
	key := code.String(p.name())
	p.fn.Index(e, &key)
}

func (p *parser) index(e *code.Expr) {
	var key code.Expr
	p.fn.PrepareTable(e)
	p.bracketedKey(&key)
	p.fn.Index(e, &key)
}

// key ::= '[' exp ']'
func (p *parser) bracketedKey(key *code.Expr) {
	p.next()
	p.expression(key)
	p.fn.PrepareKey(key)
	p.expect(lex.RightBracket)
}

// args ::= '(' [explist] ')' | tableconstructor | String
func (p *parser) call(e *code.Expr) {
	var last code.Expr
	line := p.Line
	switch p.Kind {
	case lex.LeftParen:
		if p.next(); p.Kind != lex.RightParen {
			p.expressionList(&last)
			p.fn.KeepAll(&last)
		}
		p.expectClosing(lex.RightParen, lex.LeftParen, line)
	case lex.LeftBrace:
		p.constructor(&last)
	case lex.String:
		last = code.String(p.text())
	default:
		p.FailAtToken("function arguments expected")
	}
	p.fn.Call(e, &last, line)
}

const maxConstructorEntries = math.MaxInt32 / 2

// tableconstructor ::= '{' [entry {sep entry} [sep]] '}'
func (p *parser) constructor(e *code.Expr) {
	line := p.Line
	table := p.fn.BeginTable()
	p.next()
	for p.Kind != lex.RightBrace {
		p.entry(&table)
		p.checkLimit(p.fn, table.Entries(), maxConstructorEntries, "items in a constructor")
		if !p.accept(lex.Comma) && !p.accept(lex.Semicolon) {
			break
		}
	}
	p.expectClosing(lex.RightBrace, lex.LeftBrace, line)
	*e = p.fn.EndTable(&table)
}

// entry ::= key '=' exp | Name '=' exp | exp
func (p *parser) entry(table *code.Constructor) {
	var key, value code.Expr
	p.fn.BeginEntry(table)
	switch {
	case p.Kind == lex.LeftBracket:
		p.bracketedKey(&key)
	case p.Kind == lex.Name && p.Peek() == lex.Assign:
		key = code.String(p.text())
	default:
		p.expression(&value)
		table.AddItem(&value)
		return
	}
	p.expect(lex.Assign)
	target := p.fn.Field(table, &key)
	p.expression(&value)
	p.fn.EndField(table, &target, &value)
}
