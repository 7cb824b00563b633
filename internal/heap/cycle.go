package heap

import "math"

type phase uint8

const (
	phaseIdle   phase = iota
	phaseMark         // marking, with the program running between steps
	phaseAtomic       // the end of marking, in one piece
	phaseSweep
	phaseCheck // the gccheck build is marking again, to compare
)

// collector is the state of the collection under way.
type collector struct {
	phase     phase
	minor     bool // only young blocks are being collected
	emergency bool // inside an allocation: see the second invariant
	external  int64

	gray       []Addr
	slices     []tableSlice
	dirty      []Addr   // traced objects that have changed since
	aside      []*chunk // those with objects that did not fit on gray or dirty
	weak       weakTables
	finalizers finalizers
	pacer
}

// Minor reports whether the collection under way leaves old objects alone.
func (h *Heap) Minor() bool { return h.minor }

// InEmergency reports whether the collection under way is inside an allocation.
func (h *Heap) InEmergency() bool { return h.emergency && h.phase != phaseCheck }

// Frozen reports whether the collection under way must not move stacks, nor trust
// the top of a Lua frame.
func (h *Heap) Frozen() bool { return h.emergency || h.phase == phaseCheck }

func (h *Heap) startMajor() {
	h.clearMarks()
	h.dirty = h.dirty[:0]
	h.dropAside()
	h.minor, h.phase = false, phaseMark
	h.markRoots()
}

func (h *Heap) clearMarks() {
	for i := range h.pages.chunks {
		h.pages.chunk(i).clearMarks()
	}
	for a := range h.large {
		*markWord(a) &^= markBit(a)
	}
}

func (h *Heap) markRoots() {
	h.client.MarkRoots()
	h.markFinalizerQueue()
}

// finishMarking completes marking without a pause, and starts the sweep.
func (h *Heap) finishMarking() {
	h.phase = phaseAtomic
	h.markRoots()
	for _, a := range h.dirty {
		h.gray = append(h.gray, a)
		h.propagate(math.MaxInt64)
	}
	h.dirty = h.dirty[:0]
	h.convergeWithOrphans()

	// An object leaves weak values before its finalizer runs, and weak keys after.
	h.clearWeakValues()
	h.queueUnmarked()
	if len(h.finalizers.queue) > 0 {
		h.markFinalizerQueue()
		h.convergeWithOrphans()
	}
	h.clearWeakKeys()
	h.clearWeakValues()
	h.weak.forget()

	h.markOwnRoots()
	h.client.DropUnmarked()
	if Checking {
		h.checkMarks()
	}
	h.phase = phaseSweep
	h.startSweep()
}

func (h *Heap) convergeWithOrphans() {
	h.propagate(math.MaxInt64)
	h.client.MarkOrphans()
	h.converge()
}

// advance does about work bytes of the cycle, starting one if none is under
// way, and reports whether the cycle ended.
func (h *Heap) advance(work int64) bool {
	if h.phase == phaseIdle {
		h.startMajor()
	}
	if h.phase == phaseMark {
		if !h.propagate(work) {
			return false
		}
		h.finishMarking()
	}
	if !h.sweep(work) {
		return false
	}
	h.phase = phaseIdle
	if !h.minor && !h.emergency {
		h.shrinkStrings()
		h.weak.shrinkLists()
	}
	if Checking {
		h.checkAccounts()
	}
	return true
}

func (h *Heap) collectMinor() {
	h.minor = true
	h.finishMarking()
	h.advance(math.MaxInt64)
}

func (h *Heap) collectMajor() {
	if h.phase != phaseIdle {
		h.advance(math.MaxInt64)
	}
	h.advance(math.MaxInt64)
}

// collectInEmergency collects before a large block is refused, if it may.
func (h *Heap) collectInEmergency() bool {
	if !h.ready {
		return false
	}
	h.emergency = true
	h.collectMajor()
	h.emergency = false
	h.paceAfterMajor()
	h.pages.trim(0)
	if len(h.finalizers.queue) > 0 {
		h.setThreshold(0) // have them run soon
	}
	return true
}
