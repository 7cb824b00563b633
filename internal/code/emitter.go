package code

import "math"

// An Emitter builds one function as the parser reads it.
//
// Registers form a stack. Local variables hold those below localRegs, in order
// of declaration; temporaries hold those from there up to freeReg. Between
// statements there are no temporaries.
//
// The code is the reference compiler's, bit for bit. That fixes the order in
// which operands reach registers and constants reach their table, so steps that
// look independent here seldom are.
type Emitter struct {
	unit  *Unit
	proto *Proto

	code      []Instruction
	lines     lineWriter
	constants []literal
	upvalues  []Upvalue
	children  []*Proto
	locals    []Local
	inScope   []int32 // for each register of a local, its index in locals

	freeReg    int
	lastTarget int  // the latest pc that a jump may lead to; no merging across it
	needsClose bool // returns must close upvalues or variables
}

const (
	minStack       = 2
	maxDebugLocals = math.MaxInt16
)

// Begin starts a function defined at the given line, reusing em's buffers.
func (em *Emitter) Begin(unit *Unit, line int) {
	em.unit = unit
	unit.functions++
	em.proto = &Proto{Source: unit.source, HasSource: true, LineDefined: line, MaxStack: minStack}
	em.code, em.constants, em.inScope = em.code[:0], em.constants[:0], em.inScope[:0]
	em.upvalues, em.children, em.locals = em.upvalues[:0], em.children[:0], em.locals[:0]
	em.lines.reset(line)
	em.freeReg, em.lastTarget, em.needsClose = 0, 0, false
}

// Proto returns the function being built. It is complete only after Finish.
func (em *Emitter) Proto() *Proto { return em.proto }

// Finish completes the function, whose last instruction must be a return.
func (em *Emitter) Finish() *Proto {
	for pc, i := range em.code {
		switch i.Op() {
		case OpReturn, OpReturn0, OpReturn1, OpTailCall:
			em.code[pc] = em.finishReturn(i)
		case OpJmp:
			em.setTarget(pc, em.finalTarget(pc))
		}
	}
	p := em.proto
	p.Code, p.Constants = harvest(&em.code), em.finishConstants()
	p.Upvalues, p.Children, p.Locals = harvest(&em.upvalues), harvest(&em.children), harvest(&em.locals)
	p.LineDeltas, p.AbsLines = harvest(&em.lines.deltas), harvest(&em.lines.absolute)
	return p
}

// finishReturn adds what was not known when the return was emitted.
func (em *Emitter) finishReturn(i Instruction) Instruction {
	if !em.needsClose && !em.proto.IsVararg {
		return i
	}
	if i.Op() != OpTailCall {
		i = i.WithOp(OpReturn)
	}
	if em.proto.IsVararg {
		i = i.WithC(em.proto.NumParams + 1)
	}
	return i.WithK(em.needsClose)
}

// emit appends an instruction on the current line and returns its pc.
func (em *Emitter) emit(i Instruction) int {
	pc := len(em.code)
	CheckRoom(pc, math.MaxInt32, "opcodes")
	em.code = push(em.code, i)
	em.lines.add(em.unit.Line)
	em.unit.instructions++
	return pc
}

// emitAt is emit for an instruction that belongs to an earlier line.
func (em *Emitter) emitAt(i Instruction, line int) int {
	pc := em.emit(i)
	em.SetLine(line)
	return pc
}

// SetLine attributes the last instruction to line.
func (em *Emitter) SetLine(line int) {
	em.lines.removeLast()
	em.lines.add(line)
}

func (em *Emitter) removeLast() {
	em.code = em.code[:len(em.code)-1]
	em.lines.removeLast()
}

// mergeable returns the last instruction if it has opcode op and the next
// instruction can be reached only through it.
func (em *Emitter) mergeable(op Opcode) *Instruction {
	if pc := len(em.code); pc > em.lastTarget && em.code[pc-1].Op() == op {
		return &em.code[pc-1]
	}
	return nil
}

// SetParams makes the locals declared so far the parameters.
func (em *Emitter) SetParams(isVararg bool) {
	count := em.LocalRegs()
	em.proto.NumParams, em.proto.IsVararg = count, isVararg
	if isVararg {
		em.emit(ABC(OpVarargPrep, count, 0, 0))
	}
	em.Reserve(count)
}

// AddUpvalue appends an upvalue and returns its index.
func (em *Emitter) AddUpvalue(up Upvalue) int {
	em.upvalues = append(em.upvalues, up)
	return len(em.upvalues) - 1
}

// AddChild appends a function defined inside this one. Call Closure after its body.
func (em *Emitter) AddChild(child *Proto) {
	CheckRoom(len(em.children), MaxBx, "functions")
	em.children = append(em.children, child)
}

// Closure puts a closure of the latest child in the next register, described by e.
func (em *Emitter) Closure(e *Expr) {
	*e = Expr{}
	e.setPending(em.emit(ABx(OpClosure, 0, len(em.children)-1)))
	em.Push(e)
}
