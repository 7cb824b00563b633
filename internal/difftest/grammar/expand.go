package grammar

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// Past any of these, a rule that is already being expanded takes its first alternative.
const (
	maxNesting    = 4
	maxLineLength = 110
	maxTextLength = 6000
)

// Options select among the texts that a rule can give.
type Options struct {
	Seed         uint64
	Conservative bool // leave out the alternatives marked with "!"
}

type variable struct{ kind, name string }

type expander struct {
	Options
	grammar Grammar
	random  *rand.Rand
	text    []byte
	nesting map[string]int
	visible []variable
	names   int
}

// Expand returns the text that a rule gives. It depends on nothing but its arguments.
func (g Grammar) Expand(rule string, options Options) string {
	e := expander{Options: options, grammar: g, random: rand.New(rand.NewPCG(options.Seed, 0)), nesting: map[string]int{}}
	e.rule(rule)
	return string(e.text)
}

func (e *expander) rule(name string) {
	chosen, outer := e.choose(name), e.visible
	e.nesting[name]++
	e.alternative(chosen)
	e.nesting[name]--
	if name == "block" {
		e.visible = outer
	}
}

func (e *expander) choose(rule string) alternative {
	alternatives := e.grammar[rule]
	chosen, nesting := alternatives[0], e.nesting[rule]
	if nesting >= maxNesting || nesting > 0 && (len(e.line()) > maxLineLength || len(e.text) > maxTextLength) {
		return chosen
	}
	total := 0
	for _, a := range alternatives {
		if e.allows(a) {
			if total += a.weight; e.random.IntN(total) < a.weight {
				chosen = a
			}
		}
	}
	return chosen
}

func (e *expander) allows(a alternative) bool {
	return !(a.risky && e.Conservative) && !slices.ContainsFunc(a.parts, func(p part) bool {
		return (p.kind == useVariable || p.kind == needVariable) && len(e.variables(p.text)) == 0
	})
}

func (e *expander) variables(kind string) (names []string) {
	for _, v := range e.visible {
		if v.kind == kind {
			names = append(names, v.name)
		}
	}
	return names
}

// A frame is the state of one alternative while it is written out.
type frame struct {
	indent    string
	mentioned []string
	nextLine  []variable // become visible at the next line break
	after     []variable // become visible at the end
	scoped    bool       // what is visible must be restored at the end
}

func (e *expander) alternative(a alternative) {
	f, outer := frame{indent: e.indent()}, e.visible
	for _, p := range a.parts {
		e.part(p, &f)
	}
	if f.scoped {
		e.visible = outer
	}
	e.show(f.after)
}

func (e *expander) part(p part, f *frame) {
	switch p.kind {
	case literal:
		e.write(strings.ReplaceAll(p.text, "\n", "\n"+f.indent))
		if strings.Contains(p.text, "\n") {
			e.show(f.nextLine)
			f.nextLine = nil
		}
	case expansion:
		e.repeat(p.text, e.between(p.low, p.high))
	case integer:
		e.write(strconv.Itoa(e.between(p.low, p.high)))
	case useVariable:
		names := e.variables(p.text)
		f.mentioned = append(f.mentioned, names[e.random.IntN(len(names))])
		e.write(f.mentioned[len(f.mentioned)-1])
	case declareAfter:
		f.after = append(f.after, e.declare(p, f))
	case declareInside, declareSilently:
		f.nextLine, f.scoped = append(f.nextLine, e.declare(p, f)), true
	case hideVariables:
		e.visible = slices.DeleteFunc(slices.Clone(e.visible), func(v variable) bool { return v.kind == p.text })
		f.scoped = true
	case backReference:
		e.write(f.mentioned[p.low-1])
	}
}

func (e *expander) declare(p part, f *frame) variable {
	e.names++
	v := variable{p.text, p.text + strconv.Itoa(e.names)}
	f.mentioned = append(f.mentioned, v.name)
	if p.kind != declareSilently {
		e.write(v.name)
	}
	return v
}

// show copies, as enclosing scopes hold on to the old list.
func (e *expander) show(variables []variable) {
	if len(variables) > 0 {
		e.visible = slices.Concat(e.visible, variables)
	}
}

func (e *expander) repeat(rule string, count int) {
	separator := ""
	if indent := e.indent(); len(indent) == len(e.line()) {
		separator = "\n" + indent
	}
	for i := range count {
		if i > 0 {
			e.write(separator)
		}
		e.rule(rule)
	}
}

func (e *expander) between(low, high int) int { return low + e.random.IntN(high-low+1) }

func (e *expander) write(s string) { e.text = append(e.text, s...) }

// line is what has been written of the current line.
func (e *expander) line() []byte { return e.text[bytes.LastIndexByte(e.text, '\n')+1:] }

func (e *expander) indent() string {
	line := e.line()
	return string(line[:len(line)-len(bytes.TrimLeft(line, " "))])
}
