package ir

import (
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/jit/abi"
)

// String lists the function, one instruction to a line.
func (f *Func) String() string {
	var out strings.Builder
	for _, id := range f.Order {
		block := &f.Blocks[id]
		fmt.Fprintf(&out, "b%d:", id)
		if f.Loops[block.Loop].Header == id {
			out.WriteString(" loop")
		}
		for _, r := range block.Code {
			out.WriteString("\n\t" + f.describe(r, block))
		}
		out.WriteByte('\n')
	}
	return out.String()
}

func (f *Func) name(r Ref) string {
	switch in := &f.Instrs[r]; {
	case r < firstFree:
		return [...]string{"_", "base", "frame", "context"}[r]
	case in.Op != OpConst:
		return fmt.Sprintf("v%d", r)
	case -1<<20 < in.Imm && in.Imm < 1<<20:
		return fmt.Sprint(in.Imm)
	default:
		return fmt.Sprintf("%#x", uint64(in.Imm))
	}
}

func (f *Func) describe(r Ref, block *Block) string {
	in := &f.Instrs[r]
	text := in.Op.String()
	if in.Op.has(hasResult) {
		text = f.name(r) + " = " + text
	}
	text += f.operands(in, block)
	if in.Exit != 0 {
		e := &f.Exits[in.Exit]
		text += fmt.Sprintf("  ; exit at pc %d", e.PC+1)
		for _, s := range f.Slots[e.Slots.From:e.Slots.To] {
			text += fmt.Sprintf(" r%d=%s:%s", s.Slot, f.name(s.Tag), f.name(s.Bits))
		}
	}
	return text
}

func (f *Func) operands(in *Instr, block *Block) (text string) {
	x, y := f.name(in.Args[0]), f.name(in.Args[1])
	switch in.Op {
	case OpLoad:
		return fmt.Sprintf("%d [%s%+d]", 8*in.Width, x, in.Imm)
	case OpStore:
		return fmt.Sprintf("%d [%s%+d] %s", 8*in.Width, x, in.Imm, y)
	case OpGuard, OpCompare:
		return fmt.Sprintf(" %s %s %s", x, in.Cond, y)
	case OpBranch:
		return fmt.Sprintf(" %s %s %s ? b%d : b%d", x, in.Cond, y, block.Next[0], block.Next[1])
	case OpHelper:
		return " " + abi.Request(in.Imm).String()
	case OpJump:
		text = fmt.Sprintf(" b%d", block.Next[0])
		for _, m := range block.Moves {
			text += " " + f.name(m.Phi) + "=" + f.name(m.Value)
		}
	}
	for _, arg := range in.Args {
		if arg != 0 {
			text += " " + f.name(arg)
		}
	}
	return text
}
