package amd64

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/stack"
)

// routines are shared by a state's units. Those that are called take their
// arguments in rax, rcx and rdx, return in rax, and keep all other registers.
type routines struct {
	// These are jumped to, and return to Go.
	leave      routine // rax, rcx and rdx are the request and its operands
	exit       routine // rcx is the abi.ExitID
	helper     routine // rax is the request, rdx where to go on
	call       routine // rcx is the abi.CallOperand, rax the number of arguments
	returnToGo routine // rax is the number of results
	restart    routine // rax is the number of arguments

	endProtected routine // where the callee of a pcall returns

	move        routine // to, from, count
	capture     routine // slot: its upvalue, or zero to ask Go
	close       routine // level: zero to ask Go
	findIntNode routine // table, integer outside its array: the slot
	findAny     routine // table, payload, tag: the slot, or zero to ask Go
	length      routine // table: its border, or -1 to ask Go
	next        routine // loop: 1, 0 at the end, or -1 if the cursor is stale
}

func (g *Backend) begin(r *routine) label {
	g.align(16)
	*r = routine(g.here())
	return g.mark()
}

func (g *Backend) generateRoutines() {
	g.enterRoutine()
	returnToGo := g.leaveRoutines()
	g.endProtectedRoutine(g.moveRoutine(), returnToGo)
	g.captureRoutine()
	g.closeRoutine()
	findIntNode := g.findIntNodeRoutine()
	g.findAnyRoutine(findIntNode)
	g.lengthRoutine(findIntNode)
	g.nextRoutine()
}

// enterRoutine is what Go calls, with the context set and the target in rax.
func (g *Backend) enterRoutine() {
	g.load(quad8, rcx, context(abi.Thread))
	g.load(quad8, rdx, at(rcx, stack.ThreadLastFrame))
	g.store(quad8, context(abi.LastFrame), rdx)
	g.load(quad8, rdx, at(rcx, stack.ThreadBottom))
	g.store(quad8, context(abi.Bottom), rdx)
	g.load(quad8, frameReg, at(rcx, stack.ThreadFrame))
	g.load(long4, baseReg, frame(stack.FrameBase))
	g.alu(add, quad8, baseReg, direct(rdx))
	g.jumpTo(direct(rax))
}

func (g *Backend) leaveRoutines() (returnToGo label) {
	r := &g.routines
	leave := func() {
		g.load(quad8, rbx, context(abi.Thread))
		g.store(quad8, at(rbx, stack.ThreadFrame), frameReg)
		g.ret()
	}
	withCount := func(r *routine, request abi.Request) label {
		l := g.begin(r)
		g.mov(rdx, rax)
		g.movImm(rax, int64(request))
		leave()
		return l
	}
	g.begin(&r.leave)
	leave()
	g.begin(&r.helper)
	g.store(quad8, context(abi.Resume), rdx)
	leave()
	g.begin(&r.exit)
	g.saveRegisters(allocatable)
	g.movImm(rax, int64(abi.Exit))
	leave()
	withCount(&r.call, abi.Call)
	withCount(&r.restart, abi.Restart)
	return withCount(&r.returnToGo, abi.Return)
}

// charge brings the next poll nearer, for work on as many slots as a register
// says. It changes the register.
func (g *Backend) charge(slots reg) {
	g.shift(shr, slots, 6)
	g.aluTo(sub, quad8, context(abi.Budget), slots)
}

func (g *Backend) moveRoutine() label {
	start, none := g.begin(&g.routines.move), g.newLabel()
	g.testZero(rdx)
	g.jumpIf(ccLE, none)
	g.push(rbx)
	g.mov(rbx, rdx)
	g.charge(rbx)
	again := g.mark()
	g.copyValue(at(rax, 0), at(rcx, 0), rbx)
	g.aluImm(add, quad8, direct(rax), heap.ValueSize)
	g.aluImm(add, quad8, direct(rcx), heap.ValueSize)
	g.aluImm(sub, quad8, direct(rdx), 1)
	g.jumpIf(ccNE, again)
	g.pop(rbx)
	g.ret()
	g.bind(none)
	g.storeImm(byte1, at(rax, heap.ValueTag), int32(heap.TagNil))
	g.ret()
	return start
}

