package vm

import (
	"fmt"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// runtimeError raises an error of the language itself, with the position of the
// current instruction if a Lua function is running.
func (L *State) runtimeError(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	th := L.th
	if ci := th.Current(); ci.IsLua() {
		p, source := L.protoOf(ci), "?"
		if p.HasSource {
			source = code.ChunkID(p.Source)
		}
		message = fmt.Sprintf("%s:%d: %s", source, p.Line(pcOf(ci)), message)
		th.Top = max(th.Top, th.Slot(ci.End()))
	}
	L.Throw(L.heap.NewString(message))
}

// An operand says where the current instruction got a value, so that an error can
// name the variable. The zero operand is nowhere in particular.
type operand struct {
	kind  operandKind
	index int
}

type operandKind uint8

const (
	inRegister operandKind = iota + 1
	inUpvalue
)

func register(r int) operand { return operand{inRegister, r} }
func upvalue(u int) operand  { return operand{inUpvalue, u} }

// describe returns, for example, " (local 'x')", or nothing.
func (L *State) describe(from operand) string {
	ci := L.th.Current()
	switch {
	case !ci.IsLua():
	case from.kind == inRegister:
		return registerName(L.protoOf(ci), pcOf(ci), from.index).inParentheses()
	case from.kind == inUpvalue:
		return upvalueName(L.protoOf(ci), from.index).inParentheses()
	}
	return ""
}

func (L *State) typeError(v Value, action string, from operand) {
	L.runtimeError("attempt to %s a %s value%s", action, L.TypeName(v), L.describe(from))
}

func (L *State) callError(v Value) {
	L.runtimeError("attempt to call a %s value%s", L.TypeName(v), L.calleeName(L.th.Current()).inParentheses())
}

// TypeName returns a value's type for a message: the __name of a table's or a
// userdata's metatable, if that is a string.
func (L *State) TypeName(v Value) string {
	if v.IsTable() || v.Tag() == heap.TagUserdata {
		if name := L.Metafield(v, "__name"); name.IsString() {
			return CString(name.Text())
		}
	}
	return v.Type().String()
}
