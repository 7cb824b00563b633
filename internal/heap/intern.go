package heap

import (
	"math/bits"
	"unsafe"
)

// An internTable holds every short string, weakly. It is open-addressed by
// groups of one cache line, so a look-up usually reads one line and one string.
type internTable struct {
	groups Addr
	mask   uint32
	count  int
	growAt int // the count at which to try for a larger table
	seed   uint64
	salt   uint32
}

// A group's control word has a byte for each slot: zero if the slot is empty,
// else seven bits of the hash and a one. Its top byte counts the strings that
// found the group full and went on; once that reaches 255 it stays.
type group struct {
	control uint64
	slots   [groupSlots]Addr
}

const (
	groupSlots   = 7
	groupSize    = 64
	maxGroupLoad = 5
	minGroups    = 64

	slotLows     = 0x01010101010101
	slotHighs    = 0x80808080808080
	overflowUnit = 1 << 56
	maxOverflow  = 255 * overflowUnit

	indexName = "__index"
)

func (h *Heap) initStrings(seed uint64) {
	// The salt makes "__index" hash to zero: see Table.IndexHandler.
	lo, hi := firstWords(indexName)
	h.strings = internTable{seed: seed, salt: mixWords(lo, hi, len(indexName), seed), mask: minGroups - 1}
	h.strings.groups = h.allocZeroed(minGroups * groupSize)
}

func (t *internTable) group(i uint32) *group {
	return (*group)(unsafe.Add(nil, t.groups+Addr(i&t.mask)*groupSize))
}

func controlByte(hash uint32) uint64 { return uint64(hash>>25 | 0x80) }

// candidates sets the high bit of each byte whose slot may hold hash.
func (g *group) candidates(hash uint32) uint64 {
	x := g.control ^ controlByte(hash)*slotLows
	return (x - slotLows) &^ x & slotHighs
}

func firstSlot(set uint64) int { return bits.TrailingZeros64(set) / 8 }

// Intern returns the string, of at most MaxShortString bytes, that equals text.
func (h *Heap) Intern(text string) *String {
	if len(text) == 1 {
		return h.Char(text[0]).Str()
	}
	return h.intern(text)
}

func (h *Heap) intern(text string) *String {
	t := &h.strings
	// Most strings fit in two words, and then hashing, comparing and copying them take no call.
	lo, hi := firstWords(text)
	hash := mixWords(lo, hi, len(text), t.seed)
	if len(text) >= wordsLength {
		hash = hashText(text, t.seed)
	}
	hash ^= t.salt
	for i := hash; ; i++ {
		g := t.group(i)
		for set := g.candidates(hash); set != 0; set &= set - 1 {
			s := g.slots[firstSlot(set)].str()
			if w := s.words(); w[0] == lo && w[1] == hi && s.length == len(text) && (len(text) < wordsLength || s.Text() == text) {
				if h.phase == phaseSweep {
					h.MarkPart(s.Addr()) // it may be dead and not yet swept
				}
				return s
			}
		}
		if g.control < overflowUnit || i-hash > t.mask {
			return h.newShortString(text, hash, lo, hi)
		}
	}
}

func (h *Heap) newShortString(text string, hash uint32, lo, hi uint64) *String {
	t := &h.strings
	if t.count >= t.growAt {
		h.growStrings()
	}
	s := h.allocClass(stringClassOf(len(text)), len(text)&^(granule-1)+2*granule).str()
	s.init(TagShortString, hash, len(text))
	if s.words()[0], s.words()[1] = lo, hi; len(text) >= wordsLength {
		copy(s.bytes(), text)
	}
	t.add(s)
	return s
}

// growStrings doubles the table. If there is no room for that, many of its strings
// may be garbage, so it takes a few more until a collection has removed those.
func (h *Heap) growStrings() {
	t, groups := &h.strings, int(h.strings.mask)+1
	if t.count >= groups*maxGroupLoad && !h.resizeStrings(2*groups) {
		h.demandCollection()
		if t.count >= groups*(groupSlots-1) {
			h.client.OutOfMemory()
		}
	}
	t.planGrowth()
}

func (t *internTable) planGrowth() {
	groups := int(t.mask) + 1
	t.growAt = max(groups*maxGroupLoad, min(t.count+groups/2, groups*(groupSlots-1)))
}

func (t *internTable) add(s *String) {
	t.count++
	for i := s.hash; ; i++ {
		g := t.group(i)
		if empty := ^g.control & slotHighs; empty != 0 {
			slot := firstSlot(empty)
			g.control |= controlByte(s.hash) << (8 * slot & 63)
			g.slots[slot] = s.Addr()
			return
		}
		if g.control < maxOverflow {
			g.control += overflowUnit
		}
	}
}

func (t *internTable) remove(s *String) {
	t.count--
	for i := s.hash; ; i++ {
		g := t.group(i)
		for set := g.candidates(s.hash); set != 0; set &= set - 1 {
			if slot := firstSlot(set); g.slots[slot] == s.Addr() {
				g.control &^= 0xFF << (8 * slot & 63)
				return
			}
		}
		if g.control < maxOverflow {
			g.control -= overflowUnit
		}
	}
}

// resizeStrings reports false for lack of memory, or after a stop. It raises no
// error for that, since the error's message may be the string being made.
func (h *Heap) resizeStrings(groups int) bool {
	old, fresh := h.strings, h.strings
	if h.mustStop() {
		return false
	}
	if fresh.groups = h.TryAlloc(groups * groupSize); fresh.groups == 0 {
		return false
	}
	fresh.mask, fresh.count = uint32(groups-1), 0
	for i := uint32(0); i <= fresh.mask && !h.mustStop(); i++ {
		*fresh.group(i) = group{}
	}
	for i := uint32(0); i <= old.mask && !h.mustStop(); i++ {
		g := old.group(i)
		for set := g.control & slotHighs; set != 0; set &= set - 1 {
			fresh.add(g.slots[firstSlot(set)].str())
		}
	}
	if h.mustStop() { // the next sweep frees it
		return false
	}
	h.strings = fresh
	h.Free(old.groups, int(old.mask+1)*groupSize)
	return true
}

// shrinkStrings shrinks a table that is mostly empty.
func (h *Heap) shrinkStrings() {
	groups := int(h.strings.mask) + 1
	wanted := groups
	for wanted > minGroups && h.strings.count < wanted {
		wanted /= 2
	}
	if wanted < groups {
		h.resizeStrings(wanted)
	}
	h.strings.planGrowth()
}
