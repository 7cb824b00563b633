package pattern

import "encoding/binary"

const (
	bucketBits = 6
	ways       = 8

	// Every so many misses in a bucket, the pattern that missed is compiled. So
	// patterns used once, or too many to fit, pay for few compilations.
	missesPerCompilation = 32
)

// A cache holds the programs of the patterns in frequent use.
type cache struct {
	latest  *program                 // found without hashing, for loops over one pattern
	buckets *[1 << bucketBits]bucket // made on first use, to keep an idle state small
}

type bucket struct {
	programs [ways]*program // the newest first
	misses   int
}

func (c *cache) bucket(text string) *bucket {
	if c.buckets == nil {
		c.buckets = new([1 << bucketBits]bucket)
	}
	return &c.buckets[hash(text)>>(64-bucketBits)]
}

// lookup returns the program for text, or nil if it is to be interpreted this time.
func (c *cache) lookup(text string) *program {
	if c.latest != nil && c.latest.text == text {
		return c.latest
	}
	if len(text) > maxProgramText {
		return nil
	}
	b := c.bucket(text)
	for i := 0; i < ways && b.programs[i] != nil; i++ {
		if p := b.programs[i]; p.text == text {
			c.latest = p
			return p
		}
	}
	if b.misses++; b.misses%missesPerCompilation != 0 {
		return nil
	}
	return c.admit(text)
}

// admit compiles text if it can, in place of the oldest program in its bucket.
func (c *cache) admit(text string) *program {
	p := compile(text)
	if p != nil {
		b := c.bucket(text)
		copy(b.programs[1:], b.programs[:])
		b.programs[0] = p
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
