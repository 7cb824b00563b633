package heap

import "unsafe"

// Where things are, for native code.
const (
	ValueTag = int32(unsafe.Offsetof(Value{}.tag))

	HeaderWatched = int32(unsafe.Offsetof(Header{}.watched))
	HeaderFlags   = int32(unsafe.Offsetof(Header{}.flags))
	HeaderSpare   = int32(unsafe.Offsetof(Header{}.spare))
	FlagVaries    = uint8(flagVaries)
	FlagObserved  = uint8(flagObserved)

	StringHash   = int32(unsafe.Offsetof(String{}.hash))
	StringLength = int32(unsafe.Offsetof(String{}.length))
	StringBytes  = stringHeaderSize

	TableAbsences = HeaderSpare
	TableHint     = int32(unsafe.Offsetof(Table{}.hint))
	TableArray    = int32(unsafe.Offsetof(Table{}.array))
	TableNodes    = int32(unsafe.Offsetof(Table{}.nodes))
	TableMeta     = int32(unsafe.Offsetof(Table{}.meta))
	TableSize     = int32(unsafe.Offsetof(Table{}.size))
	TableMask     = int32(unsafe.Offsetof(Table{}.mask))
	TableKeyBits  = int32(unsafe.Offsetof(Table{}.keyBits))
	TableLayout   = int32(unsafe.Offsetof(Table{}.layout))
	TableBytes    = tableSize

	NodeKeyTag   = int32(unsafe.Offsetof(Node{}.keyTag))
	NodeObserved = int32(unsafe.Offsetof(Node{}.observed))
	NodeNext     = int32(unsafe.Offsetof(Node{}.next))
	NodeKey      = int32(unsafe.Offsetof(Node{}.keyBits))
	NodeBytes    = nodeSize

	UserdataMeta = int32(unsafe.Offsetof(Userdata{}.meta))

	ProtoEntry      = int32(unsafe.Offsetof(Proto{}.Entry))
	ClosureProto    = int32(unsafe.Offsetof(Closure{}.proto))
	ClosureUpvalues = closureHeaderSize

	UpvalueLocation = int32(unsafe.Offsetof(Upvalue{}.Location))
	UpvalueClosed   = int32(unsafe.Offsetof(Upvalue{}.closed))
	UpvalueBytes    = upvalueSize
	UpvalueHeader   = uint64(tagUpvalue)

	// A block's mark bit is bit (address & ChunkMask) / 16 of its chunk.
	ChunkMask = chunkSize - 1
	// MaxInlineBlock is the size of the largest block that native code allocates.
	MaxInlineBlock = maxTiny
	// An object's main position is the top half of its address times
	// ObjectHashFactor, with the bytes reversed.
	ObjectHashFactor = hashPrime
	// KeyBitShift turns a string's hash into the number of its bit in a table's filter.
	KeyBitShift = 27
)

// Addresses are those of a heap's fields that native code uses.
type Addresses struct {
	Debt      Addr
	FreeLists Addr // one word for each 16 bytes of block size, from zero
	Chars     Addr // the one-byte strings, or zero for those not yet made
	NilNode   Addr // a node without key or value, never written to
	IndexName Addr
}

// Addresses returns addresses that are valid while the heap is reachable.
func (h *Heap) Addresses() Addresses {
	return Addresses{
		Debt: Addr(unsafe.Pointer(&h.debt)), FreeLists: Addr(unsafe.Pointer(&h.free)),
		Chars: Addr(unsafe.Pointer(&h.char)), NilNode: h.none, IndexName: h.indexName.Addr(),
	}
}

// Refill gives the empty free list of a tiny size more blocks.
func (h *Heap) Refill(size int) { h.mustRefill(classOf(size)) }

// Hash returns a short string's hash.
func (s *String) Hash() uint32 { return s.hash }

// A TableImage describes a new table whose parts are in its own block.
type TableImage struct {
	Words  [tableSize / 8]uint64 // without the addresses of the parts
	Nodes  Addr                  // the nodes to copy
	Count  int                   // how many of them
	Size   int                   // the length of the array
	Layout Layout
}

// ArrayOffset returns where the array starts in the block.
func (image *TableImage) ArrayOffset() int { return tableSize + image.Count*nodeSize }

// BlockSize returns the size of the table's block.
func (image *TableImage) BlockSize() int {
	return (image.ArrayOffset() + image.Size*ValueSize + granule - 1) &^ (granule - 1)
}

// ImageOf describes what NewTableLike makes, or with a nil template, NewTable
// without nodes. It reports false if the parts would be separate blocks.
func ImageOf(template *Table, size int) (TableImage, bool) {
	t := Table{Header: Header{kind: TagTable, flags: flagInlineArray | flagInlineNodes}, size: uint32(size), hint: uint32(size)}
	image := TableImage{Size: size}
	if template != nil {
		t.mask = template.mask
		t.copyKeyFacts(template)
		image.Nodes, image.Count, image.Layout = template.nodes, int(template.mask)+1, template.layout
	}
	image.Words = *(*[tableSize / 8]uint64)(unsafe.Pointer(&t))
	return image, image.BlockSize() <= maxTiny
}

// FindOrNilNode returns the address of a key's slot, or of the nil node.
func (h *Heap) FindOrNilNode(t *Table, key Value) Addr {
	if slot := t.Find(key); slot != nil {
		return Addr(unsafe.Pointer(slot))
	}
	return h.none
}
