package code

// noRegister as a destination means that the value is not wanted.
const noRegister = MaxA

// LocalRegs returns the number of registers that local variables hold.
func (em *Emitter) LocalRegs() int { return len(em.inScope) }

// Reserve takes the next n registers.
func (em *Emitter) Reserve(n int) {
	em.needRoom(n)
	em.freeReg += n
}

// needRoom makes the frame reach n registers past those in use.
func (em *Emitter) needRoom(n int) {
	if size := em.freeReg + n; size > em.proto.MaxStack {
		if size >= MaxRegisters {
			panic(TooComplex("function or expression needs too many registers"))
		}
		em.proto.MaxStack = size
	}
}

// ReleaseTemporaries frees every register that no local variable holds.
func (em *Emitter) ReleaseTemporaries() { em.freeReg = em.LocalRegs() }

// release frees reg if it is a temporary. Temporaries are freed in stack order,
// give or take the two operands of one instruction, so counting is enough.
func (em *Emitter) release(reg int32) {
	if int(reg) >= em.LocalRegs() {
		em.freeReg--
	}
}

func (em *Emitter) releaseExpr(e *Expr) {
	if e.kind == exprRegister {
		em.release(e.at)
	}
}

// OpenLocal gives the first register after the locals to a variable that comes
// into scope at the next instruction, and returns that register.
func (em *Emitter) OpenLocal(name Name) int {
	CheckRoom(len(em.locals), maxDebugLocals, "local variables")
	em.inScope = append(em.inScope, int32(len(em.locals)))
	em.locals = append(em.locals, Local{Name: em.unit.Text(name), StartPC: int32(len(em.code))})
	return len(em.inScope) - 1
}

// RestartLocal hides the newest local from debuggers until the next instruction.
func (em *Emitter) RestartLocal() { em.locals[len(em.locals)-1].StartPC = int32(len(em.code)) }

// EndLocals ends the scope of the variables in register level and above.
func (em *Emitter) EndLocals(level int) {
	for _, index := range em.inScope[level:] {
		em.locals[index].EndPC = int32(len(em.code))
	}
	em.inScope = em.inScope[:level]
}

// NeedClose notes that a local is captured or to be closed, which returns must see to.
func (em *Emitter) NeedClose() { em.needsClose = true }

// Close closes the upvalues and variables in register level and above.
func (em *Emitter) Close(level int) { em.emit(ABC(OpClose, level, 0, 0)) }

// ToBeClosed marks the variable in reg as to be closed.
func (em *Emitter) ToBeClosed(reg int) { em.emit(ABC(OpTBC, reg, 0, 0)) }
