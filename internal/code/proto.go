// Package code defines Lua 5.4 bytecode: the instruction set, the compiled
// function, the emitter that builds one, and the listing that shows one.
package code

// Limits of a function.
const (
	// MaxRegisters is the most that a Proto's MaxStack can be.
	MaxRegisters = 255
	// MaxUpvalues is the most upvalues that a function can have.
	MaxUpvalues = 255
)

// A Proto is a compiled function. Once the compiler or the loader has returned
// it nobody modifies it, so states may share it. Its strings are its own: none
// points into the text or the name that it was made from.
type Proto struct {
	// Source is the chunk name, which may be empty. In a stripped function
	// HasSource is false.
	Source    string
	HasSource bool

	IsVararg  bool
	NumParams int // without the extra arguments
	MaxStack  int // the number of registers

	LineDefined     int // 0 for a main chunk
	LastLineDefined int

	Code      []Instruction
	Constants []Constant
	Upvalues  []Upvalue
	Children  []*Proto

	// The rest is empty in a stripped function.

	LineDeltas []int8    // for each instruction, lines since the previous one, or AbsLineMark
	AbsLines   []AbsLine // one for each AbsLineMark, in order
	Locals     []Local   // in the order in which they come into scope
}

// An Upvalue says where a new closure finds one of its upvalues.
type Upvalue struct {
	Name    string // empty if stripped
	InStack bool   // Index is a register of the enclosing function, not an upvalue of it
	Index   uint8
	Kind    VarKind
}

// A VarKind is the attribute with which a variable was declared.
type VarKind uint8

// The values are part of the chunk format.
const (
	VarRegular VarKind = iota
	VarConst
	VarClose
)

// A Local is a named register, in scope while StartPC <= pc < EndPC.
type Local struct {
	Name           string
	StartPC, EndPC int32
}

// LocalName returns the name of the nth local variable in scope at pc, counting
// from 1. That variable is in register n-1.
func (p *Proto) LocalName(n, pc int) (name string, ok bool) {
	for _, local := range p.Locals {
		if int(local.StartPC) > pc {
			break
		}
		if pc < int(local.EndPC) {
			if n--; n == 0 {
				return local.Name, true
			}
		}
	}
	return "", false
}

// ChunkName returns the source as debug.getinfo reports it: "=?" if stripped.
func (p *Proto) ChunkName() string {
	if !p.HasSource {
		return "=?"
	}
	return p.Source
}
