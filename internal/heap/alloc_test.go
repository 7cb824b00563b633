package heap

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"testing"
)

func TestSizeClasses(t *testing.T) {
	for size := 1; size <= maxSmall; size++ {
		c := classOf(size)
		if c >= firstStringClass || c.size() < size || (c-1).size() >= size || c.size()%granule != 0 {
			t.Fatalf("%d bytes get class %d, of %d bytes", size, c, c.size())
		}
		if waste := c.size() - size; waste >= granule && waste > size/4 {
			t.Fatalf("%d bytes waste %d", size, waste)
		}
		if blocks := c.pages() * pageSize / c.size(); blocks < 1 || blocks > math.MaxUint16 {
			t.Fatalf("a span of class %d has %d blocks", c, blocks)
		}
	}
	for length := range MaxShortString + 1 {
		if c := stringClassOf(length); c >= numClasses || c.size() <= stringHeaderSize+length {
			t.Errorf("a string of %d bytes gets class %d, of %d bytes", length, c, c.size())
		}
	}
}

// A block is an allocation filled with one byte.
type block struct {
	at   Addr
	size int
	fill byte
}

func (b block) charged() int64 {
	if b.size <= maxSmall {
		return int64(classOf(b.size).size())
	}
	return int64((b.size + pageSize - 1) / pageSize * pageSize)
}

func (f *fixture) newBlock() block {
	size := 1 + f.IntN(16<<f.IntN(13))
	if f.IntN(150) == 0 {
		size = maxInChunk - 100 + f.IntN(maxInChunk)>>f.IntN(20)
	}
	b, before := block{size: size, fill: byte(1 + f.IntN(255))}, f.InUse()
	if f.IntN(2) == 0 {
		b.at = f.Alloc(size)
	} else {
		b.at = f.allocZeroed(size)
		f.require(bytes.Count(b.at.Bytes(size), []byte{0}) == size, "%d bytes are not zeroed", size)
	}
	counted, collected := f.InUse()-before, Stress && size > maxSmall
	f.require(b.at%granule == 0 && (counted == b.charged() || collected), "%+v was counted as %d", b, counted)
	copy(b.at.Bytes(size), bytes.Repeat([]byte{b.fill}, size))
	return b
}

func (f *fixture) checkBlocks(blocks []block) (charged int64) {
	slices.SortFunc(blocks, func(a, b block) int { return cmp.Compare(a.at, b.at) })
	for i, b := range blocks {
		f.require(i == 0 || blocks[i-1].at+Addr(blocks[i-1].size) <= b.at, "%+v overlaps its neighbour", b)
		f.require(bytes.Count(b.at.Bytes(b.size), []byte{b.fill}) == b.size, "%+v was overwritten", b)
		charged += b.charged()
	}
	return charged
}

func TestBlocksAreDisjointAndCounted(t *testing.T) {
	forSeeds(t, 6, func(f *fixture) {
		empty := f.settle()
		var live []block
		for round := range 4000 {
			if i := f.IntN(len(live) + 300); i >= len(live) {
				live = append(live, f.newBlock())
			} else {
				if f.IntN(2) == 0 {
					f.Free(live[i].at, live[i].size)
				}
				live = slices.Delete(live, i, i+1)
			}
			f.parts = f.parts[:0]
			for _, b := range live {
				f.parts = append(f.parts, b.at)
			}
			if f.safePoint(); round%1000 == 999 {
				inUse, want := f.settle(), empty+f.checkBlocks(live)
				f.require(inUse == want, "%d bytes in use, want %d", inUse, want)
			}
		}
	})
}

func TestMemoryGoesBackToTheSystem(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		empty := f.settle()
		for f.InUse() < 40<<20 {
			f.parts = append(f.parts, f.newBlock().at)
		}
		f.settle()
		f.require(f.pages.mapped >= 40<<20, "only %d bytes are mapped", f.pages.mapped)
		f.parts = nil
		f.require(f.settle() == empty, "%d bytes in use, want %d", f.InUse(), empty)
		f.require(f.pages.mapped <= 2*chunkSize, "%d bytes are still mapped", f.pages.mapped)
	})
}

func TestImpossibleSizesChangeNothing(t *testing.T) {
	f := newFixture(t, 0)
	table := f.keep(f.NewTable(2, 0))
	before := f.settle()
	for name, try := range map[string]func(){
		"block":    func() { f.Alloc(math.MaxInt) },
		"string":   func() { f.NewLongString(math.MaxInt) },
		"userdata": func() { f.NewUserdata(1, math.MaxInt) },
		"array":    func() { f.NewTable(math.MaxInt, 0) },
		"nodes":    func() { f.NewTable(0, math.MaxInt) },
		"growth":   func() { f.GrowArray(table, math.MaxInt) },
	} {
		f.require(runsOut(try), "%s: no error", name)
		f.require(f.settle() == before && len(table.Array()) == 2, "%s: something changed", name)
	}
}

func TestGarbageNeverReachesTheLimit(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		f.SetRunning(false)
		f.SetLimit(f.InUse() + 3<<20)
		for range 3000 {
			f.Alloc(1 + f.IntN(16<<f.IntN(17)))
			f.require(f.safePoint(), "no room, with %d bytes in use", f.InUse())
		}
	})
}

func TestLimitLeavesRoomToHandleTheError(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		const limit = 256 << 10
		f.SetLimit(limit)
		fill := func() {
			for f.parts = append(f.parts, f.Alloc(1024)); f.safePoint(); {
				f.parts = append(f.parts, f.Alloc(1024))
			}
		}
		fill()
		f.require(limit < f.InUse() && f.InUse() <= limit+1024, "stopped at %d bytes", f.InUse())
		f.Alloc(1024)
		f.require(!f.Pressed() && f.safePoint(), "the same shortage was reported twice")
		for range 30 {
			fill()
		}
		f.require(f.InUse() < limit+2*minOverdraft, "ignoring errors reached %d bytes", f.InUse())
		f.parts = nil
		f.settle()
		fill()
		f.require(f.InUse() <= limit+1024, "the limit has stayed at %d bytes", f.InUse())
	})
}
