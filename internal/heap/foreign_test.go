package heap

import "testing"

// Package capi does these sums in C. Its tests need a C compiler; this one does
// not, and fails when capi/heap.c has to change.
func TestWhatCRepeats(t *testing.T) {
	const seed, text = 0x0123456789ABCDEF, "the quick brown fox jumps over a lazy dog"
	var digest uint64
	mix := func(n uint64) { digest = digest*31 + n }
	for n := range MaxShortString + 1 {
		lo, hi := firstWords(text[:n])
		if mix(uint64(mixWords(lo, hi, n, seed))); n >= wordsLength {
			mix(uint64(hashText(text[:n], seed)))
		}
		mix(uint64(stringClassOf(n).size()))
	}
	for size := 1; size <= maxSmall; size += 7 {
		mix(uint64(classOf(size))<<32 | uint64(classOf(size).size()))
	}
	mix(controlByte(0xDEADBEEF) ^ slotLows ^ slotHighs ^ maxOverflow)
	if want := uint64(0x9589cd5968a86348); digest != want {
		t.Errorf("the digest is %#x, not %#x", digest, want)
	}
}
