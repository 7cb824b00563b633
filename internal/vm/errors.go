package vm

import (
	"fmt"
	"strconv"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// runtimeError raises an error of the language itself, with the position of the
// current instruction if a Lua function is running.
func (L *State) runtimeError(format string, args ...any) {
	L.Throw(L.failure(L.sprintf(format, args)).a)
}

// failure is runtimeError for the errors that programs provoke on purpose, under
// pcall: whoever gets the result can raise it without the cost of a panic.
func (L *State) failure(message string) pending {
	if ci := L.th.Current(); ci.IsLua() {
		p, source := L.protoOf(ci), "?"
		if p.HasSource {
			source = code.ChunkID(p.Source)
		}
		message = source + ":" + strconv.Itoa(p.Line(pcOf(ci))) + ": " + message
	}
	L.coverRegisters()
	return pending{a: L.heap.NewString(message), failed: true}
}

// raise raises a failure from inside the VM.
func (L *State) raise(p pending) flow {
	L.prepareError(p.a)
	return flowThrow
}

// sprintf formats a message, which may quote a script's string of any size.
func (L *State) sprintf(format string, args []any) string {
	for _, arg := range args {
		if text, ok := arg.(string); ok {
			L.quotable(text)
		}
	}
	return fmt.Sprintf(format, args...)
}

// quotable returns text as CString does, once it is known that Go's heap can take
// the few copies that building a message makes. They must fit a cap too.
func (L *State) quotable(text string) string {
	const copies = 6
	text = CString(text)
	if most, _ := L.heap.Cap(); int64(copies*len(text)) > most || !heap.GoCanSpare(copies*len(text)) {
		L.OutOfMemoryError()
	}
	return text
}

// coverRegisters raises the top above a Lua frame's registers, so that neither a
// push nor the collector overwrites them.
func (L *State) coverRegisters() {
	if th := L.th; th.Current().IsLua() {
		th.Top = max(th.Top, th.Slot(th.Current().End()))
	}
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

func (L *State) typeFailure(v Value, action string, from operand) pending {
	return L.failure("attempt to " + action + " a " + L.TypeName(v) + " value" + L.quotable(L.describe(from)))
}

func (L *State) callFailure(v Value) pending {
	name := L.quotable(L.calleeName(L.th.Current()).inParentheses())
	return L.failure("attempt to call a " + L.TypeName(v) + " value" + name)
}

// TypeName returns a value's type for a message: the __name of a table's or a
// userdata's metatable, if that is a string.
func (L *State) TypeName(v Value) string {
	if v.IsTable() || v.Tag() == heap.TagUserdata {
		if name := L.Metafield(v, "__name"); name.IsString() {
			return L.quotable(name.Text())
		}
	}
	return v.Type().String()
}
