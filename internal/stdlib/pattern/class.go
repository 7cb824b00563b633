package pattern

import "math/bits"

// A byteSet has a bit for each byte value.
type byteSet [4]uint64

func (s *byteSet) has(c byte) bool { return s[c>>6]&(1<<(c&63)) != 0 }

func (s byteSet) union(t byteSet) byteSet {
	return byteSet{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]}
}

func (s byteSet) intersect(t byteSet) byteSet {
	return byteSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

func (s byteSet) complement() byteSet { return byteSet{^s[0], ^s[1], ^s[2], ^s[3]} }

func (s byteSet) overlaps(t byteSet) bool { return s.intersect(t) != byteSet{} }

// only returns the member of a set that has exactly one.
func (s byteSet) only() (c byte, ok bool) {
	size := 0
	for i, word := range s {
		if word != 0 {
			size += bits.OnesCount64(word)
			c = byte(i<<6 + bits.TrailingZeros64(word))
		}
	}
	return c, size == 1
}

func rangeSet(lo, hi byte) (s byteSet) {
	for c := int(lo); c <= int(hi); c++ {
		s[c>>6] |= 1 << (c & 63)
	}
	return s
}

// The classes of the C locale, as 128-bit masks.
const (
	lowers   = 1<<('z'+1) - 1<<'a'
	uppers   = 1<<('Z'+1) - 1<<'A'
	digits   = 1<<('9'+1) - 1<<'0'
	graphics = 1<<('~'+1) - 1<<'!'
	controls = 1<<' ' - 1 | 1<<0x7f
	spaces   = 1<<('\r'+1) - 1<<'\t' | 1<<' '
	letters  = lowers | uppers
	alnums   = letters | digits
	puncts   = graphics &^ alnums
	hexes    = digits | 0x3f<<'a' | 0x3f<<'A'
	magic    = 1<<'^' | 1<<'$' | 1<<'*' | 1<<'+' | 1<<'?' | 1<<'.' | 1<<'(' | 1<<'[' | 1<<'%' | 1<<'-'

	lowWord = 1<<64 - 1
)

var (
	allBytes = byteSet{lowWord, lowWord, lowWord, lowWord}
	specials = byteSet{magic & lowWord, magic >> 64}

	// namedSets is indexed by the low bits of a letter, which its two cases share.
	namedSets = [32]byteSet{
		'a' % 32: {letters & lowWord, letters >> 64},
		'c' % 32: {controls & lowWord, controls >> 64},
		'd' % 32: {digits},
		'g' % 32: {graphics & lowWord, graphics >> 64},
		'l' % 32: {lowers & lowWord, lowers >> 64},
		'p' % 32: {puncts & lowWord, puncts >> 64},
		's' % 32: {spaces},
		'u' % 32: {uppers & lowWord, uppers >> 64},
		'w' % 32: {alnums & lowWord, alnums >> 64},
		'x' % 32: {hexes & lowWord, hexes >> 64},
		'z' % 32: {1},
	}
)

// An escape is the byte after a '%': the name of a set, in upper case that of
// its complement, or else just itself.
type escape byte

func (e escape) named() *byteSet {
	if set := &namedSets[e%32]; e>>6 == 1 && set[0]|set[1] != 0 {
		return set
	}
	return nil
}

func (e escape) has(c byte) bool {
	if set := e.named(); set != nil {
		return set.has(c) == (e >= 'a')
	}
	return c == byte(e)
}

func (e escape) set() byteSet {
	switch set := e.named(); {
	case set == nil:
		return rangeSet(byte(e), byte(e))
	case e < 'a':
		return set.complement()
	default:
		return *set
	}
}

// A class is the well-formed text of something that matches one byte: "x", ".",
// "%a" or "[...]".
type class string

func (cl class) set() byteSet {
	switch cl[0] {
	case '.':
		return allBytes
	case '%':
		return escape(cl[1]).set()
	case '[':
		return cl.bracketSet()
	}
	return rangeSet(cl[0], cl[0])
}

func (cl class) bracketSet() (set byteSet) {
	at, negated := cl.firstMember()
	for at < len(cl)-1 {
		lo, hi, size := cl.member(at)
		if size == escapeSize {
			set = set.union(escape(hi).set())
		} else {
			set = set.union(rangeSet(lo, hi))
		}
		at += size
	}
	if negated {
		return set.complement()
	}
	return set
}

func (cl class) firstMember() (at int, negated bool) {
	if cl[1] == '^' {
		return 2, true
	}
	return 1, false
}

// escapeSize tells an escape from a single byte (1) and a range (3).
const escapeSize = 2

// member returns the first and last bytes, and the size, of the member of a
// bracketed class that starts at an offset.
func (cl class) member(at int) (first, last byte, size int) {
	switch first = cl[at]; {
	case first == '%':
		return first, cl[at+1], escapeSize
	case cl[at+1] == '-' && at+3 < len(cl):
		return first, cl[at+2], 3
	}
	return first, first, 1
}
