package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// A constructor that runs more than once gets a template: a table with its field
// names already placed. Each new table copies the nodes, so the stores that follow
// find their keys in the predicted slots and never insert.
const (
	runsBeforeTemplate = 2
	// The search for a constructor's fields ends after this many instructions.
	maxConstructorLength = 512
)

// isSmallConstructor reports whether a NEWTABLE makes at most 255 items and 128 nodes.
func isSmallConstructor(i code.Instruction) bool { return !i.K() && i.B() <= 8 }

func mayHaveTemplate(i code.Instruction) bool {
	return i.Op() == code.OpNewTable && isSmallConstructor(i) && i.B() > 0
}

// makeTemplate gives the current instruction, an opNewTable, its template.
func (L *State) makeTemplate(pc *instr) {
	ci := L.th.Current()
	p := ci.Closure().Proto()
	keys := constructorKeys(L.protoOf(ci).Code[pcOf(ci):], p.Values(), int(pc.c))
	if len(keys) == 0 {
		return
	}
	template := L.heap.NewTemplate(int(pc.c), keys).Value()
	p.Values()[pc.imm] = template
	L.heap.Touch(&p.Header)
	pc.op, pc.imm = opNewTableLike, template.Bits()
}

// constructorKeys guesses the field names of the constructor that starts
// instructions. Bytecode does not mark its end, but a wrong guess costs only
// time: a key without a value is absent.
func constructorKeys(instructions []code.Instruction, constants []Value, limit int) (keys []*heap.String) {
	table := instructions[0].A()
	for _, i := range instructions[1:min(len(instructions), maxConstructorLength)] {
		switch op := i.Op(); {
		case op == code.OpSetField && i.A() == table:
			if keys = append(keys, constants[i.B()].Str()); len(keys) == limit {
				return keys
			}
		case (op == code.OpSetTable || op == code.OpSetI) && i.A() == table:
			return keys
		case op.SetsA() && i.A() <= table, op == code.OpReturn, op == code.OpReturn0, op == code.OpReturn1:
			return keys
		}
	}
	return keys
}
