package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// These are the interpreter's helpers for operators.

// arith executes the arithmetic that needs a library function, or can raise an error.
func (L *State) arith(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	var event code.Event
	var y Value
	switch pc.op {
	case opMod:
		event, y = code.EventMod, *reg(base, pc.c)
	case opIDiv:
		event, y = code.EventIDiv, *reg(base, pc.c)
	case opPow:
		event, y = code.EventPow, *reg(base, pc.c)
	case opModInt:
		event, y = code.EventMod, heap.Int(pc.int())
	case opIDivInt:
		event, y = code.EventIDiv, heap.Int(pc.int())
	default:
		event, y = code.Event(pc.c), heap.MakeValue(heap.Tag(pc.aux), pc.imm)
	}
	L.th.Current().PC = pc.addr()
	v, ok := L.rawArith(event, *reg(base, pc.b), y)
	if !ok {
		return pc.plus(1), base
	}
	reg(base, pc.a).Set(v)
	return pc.plus(2), base
}

func (L *State) concat(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	v, ok := L.join((base + heap.Addr(pc.a)).Slots(int(pc.b)))
	if !ok {
		return leave(flowStep)
	}
	return L.created(v, pc, pc.plus(1), base)
}

func (L *State) equals(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.checkStopAt(pc)
	a, b := *reg(base, pc.a), *reg(base, pc.b)
	if heap.RawEqual(a, b) {
		return pc.ifTrue(), base
	}
	if handler := L.equalityHandler(a, b); !handler.IsNil() {
		return L.await(pc, handler, a, b, 1)
	}
	return pc.ifFalse(), base
}

func (L *State) ordered(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.checkStopAt(pc)
	a, b := *reg(base, pc.a), *reg(base, pc.b)
	if outcome, ok := rawOrder(a, b, pc.op == opLe); ok {
		return pc.branch(outcome), base
	}
	return L.await(pc, L.binaryMetamethod(a, b, code.EventLt+code.Event(pc.op-opLt)), a, b, 1)
}

func (L *State) closure(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	ci := L.th.Current()
	ci.PC = pc.addr()
	child := heap.MakeValue(heap.TagNil, pc.imm).Proto()
	return L.created(L.newClosure(child, ci.Closure(), base), pc, pc.plus(1), base)
}
