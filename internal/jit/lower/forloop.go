package lower

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/vm"
)

func (b *Lowerer) forPrep() {
	f, i, site := b.frame, b.instruction(), b.site()
	a, to := i.A(), fork{f.pc + 1, f.pc + i.Bx() + 2}
	if site.Failed || !(site.X | site.Y).Within(profile.Numbers) {
		b.stepAndBranch(f.pc, to)
		return
	}
	if site.X|site.Y != profile.Int || site.Has(profile.Unusual) && !b.IsConst(b.reg(a+2).bits) {
		b.flushRange(f.base+a, f.base+a+4)
		runs := b.helper(abi.HelpForPrep, true, b.slotAddress(f.base+a))
		b.changedInStack(f.base+a, f.base+a+4)
		b.branch(ir.Ne, runs, b.Int(0), to)
		return
	}
	start, limit := b.payload(b.reg(a), heap.TagInt), b.payload(b.reg(a+1), heap.TagInt)
	low, high, stride := start, limit, b.payload(b.reg(a+2), heap.TagInt)
	if step, ok := b.ConstValue(stride); ok && step < 0 {
		low, high, stride = limit, start, b.Int(-step)
	} else {
		b.guard(ir.Gt, stride, b.Int(0))
	}
	if b.goToIf(ir.Gt, low, high, to.ifFalse); !b.Reachable() {
		return
	}
	left := b.Op(ir.OpSub, high, low)
	if stride != b.Int(1) {
		left = b.Op(ir.OpDiv, left, stride)
	}
	b.setReg(a+1, b.typed(heap.TagInt, left))
	b.setReg(a+3, b.typed(heap.TagInt, start))
}

func (b *Lowerer) forLoop() {
	f, i, site := b.frame, b.instruction(), b.site()
	a, body := i.A(), f.pc+1-i.Bx()
	tag, single := b.tags(b.reg(a+2), site.X).Single()
	if site.Failed || !single || tag != heap.TagInt && tag != heap.TagFloat {
		b.stepAndBranch(f.pc, fork{f.pc + 1, body})
		return
	}
	index, limit, step := b.payload(b.reg(a), tag), b.payload(b.reg(a+1), tag), b.payload(b.reg(a+2), tag)
	if tag == heap.TagInt {
		b.goToIf(ir.Eq, limit, b.Int(0), f.pc+1)
	} else {
		index = b.Op(ir.OpFAdd, index, step)
		low, high := index, limit
		if site.Has(profile.Unusual) {
			rises := b.Compare(ir.FLt, b.Float(0), step)
			low, high = b.Op(ir.OpSelect, rises, index, limit), b.Op(ir.OpSelect, rises, limit, index)
		} else {
			b.guard(ir.FLt, b.Float(0), step)
		}
		b.goToIf(ir.FNotLe, low, high, f.pc+1)
	}
	if !b.Reachable() {
		return
	}
	if tag == heap.TagInt {
		index = b.Op(ir.OpAdd, index, step)
		b.setReg(a+1, b.typed(tag, b.Plus(limit, -1)))
	}
	b.setReg(a, b.typed(tag, index))
	b.setReg(a+3, b.typed(tag, index))
	b.goTo(body)
}

// genericForPrep repeats the loop's TFORCALL in place of a jump to it, so that
// the loop is entered only at its first instruction.
func (b *Lowerer) genericForPrep() {
	f, i, site := b.frame, b.instruction(), b.site()
	call := f.pc + 1 + i.Bx()
	if site.Failed || !site.X.Within(profile.Nil) {
		if !f.MayClose {
			f.MayClose, b.doomed = true, true
		}
		b.step() // which makes the first call too
		f.pc = call
		b.endIteration()
		return
	}
	b.payload(b.reg(i.A()+3), heap.TagNil)
	f.pc, b.currentExit = call, 0
	b.iterate()
}

// iterate lowers a TFORCALL and its TFORLOOP.
func (b *Lowerer) iterate() {
	f, i, site := b.frame, b.instruction(), b.site()
	a := f.base + i.A()
	if i.C() <= 2 && site.X == profile.Table {
		switch id, _ := b.intrinsicCallee(&call{slot: a, seen: site}); id {
		case vm.IntrinsicNext:
			b.iterateNext(a)
			return
		case vm.IntrinsicIPairsStep:
			b.iterateList(a)
			return
		}
	}
	c := call{slot: a + 4, nargs: b.Int(2), want: i.C(), seen: site}
	for n, v := range b.values(a, 3) {
		b.set(c.slot+n, v)
	}
	if callee, closure := b.inlinedCallee(&c); callee != nil {
		b.inline(callee, closure, c)
	} else {
		b.realCall(c)
	}
	b.endIteration()
}

// ends returns the first instruction of the current TFORCALL's loop, and the one after the loop.
func (f *frame) ends() (body, after int) { return f.pc + 2 - f.Source.Code[f.pc+1].Bx(), f.pc + 2 }

func (b *Lowerer) endIteration() {
	if !b.Reachable() {
		return
	}
	body, after := b.frame.ends()
	a := b.instruction().A()
	key := b.reg(a + 4)
	if b.goToIf(ir.Eq, key.tag, b.tagConst(heap.TagNil), after); b.Reachable() {
		b.setReg(a+2, key)
		b.goTo(body)
	}
}

func (b *Lowerer) iterateNext(a int) {
	body, after := b.frame.ends()
	b.payload(b.get(a+1), heap.TagTable)
	b.payload(b.get(a+3), heap.TagNil)
	b.flushRange(a+1, a+4)
	more := b.Emit(ir.Instr{Op: ir.OpNext, Imm: int64(a), Exit: b.exit()})
	b.Reach = max(b.Reach, a+6)
	b.changedInStack(a+2, a+3)
	b.changedInStack(a+4, a+6)
	b.branch(ir.Eq, more, b.Int(0), fork{after, body})
}

func (b *Lowerer) iterateList(a int) {
	t := b.payload(b.get(a+1), heap.TagTable)
	index := b.Plus(b.payload(b.get(a+2), heap.TagInt), 1)
	v := b.read(b.findInt(t, index))
	b.checkNoHandler(t, v.tag, heap.IndexBit)
	body, after := b.frame.ends()
	if b.goToIf(ir.Eq, v.tag, b.tagConst(heap.TagNil), after); b.Reachable() {
		b.set(a+2, b.typed(heap.TagInt, index))
		b.set(a+4, b.typed(heap.TagInt, index))
		b.set(a+5, v)
		b.goTo(body)
	}
}
