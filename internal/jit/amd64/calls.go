package amd64

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/stack"
)

func slot(n int) operand { return at(baseReg, int32(n*heap.ValueSize)) }

// prologue emits the unit's entry, and returns its offset.
func (g *Backend) prologue() int {
	const entry = 16
	f := g.f
	g.nop(entry - EntryOffset)
	if f.IsLoop {
		g.nop(EntryOffset)
		return entry
	}
	start := g.newLabel()
	g.longJump(g.later(func() {
		g.countUpToTop(0)
		g.jump(start)
	}))
	g.bind(start)
	g.lea(rcx, slot(f.Reach))
	if f.IsVararg {
		g.lea(rdx, indexed(rax, rax, 0, 0))
		g.lea(rcx, indexed(rcx, rdx, 3, 0))
	}
	g.alu(cmp, quad8, rcx, context(abi.Limit))
	g.jumpRoutineIf(ccA, g.routines.restart)
	if slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool { return in.Op == ir.OpCall || in.Op == ir.OpTailCall }) {
		g.aluImm(sub, quad8, context(abi.Budget), 1)
		g.jumpRoutineIf(ccS, g.routines.restart)
	}
	if f.Params > 0 {
		g.padWithNils(0, f.Params)
	}
	if f.IsVararg {
		g.moveAboveVarargs()
	}
	return entry
}

// countUpToTop leaves in rax the number of values from a slot to the thread's top.
func (g *Backend) countUpToTop(first int) {
	g.load(quad8, rax, context(abi.Thread))
	g.load(quad8, rax, at(rax, stack.ThreadTop))
	g.lea(rcx, slot(first))
	g.alu(sub, quad8, rax, direct(rcx))
	g.shift(sar, rax, 4)
}

// padWithNils makes the rax values from a slot on at least n.
func (g *Backend) padWithNils(first, n int) {
	check := g.mark()
	g.aluImm(cmp, long4, direct(rax), int32(n))
	g.jumpIf(ccB, g.later(func() {
		g.lea(rcx, indexed(rax, rax, 0, 0))
		g.storeImm(byte1, indexed(baseReg, rcx, 3, slot(first).disp+heap.ValueTag), int32(heap.TagNil))
		g.aluImm(add, long4, direct(rax), 1)
		g.jump(check)
	}))
}

// copyValue copies the payload and the tag apart, as that is how they were stored.
func (g *Backend) copyValue(to, from operand, scratch reg) {
	g.load(quad8, scratch, from)
	g.store(quad8, to, scratch)
	g.load(byte1, scratch, from.plus(heap.ValueTag))
	g.store(byte1, to.plus(heap.ValueTag), scratch)
}

func (g *Backend) moveAboveVarargs() {
	g.shift(shl, rax, 4)
	g.lea(rcx, indexed(baseReg, rax, 0, heap.ValueSize))
	for i := -1; i < g.f.Params; i++ {
		if g.copyValue(at(rcx, slot(i).disp), slot(i), rax); i >= 0 {
			g.storeImm(byte1, slot(i).plus(heap.ValueTag), int32(heap.TagNil))
		}
	}
	g.mov(baseReg, rcx)
	g.storeBase()
}

// storeBase records the base in the frame, and leaves its offset in rcx.
func (g *Backend) storeBase() {
	g.mov(rcx, baseReg)
	g.alu(sub, quad8, rcx, context(abi.Bottom))
	g.store(long4, frame(stack.FrameBase), rcx)
}

// suspend records where the frame is, and where it goes on. It uses rcx.
func (g *Backend) suspend(pc heap.Addr, resume label) {
	g.movImm(rcx, int64(pc))
	g.store(quad8, frame(stack.FramePC), rcx)
	g.lea(rcx, relative(resume))
	g.store(quad8, frame(stack.FrameResume), rcx)
}

func (g *Backend) step(in *ir.Instr) {
	resume := g.newLabel()
	g.suspend(heap.Addr(in.Imm), resume)
	g.movImm(rax, int64(abi.Step))
	g.jumpRoutine(g.routines.leave)
	g.nop(EntryOffset)
	g.bind(resume)
}

// pushFrame moves on to the frame of the function in a slot. It uses rcx.
func (g *Backend) pushFrame(function reg, s int, word int32) {
	g.aluImm(add, quad8, direct(frameReg), stack.CallInfoSize)
	g.aluImm(add, quad8, direct(baseReg), slot(s+1).disp)
	g.store(quad8, frame(stack.FrameFunc), function)
	g.storeImm(long4, frame(stack.FrameWant), word)
	g.storeBase()
	g.aluImm(sub, long4, direct(rcx), heap.ValueSize)
	g.store(long4, frame(stack.FrameResults), rcx)
}

func (g *Backend) call(r ir.Ref, in *ir.Instr) {
	site, resume := g.f.Calls[in.Imm], g.newLabel()
	g.into(rax, in.Args[2])
	g.into(rdx, in.Args[0])
	g.suspend(site.PC, resume)
	tag, knownTag := g.f.ConstValue(in.Args[1])
	if !knownTag {
		g.into(rbx, in.Args[1]) // nothing in a register outlives the call
	}
	callee := site
	if site.Protects != 0 {
		g.pushProtectingFrame(site)
		callee = ir.CallSite{Slot: site.Protects, Want: stack.All, Flags: stack.Awaited | stack.Direct}
	}
	inGo := func() {
		g.movImm(rcx, int64(abi.NewCallOperand(callee.Slot, callee.Want, uint8(callee.Flags))))
		g.jumpRoutine(g.routines.call)
	}
	if knownTag && heap.Tag(tag) != heap.TagLuaFunction {
		inGo()
	} else {
		g.jumpToCallee(callee, knownTag, g.later(inGo))
	}
	g.afterCall(site, resume)
	g.define(r, rax)
}

