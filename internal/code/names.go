package code

import (
	"hash/maphash"
	"strings"
)

// A Name stands for an identifier or a string literal of one Unit. Equal texts
// have equal Names. Names count up from 1, so they can index a slice.
type Name int32

// NoName is the Name of no text.
const NoName Name = 0

// nameTable interns texts. It keeps copies, packed into a few blocks, since the
// texts that it is given point into the source.
type nameTable struct {
	seed  maphash.Seed
	slots []nameSlot // open addressing; a power of two long, at most half full
	texts []string   // by Name
	block strings.Builder
	apart bool // there are no blocks
}

type nameSlot struct {
	hash uint32
	name Name
}

const (
	minNameSlots = 32
	minBlockSize = 32
	maxBlockSize = 16 << 10
)

func (t *nameTable) reset() {
	if t.slots == nil {
		t.seed, t.slots = maphash.MakeSeed(), make([]nameSlot, minNameSlots)
	}
	t.slots = t.slots[:minNameSlots]
	clear(t.slots)
	clear(t.texts)
	t.texts = append(t.texts[:0], "")
	t.block.Reset()
	t.apart = false
}

func (t *nameTable) intern(text string) Name {
	hash := uint32(maphash.String(t.seed, text))
	mask := uint32(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		switch slot := &t.slots[i]; {
		case slot.name == NoName:
			return t.add(slot, hash, text)
		case slot.hash == hash && t.texts[slot.name] == text:
			return slot.name
		}
	}
}

func (t *nameTable) add(slot *nameSlot, hash uint32, text string) Name {
	name := Name(len(t.texts))
	*slot = nameSlot{hash, name}
	t.texts = push(t.texts, t.copyOf(text))
	if 2*len(t.texts) > len(t.slots) {
		t.grow()
	}
	return name
}

func (t *nameTable) grow() {
	old := t.slots
	t.slots = make([]nameSlot, 2*len(old))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.name == NoName {
			continue
		}
		i := slot.hash & mask
		for t.slots[i].name != NoName {
			i = (i + 1) & mask
		}
		t.slots[i] = slot
	}
}

func (t *nameTable) copyOf(text string) string {
	if t.apart || len(text) > maxBlockSize/8 {
		return strings.Clone(text)
	}
	if t.block.Cap()-t.block.Len() < len(text) {
		size := max(min(2*t.block.Cap(), maxBlockSize), minBlockSize, len(text))
		t.block.Reset()
		t.block.Grow(size)
	}
	start := t.block.Len()
	t.block.WriteString(text)
	return t.block.String()[start:]
}
