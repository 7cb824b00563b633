package amd64

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
)

func (g *Backend) cmpTag(where operand, tag heap.Tag) { g.aluImm(cmp, byte1, where, int32(tag)) }

func (g *Backend) testZero(r reg) { g.test(quad8, direct(r), r) }

func (g *Backend) nilNode(dst reg) { g.movImm(dst, int64(g.env.NilNode)) }

// nodeAt turns the index in dst into the address of that node of table t.
func (g *Backend) nodeAt(dst, t reg) {
	g.lea(dst, indexed(dst, dst, 1, 0))
	g.shift(shl, dst, 3)
	g.alu(add, quad8, dst, at(t, heap.TableNodes))
}

func (g *Backend) constantString(r ir.Ref) (*heap.String, bool) {
	if n, ok := g.f.ConstValue(r); ok {
		return heap.MakeValue(heap.TagShortString, uint64(n)).Str(), true
	}
	return nil, false
}

func keyBit(key *heap.String) int32 { return 1 << (key.Hash() >> heap.KeyBitShift) }

// probe walks the chain of a short string in table t, with the node in rdx. It
// falls through if the key is absent. It uses rcx.
func (g *Backend) probe(t reg, key ir.Ref, found label) {
	g.load(long4, rdx, at(t, heap.TableMask))
	if s, ok := g.constantString(key); ok {
		g.aluImm(and, long4, direct(rdx), int32(s.Hash()))
	} else {
		g.alu(and, long4, rdx, at(g.inReg(key, rcx), heap.StringHash))
	}
	g.nodeAt(rdx, t)
	again, other := g.mark(), g.newLabel()
	g.aluTo(cmp, quad8, at(rdx, heap.NodeKey), g.inReg(key, rcx))
	g.jumpIf(ccNE, other)
	g.cmpTag(at(rdx, heap.NodeKeyTag), heap.TagShortString)
	g.jumpIf(ccE, found)
	g.bind(other)
	g.nextNode(rdx, rcx, again)
}

// nextNode follows a chain and goes to again, or falls through at its end.
func (g *Backend) nextNode(node, scratch reg, again label) {
	g.loadSigned32(scratch, at(node, heap.NodeNext))
	g.lea(node, indexed(node, scratch, 3, 0))
	g.testZero(scratch)
	g.jumpIf(ccNE, again)
}

func (g *Backend) findString(r ir.Ref, in *ir.Instr) {
	found := g.newLabel()
	g.probe(g.inReg(in.Args[0], rax), in.Args[1], found)
	g.nilNode(rdx)
	g.bind(found)
	g.define(r, rdx)
}

func (g *Backend) findField(r ir.Ref, in *ir.Instr) {
	t, done := g.inReg(in.Args[0], rax), g.newLabel()
	search := g.later(func() {
		g.findString(r, in)
		g.jump(done)
	})
	if in.Imm == ir.ProbablyAbsent {
		key, _ := g.constantString(in.Args[1])
		g.testImm(long4, at(t, heap.TableKeyBits), keyBit(key))
		g.jumpIf(ccNE, search)
		g.nilNode(rdx)
	} else {
		g.load(long4, rdx, at(t, heap.TableMask))
		g.aluImm(and, long4, direct(rdx), int32(in.Imm))
		g.nodeAt(rdx, t)
		g.aluTo(cmp, quad8, at(rdx, heap.NodeKey), g.inReg(in.Args[1], rcx))
		g.jumpIf(ccNE, search)
		g.cmpTag(at(rdx, heap.NodeKeyTag), heap.TagShortString)
		g.jumpIf(ccNE, search)
	}
	g.define(r, rdx)
	g.bind(done)
}

// maxHops ends a look-up in a cycle of __index tables.
const maxHops = 64

func (g *Backend) lookup(r ir.Ref, in *ir.Instr) {
	hops := context(abi.Args)
	found, inherit, done := g.newLabel(), g.newLabel(), g.newLabel()
	absent := g.later(func() {
		g.nilNode(rdx)
		g.jump(done)
	})
	notATable := g.later(func() {
		g.cmpTag(at(rax, heap.NodeKeyTag), heap.TagShortString)
		g.jumpIf(ccNE, absent)
		g.cmpTag(at(rax, heap.ValueTag), heap.TagNil)
		g.jumpIf(ccE, absent)
		g.jump(g.exit(in))
	})
	g.into(rax, in.Args[0])
	g.storeImm(long4, hops, maxHops)

	table := g.mark()
	if key, ok := g.constantString(in.Args[1]); ok {
		g.testImm(long4, at(rax, heap.TableKeyBits), keyBit(key))
		g.jumpIf(ccE, inherit)
	}
	g.probe(rax, in.Args[1], found)
	g.bind(inherit)
	g.load(quad8, rax, at(rax, heap.TableMeta))
	g.testZero(rax)
	g.jumpIf(ccE, absent)
	g.load(quad8, rax, at(rax, heap.TableNodes)) // __index is in the first node, or in none
	g.movImm(rcx, int64(g.env.IndexName))
	g.aluTo(cmp, quad8, at(rax, heap.NodeKey), rcx)
	g.jumpIf(ccNE, absent)
	g.load(word2, rcx, at(rax, heap.ValueTag)) // and the key's tag after it
	g.aluImm(cmp, long4, direct(rcx), int32(heap.TagTable)|int32(heap.TagShortString)<<8)
	g.jumpIf(ccNE, notATable)
	g.load(quad8, rax, at(rax, 0))
	g.aluImm(sub, long4, hops, 1)
	g.jumpIf(ccNE, table)
	g.jump(g.exit(in))

	g.bind(found)
	g.cmpTag(at(rdx, heap.ValueTag), heap.TagNil)
	g.jumpIf(ccE, inherit)
	g.bind(done)
	g.define(r, rdx)
}

