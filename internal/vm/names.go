package vm

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Name is how the source code refers to a value. The zero Name is unknown.
type Name struct {
	Kind string // "local", "global", "field", "method", "upvalue", "constant", ...
	Text string
}

const (
	kindLocal    = "local"
	kindUpvalue  = "upvalue"
	kindConstant = "constant"
	unknownName  = "?"
)

func (n Name) inParentheses() string {
	if n.Kind == "" {
		return ""
	}
	return " (" + n.Kind + " '" + n.Text + "')"
}

// CString cuts s at its first zero byte, as a message built in C would.
func CString(s string) string {
	s, _, _ = strings.Cut(s, "\x00")
	return s
}

func upvalueName(p *code.Proto, u int) Name {
	if name := p.Upvalues[u].Name; name != "" {
		return Name{kindUpvalue, name}
	}
	return Name{kindUpvalue, unknownName}
}

func constantName(p *code.Proto, k int) Name {
	if c := p.Constants[k]; c.Kind == code.ConstString {
		return Name{kindConstant, CString(c.Str())}
	}
	return Name{}
}

// lastWriter returns the instruction before pc that certainly gave a register its
// value, or -1 if a jump could have passed over it.
func lastWriter(p *code.Proto, pc, reg int) int {
	if p.Code[pc].Op().IsMMBin() {
		pc-- // the arithmetic before it wrote nothing
	}
	writer, joinPoint := -1, 0
	for at, i := range p.Code[:pc] {
		switch {
		case i.Op() == code.OpJmp:
			if target := at + 1 + i.SJ(); target <= pc {
				joinPoint = max(joinPoint, target)
			}
		case !writes(i, reg):
		case at < joinPoint:
			writer = -1
		default:
			writer = at
		}
	}
	return writer
}

func writes(i code.Instruction, reg int) bool {
	switch i.Op() {
	case code.OpLoadNil:
		return i.A() <= reg && reg <= i.A()+i.B()
	case code.OpTForCall:
		return reg >= i.A()+2
	case code.OpCall, code.OpTailCall:
		return reg >= i.A()
	}
	return i.Op().SetsA() && i.A() == reg
}

// plainName names a register that holds a variable or a constant. Otherwise it
// returns the instruction that computed the value, or -1.
func plainName(p *code.Proto, pc, reg int) (Name, int) {
	for {
		if name, ok := p.LocalName(reg+1, pc); ok {
			return Name{kindLocal, name}, -1
		}
		if pc = lastWriter(p, pc, reg); pc < 0 {
			return Name{}, -1
		}
		switch i := p.Code[pc]; {
		case i.Op() == code.OpMove && i.B() < i.A():
			reg = i.B()
		case i.Op() == code.OpGetUpval:
			return upvalueName(p, i.B()), -1
		case i.Op() == code.OpLoadK:
			return constantName(p, i.Bx()), -1
		case i.Op() == code.OpLoadKX:
			return constantName(p, p.Code[pc+1].Ax()), -1
		default:
			return Name{}, pc
		}
	}
}

// registerName names the value that a register holds at pc.
func registerName(p *code.Proto, pc, reg int) Name {
	if pc < 0 {
		return Name{}
	}
	name, pc := plainName(p, pc, reg)
	if pc < 0 {
		return name
	}
	i := p.Code[pc]
	inRegister := func(reg int) Name {
		name, _ := plainName(p, pc, reg)
		return name
	}
	switch i.Op() {
	case code.OpGetTabUp:
		return fieldName(upvalueName(p, i.B()), constantName(p, i.C()))
	case code.OpGetTable:
		return fieldName(inRegister(i.B()), inRegister(i.C()))
	case code.OpGetField:
		return fieldName(inRegister(i.B()), constantName(p, i.C()))
	case code.OpGetI:
		return Name{"field", "integer index"}
	case code.OpSelf:
		if i.K() {
			return Name{"method", keyText(constantName(p, i.C()))}
		}
		return Name{"method", keyText(inRegister(i.C()))}
	}
	return Name{}
}

func keyText(key Name) string {
	if key.Kind != kindConstant {
		return unknownName
	}
	return key.Text
}

func fieldName(table, key Name) Name {
	if table.Text == "_ENV" && table.Kind != kindConstant {
		return Name{"global", keyText(key)}
	}
	return Name{"field", keyText(key)}
}

// calleeName names the function that a frame is calling.
func (L *State) calleeName(caller *stack.CallInfo) Name {
	switch {
	case caller.Flags&stack.Hooked != 0:
		return Name{"hook", unknownName}
	case caller.Flags&stack.Finalizing != 0:
		return Name{"metamethod", "__gc"}
	case !caller.IsLua() || pcOf(caller) < 0:
		return Name{}
	}
	p, pc := L.protoOf(caller), pcOf(caller)
	switch i := p.Code[pc]; i.Op() {
	case code.OpCall, code.OpTailCall:
		return registerName(p, pc, i.A())
	case code.OpTForCall:
		return Name{"for iterator", "for iterator"}
	default:
		if event, ok := eventRunBy(i); ok {
			return Name{"metamethod", strings.TrimPrefix(event.String(), "__")}
		}
	}
	return Name{}
}

func eventRunBy(i code.Instruction) (code.Event, bool) {
	switch i.Op() {
	case code.OpSelf, code.OpGetTabUp, code.OpGetTable, code.OpGetI, code.OpGetField:
		return code.EventIndex, true
	case code.OpSetTabUp, code.OpSetTable, code.OpSetI, code.OpSetField:
		return code.EventNewIndex, true
	case code.OpMMBin, code.OpMMBinI, code.OpMMBinK:
		return code.Event(i.C()), true
	case code.OpUnm:
		return code.EventUnm, true
	case code.OpBNot:
		return code.EventBNot, true
	case code.OpLen:
		return code.EventLen, true
	case code.OpConcat:
		return code.EventConcat, true
	case code.OpEq:
		return code.EventEq, true
	case code.OpLt, code.OpLtI, code.OpGtI:
		return code.EventLt, true
	case code.OpLe, code.OpLeI, code.OpGeI:
		return code.EventLe, true
	case code.OpClose, code.OpReturn:
		return code.EventClose, true
	}
	return 0, false
}
