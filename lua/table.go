package lua

import (
	"runtime"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// NewTable pushes an empty table.
func (L *State) NewTable() { L.CreateTable(0, 0) }

// CreateTable pushes an empty table with room for a list of items, and for more fields.
func (L *State) CreateTable(items, fields int) {
	const most = 1 << 26 // they are only hints
	L.check()
	L.do(0, func() { L.world.vm.PushTable(min(max(items, 0), most), min(max(fields, 0), most)) })
}

// PushGlobalTable pushes the table of globals.
func (L *State) PushGlobalTable() { L.push(L.globals()) }

func (L *State) globals() vm.Value {
	L.check()
	return L.world.vm.Globals()
}

// GetGlobal pushes a global, and returns its type.
func (L *State) GetGlobal(name string) Type { return L.getField(L.globals(), name) }

// SetGlobal pops a value into a global.
func (L *State) SetGlobal(name string) { L.setField(L.globals(), name) }

// GetField pushes t[name], where t is at index, and returns its type. Like all
// the methods here that are not raw, it honours metamethods.
func (L *State) GetField(index int, name string) Type { return L.getField(L.get(index), name) }

// SetField pops a value into t[name], where t is at index.
func (L *State) SetField(index int, name string) { L.setField(L.get(index), name) }

func (L *State) getField(t vm.Value, name string) (found Type) {
	m := L.world.vm
	L.do(0, func() {
		v := m.Field(t, name)
		found = Type(v.Type())
		m.Push(v)
	})
	return found
}

func (L *State) setField(t vm.Value, name string) {
	L.take(1, func(m *vm.State) { m.SetField(t, name, m.Get(-1)) })
}

// take runs f with n values on the stack, and then pops them.
func (L *State) take(n int, f func(m *vm.State)) {
	L.need(n)
	L.do(n, func() {
		f(L.world.vm)
		L.world.vm.Drop(n)
	})
}

// replace replaces the top n values with what f makes of them, and returns its type.
func (L *State) replace(n int, f func(m *vm.State) vm.Value) (found Type) {
	L.need(n)
	L.do(n, func() {
		m := L.world.vm
		v := f(m)
		found = Type(v.Type())
		m.Drop(n)
		m.Push(v)
	})
	return found
}

// GetIndex pushes t[i], where t is at index, and returns its type.
func (L *State) GetIndex(index int, i int64) Type {
	t := L.get(index)
	return L.replace(0, func(m *vm.State) vm.Value { return m.Index(t, heap.Int(i)) })
}

// SetIndex pops a value into t[i], where t is at index.
func (L *State) SetIndex(index int, i int64) {
	t := L.get(index)
	L.take(1, func(m *vm.State) { m.SetIndex(t, heap.Int(i), m.Get(-1)) })
}

// GetTable replaces the key on top with t[key], where t is at index, and returns its type.
func (L *State) GetTable(index int) Type {
	t := L.get(index)
	return L.replace(1, func(m *vm.State) vm.Value { return m.Index(t, m.Get(-1)) })
}

// SetTable pops a value and the key below it, and sets t[key], where t is at index.
func (L *State) SetTable(index int) {
	t := L.get(index)
	L.take(2, func(m *vm.State) { m.SetIndex(t, m.Get(-2), m.Get(-1)) })
}

func (L *State) table(index int) *vm.Table { return L.getTyped(index, TypeTable).Table() }

// RawGet is [State.GetTable] without metamethods, for a table.
func (L *State) RawGet(index int) Type {
	t := L.table(index)
	L.need(1)
	v := t.Get(L.peek(-1))
	L.drop(1)
	return L.pushTyped(v)
}

// RawSet is [State.SetTable] without metamethods, for a table.
func (L *State) RawSet(index int) {
	t := L.table(index)
	L.take(2, func(m *vm.State) { m.RawSet(t, m.Get(-2), m.Get(-1)) })
}

// RawGetIndex is [State.GetIndex] without metamethods, for a table.
func (L *State) RawGetIndex(index int, i int64) Type { return L.pushTyped(L.table(index).GetInt(i)) }

// RawSetIndex is [State.SetIndex] without metamethods, for a table.
func (L *State) RawSetIndex(index int, i int64) {
	t := L.table(index)
	L.take(1, func(m *vm.State) { m.RawSet(t, heap.Int(i), m.Get(-1)) })
}

// RawLen returns the length of a string or a table without metamethods, and zero
// for any other value.
func (L *State) RawLen(index int) (n int64) {
	if v := L.peek(index); v.IsTable() {
		n = v.Table().Length()
	} else if v.IsString() {
		n = int64(v.Str().Len())
	}
	runtime.KeepAlive(L)
	return n
}

// Next pops a key, and pushes the key and the value that follow it in the table at
// index. Start with nil. At the end it pushes nothing, and reports false.
func (L *State) Next(index int) (more bool) {
	t, m := L.table(index), L.world.vm
	L.need(1)
	L.do(1, func() {
		key, value := m.Next(t, m.Pop())
		if more = !key.IsNil(); more {
			m.PushAll([]vm.Value{key, value})
		}
	})
	return more
}

// GetMetatable pushes the metatable of the value at index, if it has one.
func (L *State) GetMetatable(index int) bool {
	v, exists := L.find(index)
	meta := L.world.vm.Metatable(v)
	if exists = exists && meta != nil; exists {
		L.push(meta.Value())
	}
	return exists
}

// SetMetatable pops a table or nil, and makes it the metatable of the value at index.
func (L *State) SetMetatable(index int) {
	var meta *vm.Table
	v := L.get(index)
	if L.need(1); !L.IsNil(-1) {
		meta = L.table(-1)
	}
	L.take(1, func(m *vm.State) { m.SetMetatable(v, meta) })
}

// GetMetafield pushes a field of the metatable of the value at index, and returns
// its type. If there is none it pushes nothing, and returns [TypeNil].
func (L *State) GetMetafield(index int, name string) Type {
	if !L.GetMetatable(index) {
		return TypeNil
	}
	found := L.replace(1, func(m *vm.State) vm.Value { return m.RawField(m.Get(-1).Table(), name) })
	if found == TypeNil {
		L.drop(1)
	}
	return found
}
