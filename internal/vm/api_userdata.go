package vm

import "github.com/perigee-lua/perigee/internal/heap"

// PushUserdata pushes a userdata that holds a Go value. goBytes, the memory that
// the value holds, counts as part of the Lua heap until the userdata is collected.
func (L *State) PushUserdata(value any, goBytes, userValues int) *heap.Userdata {
	return L.PushUserdataWithBytes(value, goBytes, userValues, 0)
}

// PushUserdataWithBytes is PushUserdata for a userdata that also has size zero bytes.
func (L *State) PushUserdataWithBytes(value any, goBytes, userValues, size int) *heap.Userdata {
	u := L.heap.NewUserdata(userValues, size)
	u.Handle = L.hosted.Add(&L.heap, u.Addr(), value, handleBytes+goBytes)
	L.Push(u.Value())
	return u
}

// Hosted returns the Go value that a userdata holds, or nil. The debug library can
// swap metatables, so only this value's Go type says what a userdata is.
func (L *State) Hosted(v Value) any {
	if v.Tag() != heap.TagUserdata || v.Userdata().Handle == 0 {
		return nil
	}
	return L.hosted.Get(v.Userdata().Handle)
}

// UserValue returns user value n of a userdata, counting from 1, if it has one.
func UserValue(u *heap.Userdata, n int) (Value, bool) {
	if n < 1 || n > len(u.Values()) {
		return heap.Nil(), false
	}
	return u.Values()[n-1], true
}

// SetUserValue sets user value n of a userdata, if it has one.
func (L *State) SetUserValue(u *heap.Userdata, n int, v Value) bool {
	if n < 1 || n > len(u.Values()) {
		return false
	}
	u.Values()[n-1].Set(v)
	L.heap.Barrier(&u.Header, v)
	return true
}
