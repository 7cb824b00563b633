package amd64

import (
	"math"

	"github.com/perigee-lua/perigee/internal/jit/ir"
)

var aluOps = [...]aluOp{ir.OpAdd: add, ir.OpSub: sub, ir.OpAnd: and, ir.OpOr: or, ir.OpXor: xor}

func (g *Backend) binary(r ir.Ref, in *ir.Instr) {
	dst, x, y := g.target(r), in.Args[0], in.Args[1]
	if g.location(y) == ir.Location(dst) {
		if in.Op.Commutes() {
			x, y = y, x
		} else {
			dst = rax
		}
	}
	n, small := g.smallConst(y)
	xElsewhere := isGeneral(g.location(x)) && reg(g.location(x)) != dst
	switch {
	case in.Op == ir.OpAdd && xElsewhere && small:
		g.lea(dst, at(reg(g.location(x)), n))
	case in.Op == ir.OpAdd && xElsewhere:
		g.lea(dst, indexed(reg(g.location(x)), g.inReg(y, rcx), 0, 0))
	case in.Op == ir.OpMul && small:
		g.imulImm(dst, g.intOperand(x, rax), n)
	case in.Op == ir.OpMul:
		g.into(dst, x)
		g.imul(dst, g.intOperand(y, rcx))
	case in.Op == ir.OpAnd && g.f.IsConst(y) && g.f.Instrs[y].Imm == math.MaxUint32:
		g.load(long4, dst, g.intOperand(x, rax))
	case small:
		g.into(dst, x)
		g.aluImm(aluOps[in.Op], quad8, direct(dst), n)
	default:
		g.into(dst, x)
		g.alu(aluOps[in.Op], quad8, dst, g.intOperand(y, rcx))
	}
	g.define(r, dst)
}

var shiftOps = [...]shiftOp{ir.OpShl: shl, ir.OpShr: shr, ir.OpSar: sar}

func (g *Backend) shiftValue(r ir.Ref, in *ir.Instr) {
	dst := g.target(r)
	if n, ok := g.f.ConstValue(in.Args[1]); ok {
		g.into(dst, in.Args[0])
		g.shift(shiftOps[in.Op], dst, uint8(n&63))
	} else {
		g.into(rcx, in.Args[1])
		g.into(dst, in.Args[0])
		g.shiftByCL(shiftOps[in.Op], dst)
	}
	g.define(r, dst)
}

func (g *Backend) wide(r ir.Ref, in *ir.Instr) {
	g.into(rax, in.Args[0])
	y := g.intOperand(in.Args[1], rcx)
	if in.Op == ir.OpMulHigh {
		g.mul(y)
		g.define(r, rdx)
		return
	}
	g.movImm(rdx, 0)
	g.div(quad8, y)
	g.define(r, rax)
}

func (g *Backend) choose(r ir.Ref, in *ir.Instr) {
	condition := g.inReg(in.Args[0], rax)
	g.test(quad8, direct(condition), condition)
	g.into(rax, in.Args[2])
	g.moveIf(ccNE, rax, g.intOperand(in.Args[1], rcx))
	g.define(r, rax)
}

var floatOps = [...]opcode{ir.OpFAdd: addsd, ir.OpFSub: subsd, ir.OpFMul: mulsd, ir.OpFDiv: divsd}

func (g *Backend) floatBinary(r ir.Ref, in *ir.Instr) {
	dst, y := g.floatTarget(r), g.floatOperand(in.Args[1], xmmScratch2)
	if y.is(dst) && in.Args[0] != in.Args[1] {
		g.sse(movaps, xmmScratch2, y)
		y = direct(xmmScratch2)
	}
	g.floatInto(dst, in.Args[0])
	g.sse(floatOps[in.Op], dst, y)
	g.defineFloat(r, dst)
}

