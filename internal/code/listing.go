package code

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

// List writes the listing of p and the functions inside it, as luac -l does.
// A full one adds the tables of constants, locals and upvalues.
func List(w io.Writer, p *Proto, full bool) error { return ListWith(w, p, full, nil) }

// An Annotator is given a function's lines of the listing, one for each
// instruction and without line ends, and returns those to show in their place.
type Annotator func(p *Proto, lines []string) []string

// ListWith is List with an optional annotator.
func ListWith(w io.Writer, p *Proto, full bool, annotate Annotator) error {
	l := lister{out: bufio.NewWriter(w), full: full, annotate: annotate, numbers: map[*Proto]int{}}
	l.number(p)
	l.function(p)
	return l.out.Flush()
}

type lister struct {
	out      *bufio.Writer
	full     bool
	annotate Annotator
	numbers  map[*Proto]int
}

// number counts functions in the order listed. Their numbers stand where the
// reference prints addresses, so that a listing is the same on every run.
func (l *lister) number(p *Proto) {
	l.numbers[p] = len(l.numbers) + 1
	for _, child := range p.Children {
		l.number(child)
	}
}

func (l *lister) address(p *Proto) string { return fmt.Sprintf("0x%012x", l.numbers[p]) }

func (l *lister) printf(format string, args ...any) { fmt.Fprintf(l.out, format, args...) }

func (l *lister) function(p *Proto) {
	l.header(p)
	l.instructions(p)
	if l.full {
		l.tables(p)
	}
	for _, child := range p.Children {
		l.function(child)
	}
}

func (l *lister) header(p *Proto) {
	kind, extra := "function", ""
	if p.LineDefined == 0 {
		kind = "main"
	}
	if p.IsVararg {
		extra = "+"
	}
	l.printf("\n%s <%s:%d,%d> (%s at %s)\n", kind, listedSource(p), p.LineDefined, p.LastLineDefined,
		count(len(p.Code), "instruction"), l.address(p))
	l.printf("%d%s %s, %s, %s, %s, %s, %s\n", p.NumParams, extra, plural(p.NumParams, "param"),
		count(p.MaxStack, "slot"), count(len(p.Upvalues), "upvalue"), count(len(p.Locals), "local"),
		count(len(p.Constants), "constant"), count(len(p.Children), "function"))
}

func listedSource(p *Proto) string {
	switch source := p.ChunkName(); {
	case strings.HasPrefix(source, "@"), strings.HasPrefix(source, "="):
		return source[1:]
	case strings.HasPrefix(source, "\x1b"):
		return "(bstring)"
	}
	return "(string)"
}

func count(n int, noun string) string { return fmt.Sprint(n, " ", plural(n, noun)) }

func plural(n int, noun string) string {
	if n == 1 {
		return noun
	}
	return noun + "s"
}

func (l *lister) instructions(p *Proto) {
	if l.annotate == nil {
		for pc := range p.Code {
			l.instruction(p, pc)
		}
		return
	}
	lines := make([]string, len(p.Code))
	for pc := range lines {
		lines[pc] = l.instructionText(p, pc)
	}
	for _, line := range l.annotate(p, lines) {
		l.printf("%s\n", line)
	}
}

func (l *lister) instruction(p *Proto, pc int) { l.printf("%s\n", l.instructionText(p, pc)) }

func (l *lister) instructionText(p *Proto, pc int) string {
	i, line := p.Code[pc], "-"
	if n := p.Line(pc); n > 0 {
		line = fmt.Sprint(n)
	}
	text := fmt.Sprintf("\t%d\t[%s]\t%-9v\t%s", pc+1, line, i.Op(), i.Operands())
	if comment := l.comment(p, pc); comment != "" {
		text += "\t; " + comment
	}
	return text
}

// Comment returns what a listing adds after the operands of an instruction, or "".
// It is empty for a CLOSURE, whose comment depends on the rest of the listing.
func (p *Proto) Comment(pc int) string {
	if p.Code[pc].Op() == OpClosure {
		return ""
	}
	return new(lister).comment(p, pc)
}

