package heap

import (
	"math"
	"math/bits"
	"unsafe"
)

// A Table keeps the keys 1 to size in an array and the others in a power of
// two of nodes, chained from each key's main position.
//
// Programs can see where an integer key lives: in the border that # finds among
// holes, and in the order of next. So the sizes chosen, the position of every
// key that is a number or a boolean, and the length hint all follow Lua 5.4.8.
type Table struct {
	Header // spare has a bit for each event that this metatable is known to lack

	// hint is where Length starts looking. It equals size, or size is a power
	// of two and hint lies in its upper half. An access above it raises it.
	hint  uint32
	array Addr
	nodes Addr
	meta  Addr
	size  uint32
	mask  uint32 // the number of nodes, less one
	// unusedBelow bounds the search for a node that has never had a key.
	unusedBelow uint32
	// keyBits has a bit, chosen by hash, for each short string that has been a
	// key. It proves at once that an object lacks the method being called.
	keyBits uint32
	layout  Layout
}

// A Node is an entry in a table's hash part. Its first nine bytes are a Value.
type Node struct {
	valueBits uint64
	valueTag  Tag
	keyTag    Tag
	observed  bool
	next      int32 // the distance to the next node in the chain, in words
	keyBits   uint64
}

const (
	tableSize = 56
	nodeSize  = 24
)

var (
	_ [tableSize]byte = [unsafe.Sizeof(Table{})]byte{}
	_ [nodeSize]byte  = [unsafe.Sizeof(Node{})]byte{}
)

func (a Addr) table() *Table { return (*Table)(unsafe.Add(nil, a)) }

func (a Addr) tableOrNil() *Table {
	if a == 0 {
		return nil
	}
	return a.table()
}

// Value returns the node's value, which is nil in a node that is not in use.
func (n *Node) Value() *Value { return (*Value)(unsafe.Pointer(n)) }

// Key returns the key of a node in use.
func (n *Node) Key() Value { return Value{n.keyBits, n.keyTag} }

// Holds reports whether the node's key is the short string key.
func (n *Node) Holds(key *String) bool {
	return n.keyBits == uint64(uintptr(unsafe.Pointer(key))) && n.keyTag == TagShortString
}

// Has reports whether the node holds key, and a value for it.
func (n *Node) Has(key *String) bool { return n.Holds(key) && n.valueTag != TagNil }

func (n *Node) following() *Node { return (*Node)(unsafe.Add(unsafe.Pointer(n), int(n.next)*8)) }

// linkTo makes to, which may be nil, the next node in n's chain.
func (n *Node) linkTo(to *Node) {
	n.next = 0
	if to != nil {
		n.next = int32(int(uintptr(unsafe.Pointer(to))-uintptr(unsafe.Pointer(n))) >> 3)
	}
}

func (n *Node) successor() *Node {
	if n.next == 0 {
		return nil
	}
	return n.following()
}

// Node returns node i, modulo their number.
func (t *Table) Node(i uint32) *Node {
	return (*Node)(unsafe.Add(nil, t.nodes+Addr(i&t.mask)*nodeSize))
}

// IndexOf returns the index of one of the table's nodes.
func (t *Table) IndexOf(n *Node) uint32 {
	return uint32((Addr(unsafe.Pointer(n)) - t.nodes) / nodeSize)
}

func (t *Table) allNodes() []Node { return unsafe.Slice(t.Node(0), t.mask+1) }

// Array returns the values of the keys 1 to len. It is valid until a key is
// added. Whoever stores objects into it calls Heap.Touch.
func (t *Table) Array() []Value { return t.array.Slots(int(t.size)) }

// InArray reports whether key i is in the array, and counts as an access to it.
func (t *Table) InArray(i int64) bool {
	if uint64(i-1) < uint64(t.hint) {
		return true
	}
	if uint64(i-1) < uint64(t.size) {
		t.hint = uint32(i)
		return true
	}
	return false
}

// Element returns the slot of a key that is InArray.
func (t *Table) Element(i int64) *Value {
	return (*Value)(unsafe.Add(nil, t.array+Addr(i-1)*ValueSize))
}

func (t *Table) HasMetatable() bool { return t.meta != 0 }

// CanOverwrite reports whether a store into one of the table's slots certainly
// involves no __newindex.
func (t *Table) CanOverwrite(slot *Value) bool {
	return slot.tag != TagNil || t.meta == 0 || t.meta.table().spare&uint8(NewIndexBit) != 0
}

// Metatable returns the table's metatable, or nil.
func (t *Table) Metatable() *Table { return t.meta.tableOrNil() }

// SetMetatable sets or, with nil, removes a table's metatable.
func (h *Heap) SetMetatable(t, meta *Table) {
	if t.Observed() {
		h.client.Changed(t.Addr(), 0)
	}
	t.layout ^= h.emptyLayout(0, t.meta) ^ h.emptyLayout(0, Addr(unsafe.Pointer(meta)))
	t.meta = Addr(unsafe.Pointer(meta))
	if meta != nil {
		h.Barrier(&t.Header, meta.Value())
	}
}

