package repl

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/vm"
)

// locals are the variables that entries have declared at their top level. Each is
// a real upvalue, which later entries and their closures share.
//
// A variable is kept by a holder: a closure that has no other upvalue, so that a
// variable can be collected as soon as a new one takes its name.
type locals struct {
	state   *vm.State
	holders *vm.Table // by name; it is on the stack
	kinds   map[string]code.VarKind
	holder  *code.Proto
}

// compilerDepth leaves an entry the nesting that State.Load would.
const compilerDepth = 1

// newLocals pushes a value, which must stay on the stack.
func newLocals(L *vm.State) *locals {
	holder, _ := parse.Compile("", chunkName, compilerDepth)
	return &locals{L, L.PushTable(0, 0), map[string]code.VarKind{}, holder}
}

// holderOf checks what it finds, since the debug library can reach the table.
func (l *locals) holderOf(name string) (holder vm.Value, ok bool) {
	if _, declared := l.kinds[name]; declared {
		holder = l.holders.Search(name)
	}
	return holder, holder.Tag() == heap.TagLuaFunction && vm.NumUpvaluesOf(holder) > 0
}

func (l *locals) kindOf(name string) (code.VarKind, bool) {
	_, ok := l.holderOf(name)
	return l.kinds[name], ok
}

func (l *locals) valueOf(name string) (v vm.Value, ok bool) {
	if holder, ok := l.holderOf(name); ok {
		return holder.Closure().Upvalue(0).Get(), true
	}
	return v, false
}

func (l *locals) compile(text string) (*code.Proto, error) {
	return parse.CompileEntry(text, chunkName, compilerDepth, l.kindOf)
}

// load is State.Load in the scope of the variables.
func (l *locals) load(text string) error {
	entry, err := l.compile(text)
	if err != nil {
		return err
	}
	L := l.state
	L.PushProto(entry)
	for i, up := range entry.Upvalues {
		if holder, ok := l.holderOf(up.Name); ok {
			L.JoinUpvalues(L.Get(-1), i+1, holder, 1)
		}
	}
	return nil
}

// call runs the entry that load has pushed, and keeps what it declares even if it then fails.
func (l *locals) call(runner Runner) (ok bool) {
	L := l.state
	entry := L.Top()
	L.Push(L.Get(entry))
	ok = runner.Call(0, vm.AllResults)
	L.NeedStack(1, "too many results")
	for i, up := range L.ProtoOf(L.Get(entry)).Upvalues {
		if up.Name == parse.ExportUpvalue {
			l.adopt(L.Get(entry).Closure().Upvalue(i).Get())
		}
	}
	L.Remove(entry)
	return ok
}

// adopt takes the upvalues of a closure as variables.
func (l *locals) adopt(exported vm.Value) {
	L := l.state
	if exported.Tag() != heap.TagLuaFunction {
		return
	}
	for i, up := range L.ProtoOf(exported).Upvalues {
		L.PushProto(l.holder)
		L.JoinUpvalues(L.Get(-1), 1, exported, i+1)
		L.RawSetField(l.holders, up.Name, L.Get(-1))
		L.Drop(1)
		l.kinds[up.Name] = up.Kind
	}
}
