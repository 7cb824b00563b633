package heap

import (
	"math"
	"math/rand/v2"
	"runtime"

	"github.com/perigee-lua/perigee/internal/osmem"
)

// A Client owns a heap's roots and the objects that this package cannot see into.
type Client interface {
	// MarkRoots marks what is reachable from outside the heap. It is called
	// when a cycle starts and again when marking ends.
	MarkRoots()
	// TraceThread marks what a thread refers to, and returns the bytes it read.
	TraceThread(thread Addr) int
	// MarkOrphans marks what is reachable through threads that are themselves unmarked.
	MarkOrphans()
	// DropUnmarked forgets unmarked objects, which are about to be freed.
	DropUnmarked()
	// Changed says that something observed is about to change: a table's field,
	// or with a zero key, what Header.Observe covers.
	Changed(object, key Addr)
	// OutOfMemory raises an error. It does not return.
	OutOfMemory()
	// MayStop reports whether the work in hand is to heed a StopFlag that is set.
	MayStop() bool
	// RaiseStop raises the error of a stop. It does not return.
	RaiseStop()
}

// A Heap is the memory of one Lua state. It is not safe for concurrent use.
type Heap struct {
	debt int64            // bytes allocated beyond threshold; a step is due when positive
	free [numClasses]Addr // each class's list of free blocks
	none Addr             // the one empty node that tables without nodes share
	char [256]Addr        // one-byte strings, once made

	threshold int64
	limit     int64
	ceiling   int64 // the limit, or a little more once it has been reported
	cap       int64
	claimed   int64
	vetted    int64 // Go's heap is known to have room for this many external bytes
	client    Client
	stop      *StopFlag
	pinned    Addr // a part that its owner does not point to yet

	indexName, modeName *String
	seeds               layoutSeeds

	holdings
	cleanup  runtime.Cleanup
	spans    spanLists
	packed   packedRun
	starters starters
	strings  internTable
	collector
}

// Init readies a zero Heap, with its collector stopped. It reports false if the
// system has no memory for it.
func (h *Heap) Init(client Client, stop *StopFlag) bool {
	h.client, h.stop = client, stop
	h.limit, h.ceiling, h.vetted = math.MaxInt64, math.MaxInt64, vetEvery
	h.cap, h.holdings = uncapped, holdings{new(pagePool), make(map[Addr]largeBlock)}
	h.collector.init()
	if !h.pages.init() {
		return false
	}
	h.Pack(func() {
		h.none = h.allocZeroed(nodeSize)
		h.seeds = layoutSeeds{rand.Uint64(), rand.Uint64(), rand.Uint64() | 1, rand.Uint64() | 1}
		h.initStrings(rand.Uint64())
		h.indexName = h.Intern(indexName)
		h.modeName = h.Intern("__mode")
	})
	return true
}

// Release frees all of the heap's memory, running no finalizer.
func (h *Heap) Release() {
	h.cleanup.Stop()
	h.unmapLarge()
	h.dropAside()
	h.pages.release()
	*h = Heap{}
}

// InUse returns the bytes allocated and not yet freed.
func (h *Heap) InUse() int64 { return h.threshold + h.debt }

// SetLimit limits the bytes in use at safe points.
func (h *Heap) SetLimit(bytes int64) {
	h.limit, h.ceiling = bytes, bytes
	h.setThreshold(h.threshold)
}

// StepDue reports whether the client should call Step at its next safe point.
func (h *Heap) StepDue() bool { return h.debt > 0 }

func (h *Heap) markOwnRoots() {
	h.MarkPart(h.none)
	h.MarkPart(h.pinned)
	h.MarkPart(h.strings.groups)
	h.MarkPart(h.indexName.Addr())
	h.MarkPart(h.modeName.Addr())
	for _, s := range &h.char {
		h.MarkPart(s)
	}
}

// CanSpare reports whether Go's own heap could grow by size bytes, collecting
// first if that helps. Like a large allocation, it is a point where that may happen.
func (h *Heap) CanSpare(size int) bool {
	return GoCanSpare(size) || h.collectInEmergency() && GoCanSpare(size)
}

// GoCanSpare is CanSpare without a collection.
func GoCanSpare(size int) bool { return size < maxInChunk || osmem.HasRoom(uintptr(size)) }