// jumpToCallee calls the function in rdx, whose tag is in rbx unless it is known.
func (g *Backend) jumpToCallee(site ir.CallSite, knownTag bool, inGo label) {
	if !knownTag {
		g.aluImm(cmp, long4, direct(rbx), int32(heap.TagLuaFunction))
		g.jumpIf(ccNE, inGo)
	}
	if site.Proto != nil {
		g.movImm(rcx, int64(site.Proto.Addr()))
	} else {
		g.load(quad8, rcx, at(rdx, heap.ClosureProto))
	}
	g.load(quad8, rbx, at(rcx, heap.ProtoEntry))
	g.testZero(rbx)
	g.jumpIf(ccE, inGo)
	g.alu(cmp, quad8, frameReg, context(abi.LastFrame))
	g.jumpIf(ccAE, inGo)
	if site.Flags&stack.Nested != 0 {
		g.movImm(rcx, int64(g.env.Depth))
		g.aluImm(cmp, quad8, at(rcx, 0), int32(g.env.MaxDepth-1))
		g.jumpIf(ccGE, inGo)
		g.aluImm(add, quad8, at(rcx, 0), 1)
	}
	g.pushFrame(rdx, site.Slot, stack.CallWord(site.Want, site.Flags, 0))
	g.jumpTo(direct(rbx))
}

// pushProtectingFrame does what pcall does before it calls.
func (g *Backend) pushProtectingFrame(site ir.CallSite) {
	g.load(quad8, rsi, slot(site.Slot))
	g.pushFrame(rsi, site.Slot, stack.CallWord(site.Want, site.Flags|stack.IsGo, stack.Continuation(g.env.ThenReport)))
	g.lea(rdi, at(rcx, slot(site.Protects+1).disp))
	g.store(long4, frame(stack.FrameSaved), rdi)
	if g.movImm(rdi, 0); site.Protects > 1 {
		g.lea(rdi, at(rcx, slot(2).disp))
	}
	g.leaRoutine(rcx, g.routines.endProtected)
	g.store(quad8, frame(stack.FrameResume), rcx)

	g.load(quad8, rsi, context(abi.Thread))
	g.load(long4, rcx, at(rsi, stack.ThreadHandler))
	g.store(long4, frame(stack.GuardHandler), rcx)
	g.store(long4, at(rsi, stack.ThreadHandler), rdi)
	g.load(byte1, rcx, at(rsi, stack.ThreadInHook))
	g.store(byte1, frame(stack.GuardInHook), rcx)
	g.movImm(rcx, int64(g.env.Depth))
	g.load(quad8, rcx, at(rcx, 0))
	g.alu(sub, word2, rcx, at(rsi, stack.ThreadBaseDepth))
	g.store(word2, frame(stack.GuardDepth), rcx)
}

// endNested takes a call off the count of nested ones, unless it was made before
// the last yield. It uses rcx and rdx.
func (g *Backend) endNested() {
	uncounted := g.newLabel()
	g.load(quad8, rdx, context(abi.Thread))
	g.load(word2, rdx, at(rdx, stack.ThreadBaseDepth))
	g.movImm(rcx, int64(g.env.Depth))
	g.aluTo(cmp, quad8, at(rcx, 0), rdx)
	g.jumpIf(ccLE, uncounted)
	g.aluImm(sub, quad8, at(rcx, 0), 1)
	g.bind(uncounted)
}

func (g *Backend) afterCall(site ir.CallSite, resume label) {
	done := g.newLabel()
	if site.Want == stack.All {
		g.longJump(g.later(func() {
			g.countUpToTop(site.Slot)
			g.jump(done)
		}))
	} else {
		g.longJump(done)
	}
	g.bind(resume)
	g.aluImm(sub, quad8, direct(frameReg), stack.CallInfoSize)
	g.aluImm(sub, quad8, direct(baseReg), slot(site.Slot+1).disp)
	if site.Flags&stack.Nested != 0 {
		g.endNested()
	}
	if site.Want > 1 {
		g.padWithNils(site.Slot, site.Want)
	}
	g.bind(done)
}

func (g *Backend) returnValues(in *ir.Instr) {
	if g.f.IsVararg {
		g.lea(baseReg, at(g.inReg(in.Args[0], rcx), heap.ValueSize))
	}
	g.into(rax, in.Args[1])
	g.testImm(byte1, frame(stack.FrameFlags), int32(stack.Direct))
	g.jumpRoutineIf(ccE, g.routines.returnToGo)
	g.jumpTo(frame(stack.FrameResume - stack.CallInfoSize))
}

func (g *Backend) tailCall(in *ir.Instr) {
	if g.f.IsVararg {
		g.lea(baseReg, at(g.inReg(in.Args[0], rcx), heap.ValueSize))
		g.storeBase()
	}
	g.into(rax, in.Args[1])
	function := g.inReg(in.Args[2], rdx)
	g.store(quad8, frame(stack.FrameFunc), function)
	g.aluImm(or, byte1, frame(stack.FrameFlags), int32(stack.Tail))
	g.load(quad8, rcx, at(function, heap.ClosureProto))
	g.load(quad8, rcx, at(rcx, heap.ProtoEntry))
	g.testZero(rcx)
	g.jumpRoutineIf(ccE, g.routines.restart)
	g.jumpTo(direct(rcx))
}