// An EventBit stands for one metamethod in a metatable's cache of absences.
type EventBit uint8

const (
	IndexBit    EventBit = 1 << 0
	NewIndexBit EventBit = 1 << 1
	modeBit     EventBit = 1 << 3
)

// Lacks reports whether the metatable is known not to have a metamethod.
func (t *Table) Lacks(event EventBit) bool { return t.spare&uint8(event) != 0 }

// ForgetAbsences must follow a store that gives a string key a value where it had nil.
func (t *Table) ForgetAbsences() { t.spare = 0 }

// Metamethod returns the field name, and remembers its absence under event.
func (t *Table) Metamethod(event EventBit, name *String) Value {
	var v Value
	if !t.Lacks(event) && t.MayHold(name) {
		v = t.GetField(name)
	}
	if v.tag == TagNil {
		t.spare |= uint8(event)
	}
	return v
}

// IndexHandler returns the __index field of the metatable t. That name hashes
// to zero and is always put first in its chain, so there is one place to look.
func (h *Heap) IndexHandler(t *Table) Value {
	if n := (*Node)(unsafe.Add(nil, t.nodes)); n.Holds(h.indexName) {
		return Value{n.valueBits, n.valueTag}
	}
	return Value{}
}

func (s *String) keyBit() uint32 { return 1 << (s.hash >> KeyBitShift) }

// MayHold reports false only if the short string key is absent.
func (t *Table) MayHold(key *String) bool { return t.keyBits&(1<<(key.hash>>KeyBitShift)) != 0 }

// FindField returns the node whose key is the short string key, or nil.
func (t *Table) FindField(key *String) *Node {
	n := t.Node(key.hash)
	for !n.Holds(key) {
		if n.next == 0 {
			return nil
		}
		n = n.following()
	}
	return n
}

// GetField returns the value of the short string key.
func (t *Table) GetField(key *String) Value {
	if n := t.FindField(key); n != nil {
		return Value{n.valueBits, n.valueTag}
	}
	return Value{}
}

// FindInt returns the slot of key i, or nil.
func (t *Table) FindInt(i int64) *Value {
	if t.InArray(i) {
		return t.Element(i)
	}
	for n := t.intPosition(uint64(i)); ; n = n.following() {
		if n.keyBits == uint64(i) && n.keyTag == TagInt {
			return n.Value()
		}
		if n.next == 0 {
			return nil
		}
	}
}

// GetInt returns the value of key i.
func (t *Table) GetInt(i int64) Value {
	if slot := t.FindInt(i); slot != nil {
		return *slot
	}
	return Value{}
}

// Find returns the slot of any key, or nil. The slot may hold nil.
func (t *Table) Find(key Value) *Value {
	switch key.tag {
	case TagShortString:
		return t.FindField(key.Str()).Value()
	case TagInt:
		return t.FindInt(key.Int())
	case TagNil:
		return nil
	}
	if key = normalKey(key); key.tag == TagInt {
		return t.FindInt(key.Int())
	}
	return t.findNode(key).Value()
}

// Get returns the value of any key.
func (t *Table) Get(key Value) Value {
	if slot := t.Find(key); slot != nil {
		return *slot
	}
	return Value{}
}

// normalKey gives equal keys equal payloads, long strings aside.
func normalKey(key Value) Value {
	switch key.tag {
	case TagFalse, TagTrue:
		key.bits = 0
	case TagFloat:
		if f := key.Float(); f >= -0x1p63 && f < 0x1p63 && float64(int64(f)) == f {
			return Int(int64(f))
		}
	}
	return key
}

func (t *Table) findNode(key Value) *Node {
	for n := t.mainPosition(key); n != nil; n = n.successor() {
		if n.keyTag == key.tag &&
			(n.keyBits == key.bits || key.tag == TagLongString && n.Key().Text() == key.Text()) {
			return n
		}
	}
	return nil
}

func (t *Table) mainPosition(key Value) *Node {
	switch key.tag {
	case TagShortString:
		return t.Node(key.Str().hash)
	case TagInt:
		return t.intPosition(key.bits)
	case TagLongString:
		return t.Node(key.Str().longHash())
	case TagFloat:
		return t.intPosition(hashFloat(key.Float()))
	case TagFalse, TagTrue:
		return t.Node(uint32(key.tag - TagFalse))
	}
	return t.Node(bits.ReverseBytes32(uint32(key.bits * hashPrime >> 32)))
}

func (t *Table) intPosition(i uint64) *Node {
	if i>>32 == 0 {
		return t.Node(uint32(i) % (t.mask | 1))
	}
	return t.Node(uint32(i % uint64(t.mask|1)))
}

// hashFloat adds the exponent to the top 31 bits of the fraction.
func hashFloat(f float64) uint64 {
	if math.IsInf(f, 0) || f != f {
		return 0
	}
	fraction, exponent := math.Frexp(f)
	sum := int32(int64(fraction*0x1p31)) + int32(exponent)
	return uint64(max(sum, ^sum))
}
