package amd64

import (
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

// A value can be in either kind of register, in a spill slot, or a constant.
// These get it where an instruction needs it, and none changes the flags.

func (g *Backend) location(r ir.Ref) ir.Location {
	switch r {
	case ir.Base:
		return ir.Location(baseReg)
	case ir.Frame:
		return ir.Location(frameReg)
	case ir.Context:
		return ir.Location(contextReg)
	}
	return g.allocation.Locations[r]
}

func isGeneral(l ir.Location) bool { return l.IsRegister() && !l.IsFloat() }
func xmm(l ir.Location) reg        { return reg(l - abi.FirstFloat) }
func spill(l ir.Location) operand  { return context(abi.Spills + int32(8*l.Spill())) }

// smallConst returns a constant that fits an immediate.
func (g *Backend) smallConst(r ir.Ref) (int32, bool) {
	n, ok := g.f.ConstValue(r)
	return int32(n), ok && fits32(n)
}

func (g *Backend) pooled(bits int64) operand {
	l, ok := g.pool[bits]
	if !ok {
		l = g.newLabel()
		g.pool[bits] = l
	}
	return relative(l)
}

// into copies a value to a general register.
func (g *Backend) into(dst reg, r ir.Ref) {
	if n, ok := g.f.ConstValue(r); ok {
		g.movImm(dst, n)
	} else {
		g.fetch(dst, g.location(r))
	}
}

func (g *Backend) fetch(dst reg, l ir.Location) {
	switch {
	case l.IsSpill():
		g.load(quad8, dst, spill(l))
	case l.IsFloat():
		g.floatToBits(dst, xmm(l))
	default:
		g.mov(dst, reg(l))
	}
}

// inReg returns a general register that holds a value: its own, or else scratch.
func (g *Backend) inReg(r ir.Ref, scratch reg) reg {
	if l := g.location(r); isGeneral(l) {
		return reg(l)
	}
	g.into(scratch, r)
	return scratch
}

// intOperand is inReg for an instruction that can read memory too.
func (g *Backend) intOperand(r ir.Ref, scratch reg) operand {
	if l := g.location(r); l.IsSpill() {
		return spill(l)
	}
	return direct(g.inReg(r, scratch))
}

// floatOperand returns an XMM register or memory that holds a value.
func (g *Backend) floatOperand(r ir.Ref, scratch reg) operand {
	if n, ok := g.f.ConstValue(r); ok {
		return g.pooled(n)
	}
	switch l := g.location(r); {
	case l.IsSpill():
		return spill(l)
	case l.IsFloat():
		return direct(xmm(l))
	default:
		g.bitsToFloat(scratch, reg(l))
		return direct(scratch)
	}
}

func (g *Backend) floatInto(dst reg, r ir.Ref) {
	if src := g.floatOperand(r, dst); src.mode != inRegister {
		g.sse(movsd, dst, src)
	} else if !src.is(dst) {
		g.sse(movaps, dst, src)
	}
}

func (g *Backend) inFloatReg(r ir.Ref, scratch reg) reg {
	if l := g.location(r); l.IsFloat() {
		return xmm(l)
	}
	g.floatInto(scratch, r)
	return scratch
}

// target returns the register in which to compute a result: its own, or else rax.
func (g *Backend) target(r ir.Ref) reg {
	if l := g.location(r); isGeneral(l) {
		return reg(l)
	}
	return rax
}

func (g *Backend) floatTarget(r ir.Ref) reg {
	if l := g.location(r); l.IsFloat() {
		return xmm(l)
	}
	return xmmScratch
}

// define moves a result to its place, if it is used.
func (g *Backend) define(r ir.Ref, src reg) { g.place(g.location(r), src) }

func (g *Backend) place(l ir.Location, src reg) {
	switch {
	case l.IsSpill():
		g.store(quad8, spill(l), src)
	case l.IsFloat():
		g.bitsToFloat(xmm(l), src)
	case l.IsRegister():
		g.mov(reg(l), src)
	}
}

func (g *Backend) defineFloat(r ir.Ref, src reg) {
	if l := g.location(r); l.IsSpill() {
		g.sse(movsdTo, src, spill(l))
	}
}

// address returns the memory of a load or a store.
func (g *Backend) address(in *ir.Instr, scratch reg) operand {
	return at(g.inReg(in.Args[0], scratch), int32(in.Imm))
}

func (g *Backend) loadValue(r ir.Ref, in *ir.Instr) {
	if l := g.location(r); l.IsFloat() && in.Width == ir.Word {
		g.sse(movsd, xmm(l), g.address(in, rax))
		return
	}
	g.load(size(in.Width), g.target(r), g.address(in, rax))
	g.define(r, g.target(r))
}

// storeValue uses rax.
func (g *Backend) storeValue(s size, dst operand, r ir.Ref) {
	if n, ok := g.smallConst(r); ok {
		g.storeImm(s, dst, n)
	} else if l := g.location(r); l.IsFloat() && s == quad8 {
		g.sse(movsdTo, xmm(l), dst)
	} else {
		g.store(s, dst, g.inReg(r, rax))
	}
}

// scratchArgs puts an instruction's arguments in rax, rcx and rdx, for a routine.
func (g *Backend) scratchArgs(in *ir.Instr) {
	for i, arg := range in.Args {
		if arg != 0 {
			g.into(reg(i), arg)
		}
	}
}

type pendingMove struct{ to, from ir.Location }

// phiMoves makes moves as if all at once. rdx breaks a cycle.
func (g *Backend) phiMoves(moves []ir.Move) {
	var buffer [16]pendingMove
	pending := buffer[:0]
	for _, m := range moves {
		if to, from := g.location(m.Phi), g.location(m.Value); !g.f.IsConst(m.Value) && to != from {
			pending = append(pending, pendingMove{to, from})
		}
	}
	for len(pending) > 0 {
		i := unblockedMove(pending)
		if i < 0 {
			g.breakCycle(pending)
			continue
		}
		g.copyLocation(pending[i].to, pending[i].from)
		pending[i] = pending[len(pending)-1]
		pending = pending[:len(pending)-1]
	}
	for _, m := range moves {
		switch to := g.location(m.Phi); {
		case !g.f.IsConst(m.Value):
		case to.IsFloat():
			g.floatInto(xmm(to), m.Value)
		case to.IsSpill():
			g.storeValue(quad8, spill(to), m.Value)
		default:
			g.into(reg(to), m.Value)
		}
	}
}

// unblockedMove returns a move whose destination no other still reads, or -1.
func unblockedMove(pending []pendingMove) int {
next:
	for i, m := range pending {
		for _, other := range pending {
			if other.from == m.to {
				continue next
			}
		}
		return i
	}
	return -1
}

func (g *Backend) breakCycle(pending []pendingMove) {
	saved := pending[0].to
	g.fetch(rdx, saved)
	for i := range pending {
		if pending[i].from == saved {
			pending[i].from = ir.Location(rdx)
		}
	}
}

func (g *Backend) copyLocation(to, from ir.Location) {
	switch {
	case to.IsFloat() && from.IsFloat():
		g.sse(movaps, xmm(to), direct(xmm(from)))
	case isGeneral(to):
		g.fetch(reg(to), from)
	case isGeneral(from):
		g.place(to, reg(from))
	default:
		g.fetch(rax, from)
		g.place(to, rax)
	}
}
