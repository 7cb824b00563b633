package amd64

import "encoding/binary"

// A reg is a general register or, where an instruction takes one, an XMM register.
type reg uint8

const (
	rax reg = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	r9
	r10
	r11
	r12
	r13
	r14
	r15
)

// An operand is the r/m of an instruction.
type operand struct {
	mode  addressMode
	base  reg
	index reg
	scale uint8 // as a shift
	disp  int32 // or a label
}

type addressMode uint8

const (
	inRegister addressMode = iota
	atBase
	atIndex
	atLabel
)

func direct(r reg) operand             { return operand{mode: inRegister, base: r} }
func at(base reg, disp int32) operand  { return operand{mode: atBase, base: base, disp: disp} }
func relative(l label) operand         { return operand{mode: atLabel, disp: int32(l)} }
func (o operand) is(r reg) bool        { return o.mode == inRegister && o.base == r }
func (o operand) plus(n int32) operand { o.disp += n; return o }

func indexed(base, index reg, scale uint8, disp int32) operand {
	return operand{atIndex, base, index, scale, disp}
}

// A size is an operand's, in bytes.
type size uint8

const (
	byte1 size = 1
	word2 size = 2
	long4 size = 4
	quad8 size = 8
)

// An opcode is up to three bytes, with a mandatory prefix in the top byte.
type opcode uint32

// A cc is a condition code.
type cc uint8

const (
	ccB cc = iota + 2
	ccAE
	ccE
	ccNE
	ccBE
	ccA
	ccS
	ccNS
	ccP
	ccNP
	ccL
	ccGE
	ccLE
	ccG
)

// A label is a place in the code, which may be used before it is bound.
type label int32

type fixup struct {
	at     int32 // of a 32-bit displacement that ends its instruction
	target label
}

// An assembler encodes instructions.
type assembler struct {
	code   []byte
	labels []int32 // offsets, or -1
	fixups []fixup
	// outside lists the displacements that lead to the shared routines, which
	// hold the routine's offset until the code is placed.
	outside []int32
}

func (a *assembler) reset() {
	a.code, a.labels, a.fixups, a.outside = a.code[:0], a.labels[:0], a.fixups[:0], a.outside[:0]
}

func (a *assembler) here() int32 { return int32(len(a.code)) }

func (a *assembler) newLabel() label {
	a.labels = append(a.labels, -1)
	return label(len(a.labels) - 1)
}

func (a *assembler) bind(l label) { a.labels[l] = a.here() }

// mark returns a label for the current place.
func (a *assembler) mark() label {
	l := a.newLabel()
	a.bind(l)
	return l
}

func (a *assembler) resolve() {
	for _, f := range a.fixups {
		if a.labels[f.target] < 0 {
			panic("amd64: reference to a label that is not bound")
		}
		binary.LittleEndian.PutUint32(a.code[f.at:], uint32(a.labels[f.target]-f.at-4))
	}
}

func (a *assembler) bytes(b ...byte) { a.code = append(a.code, b...) }
func (a *assembler) imm32(n int32)   { a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n)) }
func (a *assembler) imm64(n int64)   { a.code = binary.LittleEndian.AppendUint64(a.code, uint64(n)) }

func (a *assembler) displacement(l label) {
	a.fixups = append(a.fixups, fixup{a.here(), l})
	a.imm32(0)
}

func fits8(n int64) bool  { return n == int64(int8(n)) }
func fits32(n int64) bool { return n == int64(int32(n)) }

// encode emits an instruction with a ModRM byte. r is a register or an opcode extension.
func (a *assembler) encode(s size, op opcode, r reg, rm operand) {
	if s == word2 {
		a.bytes(0x66)
	}
	if prefix := byte(op >> 24); prefix != 0 {
		a.bytes(prefix)
	}
	rex := byte(r>>3<<2 | rm.index>>3<<1 | rm.base>>3)
	if s == quad8 {
		rex |= 8
	}
	// Without a REX prefix the low bytes of registers 4 to 7 would be AH to BH.
	if rex != 0 || s == byte1 && (r >= rsp || rm.mode == inRegister && rm.base >= rsp) {
		a.bytes(0x40 | rex)
	}
	if op&0xFF0000 != 0 {
		a.bytes(byte(op >> 16))
	}
	if op&0xFFFF00 != 0 {
		a.bytes(byte(op >> 8))
	}
	a.bytes(byte(op))
	a.modRM(byte(r&7<<3), rm)
}

func (a *assembler) modRM(field byte, rm operand) {
	base := byte(rm.base & 7)
	switch {
	case rm.mode == inRegister:
		a.bytes(0xC0 | field | base)
		return
	case rm.mode == atLabel:
		a.bytes(field | 5)
		a.displacement(label(rm.disp))
		return
	case !fits8(int64(rm.disp)):
		field |= 0x80
	case rm.disp != 0 || base == byte(rbp):
		field |= 0x40
	}
	switch {
	case rm.mode == atIndex:
		a.bytes(field|4, rm.scale<<6|byte(rm.index&7<<3)|base)
	case base == byte(rsp):
		a.bytes(field|4, 0x24)
	default:
		a.bytes(field | base)
	}
	if field&0x80 != 0 {
		a.imm32(rm.disp)
	} else if field&0x40 != 0 {
		a.bytes(byte(rm.disp))
	}
}

func (a *assembler) immediate(s size, n int32) {
	switch s {
	case byte1:
		a.bytes(byte(n))
	case word2:
		a.bytes(byte(n), byte(n>>8))
	default:
		a.imm32(n)
	}
}

// sized picks between an opcode's byte form and the one after it.
func sized(s size, op opcode) opcode {
	if s == byte1 {
		return op
	}
	return op + 1
}
