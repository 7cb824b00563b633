package jit

import (
	"fmt"
	"time"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/lower"
)

func (e *engine) logf(format string, args ...any) {
	if e.Log != nil {
		fmt.Fprintf(e.Log, "jit: "+format+"\n", args...)
	}
}

func position(p *code.Proto, line int) string {
	return fmt.Sprintf("%s:%d", code.ChunkID(p.ChunkName()), line)
}

func describe(p *code.Proto, loop int) string {
	if loop == lower.WholeFunction {
		return "function " + position(p, p.LineDefined)
	}
	return "loop " + position(p, p.Line(loop))
}

func (u *unit) String() string { return describe(u.function.Source, u.loop) }

func (e *engine) logCompiled(u *unit, started time.Time) {
	if e.Log != nil {
		e.logf("compiled %v: %d instructions, %d inlined calls, %d bytes, %d us",
			u, u.bytecodes, len(u.inlined)-1, u.code.size, time.Since(started).Microseconds())
	}
}

func (e *engine) logListings(u *unit, f *ir.Func, machineCode []byte) {
	if e.Log != nil && e.LogIR {
		e.logf("IR of %v:\n%v", u, f)
	}
	if e.Log != nil && e.Disassemble != nil {
		e.logf("code of %v:\n%s", u, e.Disassemble(machineCode, uintptr(u.code.start)))
	}
}

// logExit reports the first time that an exit is taken.
func (e *engine) logExit(u *unit, x *exit) {
	if e.Log != nil && x.count == 0 {
		p, pc := x.function.Source, int(x.pc)
		e.logf("left %v at %s, instruction %d (%v): %v", u, position(p, p.Line(pc)), pc+1, p.Code[pc].Op(), x.reason)
	}
}

func (e *engine) logDiscarded(u *unit, why string) {
	if e.Log != nil {
		e.logf("discarded %v: %s", u, why)
	}
}
