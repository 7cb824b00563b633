package heap

import "unsafe"

// An Addr is an address in the heap. References are kept as integers so that
// storing one never runs Go's write barrier.
type Addr uintptr

// Pointer converts an address. It is written as an addition so that the
// compiler adds no nil check to what is read through it. The compiler also takes
// the result never to be nil, so compare the address with zero first.
func (a Addr) Pointer() unsafe.Pointer { return unsafe.Add(nil, a) }

// Slot returns the value stored at a.
func (a Addr) Slot() *Value { return (*Value)(unsafe.Add(nil, a)) }

// Slots returns the n values stored from a on.
func (a Addr) Slots(n int) []Value { return unsafe.Slice(a.Slot(), n) }

// Bytes returns the n bytes stored from a on.
func (a Addr) Bytes(n int) []byte { return unsafe.Slice((*byte)(a.Pointer()), n) }

// Plus returns the address n values further on.
func (a Addr) Plus(n int) Addr { return a + Addr(n*ValueSize) }

// Since returns how many values lie between b and a.
func (a Addr) Since(b Addr) int { return int(a-b) >> 4 }

func (a Addr) word() *Addr     { return (*Addr)(unsafe.Add(nil, a)) }
func (a Addr) header() *Header { return (*Header)(unsafe.Add(nil, a)) }

// A Header starts every object.
type Header struct {
	kind    Tag
	watched bool // traced, and not stored into since
	flags   objectFlags
	spare   uint8 // for the object's own use
}

type objectFlags uint8

const (
	flagFinalizable objectFlags = 1 << iota // on the finalizable list or the queue
	flagAwaited                             // an ephemeron's value waits for this key
	flagInlineArray                         // a table's array is in the table's own block
	flagInlineNodes                         // and so are its nodes
	flagTemplated                           // a table's keys came from a template
	flagObserved                            // native code assumes that something about the object stays as it is
	flagVaries                              // and may not assume that of this upvalue or proto
	flagHashed                              // a long string's hash has been computed

	flagPresized = flagHashed // a table got nodes that its constructor did not ask for
)

// NewHeader returns the header of a fresh object.
func NewHeader(kind Tag) Header { return Header{kind: kind} }

// Addr returns the object's address.
func (o *Header) Addr() Addr { return Addr(unsafe.Pointer(o)) }

// Value returns the object as a value.
func (o *Header) Value() Value { return Value{uint64(o.Addr()), o.kind} }

// Header returns the header of the object at a.
func (a Addr) Header() *Header { return a.header() }

// Value returns the object at a as a value.
func (a Addr) Value() Value { return a.header().Value() }
