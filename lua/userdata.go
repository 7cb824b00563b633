package lua

import (
	"math"
	"runtime"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A hosted is the Go value of a userdata that the host has made. Its type keeps
// the libraries' own values, such as files, out of the host's hands.
type hosted struct{ value any }

func (w *world) hostedIn(v vm.Value) (value any, ok bool) {
	h, ok := w.vm.Hosted(v).(hosted)
	return h.value, ok
}

// NewUserdata pushes a userdata that holds a Go value until it is collected, and
// has a number of user values, all nil. The Go value does not count as Lua's memory.
func (L *State) NewUserdata(value any, userValues int) {
	if L.check(); userValues < 0 || userValues > math.MaxUint16 {
		misuse("a userdata cannot have %d user values", userValues)
	}
	L.do(0, func() { L.world.vm.PushUserdata(hosted{value}, 0, userValues) })
}

// ToUserdata returns the Go value of the userdata at an index, or nil.
func (L *State) ToUserdata(index int) any {
	value, _ := L.world.hostedIn(L.peek(index))
	runtime.KeepAlive(L)
	return value
}

// GetUserValue pushes user value n, counting from 1, of the userdata at index, and
// returns its type. If there is none it pushes nil, and returns [TypeNone].
func (L *State) GetUserValue(index, n int) Type {
	v, exists := vm.UserValue(L.getTyped(index, TypeUserdata).Userdata(), n)
	if L.push(v); !exists {
		return TypeNone
	}
	return Type(v.Type())
}

// SetUserValue pops a value into user value n of the userdata at index, and
// reports whether it has one.
func (L *State) SetUserValue(index, n int) bool {
	u := L.getTyped(index, TypeUserdata).Userdata()
	L.need(1)
	exists := L.world.vm.SetUserValue(u, n, L.peek(-1))
	L.drop(1)
	return exists
}

// NewMetatable pushes the registry's metatable for a type of userdata. If there
// was none it makes one, whose __name is name, and reports true.
func (L *State) NewMetatable(name string) (isNew bool) {
	if L.GetField(RegistryIndex, name) != TypeNil {
		return false
	}
	L.drop(1)
	L.CreateTable(0, 2)
	L.PushString(name)
	L.SetField(-2, "__name")
	L.PushValue(-1)
	L.SetField(RegistryIndex, name)
	return true
}

// SetNamedMetatable gives the value on top the metatable that [State.NewMetatable] made.
func (L *State) SetNamedMetatable(name string) {
	if L.needPresent(1); L.GetField(RegistryIndex, name) != TypeTable {
		L.drop(1)
		misuse("there is no metatable named %q", name)
	}
	L.SetMetatable(-2)
}

// TestUserdata returns the Go value of the userdata at an index, if that has the
// metatable that [State.NewMetatable] made for name.
func (L *State) TestUserdata(index int, name string) (value any, ok bool) {
	v, m := L.peek(index), L.world.vm
	if value, ok = L.world.hostedIn(v); ok {
		L.do(0, func() {
			meta := m.Metatable(v)
			ok = meta != nil && heap.RawEqual(meta.Value(), m.RawField(m.Registry(), name))
		})
	}
	if !ok {
		return nil, false
	}
	return value, true
}

// CheckUserdata is [State.TestUserdata], but raises an error about the argument in place of false.
func (L *State) CheckUserdata(arg int, name string) any {
	value, ok := L.TestUserdata(arg, name)
	if !ok {
		L.TypeError(arg, name)
	}
	return value
}
