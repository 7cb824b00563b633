package jit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// TestCodeMemory checks first fit against a map of every piece.
func TestCodeMemory(t *testing.T) {
	const pieces, start = 200, 1 << 20
	m, random := codeMemory{free: []extent{{start, pieces * codeAlignment}}}, rand.New(rand.NewPCG(1, 2))
	var taken []extent
	var used [pieces]bool
	covered := func(x extent) []bool { return used[(x.start-start)/codeAlignment : (x.end()-start)/codeAlignment] }
	mark := func(x extent, inUse bool) {
		for i := range covered(x) {
			covered(x)[i] = inUse
		}
	}
	for range 20000 {
		if len(taken) > 0 && random.IntN(9) < 4 {
			i := random.IntN(len(taken))
			m.put(taken[i])
			mark(taken[i], false)
			taken = slices.Delete(taken, i, i+1)
			continue
		}
		size := 1 + random.IntN(12*codeAlignment)
		n, first := (size+codeAlignment-1)/codeAlignment, 0
		for first+n <= pieces && slices.Contains(used[first:first+n], true) {
			first++
		}
		x, ok := m.take(size)
		if ok != (first+n <= pieces) || ok && (int(x.start) != start+first*codeAlignment || x.size != n*codeAlignment) {
			t.Fatalf("%d bytes: got %v, %v; want piece %d", size, x, ok, first)
		}
		if ok {
			mark(x, true)
			taken = append(taken, x)
		}
	}
	for _, x := range taken {
		m.put(x)
	}
	if want := []extent{{start, pieces * codeAlignment}}; !slices.Equal(m.free, want) {
		t.Errorf("the free list is %v, want %v", m.free, want)
	}
}
