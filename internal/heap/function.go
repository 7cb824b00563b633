package heap

import "unsafe"

// A Proto is one state's running form of a compiled function. It is followed by
// the instructions, which only the VM reads, and then by the values that they
// need: constants, table templates and nested protos.
type Proto struct {
	Header            // spare is 1 once it has a closure
	Handle     Handle // of the VM's record of the function
	ParamBytes uint16 // the fixed parameters, as a length of stack
	FrameBytes uint16
	// Budget counts calls down to the next poll.
	Budget    int32
	codeLen   uint32
	numValues uint32
	// Reach is how far beyond its base native code uses the stack.
	Reach uint32
	// Entry is where native code for the whole function starts, or zero.
	Entry Addr
	_     uint64
}

const (
	// InstructionSize is the size of one instruction of a Proto.
	InstructionSize = 16
	protoHeaderSize = 48
)

var _ [protoHeaderSize]byte = [unsafe.Sizeof(Proto{})]byte{}

// NewProto returns a proto whose instructions are zero and whose values are nil.
func (h *Heap) NewProto(codeLen, numValues int) *Proto {
	p := (*Proto)(h.allocZeroed(protoHeaderSize + codeLen*InstructionSize + numValues*ValueSize).Pointer())
	p.kind, p.codeLen, p.numValues = tagProto, uint32(codeLen), uint32(numValues)
	return p
}

// Code returns the address of the first instruction.
func (p *Proto) Code() Addr { return Addr(unsafe.Pointer(p)) + protoHeaderSize }

// Values returns the values that follow the code.
func (p *Proto) Values() []Value {
	return (p.Code() + Addr(p.codeLen)*InstructionSize).Slots(int(p.numValues))
}

// A Closure is a Lua function. It is followed by the addresses of its upvalues.
type Closure struct {
	Header // spare is the number of upvalues
	proto  Addr
}

const closureHeaderSize = 16

// NewClosure returns a closure whose upvalues the caller must set.
func (h *Heap) NewClosure(p *Proto, upvalues int) *Closure {
	if !p.Varies() {
		if p.spare != 0 {
			h.NoteVariation(&p.Header)
		}
		p.spare = 1
	}
	class := sizeClass((closureHeaderSize + 8*upvalues + granule - 1) / granule)
	var c *Closure
	if class <= maxTiny/granule {
		c = (*Closure)(h.allocClass(class, int(class)*granule).Pointer())
	} else {
		c = (*Closure)(h.Alloc(int(class) * granule).Pointer())
	}
	*c = Closure{Header{kind: TagLuaFunction, spare: uint8(upvalues)}, p.Addr()}
	return c
}

func (c *Closure) Proto() *Proto    { return (*Proto)(unsafe.Add(nil, c.proto)) }
func (c *Closure) NumUpvalues() int { return int(c.spare) }

func (c *Closure) Upvalue(i int) *Upvalue {
	return (*Upvalue)(unsafe.Add(nil, *(*Addr)(unsafe.Add(unsafe.Pointer(c), closureHeaderSize+8*i))))
}

// SetUpvalue has no barrier: touch a closure that is not new.
func (c *Closure) SetUpvalue(i int, u *Upvalue) {
	*(*Addr)(unsafe.Add(unsafe.Pointer(c), closureHeaderSize+8*i)) = u.Addr()
}

// An Upvalue is a captured variable. While it is open the variable is a slot of
// some thread's stack, and the upvalue is on that thread's list.
type Upvalue struct {
	Header
	// Location is the variable's address: a stack slot, or the field below.
	Location Addr
	closed   Value // while open, the payload is the next upvalue in the list
}

const upvalueSize = 32

var _ [upvalueSize]byte = [unsafe.Sizeof(Upvalue{})]byte{}

// NewOpenUpvalue returns an upvalue for a stack slot, linked to next.
func (h *Heap) NewOpenUpvalue(slot, next Addr) *Upvalue {
	u := h.allocClass(upvalueSize/granule, upvalueSize).Upvalue()
	u.Header, u.Location, u.closed.bits = Header{kind: tagUpvalue}, slot, uint64(next)
	return u
}

// NewUpvalue returns a closed upvalue that holds v.
func (h *Heap) NewUpvalue(v Value) *Upvalue {
	u := h.NewOpenUpvalue(0, 0)
	u.hold(v)
	return u
}

// Upvalue returns the upvalue at a.
func (a Addr) Upvalue() *Upvalue { return (*Upvalue)(unsafe.Add(nil, a)) }

// Next returns the link of an open upvalue.
func (u *Upvalue) Next() *Addr { return (*Addr)(unsafe.Pointer(&u.closed)) }

func (u *Upvalue) Get() Value { return *(*Value)(unsafe.Add(nil, u.Location)) }

// IsOpen reports whether the variable is still on a stack.
func (u *Upvalue) IsOpen() bool { return u.Location != Addr(unsafe.Pointer(&u.closed)) }

func (u *Upvalue) hold(v Value) {
	u.closed.Set(v)
	u.Location = Addr(unsafe.Pointer(&u.closed))
}

// SetUpvalue assigns to the variable.
func (h *Heap) SetUpvalue(u *Upvalue, v Value) {
	h.NoteVariation(&u.Header)
	u.Location.Slot().Set(v)
	h.Barrier(&u.Header, v)
}

// CloseUpvalue moves the variable from the stack into the upvalue.
func (h *Heap) CloseUpvalue(u *Upvalue) {
	u.hold(u.Get())
	h.Barrier(&u.Header, u.closed)
}

// A GoFunction is a function written in Go. It is followed by its upvalues.
type GoFunction struct {
	Header // spare is the number of upvalues
	Handle Handle
	// Intrinsic names a library function that the VM can run without a frame.
	Intrinsic Intrinsic
	// Foreign numbers the C function that the Go function calls, or is zero.
	Foreign uint32
}

// An Intrinsic is numbered by the VM. Zero is none.
type Intrinsic uint8

const goFunctionHeaderSize = 16

// NewGoFunction returns a function with copies of up to 255 upvalues.
func (h *Heap) NewGoFunction(upvalues []Value) *GoFunction {
	f := (*GoFunction)(h.Alloc(goFunctionHeaderSize + len(upvalues)*ValueSize).Pointer())
	*f = GoFunction{Header: Header{kind: TagGoFunction, spare: uint8(len(upvalues))}}
	copy(f.Upvalues(), upvalues)
	return f
}

// Upvalues returns the function's upvalues. A store needs the barrier.
func (f *GoFunction) Upvalues() []Value { return (f.Addr() + goFunctionHeaderSize).Slots(int(f.spare)) }
