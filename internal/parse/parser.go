// Package parse compiles Lua source text in one pass. It owns the grammar and
// the scopes, and drives a code.Emitter for each function; there is no tree.
//
// Line numbers and error messages depend on exactly when a token is consumed:
// an instruction gets the line of the last token consumed, and an error the line
// of the token after that. Both match the reference compiler's.
package parse

import (
	"fmt"
	"strings"
	"sync"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
)

// MaxDepth is the limit that nested syntax shares with nested C-style calls.
const MaxDepth = 200

// A message handler that runs because MaxDepth was reached may go on to handlerDepth.
const handlerDepth = MaxDepth + MaxDepth/10

const (
	// ErrTooDeep is the error for nesting that reaches MaxDepth.
	ErrTooDeep code.LimitError = "C stack overflow"
	// ErrHandlerTooDeep is the error for nesting that starts past MaxDepth and
	// uses up the allowance of the message handler too.
	ErrHandlerTooDeep code.LimitError = "error in error handling"
)

// Compile compiles a chunk. depth is the number of C-style calls in progress.
//
// The error is a *lex.Error for a syntax error, and otherwise a code.LimitError.
// Neither it nor the function points into src or chunkName.
func Compile(src, chunkName string, depth int) (*code.Proto, error) {
	return compile(src, chunkName, depth, nil, Limits{})
}

// Limits are for a chunk that is not trusted. The zero value sets none.
type Limits struct {
	// Poll is called now and then. It may end the compilation by panicking, and one
	// that panics with a code.LimitError makes that the error.
	Poll func(code.Progress)
	// Apart has each function hold on to no memory but its own.
	Apart bool
}

// CompileWithin is Compile with limits.
func CompileWithin(src, chunkName string, depth int, limits Limits) (*code.Proto, error) {
	return compile(src, chunkName, depth, nil, limits)
}

func compile(src, chunkName string, depth int, lasting Lasting, limits Limits) (*code.Proto, error) {
	chunkName, _, _ = strings.Cut(chunkName, "\x00")
	p, _ := idleParsers.Get().(*parser)
	if p == nil {
		p = new(parser)
	}
	p.reset(src, strings.Clone(chunkName), depth)
	if p.lasting, p.poll = lasting, limits.Poll; limits.Apart {
		p.unit.KeepTextsApart()
	}
	main, err := p.chunk()
	p.lasting, p.poll = nil, nil
	if len(src) <= maxReusedSource {
		p.Lexer.Reset("")
		idleParsers.Put(p)
	}
	return main, err
}

// Reusing parsers makes a small chunk cost little more than its Proto. One that
// has grown for a large source is not worth keeping or clearing.
var idleParsers sync.Pool

const maxReusedSource = 64 << 10

const tokensPerPoll = 1 << 10

type parser struct {
	lex.Lexer
	unit      code.Unit
	chunkName string
	depth     int
	poll      func(code.Progress)
	tokens    uint16 // counts round to the next poll

	fn        *function   // the innermost function
	functions []*function // by nesting level; those past fn are spare

	// Each of these stacks runs through all the open functions.
	vars    []variable
	blocks  []block
	labels  []label
	gotos   []pendingGoto
	targets []code.Expr // of multiple assignments

	bindings []varIndex // by Name: the variable that it means here
	env      code.Name
	lasting  Lasting // nil, except for an entry at a prompt
}

func (p *parser) reset(src, chunkName string, depth int) {
	p.Lexer.Reset(src)
	p.unit.Reset(chunkName)
	p.chunkName, p.depth, p.fn = chunkName, depth, nil
	p.vars, p.blocks, p.labels, p.gotos = p.vars[:0], p.blocks[:0], p.labels[:0], p.gotos[:0]
	p.targets, p.bindings = p.targets[:0], p.bindings[:0]
	p.env = p.unit.Intern("_ENV")
}

// chunk ::= block EOF
func (p *parser) chunk() (main *code.Proto, err error) {
	defer p.catchError(&err)
	p.openFunction(0)
	p.fn.SetParams(true)
	p.fn.addUpvalue(p.env, code.Upvalue{Name: "_ENV", InStack: true})
	p.next()
	p.statements()
	p.check(lex.EOF)
	return p.closeFunction(), nil
}

// catchError recovers the panics that report a mistake in the source. Any other continues.
func (p *parser) catchError(err *error) {
	switch problem := recover().(type) {
	case nil:
	case *lex.Error:
		*err = p.located(problem)
	case code.TooComplex:
		*err = p.located(p.ErrorAtToken(string(problem)))
	case code.LimitError:
		*err = problem
	default:
		panic(problem)
	}
}

func (p *parser) located(err *lex.Error) error {
	err.Chunk = code.ChunkID(p.chunkName)
	return err
}

// enter counts a level of nesting, which the caller undoes with p.depth--.
func (p *parser) enter() {
	if p.depth++; p.depth == MaxDepth {
		panic(ErrTooDeep)
	} else if p.depth >= handlerDepth {
		panic(ErrHandlerTooDeep)
	}
}

func (p *parser) next() {
	p.unit.Line = p.Line
	p.Next()
	if p.tokens++; p.tokens%tokensPerPoll == 0 && p.poll != nil {
		p.poll(p.unit.Progress())
	}
}

// accept consumes the current token if it is of the given kind.
func (p *parser) accept(kind lex.Kind) bool {
	if p.Kind != kind {
		return false
	}
	p.next()
	return true
}

func (p *parser) check(kind lex.Kind) {
	if p.Kind != kind {
		p.failExpected(kind)
	}
}

func (p *parser) expect(kind lex.Kind) {
	p.check(kind)
	p.next()
}

// expectClosing consumes the token that closes what opener began on the given line.
func (p *parser) expectClosing(closer, opener lex.Kind, line int) {
	if p.Kind != closer && line != p.Line {
		p.FailAtToken(fmt.Sprintf("%v expected (to close %v at line %d)", closer, opener, line))
	}
	p.expect(closer)
}

func (p *parser) name() code.Name {
	p.check(lex.Name)
	return p.text()
}

// text consumes a name or a string.
func (p *parser) text() code.Name {
	text := p.unit.Intern(p.Text)
	p.next()
	return text
}

func (p *parser) failExpected(kind lex.Kind) { p.FailAtToken(kind.String() + " expected") }

// failf reports an error of meaning, which blames no token.
func (p *parser) failf(format string, args ...any) { p.Fail(fmt.Sprintf(format, args...)) }

// checkLimit fails if fn has more than limit of something.
func (p *parser) checkLimit(fn *function, count, limit int, what string) {
	if count > limit {
		p.failLimit(fn, limit, what)
	}
}

func (p *parser) failLimit(fn *function, limit int, what string) {
	where := "main function"
	if line := fn.Proto().LineDefined; line != 0 {
		where = fmt.Sprintf("function at line %d", line)
	}
	p.FailAtToken(fmt.Sprintf("too many %s (limit is %d) in %s", what, limit, where))
}
