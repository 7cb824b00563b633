// Package undump writes, reads and verifies binary chunks in the format of Lua 5.4.
//
// # Invariants
//
// The virtual machine does not check operands, and its heap is not memory safe.
// So Load returns only functions for which all of the following holds, as it does
// for whatever the compiler makes. Operands that an opcode does not use are free.
//
// Operands:
//   - The opcode is valid. NumParams <= MaxStack.
//   - Every register that an instruction names is below MaxStack. That covers
//     the ranges of LOADNIL, SELF, CONCAT (at least two), CALL, TAILCALL, RETURN,
//     SETLIST and VARARG, the four registers of a numeric loop, and the state,
//     call area (three) and variables (at least one) of a generic loop. The A of
//     CLOSE, and of a RETURN without values, may equal MaxStack.
//   - Every constant exists and has the type that the opcode needs: a short
//     string as a field name, a string for SELF, a number for arithmetic and an
//     integer for a bitwise operation.
//   - Every upvalue and child function exists. Each upvalue of a child names a
//     register or an upvalue that its parent has.
//
// Sequences:
//   - The last instruction is a return.
//   - A test is followed by a JMP.
//   - Arithmetic is followed by the MMBIN, MMBINI or MMBINK that has the same
//     operands and its event, and those appear nowhere else.
//   - LOADKX, NEWTABLE and a SETLIST with k are followed by an EXTRAARG, which
//     appears nowhere else.
//   - An instruction that leaves the top open is followed by one that uses it,
//     which appears nowhere else. The open values start no lower than the first
//     value that the user takes, so a count is never negative. TAILCALL is
//     followed by such a RETURN, with the same A.
//   - FORPREP and FORLOOP come in pairs, and TFORPREP, TFORCALL and TFORLOOP in
//     triples, that have the same A and lead to each other. TFORLOOP directly
//     follows its TFORCALL.
//   - Every jump and skip lands inside the function, and never on an instruction
//     that depends on the one before it: EXTRAARG, an MMBIN, a user of the top or
//     TFORLOOP. Nor does it land on VARARGPREP.
//
// Varargs:
//   - VARARGPREP is the first instruction of a vararg function and appears
//     nowhere else. Its A is NumParams. Only such a function has VARARG.
//   - The C of RETURN and TAILCALL is NumParams+1 in a vararg function and
//     otherwise 0. A vararg function has no RETURN0 or RETURN1.
//
// Debug information:
//   - LineDeltas is empty or as long as Code, and its marks match AbsLines.
//   - Locals are in order and inside the function, and at most MaxStack are in
//     scope at once, so LocalName never names a register outside the frame.
//
// Functions nest at most 1000 deep.
//
// # Left to run time
//
// There is no flow analysis. A register may be read before it is written, or
// after a call has overwritten it, and a loop may be entered from the side. So the
// virtual machine must check the types of loop state and of SETLIST's table, the
// sizes in NEWTABLE and SETLIST, the order of to-be-closed variables, and that a
// function leaves no upvalue or variable open when it returns.
package undump

// Signature starts every binary chunk. Its first byte is what tells one from source text.
const Signature = "\x1bLua"

// IsBinary reports whether chunk is to be read by Load rather than compiled.
func IsBinary(chunk string) bool { return chunk != "" && chunk[0] == Signature[0] }

// The rest of the header.
const (
	luaVersion     = 0x54
	officialFormat = 0

	// transferCheck has the bytes that a text-mode copy would damage.
	transferCheck = "\x19\x93\r\n\x1a\n"

	instructionSize = 4
	integerSize     = 8
	floatSize       = 8

	sampleInteger = 0x5678
	sampleFloat   = 370.5
)

// A tag gives the type of a constant.
type tag byte

const (
	tagNil         tag = 0x00
	tagFalse       tag = 0x01
	tagTrue        tag = 0x11
	tagInt         tag = 0x03
	tagFloat       tag = 0x13
	tagShortString tag = 0x04
	tagLongString  tag = 0x14
)

// A size is written in groups of 7 bits, highest first. lastGroup marks the end.
const lastGroup = 0x80