func (l *lister) tables(p *Proto) {
	l.printf("constants (%d) for %s:\n", len(p.Constants), l.address(p))
	for i, k := range p.Constants {
		l.printf("\t%d\t%c\t%v\n", i, kindLetters[k.Kind], k)
	}
	l.printf("locals (%d) for %s:\n", len(p.Locals), l.address(p))
	for i, local := range p.Locals {
		l.printf("\t%d\t%s\t%d\t%d\n", i, local.Name, local.StartPC+1, local.EndPC+1)
	}
	l.printf("upvalues (%d) for %s:\n", len(p.Upvalues), l.address(p))
	for i, up := range p.Upvalues {
		l.printf("\t%d\t%s\t%d\t%d\n", i, up.listedName(), bit(up.InStack), up.Index)
	}
}

var kindLetters = [...]byte{
	ConstNil: 'N', ConstFalse: 'B', ConstTrue: 'B', ConstInt: 'I', ConstFloat: 'F', ConstString: 'S',
}

func (up Upvalue) listedName() string {
	if up.Name == "" {
		return "-"
	}
	return up.Name
}

// comment returns what a listing adds after the operands of an instruction, or "".
func (l *lister) comment(p *Proto, pc int) string {
	i, k := p.Code[pc], p.Constants
	a, b, c := i.A(), i.B(), i.C()
	switch i.Op() {
	case OpLoadK:
		return k[i.Bx()].String()
	case OpLoadKX:
		return k[p.Code[pc+1].Ax()].String()
	case OpEqK:
		return k[b].String()
	case OpGetField, OpAddK, OpSubK, OpMulK, OpModK, OpPowK, OpDivK, OpIDivK, OpBAndK, OpBOrK, OpBXorK:
		return k[c].String()
	case OpGetUpval, OpSetUpval:
		return p.Upvalues[b].listedName()
	case OpGetTabUp:
		return words(p.Upvalues[b].listedName(), k[c].String())
	case OpSetTabUp:
		return words(p.Upvalues[a].listedName(), k[b].String(), constantC(p, i))
	case OpSetField:
		return words(k[b].String(), constantC(p, i))
	case OpSetTable, OpSetI, OpSelf:
		return constantC(p, i)
	case OpNewTable, OpSetList:
		if i.Op() == OpNewTable || i.K() {
			return fmt.Sprint(c + p.Code[pc+1].Ax()*(MaxC+1))
		}
	case OpMMBin:
		return Event(c).String()
	case OpMMBinI:
		return words(Event(c).String(), ifK(i, "flip"))
	case OpMMBinK:
		return words(Event(c).String(), k[b].String(), ifK(i, "flip"))
	case OpLoadNil:
		return fmt.Sprint(b+1, " out")
	case OpCall:
		return words(valueCount(b), "in", valueCount(c), "out")
	case OpTailCall:
		return fmt.Sprint(b-1, " in")
	case OpReturn:
		return valueCount(b) + " out"
	case OpVararg:
		return valueCount(c) + " out"
	case OpJmp:
		return destination(pc, i.SJ())
	case OpForLoop, OpTForLoop:
		return destination(pc, -i.Bx())
	case OpForPrep:
		return "exit " + destination(pc, i.Bx()+1)
	case OpTForPrep:
		return destination(pc, i.Bx())
	case OpClosure:
		return l.address(p.Children[i.Bx()])
	}
	return ""
}

// words joins its arguments, of which the last may be empty.
func words(list ...string) string { return strings.TrimSuffix(strings.Join(list, " "), " ") }

func constantC(p *Proto, i Instruction) string {
	if i.K() {
		return p.Constants[i.C()].String()
	}
	return ""
}

func valueCount(operand int) string {
	if operand == 0 {
		return "all"
	}
	return fmt.Sprint(operand - 1)
}

// destination names the target of a jump. Listings count instructions from 1.
func destination(pc, offset int) string { return fmt.Sprint("to ", pc+1+offset+1) }
