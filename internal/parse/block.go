package parse

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
)

// A block is an open scope.
type block struct {
	firstVar, firstLabel, firstGoto int

	firstReg   int
	isLoop     bool // "break" leads to its end
	needsClose bool // one of its variables is captured or to be closed
	inCloseVar bool // a to-be-closed variable of this function is in scope
}

// A scopeLevel says which variables are in scope at some point.
type scopeLevel struct {
	vars int // as an index of parser.vars
	regs int // those that have a register
}

type label struct {
	name     code.Name
	line, pc int
	level    scopeLevel
}

// A pendingGoto is a jump to a label that is yet to come. As blocks close around
// it, its level sinks to theirs.
type pendingGoto struct {
	name       code.Name
	line       int
	jumps      code.JumpList
	level      scopeLevel
	needsClose bool // it leaves a block that needs closing
}

// breakLabel is the name of the label at the end of a loop.
const breakLabel = code.NoName

const maxLabels = math.MaxInt16 // and as many pending gotos

func (p *parser) block() *block { return &p.blocks[len(p.blocks)-1] }

func (p *parser) scopeLevel() scopeLevel { return scopeLevel{p.fn.activeVars, p.fn.LocalRegs()} }

func (p *parser) openBlock(isLoop bool) {
	inCloseVar := len(p.blocks) > p.fn.firstBlock && p.block().inCloseVar
	p.blocks = append(p.blocks, block{
		firstVar: p.fn.activeVars, firstLabel: len(p.labels), firstGoto: len(p.gotos),
		firstReg: p.fn.LocalRegs(), isLoop: isLoop, inCloseVar: inCloseVar,
	})
}

// closeBlock ends a block other than a function's outermost.
func (p *parser) closeBlock() {
	b := p.block()
	p.endScope(b)
	closed := false
	if b.isLoop {
		code.CheckRoom(len(p.labels), maxLabels, "labels/gotos")
		closed = p.landGotos(label{name: breakLabel, pc: p.fn.Label(), level: p.scopeLevel()})
	}
	if b.needsClose && !closed {
		p.fn.Close(b.firstReg)
	}
	p.fn.ReleaseTemporaries()
	for i := b.firstGoto; i < len(p.gotos); i++ {
		g := &p.gotos[i]
		g.needsClose = g.needsClose || b.needsClose && g.level.regs > b.firstReg
		g.level = scopeLevel{b.firstVar, b.firstReg}
	}
	p.blocks = p.blocks[:len(p.blocks)-1]
}

func (p *parser) endScope(b *block) {
	p.dropVars(b.firstVar)
	p.fn.EndLocals(b.firstReg)
	p.labels = p.labels[:b.firstLabel]
}

// markCloseVar notes that the current block has a to-be-closed variable.
func (p *parser) markCloseVar() {
	b := p.block()
	b.needsClose, b.inCloseVar = true, true
	p.fn.NeedClose()
}

// findLabel returns the visible label of that name, or nil.
func (p *parser) findLabel(name code.Name) *label {
	for i := p.fn.firstLabel; i < len(p.labels); i++ {
		if p.labels[i].name == name {
			return &p.labels[i]
		}
	}
	return nil
}

// defineLabel puts a label here. At the end of a block, the block's variables
// count as out of scope already.
func (p *parser) defineLabel(name code.Name, line int, endsBlock bool) {
	if previous := p.findLabel(name); previous != nil {
		p.failf("label '%s' already defined on line %d", p.unit.Text(name), previous.line)
	}
	code.CheckRoom(len(p.labels), maxLabels, "labels/gotos")
	l := label{name: name, line: line, pc: p.fn.Label(), level: p.scopeLevel()}
	if endsBlock {
		l.level = scopeLevel{p.block().firstVar, p.block().firstReg}
	}
	p.labels = append(p.labels, l)
	p.landGotos(l)
}

func (p *parser) addGoto(name code.Name, line int, jumps code.JumpList) {
	code.CheckRoom(len(p.gotos), maxLabels, "labels/gotos")
	p.gotos = append(p.gotos, pendingGoto{name: name, line: line, jumps: jumps, level: p.scopeLevel()})
}

// landGotos leads the current block's pending gotos for l to it. If one of them
// has something to close, that is done at the label, and the result says so.
func (p *parser) landGotos(l label) (closed bool) {
	first := p.block().firstGoto
	pending := p.gotos[:first]
	for _, g := range p.gotos[first:] {
		if g.name != l.name {
			pending = append(pending, g)
			continue
		}
		if g.level.vars < l.level.vars {
			p.failf("<goto %s> at line %d jumps into the scope of local '%s'",
				p.unit.Text(g.name), g.line, p.unit.Text(p.vars[g.level.vars].name))
		}
		p.fn.Patch(g.jumps, l.pc)
		closed = closed || g.needsClose
	}
	p.gotos = pending
	if closed {
		p.fn.Close(p.fn.LocalRegs())
	}
	return closed
}

func (p *parser) failUnresolved(g *pendingGoto) {
	if g.name == breakLabel {
		p.failf("break outside loop at line %d", g.line)
	}
	p.failf("no visible label '%s' for <goto> at line %d", p.unit.Text(g.name), g.line)
}
