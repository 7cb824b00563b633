package vm

import (
	"math"
	"slices"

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
	maxGuessedKeys       = 32

	noTemplate = math.MaxUint64
)

// isSmallConstructor reports whether a NEWTABLE makes at most 255 items and 128 nodes.
func isSmallConstructor(i code.Instruction) bool { return !i.K() && i.B() <= 8 }

// An empty constructor may have a template too, with the fields that the code
// after it assigns. That saves growing the table through 1, 2 and 4 nodes.
func mayHaveTemplate(i code.Instruction) bool {
	return i.Op() == code.OpNewTable && isSmallConstructor(i) && (i.B() > 0 || i.C() == 0)
}

// Template returns the template of the NEWTABLE at pc, making it now if that is
// still to do, or nil. The instruction must not have a Trap.
func (L *State) Template(p *heap.Proto, pc int) *Table {
	in, source := instrAt(p.Code()).plus(pc), L.Source(p)
	if in.op == opNewTable && in.imm != noTemplate {
		index := in.imm
		in.aux, in.imm = 0, noTemplate
		if keys := constructorKeys(source, pc, p.Values(), int(in.c)); len(keys) > 0 {
			p.Values()[index] = L.heap.NewTemplate(int(in.c), keys).Value()
			L.heap.Touch(&p.Header)
			in.op, in.imm = opNewTableLike, p.Values()[index].Bits()
		}
	}
	if in.op != opNewTableLike {
		return nil
	}
	return heap.MakeValue(heap.TagTable, in.imm).Table()
}

// constructorKeys guesses the field names of the table made at pc, up to limit
// unless that is zero. Bytecode does not mark where a constructor ends, but a
// wrong guess costs only time: a key without a value is absent.
func constructorKeys(p *code.Proto, pc int, constants []Value, limit int) (keys []*heap.String) {
	if limit == 0 {
		limit = maxGuessedKeys
	}
	table := p.Code[pc].A()
	for end := min(len(p.Code), pc+maxConstructorLength); pc+1 < end && len(keys) < limit; {
		pc++
		switch i, op := p.Code[pc], p.Code[pc].Op(); {
		case op == code.OpSetField && i.A() == table:
			if key := constants[i.B()].Str(); !slices.Contains(keys, key) {
				keys = append(keys, key)
			}
		case op == code.OpCall && i.A() == table-1 && holdsSetMetatable(p, pc, i.A()):
			table--
		case op == code.OpMove && i.B() == table && !holdsSetMetatable(p, pc, i.A()-1),
			op == code.OpSelf && i.B() == table,
			(op == code.OpSetTable || op == code.OpSetI) && i.A() == table,
			op.SetsA() && i.A() <= table,
			op == code.OpReturn, op == code.OpReturn0, op == code.OpReturn1:
			return keys
		}
	}
	return keys
}

// holdsSetMetatable guesses whether a register holds setmetatable, which hands
// its argument back and adds no keys to it.
func holdsSetMetatable(p *code.Proto, pc, reg int) bool {
	return pc < maxConstructorLength && reg >= 0 && registerName(p, pc, reg).Text == "setmetatable"
}
