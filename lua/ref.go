package lua

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Ref keeps a value of one state alive for the host, until [State.Unref]. The
// zero Ref stands for nil.
type Ref struct {
	table *refTable
	key   int64
}

// A refTable hands out the keys of the Lua table in keptRefs. No key is used
// twice, so a Ref that has been released cannot name some other value.
type refTable struct{ last int64 }

// Ref pops a value, and returns a reference to it.
func (L *State) Ref() (ref Ref) {
	L.take(1, func(m *vm.State) { ref = L.world.newRef(m.Get(-1)) })
	return ref
}

// newRef takes a value that is reachable.
func (w *world) newRef(v vm.Value) Ref {
	if v.IsNil() {
		return Ref{}
	}
	kept := &w.vm.Kept[keptRefs]
	if kept.IsNil() {
		*kept = w.vm.Heap().NewTable(0, 0).Value()
	}
	w.refs.last++
	w.vm.RawSet(kept.Table(), heap.Int(w.refs.last), v)
	return Ref{&w.refs, w.refs.last}
}

// resolve returns a reference's value, or why it has none.
func (w *world) resolve(ref Ref) (v vm.Value, problem string) {
	switch {
	case ref == Ref{}:
		return heap.Nil(), ""
	case ref.table != &w.refs:
		return v, "the Ref belongs to another state"
	}
	if v = w.vm.Kept[keptRefs].Table().GetInt(ref.key); v.IsNil() {
		problem = "the Ref has been released"
	}
	return v, problem
}

func (L *State) mustResolve(ref Ref) vm.Value {
	L.check()
	v, problem := L.world.resolve(ref)
	if problem != "" {
		misuse("%s", problem)
	}
	return v
}

// PushRef pushes the value of a reference, and returns its type.
func (L *State) PushRef(ref Ref) Type { return L.pushTyped(L.mustResolve(ref)) }

// Unref releases a reference, which must not be used again.
func (L *State) Unref(ref Ref) {
	if !L.mustResolve(ref).IsNil() {
		L.world.release(ref)
		L.touch()
	}
}

func (w *world) release(ref Ref) {
	w.vm.Heap().SetInt(w.vm.Kept[keptRefs].Table(), ref.key, heap.Nil())
}
