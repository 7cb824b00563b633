package explain

import (
	"maps"
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
)

// A write is an instruction's store in a register.
type write struct{ pc, register int }

// fates say which local each register's present value is going to be.
type fates map[int]string

// declarations finds the writes that give a local its first value, which come
// before its scope. It follows each register backwards from where the scope starts.
func declarations(p *code.Proto, starting map[int]fates) map[write]string {
	declared := map[write]string{}
	before := make([]fates, len(p.Code)+1)
	before[len(p.Code)] = starting[len(p.Code)]
	for pc, i := range slices.Backward(p.Code) {
		now := fates{}
		if to, jumps := forwardJump(i, pc); jumps {
			maps.Copy(now, before[to])
		} else if i.Op() != code.OpJmp {
			maps.Copy(now, before[pc+1])
		}
		if i.Op().IsTest() {
			maps.Copy(now, before[pc+2])
		}
		first, count := written(i)
		for r, name := range now {
			if first <= r && r < first+count {
				declared[write{pc, r}] = name
				delete(now, r)
			}
		}
		if maps.Copy(now, starting[pc]); len(now) > 0 {
			before[pc] = now
		}
	}
	return declared
}

// startingLocals returns the locals whose scope starts at each instruction. Scopes
// nest, so a local's register is the number of earlier ones that last as long.
func startingLocals(p *code.Proto) map[int]fates {
	starting := map[int]fates{}
	var open []code.Local
	for _, local := range p.Locals {
		for len(open) > 0 && open[len(open)-1].EndPC < local.EndPC {
			open = open[:len(open)-1]
		}
		if pc := int(local.StartPC); isVisible(local.Name) && len(open) < p.MaxStack {
			if starting[pc] == nil {
				starting[pc] = fates{}
			}
			starting[pc][len(open)] = local.Name
		}
		open = append(open, local)
	}
	return starting
}

// written returns the registers that an instruction sets. A loop's start counts as setting its variables.
func written(i code.Instruction) (first, count int) {
	switch a := i.A(); i.Op() {
	case code.OpLoadNil:
		return a, i.B() + 1
	case code.OpCall, code.OpVararg:
		return a, max(i.C()-1, 0)
	case code.OpForPrep, code.OpTForPrep:
		return a, code.MaxRegisters
	}
	if i.Op().SetsA() {
		return i.A(), 1
	}
	return 0, 0
}
