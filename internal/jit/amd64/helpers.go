package amd64

import (
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

// liveRegisters returns those that hold a value needed after the current instruction.
func (g *Backend) liveRegisters() (live ir.RegisterSet) {
	for set := allocatable; set != 0; set &= set - 1 {
		if l := set.First(); g.busyUntil[l] > g.position {
			live |= 1 << l
		}
	}
	return live
}

func saveSlot(l ir.Location) operand { return context(abi.Registers + 8*int32(l)) }

func (g *Backend) saveRegisters(set ir.RegisterSet) {
	for ; set != 0; set &= set - 1 {
		if l := set.First(); l.IsFloat() {
			g.sse(movsdTo, xmm(l), saveSlot(l))
		} else {
			g.store(quad8, saveSlot(l), reg(l))
		}
	}
}

func (g *Backend) restoreRegisters(set ir.RegisterSet) {
	for ; set != 0; set &= set - 1 {
		if l := set.First(); l.IsFloat() {
			g.sse(movsd, xmm(l), saveSlot(l))
		} else {
			g.load(quad8, reg(l), saveSlot(l))
		}
	}
}

// helper returns to Go for a request whose arguments are stored. If that is
// declined, it takes the instruction's exit.
func (g *Backend) helper(request abi.Request, live ir.RegisterSet, in *ir.Instr) {
	back := g.newLabel()
	g.saveRegisters(live)
	g.lea(rdx, relative(back))
	g.movImm(rax, int64(request))
	g.jumpRoutine(g.routines.helper)
	g.bind(back)
	g.restoreRegisters(live)
	if in.Exit != 0 {
		g.aluImm(cmp, byte1, context(abi.Declined), int32(abi.Accepted))
		g.jumpIf(ccNE, g.exit(in))
	}
}

// helperWithArgs is helper with the instruction's own arguments, and the result in rax.
func (g *Backend) helperWithArgs(request abi.Request, live ir.RegisterSet, in *ir.Instr) {
	for i, arg := range in.Args {
		if arg != 0 {
			g.storeValue(quad8, context(abi.Args+int32(8*i)), arg)
		}
	}
	g.helper(request, live, in)
	g.load(quad8, rax, context(abi.Result))
}

// helperIf is helperWithArgs on a rare path.
func (g *Backend) helperIf(c cc, request abi.Request, in *ir.Instr) {
	done, live := g.newLabel(), g.liveRegisters()
	g.jumpIf(c, g.later(func() {
		g.helperWithArgs(request, live, in)
		g.jump(done)
	}))
	g.bind(done)
}

func (g *Backend) loadResult(r ir.Ref) {
	g.load(quad8, g.target(r), context(abi.Result))
	g.define(r, g.target(r))
}

func (g *Backend) poll(in *ir.Instr) {
	g.aluImm(sub, quad8, context(abi.Budget), 1)
	g.helperIf(ccS, abi.HelpPoll, in)
}

func (g *Backend) samplePoint(in *ir.Instr) {
	done, live := g.newLabel(), g.liveRegisters()
	g.aluImm(cmp, long4, context(abi.SampleDue), 0)
	g.jumpIf(ccNE, g.later(func() {
		g.storeImm(long4, context(abi.SampleUnit), int32(g.unit))
		g.storeImm(long4, context(abi.SamplePoint), int32(in.Imm))
		g.helper(abi.HelpSample, live, in)
		g.jump(done)
	}))
	g.bind(done)
}
