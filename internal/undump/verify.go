package undump

import (
	"fmt"

	"github.com/perigee-lua/perigee/internal/code"
)

// Verify checks the invariants of the package comment for a function that did
// not come from Load or straight from the compiler. The error is an *Error.
func Verify(p *code.Proto, chunkName string) (err error) {
	defer catchError(&err, chunkName)
	verifyTree(p, 1)
	return nil
}

// A verifier checks one function.
type verifier struct {
	*code.Proto
	pc int // of the instruction being checked, or wholeFunction
}

const wholeFunction = -1

func verifyTree(p *code.Proto, depth int) {
	checkNesting(depth)
	v := verifier{Proto: p, pc: wholeFunction}
	v.shape()
	v.lines()
	v.locals()
	for _, child := range p.Children {
		v.captures(child)
		verifyTree(child, depth+1)
	}
	for pc, i := range p.Code {
		v.pc = pc
		v.operands(i)
		v.sequence(i)
	}
}

func (v *verifier) require(ok bool, problem string) {
	if !ok {
		v.reject(problem)
	}
}

func (v *verifier) reject(problem string) {
	where := "the main function"
	if v.LineDefined != 0 {
		where = fmt.Sprintf("the function at line %d", v.LineDefined)
	}
	if v.pc != wholeFunction {
		where = fmt.Sprintf("instruction %d (%v) of %s", v.pc+1, v.Code[v.pc].Op(), where)
	}
	fail(reasonInvalid, problem+" in "+where)
}

func (v *verifier) shape() {
	v.require(v.NumParams <= v.MaxStack, "more parameters than registers")
	v.require(len(v.Upvalues) <= code.MaxUpvalues, "too many upvalues")
	last := v.at(len(v.Code) - 1).Op()
	v.require(last == code.OpReturn || last == code.OpReturn0 || last == code.OpReturn1, "no final return")
	v.require(!v.IsVararg || v.Code[0].Op() == code.OpVarargPrep, "missing VARARGPREP")
}

func (v *verifier) captures(child *code.Proto) {
	for _, up := range child.Upvalues {
		limit := len(v.Upvalues)
		if up.InStack {
			limit = v.MaxStack
		}
		v.require(int(up.Index) < limit, "capture of a missing variable")
	}
}

func (v *verifier) lines() {
	const problem = "inconsistent line information"
	v.require(!v.HasLines() || len(v.LineDeltas) == len(v.Code), problem)
	abs := v.AbsLines
	for pc, delta := range v.LineDeltas {
		if delta == code.AbsLineMark {
			v.require(len(abs) > 0 && int(abs[0].PC) == pc, problem)
			abs = abs[1:]
		}
	}
	v.require(len(abs) == 0, problem)
}

// locals replays the scopes on a stack. Were they not nested, that would only
// overcount the variables in scope.
func (v *verifier) locals() {
	ends := make([]int32, 0, code.MaxRegisters)
	var start int32
	for _, local := range v.Locals {
		inOrder := start <= local.StartPC && local.StartPC <= local.EndPC && int(local.EndPC) <= len(v.Code)
		v.require(inOrder, "bad scope of a local variable")
		start = local.StartPC
		for len(ends) > 0 && ends[len(ends)-1] <= start {
			ends = ends[:len(ends)-1]
		}
		v.require(len(ends) < v.MaxStack, "more local variables than registers")
		ends = append(ends, local.EndPC)
	}
}
