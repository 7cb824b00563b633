package vm

import "reflect"

// foreignSide is what a state keeps for the C API.
type foreignSide struct {
	root    Value
	onClose func()
	request *requests
}

// AttachForeign keeps root alive, where no script can reach it, and has onClose
// called after the state's last finalizer.
func (L *State) AttachForeign(root Value, onClose func()) {
	L.foreign.root, L.foreign.onClose = root, onClose
}

func (f *foreignSide) close() {
	if f.onClose != nil {
		f.onClose()
	}
}

// PrepareInterrupt serves a signal handler written in C, which cannot call Interrupt.
// It has the same effect by swapping request for a nil at word. The state keeps
// request alive.
func (L *State) PrepareInterrupt(f func(*State)) (word, request uintptr) {
	L.foreign.request = &requests{call: f}
	return reflect.ValueOf(&L.interrupt).Pointer(), reflect.ValueOf(L.foreign.request).Pointer()
}

// Reserve makes room for n more values, or raises a stack overflow.
func (L *State) Reserve(n int) { L.reserve(n) }
