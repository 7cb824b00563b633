package parse

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
)

// Lasting looks up a variable that an earlier entry at a prompt has declared.
type Lasting func(name string) (kind code.VarKind, ok bool)

// ExportUpvalue names the upvalue through which an entry hands over its variables.
const ExportUpvalue = "(locals)"

// CompileEntry is Compile for an entry at a prompt, which goes on in the scope of
// the entries before it.
//
// Each earlier variable that the entry uses is an upvalue of that name, for the
// caller to join. After each top-level declaration, the entry sets ExportUpvalue
// to a closure whose upvalues are its top-level variables so far. So they outlive
// the entry however it ends, and one whose declaration never ran does not exist.
func CompileEntry(src, chunkName string, depth int, lasting Lasting) (*code.Proto, error) {
	return compile(src, chunkName, depth, lasting, Limits{})
}

// declaresLasting reports whether a variable declared here outlives the chunk.
func (p *parser) declaresLasting() bool { return p.lasting != nil && len(p.blocks) == 1 }

// resolveLasting is resolve for a variable of an earlier entry, if name is one.
func (p *parser) resolveLasting(e *code.Expr, name code.Name) bool {
	kind, ok := p.lasting(p.unit.Text(name))
	if ok {
		p.chunkUpvalue(name)
		v := variable{name: name, kind: kind}
		*e = code.UpvalueVar(p.capture(p.fn, name, noVar), v.readOnlyName())
	}
	return ok
}

// chunkUpvalue returns the main function's upvalue of a name, adding it if need be.
func (p *parser) chunkUpvalue(name code.Name) int {
	main := p.functions[0]
	if i := slices.Index(main.upvalueNames, name); i >= 0 {
		return i
	}
	p.checkLimit(main, len(main.upvalueNames)+1, code.MaxUpvalues, "upvalues")
	return main.addUpvalue(name, code.Upvalue{Name: p.unit.Text(name)})
}

func (p *parser) exportVariables() {
	main := p.fn
	p.openFunction(p.unit.Line)
	main.AddChild(p.fn.Proto())
	p.fn.SetParams(false)
	for i, v := range p.vars {
		if p.lookup(v.name) == varIndex(i) {
			p.capture(p.fn, v.name, varIndex(i))
		}
	}
	var closure code.Expr
	main.Closure(&closure)
	p.closeFunction()
	export := code.UpvalueVar(p.chunkUpvalue(p.unit.Intern(ExportUpvalue)), code.NoName)
	main.Store(&export, &closure)
}
