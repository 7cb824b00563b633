package amd64

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

// takeBlock pops a block from a free list into dst, using list and next, or jumps if there is none.
func (g *Backend) takeBlock(bytes int, dst, list, next reg, empty label) {
	head := g.env.FreeLists + heap.Addr(bytes/16*8)
	g.movImm(list, int64(head))
	g.load(quad8, dst, at(list, 0))
	g.testZero(dst)
	g.jumpIf(ccE, empty)
	g.load(quad8, next, at(dst, 0))
	g.store(quad8, at(list, 0), next)
	g.aluImm(add, quad8, at(list, int32(g.env.Debt-head)), int32(bytes))
}

// allocate leaves a block in rax.
func (g *Backend) allocate(bytes int, in *ir.Instr) {
	retry, live := g.mark(), g.liveRegisters()
	g.takeBlock(bytes, rax, rcx, rdx, g.later(func() {
		g.storeImm(quad8, context(abi.Args), int32(bytes))
		g.helper(abi.HelpRefill, live, in)
		g.jump(retry)
	}))
}

// storeWord uses rdx.
func (g *Backend) storeWord(dst operand, n int64) {
	if fits32(n) {
		g.storeImm(quad8, dst, int32(n))
		return
	}
	g.movImm(rdx, n)
	g.store(quad8, dst, rdx)
}

func (g *Backend) newTable(r ir.Ref, in *ir.Instr) {
	image := &g.f.Images[in.Imm]
	g.allocate(image.BlockSize(), in)
	for i, word := range image.Words {
		switch field := at(rax, int32(8*i)); {
		case field.disp == heap.TableArray:
			g.lea(rdx, at(rax, int32(image.ArrayOffset())))
			g.store(quad8, field, rdx)
		case field.disp != heap.TableNodes:
			g.storeWord(field, int64(word))
		case image.Count == 0:
			g.storeWord(field, int64(g.env.NilNode))
		default:
			g.lea(rdx, at(rax, heap.TableBytes))
			g.store(quad8, field, rdx)
		}
	}
	if bytes := int32(image.Count * heap.NodeBytes); bytes > 0 {
		g.movImm(rcx, int64(image.Nodes))
		for offset := int32(0); offset < bytes; offset += 16 {
			offset := min(offset, bytes-16)
			g.sse(movups, xmmScratch, at(rcx, offset))
			g.sse(movupsTo, xmmScratch, at(rax, heap.TableBytes+offset))
		}
	}
	for i := range image.Size {
		g.storeImm(byte1, at(rax, int32(image.ArrayOffset()+i*heap.ValueSize)+heap.ValueTag), int32(heap.TagNil))
	}
	g.define(r, rax)
}

func (g *Backend) barrier(in *ir.Instr) {
	done, live := g.newLabel(), g.liveRegisters()
	g.aluImm(cmp, byte1, at(g.inReg(in.Args[0], rax), heap.HeaderWatched), 0)
	g.jumpIf(ccNE, g.later(func() {
		if !g.f.IsConst(in.Args[2]) {
			g.aluImm(cmp, long4, g.intOperand(in.Args[2], rax), int32(heap.TagShortString))
			g.jumpIf(ccB, done)
		}
		g.into(rcx, in.Args[1])
		g.mov(rax, rcx)
		g.aluImm(and, quad8, direct(rax), ^heap.ChunkMask)
		g.aluImm(and, long4, direct(rcx), heap.ChunkMask)
		g.shift(shr, rcx, 4)
		g.mov(rdx, rcx)
		g.shift(shr, rdx, 6)
		g.load(quad8, rax, indexed(rax, rdx, 3, 0))
		g.bitTest(rax, rcx)
		g.jumpIf(ccB, done)
		g.storeValue(quad8, context(abi.Args), in.Args[0])
		g.helper(abi.HelpTouch, live, in)
		g.jump(done)
	}))
	g.bind(done)
}

func (g *Backend) capture(r ir.Ref, in *ir.Instr) {
	g.scratchArgs(in)
	g.callRoutine(g.routines.capture)
	g.testZero(rax)
	g.helperIf(ccE, abi.HelpCapture, in)
	g.define(r, rax)
}

func (g *Backend) closeUpvalues(in *ir.Instr) {
	g.scratchArgs(in)
	g.callRoutine(g.routines.close)
	g.testZero(rax)
	g.helperIf(ccE, abi.HelpClose, in)
}
