// Package inspect is what the developer tools share: the names, lines and source
// text of compiled functions, and the variables of active calls.
package inspect

import (
	"iter"

	"github.com/perigee-lua/perigee/internal/code"
)

// Functions yields the functions of a chunk, outer ones first, each with the name
// that its definition gives it, such as "Stack:push". That may be empty.
func Functions(chunk *code.Proto) iter.Seq2[*code.Proto, string] {
	return func(yield func(*code.Proto, string) bool) { walk(chunk, "", yield) }
}

func walk(p *code.Proto, name string, yield func(*code.Proto, string) bool) bool {
	if !yield(p, name) {
		return false
	}
	names := make([]string, len(p.Children))
	for pc, i := range p.Code {
		if i.Op() == code.OpClosure {
			names[i.Bx()] = definedName(p, pc)
		}
	}
	for i, child := range p.Children {
		if !walk(child, names[i], yield) {
			return false
		}
	}
	return true
}

// definedName names the variable or field that gets the result of the CLOSURE at pc.
func definedName(p *code.Proto, pc int) string {
	reg, child, next := p.Code[pc].A(), p.Children[p.Code[pc].Bx()], p.Code[pc+1]
	if name := RegisterName(p, reg, pc+1); name != "" {
		return name
	}
	separator := "."
	if child.NumParams > 0 && RegisterName(child, 0, 0) == "self" {
		separator = ":"
	}
	switch op, storesIt := next.Op(), !next.K() && next.C() == reg; {
	case op == code.OpMove && next.B() == reg:
		return RegisterName(p, next.A(), pc+1)
	case op == code.OpSetUpval && next.A() == reg:
		return p.Upvalues[next.B()].Name
	case op == code.OpSetTabUp && storesIt:
		return member(p.Upvalues[next.A()].Name, separator, p.Constants[next.B()])
	case op == code.OpSetField && storesIt:
		return member(pathIn(p, next.A(), pc), separator, p.Constants[next.B()])
	}
	return ""
}

// pathIn names a register that holds a variable, or a chain of fields read just before pc.
func pathIn(p *code.Proto, reg, pc int) string {
	if name := RegisterName(p, reg, pc); name != "" || pc == 0 || p.Code[pc-1].A() != reg {
		return name
	}
	switch i := p.Code[pc-1]; i.Op() {
	case code.OpGetUpval:
		return p.Upvalues[i.B()].Name
	case code.OpGetTabUp:
		return member(p.Upvalues[i.B()].Name, ".", p.Constants[i.C()])
	case code.OpGetField:
		return member(pathIn(p, i.B(), pc-1), ".", p.Constants[i.C()])
	}
	return ""
}

func member(table, separator string, key code.Constant) string {
	if table == "" || table == "_ENV" {
		return key.Str()
	}
	return table + separator + key.Str()
}

// RegisterName returns the local variable that a register holds at pc, or nothing.
func RegisterName(p *code.Proto, reg, pc int) string {
	name, _ := p.LocalName(reg+1, pc)
	return name
}
