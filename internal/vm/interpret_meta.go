package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// These are the interpreter's helpers for metamethods. They make the same frames
// as State.step, so either can finish what the other has begun.

// await calls a metamethod with two arguments.
func (L *State) await(pc *instr, handler, a, b Value, want int) (*instr, heap.Addr) {
	th := L.th
	fn := th.Slot(th.Current().End())
	if !handler.IsFunction() || fn.Plus(3) > th.Limit {
		return L.decline(pc)
	}
	fn.Slot().Set(handler)
	fn.Plus(1).Slot().Set(a)
	fn.Plus(2).Slot().Set(b)
	th.Current().PC, th.Top = pc.addr(), fn.Plus(3)
	return L.follow(L.call(fn, want, stack.Awaited))
}

// finish completes the commonest instructions whose metamethod has returned.
func (L *State) finish() (*instr, heap.Addr) {
	th := L.th
	ci := th.Current()
	if ci.Flags&(stack.IsGo|stack.Negated) != 0 || ci.Resume != 0 || L.interrupt.Load() != nil {
		return leave(flowResume)
	}
	pc, base, result := instrAt(ci.PC), th.Base(), th.Top.Plus(-1).Slot()
	switch pc.op {
	case opGetTabUp, opGetField, opSelf, opGetTable, opGetI, opMetamethod, opLen, opUnm:
		reg(base, pc.a).Set(*result)
		return pc.plus(1), base
	case opSetTabUp, opSetField, opSetTable, opSetI:
		return pc.plus(1), base
	case opEq, opLt, opLe:
		return pc.branch(!result.IsFalsy()), base
	case opClose:
		return pc, base
	}
	return leave(flowResume)
}

// The aux of an opMetamethod is its event, with these.
const (
	operandsSwapped  = 1 << 6
	secondIsConstant = 1 << 7
)

func (L *State) arithByHandler(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	a, b := *reg(base, pc.b), heap.MakeValue(heap.Tag(pc.c), pc.imm)
	if pc.aux&secondIsConstant == 0 {
		b = *reg(base, pc.c)
	} else if pc.aux&operandsSwapped != 0 {
		a, b = b, a
	}
	return L.await(pc, L.binaryMetamethod(a, b, code.Event(pc.aux%operandsSwapped)), a, b, 1)
}

func (L *State) markVariable(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	if L.th.Current().PC = pc.addr(); !L.TryMarkToClose(base + heap.Addr(pc.a)) {
		return leave(flowStep)
	}
	return pc.plus(1), base
}

func (L *State) close(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	th, level := L.th, base+heap.Addr(pc.a)
	if th.CloseUpvalues(&L.heap, level); !th.HasToClose(th.Offset(level)) {
		return pc.plus(1), base
	}
	th.Current().PC, th.Top = pc.addr(), th.Slot(th.Current().End())
	return L.follow(L.call(L.prepareClose(heap.Nil(), false), 0, stack.Awaited))
}
