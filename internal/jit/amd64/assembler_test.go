package amd64

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

// These tests decode what the assembler emits, and compare the operation and its
// operands, as x86asm writes them.

func name(s size, r reg) string {
	first := map[size]x86asm.Reg{byte1: x86asm.AL, word2: x86asm.AX, long4: x86asm.EAX, quad8: x86asm.RAX}[s]
	if s == byte1 && r >= rsp {
		first += 4 // past AH to BH
	}
	return (first + x86asm.Reg(r)).String()
}

func xmmName(r reg) string { return (x86asm.X0 + x86asm.Reg(r)).String() }

func memoryText(bytes int, base, index x86asm.Reg, scale uint8, disp int32) string {
	if index == 0 {
		scale = 0
	}
	return fmt.Sprintf("%d[%v+%v*%d%+d]", bytes, base, index, scale, disp)
}

func text(s size, o operand) string {
	switch base := x86asm.RAX + x86asm.Reg(o.base); o.mode {
	case inRegister:
		return name(s, o.base)
	case atBase:
		return memoryText(int(s), base, 0, 0, o.disp)
	default:
		return memoryText(int(s), base, x86asm.RAX+x86asm.Reg(o.index), 1<<o.scale, o.disp)
	}
}

func xmmText(s size, o operand) string {
	if o.mode == inRegister {
		return xmmName(o.base)
	}
	return text(s, o)
}

func decode(code []byte) (string, int) {
	in, err := x86asm.Decode(code, 64)
	if err != nil {
		return err.Error(), len(code)
	}
	words := []string{in.Op.String()}
	for _, arg := range in.Args {
		switch arg := arg.(type) {
		case x86asm.Reg:
			words = append(words, arg.String())
		case x86asm.Mem:
			words = append(words, memoryText(in.MemBytes, arg.Base, arg.Index, arg.Scale, int32(arg.Disp)))
		case x86asm.Imm:
			words = append(words, fmt.Sprint(int64(arg)))
		case x86asm.Rel:
			words = append(words, fmt.Sprint(int32(arg)))
		}
	}
	return strings.Join(words, " "), in.Len
}

type checker struct {
	assembler
	t *testing.T
}

// is checks that the code emitted since its last call is one instruction.
func (c *checker) is(words ...any) {
	want := strings.TrimSuffix(fmt.Sprintln(words...), "\n")
	if got, length := decode(c.code); got != want || length != len(c.code) {
		c.t.Helper()
		c.t.Fatalf("% x is %s in %d bytes, want %s", c.code, got, length, want)
	}
	c.reset()
}

var (
	sizes      = []size{byte1, word2, long4, quad8}
	immediates = []int32{0, 1, -1, 127, 128, -128, -129, 0x7FFF, math.MaxInt32, math.MinInt32}
	aluNames   = map[aluOp]string{add: "ADD", or: "OR", and: "AND", sub: "SUB", xor: "XOR", cmp: "CMP"}
	ccNames    = map[cc]string{
		ccB: "B", ccAE: "AE", ccE: "E", ccNE: "NE", ccBE: "BE", ccA: "A", ccS: "S", ccNS: "NS", ccP: "P", ccNP: "NP",
		ccL: "L", ccGE: "GE", ccLE: "LE", ccG: "G",
	}
)

func fitsIn(s size, n int32) bool { return s >= long4 || n>>(8*s-1) == n>>31 }

// operands returns every register and base. With all set, each has every index and scale.
func operands(all bool) (list []operand) {
	for base := range r15 + 1 {
		list = append(list, direct(base))
		for _, disp := range []int32{0, -128, 127, 128, math.MinInt32} {
			list = append(list, at(base, disp))
			for index := range r15 + 1 {
				for scale := range uint8(4) {
					if index != rsp && (all || index == r15-base && scale == 3 && disp == 0) {
						list = append(list, indexed(base, index, scale, disp))
					}
				}
			}
		}
	}
	return list
}