func (g *Backend) floatUnary(r ir.Ref, in *ir.Instr) {
	dst := g.floatTarget(r)
	if in.Op == ir.OpToFloat {
		src := g.intOperand(in.Args[0], rax)
		g.sse(xorps, dst, direct(dst)) // or the conversion would wait for the old contents
		g.intToFloat(dst, src)
	} else {
		g.floatInto(dst, in.Args[0])
	}
	switch in.Op {
	case ir.OpFNeg:
		g.sse(movsd, xmmScratch2, g.pooled(math.MinInt64))
		g.sse(xorps, dst, direct(xmmScratch2))
	case ir.OpFAbs:
		g.sse(movsd, xmmScratch2, g.pooled(math.MaxInt64))
		g.sse(andps, dst, direct(xmmScratch2))
	case ir.OpFSqrt:
		g.sse(sqrtsd, dst, direct(dst))
	case ir.OpFFloor:
		g.round(roundDown, dst)
	case ir.OpFCeil:
		g.round(roundUp, dst)
	}
	g.defineFloat(r, dst)
}

// The flags for float conditions are those of comparing the second argument with
// the first, which makes NaN come out right.
var conditionCodes = [...]cc{
	ir.Eq: ccE, ir.Ne: ccNE, ir.Lt: ccL, ir.Ge: ccGE, ir.Le: ccLE, ir.Gt: ccG, ir.Below: ccB, ir.AboveOrEq: ccAE,
	ir.NoneOf: ccE, ir.AnyOf: ccNE, ir.In: ccB, ir.NotIn: ccAE,
	ir.FEq: ccE, ir.FNe: ccNE, ir.FLt: ccA, ir.FNotLt: ccBE, ir.FLe: ccAE, ir.FNotLe: ccB,
}

var unsignedCodes = [...]cc{ir.Lt: ccB, ir.Ge: ccAE, ir.Le: ccBE, ir.Gt: ccA}

// canFuse reports whether a load's only use is as the first operand of the comparison after it.
func (g *Backend) canFuse(r ir.Ref, next *ir.Instr) bool {
	load := &g.f.Instrs[r]
	if load.Uses != 1 || next.Op != ir.OpGuard && next.Op != ir.OpBranch || next.Args[0] != r || next.Cond > ir.AnyOf {
		return false
	}
	n, small := g.smallConst(next.Args[1])
	return load.Width == ir.Word || small && 0 <= n && n <= math.MaxInt8 && (load.Width == ir.Byte || next.Cond <= ir.Ne)
}

// compare sets the flags for a condition on an instruction's two arguments. If the
// first is a fused load, that is made here.
func (g *Backend) compare(cond ir.Cond, in, fused *ir.Instr) cc {
	x, y := in.Args[0], in.Args[1]
	switch {
	case cond.IsFloat():
		g.sse(ucomisd, g.inFloatReg(y, xmmScratch), g.floatOperand(x, xmmScratch2))
	case cond&^1 == ir.In:
		g.bitTest(g.inReg(y, rcx), g.inReg(x, rax))
	case fused != nil:
		g.compareInts(cond, size(fused.Width), g.address(fused, rax), y)
		if fused.Width == ir.Byte && ir.Lt <= cond && cond <= ir.Gt {
			return unsignedCodes[cond] // a load would have extended it with zeros
		}
	default:
		g.compareInts(cond, quad8, g.intOperand(x, rax), y)
	}
	return conditionCodes[cond]
}

func (g *Backend) compareInts(cond ir.Cond, s size, x operand, y ir.Ref) {
	n, small := g.smallConst(y)
	switch masks := cond&^1 == ir.NoneOf; {
	case masks && small:
		g.testImm(s, x, n)
	case masks:
		g.test(s, x, g.inReg(y, rcx))
	case small && n == 0 && x.mode == inRegister:
		g.test(s, x, x.base)
	case small:
		g.aluImm(cmp, s, x, n)
	default:
		g.aluTo(cmp, s, x, g.inReg(y, rcx))
	}
}

// jumpWhen jumps if a condition holds.
func (g *Backend) jumpWhen(cond ir.Cond, in, fused *ir.Instr, target label) {
	code := g.compare(cond, in, fused)
	switch cond {
	case ir.FEq:
		unordered := g.newLabel()
		g.jumpIf(ccP, unordered)
		defer g.bind(unordered)
	case ir.FNe:
		g.jumpIf(ccP, target)
	}
	g.jumpIf(code, target)
}
