package parse

import (
	"math"
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
)

const (
	maxLocals    = 200           // in one function
	maxAllLocals = math.MaxInt16 // in all the open functions
	noVar        = varIndex(-1)  // a name that no local variable has
)

// A varIndex is a position in parser.vars.
type varIndex int32

// A variable is a local variable. It is declared when its name is read, and
// becomes active, which is to say visible, after its initial value.
type variable struct {
	name     code.Name
	kind     code.VarKind
	reg      int       // or folded
	expr     code.Expr // what the name stands for in its own function
	shadowed varIndex  // what the name meant before
}

// folded in place of a register marks a <const> variable whose value is known.
const folded = -1

// readOnlyName is the name that code.Expr wants of a variable that must not be assigned.
func (v *variable) readOnlyName() code.Name {
	if v.kind == code.VarRegular {
		return code.NoName
	}
	return v.name
}

// declare adds a variable. The result is valid until the next is declared.
func (p *parser) declare(name code.Name) *variable {
	p.checkLimit(p.fn, len(p.vars)+1-p.fn.firstVar, maxLocals, "local variables")
	code.CheckRoom(len(p.vars)+1, maxAllLocals, "local variables")
	p.vars = append(p.vars, variable{name: name})
	return &p.vars[len(p.vars)-1]
}

// activate brings the next count declared variables into scope, in consecutive registers.
func (p *parser) activate(count int) {
	for range count {
		v := &p.vars[p.fn.activeVars]
		v.reg = p.fn.OpenLocal(v.name)
		v.expr = code.LocalVar(v.reg, v.readOnlyName())
		p.bind(v)
	}
}

// activateFolded brings the next declared variable into scope as a name for value.
func (p *parser) activateFolded(value code.Expr) {
	v := &p.vars[p.fn.activeVars]
	v.reg, v.expr = folded, value
	p.bind(v)
}

func (p *parser) bind(v *variable) {
	for len(p.bindings) <= int(v.name) {
		p.bindings = append(p.bindings, noVar)
	}
	v.shadowed, p.bindings[v.name] = p.bindings[v.name], varIndex(p.fn.activeVars)
	p.fn.activeVars++
}

// dropVars takes the variables from first on out of scope.
func (p *parser) dropVars(first int) {
	for i := len(p.vars) - 1; i >= first; i-- {
		p.bindings[p.vars[i].name] = p.vars[i].shadowed
	}
	p.vars, p.fn.activeVars = p.vars[:first], first
}

func (p *parser) lookup(name code.Name) varIndex {
	if int(name) < len(p.bindings) {
		return p.bindings[name]
	}
	return noVar
}

// resolve makes e the variable that name means here. A free name is a field of _ENV.
func (p *parser) resolve(e *code.Expr, name code.Name) {
	switch index := p.lookup(name); {
	case index != noVar:
		if v := &p.vars[index]; int(index) >= p.fn.firstVar || v.reg == folded {
			*e = v.expr
		} else {
			*e = code.UpvalueVar(p.capture(p.fn, name, index), v.readOnlyName())
		}
	case p.lasting != nil && p.resolveLasting(e, name):
	case name == p.env:
		*e = code.UpvalueVar(p.capture(p.fn, name, noVar), code.NoName)
	default:
		p.resolve(e, p.env)
		p.fn.PrepareTable(e)
		key := code.String(name)
		p.fn.Index(e, &key)
	}
}

// capture returns the upvalue of fn for a variable of an enclosing function, or
// with noVar for the chunk's own _ENV. It is added to every function between.
// While fn is open a name can mean only one outer variable.
func (p *parser) capture(fn *function, name code.Name, index varIndex) int {
	if i := slices.Index(fn.upvalueNames, name); i >= 0 {
		return i
	}
	up := code.Upvalue{Name: p.unit.Text(name)}
	if index != noVar {
		up.Kind = p.vars[index].kind
	}
	if int(index) >= fn.parent.firstVar {
		up.InStack, up.Index = true, uint8(p.vars[index].reg)
		p.markCaptured(fn, index)
	} else {
		up.Index = uint8(p.capture(fn.parent, name, index))
	}
	p.checkLimit(fn, len(fn.upvalueNames)+1, code.MaxUpvalues, "upvalues")
	return fn.addUpvalue(name, up)
}

// markCaptured notes that child captures a variable of its parent.
func (p *parser) markCaptured(child *function, index varIndex) {
	i := child.firstBlock - 1
	for p.blocks[i].firstVar > int(index) {
		i--
	}
	p.blocks[i].needsClose = true
	child.parent.NeedClose()
}

func (p *parser) checkAssignable(e *code.Expr) {
	if name := e.ReadOnlyName(); name != code.NoName {
		p.failf("attempt to assign to const variable '%s'", p.unit.Text(name))
	}
}
