package heap

import (
	"runtime"
	"sync"

	"github.com/perigee-lua/perigee/internal/osmem"
)

// holdings is a heap's system memory. It refers to no other Go value, so it can
// outlive a state that is part of any cycle.
type holdings struct {
	pages *pagePool
	large map[Addr]largeBlock
}

func (m holdings) unmapLarge() {
	for _, b := range m.large {
		if b.own.Size != 0 {
			b.own.Unmap()
		}
	}
}

func (m holdings) unmap() {
	m.unmapLarge()
	m.pages.dropSpare(0)
	for _, r := range m.pages.chunks {
		r.Unmap()
	}
}

// ReleaseWith has h's memory freed when its owner becomes unreachable, unless
// Release comes first.
func ReleaseWith[T any](h *Heap, owner *T) {
	findDropped()
	h.cleanup = runtime.AddCleanup(owner, holdings.unmap, holdings{h.pages, h.large})
}

// Go's collector does not see our memory, so on its own it would let dropped
// heaps pile up. It is run whenever that memory has doubled, provided that the
// growth outweighs Go's own heap, which is what a collection costs.
var goPacer struct {
	sync.Mutex
	least uintptr // mapped since the last collection
}

const leastGrowthForGo = 128 << 20

func findDropped() {
	goPacer.Lock()
	defer goPacer.Unlock()
	mapped := osmem.Mapped()
	goPacer.least = min(goPacer.least, mapped)
	growth := mapped - goPacer.least
	if growth < max(goPacer.least, leastGrowthForGo) {
		return
	}
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); uint64(growth) >= stats.HeapAlloc {
		runtime.GC()
		goPacer.least = mapped
	}
}
