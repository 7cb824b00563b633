// Package amd64 turns IR into x86-64 code.
//
// Registers:
//
//	r13  the frame's CallInfo     rax, rcx, rdx  scratch
//	r14  the abi.Context          xmm14, xmm15   scratch
//	r15  the frame's base         the rest       allocated
//
// A Lua call is a jump. The caller stores where to resume in its CallInfo, moves
// r13 and r15 to the callee's frame, and passes the number of arguments in rax.
// The callee leaves its results where the function was, or one nil, and jumps
// back with their number in rax and r13 and r15 as it got them.
//
// Go enters code, at a function's start or at a frame's Resume, EntryOffset bytes
// earlier. What is there skips the part that expects a native caller or callee.
package amd64

import (
	"encoding/binary"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

const (
	frameReg   = r13
	contextReg = r14
	baseReg    = r15

	xmmScratch  reg = 15
	xmmScratch2 reg = 14

	allocatable ir.RegisterSet = 1<<rbx | 1<<rbp | 1<<rsi | 1<<rdi | 1<<r8 | 1<<r9 | 1<<r10 | 1<<r11 | 1<<r12 |
		(1<<xmmScratch2-1)<<abi.FirstFloat

	// EntryOffset is the length of a jump.
	EntryOffset = 5
)

func context(offset int32) operand { return at(contextReg, offset) }
func frame(offset int32) operand   { return at(frameReg, offset) }

// A Backend generates the code of one state.
type Backend struct {
	assembler
	env      abi.Env
	routines routines

	f          *ir.Func
	allocation ir.Allocation
	unit       int
	interlude  func()
	blocks     []label
	exits      []label // by ir.ExitIndex; zero until used
	pool       map[int64]label
	cold       []func() // rare paths, which go after all the rest
	position   int32
	busyUntil  [abi.NumRegisters]int32
}

// New returns a back end, and the code of the routines that its units share.
// Those must be placed first, and entered at their start.
func New(env abi.Env) (*Backend, []byte) {
	g := &Backend{env: env, pool: make(map[int64]label)}
	g.generateRoutines()
	g.resolve()
	return g, g.code
}

// Registers returns the set that may be allocated.
func (g *Backend) Registers() ir.RegisterSet { return allocatable }

// Generate makes the code for a unit whose values have been allocated. It returns
// its size, its entry's offset, and where the constants after the code start. It
// calls poll now and then, which may end it by panicking.
func (g *Backend) Generate(f *ir.Func, allocation *ir.Allocation, unit int, poll func()) (size, entry, constants int) {
	g.reset()
	g.newLabel() // so that zero is no label
	g.f, g.allocation, g.unit, g.cold = f, *allocation, unit, g.cold[:0]
	g.interlude = poll
	g.busyUntil = [abi.NumRegisters]int32{}
	g.exits = append(g.exits[:0], make([]label, len(f.Exits))...)
	g.blocks = g.blocks[:0]
	for range f.Blocks {
		g.blocks = append(g.blocks, g.newLabel())
	}
	clear(g.pool)

	entry = g.prologue()
	g.body()
	for i := 0; i < len(g.cold); i++ {
		g.cold[i]()
		g.interlude()
	}
	g.exitStubs()
	g.align(8)
	constants = len(g.code)
	for bits, l := range g.pool {
		g.bind(l)
		g.imm64(bits)
	}
	g.resolve()
	return len(g.code), entry, constants
}

// Link returns the code last generated, to be placed at an address.
func (g *Backend) Link(address, routines heap.Addr) []byte {
	for _, at := range g.outside {
		target := routines + heap.Addr(binary.LittleEndian.Uint32(g.code[at:]))
		binary.LittleEndian.PutUint32(g.code[at:], uint32(target-address-heap.Addr(at+4)))
	}
	return g.code
}

// UsesExit reports whether the code last generated can take an exit.
func (g *Backend) UsesExit(index ir.ExitIndex) bool { return g.exits[index] != 0 }

func (g *Backend) exit(in *ir.Instr) label {
	if g.exits[in.Exit] == 0 {
		g.exits[in.Exit] = g.newLabel()
	}
	return g.exits[in.Exit]
}

func (g *Backend) exitStubs() {
	for index, l := range g.exits {
		if l != 0 {
			g.bind(l)
			g.movImm(rcx, int64(abi.NewExitID(g.unit, index)))
			g.jumpRoutine(g.routines.exit)
		}
	}
}

// later emits a rare path after the rest, and returns its label.
func (g *Backend) later(emit func()) label {
	l := g.newLabel()
	g.cold = append(g.cold, func() {
		g.bind(l)
		emit()
	})
	return l
}

// isEmpty reports whether a block would be nothing but a jump.
func (g *Backend) isEmpty(id ir.BlockID) bool {
	block := &g.f.Blocks[id]
	if len(block.Code) != 1 || g.f.Instrs[block.Code[0]].Op != ir.OpJump || id == g.f.Order[0] {
		return false
	}
	for _, m := range block.Moves {
		if g.location(m.Phi) != g.location(m.Value) {
			return false
		}
	}
	return true // and it is in no cycle, as each has a poll
}

func (g *Backend) skipEmpty(id ir.BlockID) ir.BlockID {
	for g.isEmpty(id) {
		id = g.f.Blocks[id].Next[0]
	}
	return id
}

func (g *Backend) body() {
	current := g.f.Order[0]
	for _, next := range g.f.Order[1:] {
		if !g.isEmpty(next) {
			g.block(current, next)
			current = next
		}
	}
	g.block(current, 0)
}

const instrsPerInterlude = 256

func (g *Backend) block(id, next ir.BlockID) {
	block := &g.f.Blocks[id]
	if g.f.Loops[block.Loop].Header == id {
		g.align(16)
	}
	g.bind(g.blocks[id])
	var fused *ir.Instr // a load that the comparison after it makes
	for n, r := range block.Code {
		if n%instrsPerInterlude == 0 {
			g.interlude()
		}
		in := &g.f.Instrs[r]
		g.position = g.allocation.Position(r)
		switch {
		case in.Op == ir.OpLoad && g.canFuse(r, &g.f.Instrs[block.Code[n+1]]):
			fused = in
			continue
		case in.Op == ir.OpGuard:
			g.jumpWhen(in.Cond.Not(), in, fused, g.exit(in))
		case in.Op == ir.OpBranch:
			g.branch(in, fused, block, next)
		case in.Op == ir.OpJump:
			g.phiMoves(block.Moves)
			g.goTo(block.Next[0], next)
		default:
			g.instruction(r, in)
		}
		if fused = nil; g.location(r).IsRegister() {
			g.busyUntil[g.location(r)] = g.allocation.End(r)
		}
	}
}

func (g *Backend) goTo(target, next ir.BlockID) {
	if target = g.skipEmpty(target); target != next {
		g.jump(g.blocks[target])
	}
}

func (g *Backend) branch(in, fused *ir.Instr, block *ir.Block, next ir.BlockID) {
	cond, taken, other := in.Cond, g.skipEmpty(block.Next[0]), g.skipEmpty(block.Next[1])
	if taken == next {
		cond, taken, other = cond.Not(), other, taken
	}
	g.jumpWhen(cond, in, fused, g.blocks[taken])
	g.goTo(other, next)
}

func (g *Backend) instruction(r ir.Ref, in *ir.Instr) {
	switch op := in.Op; op {
	case ir.OpPhi, ir.OpUndefined:
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpAnd, ir.OpOr, ir.OpXor:
		g.binary(r, in)
	case ir.OpShl, ir.OpShr, ir.OpSar:
		g.shiftValue(r, in)
	case ir.OpMulHigh, ir.OpDiv:
		g.wide(r, in)
	case ir.OpCompare:
		g.setIf(g.compare(in.Cond, in, nil), rax)
		g.load(byte1, g.target(r), direct(rax))
		g.define(r, g.target(r))
	case ir.OpSelect:
		g.choose(r, in)
	case ir.OpFAdd, ir.OpFSub, ir.OpFMul, ir.OpFDiv:
		g.floatBinary(r, in)
	case ir.OpFNeg, ir.OpFAbs, ir.OpFSqrt, ir.OpFFloor, ir.OpFCeil, ir.OpToFloat:
		g.floatUnary(r, in)
	case ir.OpToInt:
		g.truncateFloat(g.target(r), g.floatOperand(in.Args[0], xmmScratch))
		g.define(r, g.target(r))
	case ir.OpLoad:
		g.loadValue(r, in)
	case ir.OpStore:
		g.storeValue(size(in.Width), g.address(in, rcx), in.Args[1])

	case ir.OpFindField:
		g.findField(r, in)
	case ir.OpFindString:
		g.findString(r, in)
	case ir.OpFindInt:
		g.findInt(r, in)
	case ir.OpFindAny:
		g.findAny(r, in)
	case ir.OpLookup:
		g.lookup(r, in)
	case ir.OpLength:
		g.length(r, in)
	case ir.OpCheckInArray:
		g.checkInArray(in)
	case ir.OpCheckNoHandler:
		g.checkNoHandler(in)
	case ir.OpNext:
		g.next(r, in)

	case ir.OpNewTable:
		g.newTable(r, in)
	case ir.OpAlloc:
		g.allocate(int(in.Imm), in)
		g.define(r, rax)
	case ir.OpBarrier:
		g.barrier(in)
	case ir.OpCapture:
		g.capture(r, in)
	case ir.OpClose:
		g.closeUpvalues(in)
	case ir.OpMove:
		g.scratchArgs(in)
		g.callRoutine(g.routines.move)
	case ir.OpPoll:
		g.poll(in)
	case ir.OpSample:
		g.samplePoint(in)
	case ir.OpHelper:
		g.helper(abi.Request(in.Imm), g.liveRegisters(), in)
		g.loadResult(r)

	case ir.OpCall:
		g.call(r, in)
	case ir.OpStep:
		g.step(in)
	case ir.OpExit:
		g.jump(g.exit(in))
	case ir.OpReturn:
		g.returnValues(in)
	case ir.OpTailCall:
		g.tailCall(in)
	default:
		panic("amd64: no code for " + op.String())
	}
}
