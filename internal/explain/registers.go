package explain

import (
	"maps"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
)

// A holding is what is known of a register that is not a local in scope.
type holding struct {
	expression
	pc         int  // that filled it
	isMethod   bool // the next register is its self
	isNewTable bool // a constructor is filling it
}

// all in place of a count stands for the values up to the top.
const all = -1

// localAt leaves out the hidden variables of loops.
func localAt(p *code.Proto, r, pc int) (name string, ok bool) {
	name, ok = p.LocalName(r+1, pc)
	return name, ok && isVisible(name)
}

func isVisible(name string) bool { return name != "" && name[0] != '(' }

func (e *explainer) read(r int) expression {
	if name, ok := localAt(e.p, r, e.pc); ok {
		return expression{name, prefix}
	}
	if held, ok := e.held[r]; ok {
		return held.expression
	}
	return register(r)
}

func (e *explainer) list(first, count int) string {
	if count == all {
		count = e.top - first + 1
	}
	var values []string
	for r := first; r < first+count; r++ {
		values = append(values, e.read(r).text)
	}
	const maxListed = 8
	if count > maxListed {
		values = append(values[:maxListed/2], "[...]", values[count-1])
	}
	return strings.Join(values, ", ")
}

func (e *explainer) set(r int, value expression) string { return e.setAll(r, 1, value) }

func (e *explainer) setAll(first, count int, values expression) string {
	text := e.setOpaque(first, count) + " = " + values.text
	for r := first; r < first+count && (count == 1 || values.text == "nil"); r++ {
		if _, isLocal := localAt(e.p, r, e.pc); !isLocal && e.declared[write{e.pc, r}] == "" {
			e.hold(r, values)
		}
	}
	return text
}

// setOpaque returns the left side of an assignment of values that have no expression.
func (e *explainer) setOpaque(first, count int) string {
	var names []string
	keyword := "local "
	for r := first; r < first+count; r++ {
		name, isNew := e.declared[write{e.pc, r}]
		if !isNew {
			name, keyword = register(r).text, ""
		}
		if local, isLocal := localAt(e.p, r, e.pc); isLocal {
			name, keyword = local, ""
			e.forgetExpressions()
		}
		e.hold(r, expression{name, prefix})
		names = append(names, name)
	}
	return keyword + strings.Join(names, ", ")
}

// hold notes a register's value. Without debug information any register may be a
// variable, which outlives what is known here.
func (e *explainer) hold(r int, value expression) {
	if len(value.text) > maxExpression || !e.p.HasLines() {
		value = register(r)
	}
	e.held[r] = holding{expression: value, pc: e.pc}
}

// forgetExpressions follows an assignment, which may change what any of them means.
func (e *explainer) forgetExpressions() { clear(e.held) }

// joinPaths forgets, where jumps arrive, the values that they have not seen made.
func (e *explainer) joinPaths() {
	if from, ok := e.firstJump[e.pc]; ok {
		maps.DeleteFunc(e.held, func(_ int, held holding) bool { return held.pc > from })
	}
	if to, ok := forwardJump(e.i, e.pc); ok {
		if _, known := e.firstJump[to]; !known {
			e.firstJump[to] = e.pc
		}
	}
}

// forwardJump returns where an instruction may skip to. A test leaves that to its JMP.
func forwardJump(i code.Instruction, pc int) (to int, ok bool) {
	switch i.Op() {
	case code.OpJmp:
		return pc + 1 + i.SJ(), i.SJ() >= 0
	case code.OpLFalseSkip:
		return pc + 2, true
	}
	return 0, false
}
