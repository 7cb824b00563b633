package pattern

import "encoding/binary"

const (
	bucketBits = 8

	// A miss warms its bucket by missHeat plus the length of the subject, which
	// stands for the cost of interpreting. At compileHeat the pattern is compiled.
	// So patterns used once, or too many to fit, pay for few compilations.
	missHeat    = 8
	compileHeat = 512
)

// A cache holds the programs of the patterns in frequent use.
type cache [1 << bucketBits]bucket

type bucket struct {
	programs [2]*program // the newer first
	heat     int
}

// lookup returns the program for text, or nil if it is to be interpreted this time.
func (c *cache) lookup(text string, subjectLen int) *program {
	if len(text) > maxProgramText {
		return nil
	}
	b := &c[hash(text)>>(64-bucketBits)]
	for i := range b.programs {
		if p := b.programs[i]; p != nil && p.text == text {
			return p
		}
	}
	if b.heat += missHeat + subjectLen; b.heat < compileHeat {
		return nil
	}
	return b.admit(text)
}

func (b *bucket) admit(text string) *program {
	b.heat = 0
	p := compile(text)
	if p != nil {
		b.programs = [2]*program{p, b.programs[0]}
	}
	return p
}

// hash mixes text into the high bits. It needs no seed: a collision costs no more
// than a miss.
func hash(text string) uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	var h uint64
	for ; len(text) >= 8; text = text[8:] {
		h = (h ^ binary.LittleEndian.Uint64([]byte(text[:8]))) * multiplier
	}
	var tail uint64
	for i := range len(text) {
		tail = tail<<8 | uint64(text[i])
	}
	return (h ^ tail) * multiplier
}
