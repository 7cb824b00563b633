package code

// An Instruction is an opcode and its operands in one of five formats:
//
//	      31     24 23     16 15 14      7 6      0
//	ABC  |    C    |    B    | k|    A    | opcode |
//	ABx  |          Bx          |    A    | opcode |
//	AsBx |         sBx          |    A    | opcode |
//	Ax   |               Ax               | opcode |
//	sJ   |               sJ               | opcode |
//
// A signed operand is stored with a bias of half its range.
type Instruction uint32

// The largest value of each operand field.
const (
	MaxA  = 1<<8 - 1
	MaxB  = 1<<8 - 1
	MaxC  = 1<<8 - 1
	MaxBx = 1<<17 - 1
	MaxAx = 1<<25 - 1

	maxOp = 1<<7 - 1
)

const (
	shiftA = 7
	shiftK = 15
	shiftB = 16
	shiftC = 24

	biasSC  = MaxC >> 1 // of sB too
	biasSBx = MaxBx >> 1
	biasSJ  = MaxAx >> 1
)

// ABC builds an instruction of the ABC format with k clear.
func ABC(op Opcode, a, b, c int) Instruction {
	return Instruction(op) | Instruction(a)<<shiftA | Instruction(b)<<shiftB | Instruction(c)<<shiftC
}

// ABx builds an instruction of the ABx format.
func ABx(op Opcode, a, bx int) Instruction {
	return Instruction(op) | Instruction(a)<<shiftA | Instruction(bx)<<shiftK
}

// AsBx builds an instruction of the AsBx format.
func AsBx(op Opcode, a, sbx int) Instruction { return ABx(op, a, sbx+biasSBx) }

// ExtraArg builds an EXTRAARG.
func ExtraArg(ax int) Instruction { return Instruction(OpExtraArg) | Instruction(ax)<<shiftA }

// Jump builds a JMP whose offset counts from the next instruction.
func Jump(sj int) Instruction { return Instruction(OpJmp) | Instruction(sj+biasSJ)<<shiftA }

// Op returns the opcode.
func (i Instruction) Op() Opcode { return Opcode(i & maxOp) }

// A returns operand A.
func (i Instruction) A() int { return int(i >> shiftA & MaxA) }

// B returns operand B.
func (i Instruction) B() int { return int(i >> shiftB & MaxB) }

// C returns operand C.
func (i Instruction) C() int { return int(i >> shiftC) }

// K returns the k bit.
func (i Instruction) K() bool { return i&(1<<shiftK) != 0 }

// SB returns operand B read as signed.
func (i Instruction) SB() int { return int(i>>shiftB&MaxB) - biasSC }

// SC returns operand C read as signed.
func (i Instruction) SC() int { return int(i>>shiftC) - biasSC }

// Bx returns operand Bx.
func (i Instruction) Bx() int { return int(i >> shiftK) }

// SBx returns operand Bx read as signed.
func (i Instruction) SBx() int { return int(i>>shiftK) - biasSBx }

// Ax returns operand Ax.
func (i Instruction) Ax() int { return int(i >> shiftA) }

// SJ returns the offset of a JMP, which counts from the next instruction.
func (i Instruction) SJ() int { return int(i>>shiftA) - biasSJ }

// WithOp returns i with another opcode.
func (i Instruction) WithOp(op Opcode) Instruction { return i&^maxOp | Instruction(op) }

// WithA returns i with another operand A.
func (i Instruction) WithA(a int) Instruction { return i.with(a, MaxA, shiftA) }

// WithB returns i with another operand B.
func (i Instruction) WithB(b int) Instruction { return i.with(b, MaxB, shiftB) }

// WithC returns i with another operand C.
func (i Instruction) WithC(c int) Instruction { return i.with(c, MaxC, shiftC) }

// WithBx returns i with another operand Bx.
func (i Instruction) WithBx(bx int) Instruction { return i.with(bx, MaxBx, shiftK) }

// WithK returns i with another k bit.
func (i Instruction) WithK(k bool) Instruction {
	if k {
		return i | 1<<shiftK
	}
	return i &^ (1 << shiftK)
}

func (i Instruction) with(value int, mask Instruction, shift uint) Instruction {
	return i&^(mask<<shift) | Instruction(value)&mask<<shift
}

// UsesTop reports whether i takes values up to the top that the previous
// instruction left open. VARARGPREP takes the top that the caller left.
func (i Instruction) UsesTop() bool { return i.Op().has(usesTop) && i.B() == 0 }

// SetsTop reports whether i leaves an open top for the next instruction.
func (i Instruction) SetsTop() bool {
	return i.Op().has(setsTop) && i.C() == 0 || i.Op() == OpTailCall
}
