package heap

import "unsafe"

// A Layout is a fingerprint of a table's metatable, its number of nodes, and the
// node in which each of its short-string keys is. Tables with equal layouts agree
// in all three, so one comparison tells native code where every field is, and
// which are absent.
//
// It is the exclusive or of a 64-bit hash of each fact, seeded per state. That
// needs no table of shapes and no transitions: a change is two exclusive ors.
// Two different layouts are equal with a probability of 2^-64.
type Layout uint64

// maxLayoutNodes bounds the tables whose layout may be relied on. They keep the
// string keys of empty nodes alive, as another string could get a dead one's address.
const maxLayoutNodes = 128

type layoutSeeds struct{ key, offset, size, meta uint64 }

// KeyLayout returns what the table's layout would be without its metatable,
// unless it is too large to have one.
func (h *Heap) KeyLayout(t *Table) (Layout, bool) {
	return t.layout ^ h.emptyLayout(0, t.meta), t.mask < maxLayoutNodes
}

// MetatableFactor returns what a metatable's address is multiplied by, to give
// its share of a layout.
func (h *Heap) MetatableFactor() uint64 { return h.seeds.meta }

// emptyLayout returns the layout of a table that has no string key.
func (h *Heap) emptyLayout(nodes int, meta Addr) Layout {
	return Layout(uint64(nodes)*h.seeds.size ^ uint64(meta)*h.seeds.meta)
}

// toggleKey adds a node's key to the layout, or removes it.
func (h *Heap) toggleKey(t *Table, n *Node) {
	if n.keyTag == TagShortString {
		offset := Addr(unsafe.Pointer(n)) - t.nodes
		t.layout ^= Layout(fold(n.keyBits^h.seeds.key, uint64(offset)*hashPrime^h.seeds.offset))
	}
}
