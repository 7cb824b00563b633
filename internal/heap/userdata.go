package heap

import "unsafe"

// A Userdata is followed by its user values and then by its bytes.
type Userdata struct {
	Header
	Handle    Handle // of the Go value that it holds, or zero
	meta      Addr
	numValues int
	size      int
}

const userdataHeaderSize = 32

var _ [userdataHeaderSize]byte = [unsafe.Sizeof(Userdata{})]byte{}

// NewUserdata returns a userdata with nil user values and size zero bytes.
func (h *Heap) NewUserdata(numValues, size int) *Userdata {
	u := (*Userdata)(h.allocZeroed(userdataHeaderSize + numValues*ValueSize + min(size, maxBlock)).Pointer())
	u.kind, u.numValues, u.size = TagUserdata, numValues, size
	return u
}

// Values returns the user values. A store needs the barrier.
func (u *Userdata) Values() []Value { return (u.Addr() + userdataHeaderSize).Slots(u.numValues) }

// Data returns the address of the bytes.
func (u *Userdata) Data() Addr { return (u.Addr() + userdataHeaderSize).Plus(u.numValues) }

func (u *Userdata) Size() int { return u.size }

// Metatable returns the userdata's metatable, or nil.
func (u *Userdata) Metatable() *Table { return u.meta.tableOrNil() }

// SetUserdataMetatable sets or, with nil, removes a userdata's metatable.
func (h *Heap) SetUserdataMetatable(u *Userdata, meta *Table) {
	u.meta = Addr(unsafe.Pointer(meta))
	h.Touch(&u.Header)
}