// endProtectedRoutine returns true and the callee's results from the pcall's frame.
func (g *Backend) endProtectedRoutine(move, returnToGo label) {
	g.begin(&g.routines.endProtected)
	g.aluImm(sub, quad8, direct(frameReg), stack.CallInfoSize)
	g.lea(rdi, slot(-2)) // the true before the callee's results
	g.load(long4, baseReg, frame(stack.FrameBase))
	g.alu(add, quad8, baseReg, context(abi.Bottom))
	g.endNested()
	g.load(quad8, rdx, context(abi.Thread))
	g.load(long4, rcx, frame(stack.GuardHandler))
	g.store(long4, at(rdx, stack.ThreadHandler), rcx)
	g.lea(rsi, at(rax, 1))
	g.lea(rax, slot(-1))
	g.mov(rcx, rdi)
	g.mov(rdx, rsi)
	g.callLabel(move)
	g.mov(rax, rsi)
	g.testImm(byte1, frame(stack.FrameFlags), int32(stack.Direct))
	g.jumpIf(ccE, returnToGo)
	g.jumpTo(frame(stack.FrameResume - stack.CallInfoSize))
}

func (g *Backend) returnConstant(n int64, saved ...reg) {
	g.movImm(rax, n)
	g.returnRestoring(saved...)
}

func (g *Backend) pushAll(saved ...reg) {
	for _, r := range saved {
		g.push(r)
	}
}

func (g *Backend) returnRestoring(saved ...reg) {
	for i := range saved {
		g.pop(saved[len(saved)-1-i])
	}
	g.ret()
}

func (g *Backend) captureRoutine() {
	g.begin(&g.routines.capture)
	found, missing, giveUp, saved := g.newLabel(), g.newLabel(), g.newLabel(), []reg{rbx, rsi, rdi}
	g.pushAll(saved...)
	g.load(quad8, rdx, context(abi.Thread))
	g.aluImm(cmp, byte1, at(rdx, stack.ThreadListed), 0)
	g.jumpIf(ccE, giveUp)
	g.lea(rdx, at(rdx, stack.ThreadOpen))
	again := g.mark() // rdx is a link of the list
	g.load(quad8, rcx, at(rdx, 0))
	g.testZero(rcx)
	g.jumpIf(ccE, missing)
	g.aluTo(cmp, quad8, at(rcx, heap.UpvalueLocation), rax)
	g.jumpIf(ccB, missing)
	g.jumpIf(ccE, found)
	g.lea(rdx, at(rcx, heap.UpvalueClosed))
	g.jump(again)

	g.bind(missing)
	g.takeBlock(heap.UpvalueBytes, rbx, rsi, rdi, giveUp)
	g.storeImm(quad8, at(rbx, 0), int32(heap.UpvalueHeader))
	g.store(quad8, at(rbx, heap.UpvalueLocation), rax)
	g.store(quad8, at(rbx, heap.UpvalueClosed), rcx)
	g.store(quad8, at(rdx, 0), rbx)
	g.mov(rcx, rbx)
	g.bind(found)
	g.mov(rax, rcx)
	g.returnRestoring(saved...)
	g.bind(giveUp)
	g.returnConstant(0, saved...)
}

func (g *Backend) closeRoutine() {
	g.begin(&g.routines.close)
	done, giveUp := g.newLabel(), g.newLabel()
	g.pushAll(rbx, rsi)
	g.load(quad8, rdx, context(abi.Thread))
	again := g.mark()
	g.load(quad8, rcx, at(rdx, stack.ThreadOpen))
	g.testZero(rcx)
	g.jumpIf(ccE, done)
	g.load(quad8, rsi, at(rcx, heap.UpvalueLocation))
	g.alu(cmp, quad8, rsi, direct(rax))
	g.jumpIf(ccB, done)
	g.aluImm(cmp, byte1, at(rcx, heap.HeaderWatched), 0)
	g.jumpIf(ccNE, giveUp) // it needs the barrier
	g.load(quad8, rbx, at(rcx, heap.UpvalueClosed))
	g.store(quad8, at(rdx, stack.ThreadOpen), rbx)
	g.copyValue(at(rcx, heap.UpvalueClosed), at(rsi, 0), rbx)
	g.lea(rbx, at(rcx, heap.UpvalueClosed))
	g.store(quad8, at(rcx, heap.UpvalueLocation), rbx)
	g.jump(again)
	g.bind(done)
	g.returnRestoring(rbx, rsi)
	g.bind(giveUp)
	g.returnConstant(0, rbx, rsi)
}