// belowHint leaves the index of a key in rdx, and jumps unless it is below table t's hint.
func (g *Backend) belowHint(t reg, key ir.Ref, otherwise label) {
	if n, ok := g.f.ConstValue(key); ok {
		g.movImm(rdx, n-1)
	} else {
		g.lea(rdx, at(g.inReg(key, rdx), -1))
	}
	g.load(long4, rcx, at(t, heap.TableHint))
	g.alu(cmp, quad8, rdx, direct(rcx))
	g.jumpIf(ccAE, otherwise)
}

// raiseHint goes on from belowHint, and jumps unless the key is in the array after all.
func (g *Backend) raiseHint(t reg, otherwise label) {
	g.load(long4, rcx, at(t, heap.TableSize))
	g.alu(cmp, quad8, rdx, direct(rcx))
	g.jumpIf(ccAE, otherwise)
	g.lea(rcx, at(rdx, 1))
	g.store(long4, at(t, heap.TableHint), rcx)
}

func (g *Backend) checkInArray(in *ir.Instr) {
	t, done := g.inReg(in.Args[0], rax), g.newLabel()
	n, small := g.smallConst(in.Args[1])
	beyond := g.later(func() {
		if small && n > 0 {
			g.movImm(rdx, int64(n-1))
		}
		g.raiseHint(t, g.exit(in))
		g.jump(done)
	})
	if small && n > 0 {
		g.aluImm(cmp, long4, at(t, heap.TableHint), n)
		g.jumpIf(ccB, beyond)
	} else {
		g.belowHint(t, in.Args[1], beyond)
	}
	g.bind(done)
}

func (g *Backend) findInt(r ir.Ref, in *ir.Instr) {
	t, inArray, done := g.inReg(in.Args[0], rax), g.newLabel(), g.newLabel()
	g.belowHint(t, in.Args[1], g.later(func() {
		inNodes := g.newLabel()
		g.raiseHint(t, inNodes)
		g.jump(inArray)
		g.bind(inNodes)
		g.scratchArgs(in)
		g.callRoutine(g.routines.findIntNode)
		g.mov(rdx, rax)
		g.jump(done)
	}))
	g.bind(inArray)
	g.shift(shl, rdx, 4)
	g.alu(add, quad8, rdx, at(t, heap.TableArray))
	g.bind(done)
	g.define(r, rdx)
}

func (g *Backend) findAny(r ir.Ref, in *ir.Instr) {
	g.scratchArgs(in)
	g.callRoutine(g.routines.findAny)
	g.testZero(rax)
	g.helperIf(ccE, abi.HelpFind, in)
	g.define(r, rax)
}

func (g *Backend) length(r ir.Ref, in *ir.Instr) {
	t, done, live := g.inReg(in.Args[0], rdx), g.newLabel(), g.liveRegisters()
	search := g.later(func() {
		g.scratchArgs(in)
		g.callRoutine(g.routines.length)
		g.testZero(rax)
		g.jumpIf(ccNS, done)
		g.helperWithArgs(abi.HelpLength, live, in)
		g.jump(done)
	})
	g.load(long4, rax, at(t, heap.TableHint))
	g.alu(cmp, long4, rax, at(t, heap.TableSize))
	g.jumpIf(ccAE, search)
	g.load(quad8, rcx, at(t, heap.TableArray))
	g.lea(rdx, indexed(rax, rax, 0, 0))
	g.cmpTag(indexed(rcx, rdx, 3, heap.ValueTag), heap.TagNil)
	g.jumpIf(ccNE, search)
	g.cmpTag(indexed(rcx, rdx, 3, heap.ValueTag-heap.ValueSize), heap.TagNil)
	g.jumpIf(ccE, search)
	g.bind(done)
	g.define(r, rax)
}

func (g *Backend) checkNoHandler(in *ir.Instr) {
	done := g.newLabel()
	check := func() {
		g.load(quad8, rax, at(g.inReg(in.Args[0], rax), heap.TableMeta))
		g.testZero(rax)
		g.jumpIf(ccE, done)
		g.testImm(byte1, at(rax, heap.TableAbsences), int32(in.Imm))
		g.jumpIf(ccE, g.later(func() {
			found, absent := g.newLabel(), g.newLabel()
			g.probe(rax, in.Args[2], found)
			g.bind(absent)
			g.aluImm(or, byte1, at(rax, heap.TableAbsences), int32(in.Imm))
			g.jump(done)
			g.bind(found)
			g.cmpTag(at(rdx, heap.ValueTag), heap.TagNil)
			g.jumpIf(ccE, absent)
			g.jump(g.exit(in))
		}))
	}
	if g.f.IsConst(in.Args[1]) {
		check()
	} else {
		g.testZero(g.inReg(in.Args[1], rax))
		g.jumpIf(ccE, g.later(func() {
			check()
			g.jump(done)
		}))
	}
	g.bind(done)
}

func (g *Backend) next(r ir.Ref, in *ir.Instr) {
	g.lea(rax, at(baseReg, int32(in.Imm)*heap.ValueSize))
	g.callRoutine(g.routines.next)
	g.testZero(rax)
	g.jumpIf(ccS, g.exit(in))
	g.define(r, rax)
}