func eachPair(all bool, visit func(reg, operand)) {
	list := operands(all)
	for r := range r15 + 1 {
		for _, o := range list {
			visit(r, o)
		}
	}
}

func TestAddressingForms(t *testing.T) {
	c := checker{t: t}
	eachPair(true, func(r reg, o operand) {
		s := sizes[(int(r)+int(o.index)+int(o.scale))%len(sizes)]
		c.store(s, o, r)
		c.is("MOV", text(s, o), name(s, r))
	})
}

func TestIntegerInstructions(t *testing.T) {
	c := checker{t: t}
	eachPair(false, func(r reg, o operand) {
		for _, s := range sizes {
			switch c.load(s, r, o); {
			case s < long4:
				c.is("MOVZX", name(long4, r), text(s, o))
			case s == long4 || !o.is(r):
				c.is("MOV", name(s, r), text(s, o))
			}
			c.store(s, o, r)
			c.is("MOV", text(s, o), name(s, r))
			c.test(s, o, r)
			c.is("TEST", text(s, o), name(s, r))
			for op, mnemonic := range aluNames {
				c.alu(op, s, r, o)
				c.is(mnemonic, name(s, r), text(s, o))
				c.aluTo(op, s, o, r)
				c.is(mnemonic, text(s, o), name(s, r))
			}
		}
		c.loadSigned32(r, o)
		c.is("MOVSXD", name(quad8, r), text(long4, o))
		c.imul(r, o)
		c.is("IMUL", name(quad8, r), text(quad8, o))
		c.imulImm(r, o, -1000)
		c.is("IMUL", name(quad8, r), text(quad8, o), -1000)
		for code, suffix := range ccNames {
			c.moveIf(code, r, o)
			c.is("CMOV"+suffix, name(quad8, r), text(quad8, o))
		}
		if o.mode == inRegister {
			c.bitTest(o.base, r)
			c.is("BT", text(quad8, o), name(quad8, r))
		} else {
			c.lea(r, o)
			c.is("LEA", name(quad8, r), text(0, o))
		}
	})
}

func TestImmediates(t *testing.T) {
	c := checker{t: t}
	for _, o := range operands(false) {
		for _, s := range sizes {
			for _, n := range immediates {
				if !fitsIn(s, n) {
					continue
				}
				c.storeImm(s, o, n)
				c.isSigned(s, n, "MOV", text(s, o))
				c.testImm(s, o, n)
				c.isSigned(s, n, "TEST", text(s, o))
				for op, mnemonic := range aluNames {
					c.aluImm(op, s, o, n)
					c.isSigned(s, n, mnemonic, text(s, o))
				}
			}
		}
		c.mul(o)
		c.is("MUL", text(quad8, o))
		c.div(long4, o)
		c.is("DIV", text(long4, o))
		c.div(quad8, o)
		c.is("DIV", text(quad8, o))
		c.jumpTo(o)
		c.is("JMP", text(quad8, o))
	}
}

// isSigned is is for a last operand n, which x86asm may write without its sign if it is narrow.
func (c *checker) isSigned(s size, n int32, words ...any) {
	c.t.Helper()
	if got, _ := decode(c.code); n < 0 && s < quad8 && !strings.HasSuffix(got, fmt.Sprint(" ", n)) {
		c.is(append(words, int64(n)+1<<(8*s))...)
	} else {
		c.is(append(words, n)...)
	}
}

func TestRegisterInstructions(t *testing.T) {
	c := checker{t: t}
	for r := range r15 + 1 {
		whole := name(quad8, r)
		for _, n := range []int64{0, 1, math.MaxInt32, math.MaxUint32} {
			c.movImm(r, n)
			c.isSigned(long4, int32(n), "MOV", name(long4, r))
		}
		for _, n := range []int64{-1, math.MinInt32, math.MinInt32 - 1, 1 << 32, math.MaxInt64, math.MinInt64} {
			c.movImm(r, n)
			c.is("MOV", whole, n)
		}
		c.push(r)
		c.is("PUSH", whole)
		c.pop(r)
		c.is("POP", whole)
		for op, mnemonic := range map[shiftOp]string{shl: "SHL", shr: "SHR", sar: "SAR"} {
			c.shift(op, r, 63)
			c.is(mnemonic, whole, 63)
			c.shiftByCL(op, r)
			c.is(mnemonic, whole, "CL")
		}
		for code, suffix := range ccNames {
			c.setIf(code, r)
			c.is("SET"+suffix, name(byte1, r))
		}
		if r < r8 {
			c.byteSwap(r)
			c.is("BSWAP", name(long4, r))
			c.leaRoutine(r, 48)
			c.is("LEA", whole, memoryText(0, x86asm.RIP, 0, 0, 48))
		}
	}
	c.ret()
	c.is("RET")
}

func TestFloatInstructions(t *testing.T) {
	c := checker{t: t}
	eachPair(false, func(x reg, o operand) {
		for _, test := range []struct {
			op       opcode
			mnemonic string
			size     size
		}{
			{movsd, "MOVSD_XMM", 8}, {sqrtsd, "SQRTSD", 8}, {addsd, "ADDSD", 8}, {mulsd, "MULSD", 8}, {subsd, "SUBSD", 8},
			{divsd, "DIVSD", 8}, {ucomisd, "UCOMISD", 8},
			{movups, "MOVUPS", 16}, {movaps, "MOVAPS", 16}, {andps, "ANDPS", 16}, {xorps, "XORPS", 16},
		} {
			c.sse(test.op, x, o)
			c.is(test.mnemonic, xmmName(x), xmmText(test.size, o))
		}
		c.sse(movsdTo, x, o)
		c.is("MOVSD_XMM", xmmText(8, o), xmmName(x))
		c.sse(movupsTo, x, o)
		c.is("MOVUPS", xmmText(16, o), xmmName(x))
		c.intToFloat(x, o)
		c.is("CVTSI2SD", xmmName(x), text(quad8, o))
		c.truncateFloat(x, o)
		c.is("CVTTSD2SI", name(quad8, x), xmmText(8, o))
		if o.mode == inRegister {
			c.bitsToFloat(x, o.base)
			c.is("MOVQ", xmmName(x), text(quad8, o))
			c.floatToBits(o.base, x)
			c.is("MOVQ", text(quad8, o), xmmName(x))
			c.round(roundUp, x)
			c.is("ROUNDSD", xmmName(x), xmmName(x), 10)
		}
	})
}

// TestLabels refers to labels on both sides of the reach of a short jump.
func TestLabels(t *testing.T) {
	c := checker{t: t}
	references := map[string]func(label){
		"JMP %d": c.jump, "CALL %d": c.callLabel,
		"LEA R9 0[RIP+Reg(0)*0%+d]":       func(l label) { c.lea(r9, relative(l)) },
		"MOVSD_XMM X9 8[RIP+Reg(0)*0%+d]": func(l label) { c.sse(movsd, 9, relative(l)) },
	}
	for code, suffix := range ccNames {
		references["J"+suffix+" %d"] = func(l label) { c.jumpIf(code, l) }
	}
	for format, refer := range references {
		for distance := range 140 {
			behind := c.mark()
			c.nop(distance)
			refer(behind)
			c.resolve()
			end := len(c.code)
			c.code = c.code[distance:]
			c.is(fmt.Sprintf(format, -end))

			ahead := c.newLabel()
			refer(ahead)
			end = len(c.code)
			c.nop(distance)
			c.bind(ahead)
			c.resolve()
			c.code = c.code[:end]
			c.is(fmt.Sprintf(format, distance))
		}
	}
}

func TestNops(t *testing.T) {
	for n := range 40 {
		var a assembler
		if a.nop(n); len(a.code) != n {
			t.Errorf("%d bytes of padding, want %d", len(a.code), n)
		}
		for code := a.code; len(code) > 0; {
			got, length := decode(code)
			if code = code[length:]; !strings.HasPrefix(got, "NOP") {
				t.Errorf("% x holds %s", a.code, got)
			}
		}
	}
}
