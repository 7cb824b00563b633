package heap

import "math"

// A Mode is a way of scheduling the collector's work.
type Mode uint8

const (
	Incremental Mode = iota
	Generational
)

// Tuning holds the parameters of the manual's section 2.5.
type Tuning struct {
	Pause    int // percent of the live heap at which an incremental cycle starts
	StepMul  int // bytes traced for each byte allocated
	StepSize int // log2 of the bytes allocated between steps
	MinorMul int // percent of growth between minor collections
	MajorMul int // percent of growth between major collections
}

// Collections of a tiny heap would come so often that their fixed cost
// dominated, so it is paced as if it were larger. That floor starts low and
// doubles with each collection: a short script stays small, and its finalizers
// run as promptly as it would expect.
const (
	firstFloor = 16 << 10
	lastFloor  = 1 << 20
	// Minor collections allow less growth, so their floor is this much higher.
	minorFloorScale = 4
)

// Old garbage does not make the heap grow, so growth alone might never collect
// it. A major collection also comes after this many times the heap has been allocated.
const turnoverPerMajor = 64

type pacer struct {
	Tuning  Tuning
	mode    Mode
	ready   bool // the client's roots can be marked
	stopped bool

	floor      int64
	recentPeak int64 // the most in use lately, which fades with each collection
	afterMajor int64 // the bytes in use after the last major collection
	turnover   int64 // the bytes allocated since, as of the last minor one
}

func (c *collector) init() {
	c.Tuning = Tuning{Pause: 200, StepMul: 100, StepSize: 13, MinorMul: 20, MajorMul: 100}
	c.stopped, c.floor = true, firstFloor
}

// Start starts the collector, once the client's roots are complete.
func (h *Heap) Start() {
	h.ready, h.stopped = true, false
	h.paceAfterMajor()
}

// Running reports whether the collector runs as the program allocates.
func (h *Heap) Running() bool { return !h.stopped }

// SetRunning stops or restarts automatic collection.
func (h *Heap) SetRunning(running bool) {
	if h.stopped = !running; running {
		h.setThreshold(h.InUse())
	}
}

func (h *Heap) Mode() Mode { return h.mode }

// SetMode changes the mode, at a safe point.
func (h *Heap) SetMode(mode Mode) {
	if mode == h.mode {
		return
	}
	if mode == Generational {
		h.collectMajor() // whatever is marked from now on is old
	}
	h.mode = mode
	h.paceAfterMajor()
}

// Step does the work that is due, at a safe point. It reports false if even a
// full collection has not brought the heap back within its limits.
func (h *Heap) Step() bool {
	switch {
	case h.Pressed():
		return h.Relieve()
	case h.stopped:
		h.Postpone()
	default:
		h.work()
	}
	return true
}

// Pressed reports whether the heap has run into a limit, so that a step cannot wait.
func (h *Heap) Pressed() bool { return h.ready && (h.pages.starved || h.InUse()+h.idle() > h.ceiling) }

// Postpone puts off a step that is due.
func (h *Heap) Postpone() { h.setThreshold(h.InUse() + firstFloor) }

// StepBy works as if bytes more had been allocated, or does one basic step for
// zero, even if the collector is stopped. It reports whether a major cycle
// ended.
func (h *Heap) StepBy(bytes int64) bool {
	if bytes == 0 {
		h.setThreshold(h.InUse())
	} else if h.setThreshold(h.threshold - bytes); h.debt <= 0 {
		return false
	}
	if Stress && h.mode == Generational {
		// Everything is old in this build, so only a major collection frees what a script expects.
		h.turnover = math.MaxInt64 / 2
	}
	return h.work()
}

// Collect runs a full cycle, at a safe point.
func (h *Heap) Collect() {
	h.collectMajor()
	h.floor, h.recentPeak = firstFloor/2, 0
	h.paceAfterMajor()
}

func (h *Heap) work() (cycleEnded bool) {
	if h.phase == phaseIdle {
		h.recentPeak = max(h.InUse(), h.recentPeak-h.recentPeak/16)
	}
	if h.mode == Generational {
		return h.collectGeneration()
	}
	step := int64(1) << min(h.Tuning.StepSize, 40)
	work := (min(max(h.debt, 0), 1<<40) + step) * int64(max(h.Tuning.StepMul, 1))
	if Stress && h.debt < step {
		work = step // many short steps try the barrier hardest
	}
	if h.advance(work) {
		h.paceAfterMajor()
		return true
	}
	h.setThreshold(h.InUse() + step)
	return false
}

func (h *Heap) collectGeneration() (major bool) {
	before, base := h.InUse(), max(h.afterMajor, 2*h.floor)
	// The major collection comes at the nearest step to its due, which may be before it.
	grown := before+percent(before, h.Tuning.MinorMul)/2 > h.afterMajor+percent(base, h.Tuning.MajorMul)
	if leftByStop := h.phase != phaseIdle; grown || leftByStop || h.turnover > turnoverPerMajor*base {
		h.advance(math.MaxInt64)
		h.paceAfterMajor()
		return true
	}
	h.collectMinor()
	h.turnover += before - h.InUse()
	if Stress {
		h.turnover += turnoverPerMajor * base / 8
	}
	h.allow(h.Tuning.MinorMul)
	return false
}

func (h *Heap) paceAfterMajor() {
	h.afterMajor, h.turnover = h.InUse(), 0
	h.renewAllowances()
	if h.mode == Generational {
		h.allow(h.Tuning.MinorMul)
	} else {
		h.allow(h.Tuning.Pause - 100)
	}
}

// allow lets the heap grow by a percentage before the next collection.
func (h *Heap) allow(growth int) {
	h.floor = min(2*h.floor, lastFloor)
	base := max(h.InUse(), h.floor)
	if h.mode == Generational {
		base = max(base, minorFloorScale*h.floor)
	}
	h.setThreshold(h.InUse() + percent(base, max(growth, 0)))
	// Memory that is given back and then needed again costs the system its zeroing.
	h.pages.trim(max(percent(base, max(growth, 50)), h.recentPeak-h.InUse()))
}

func percent(n int64, p int) int64 { return n / 100 * int64(p) }

func (h *Heap) setThreshold(bytes int64) {
	inUse := h.InUse()
	if h.pages.starved {
		bytes = 0
	}
	if h.threshold = min(bytes, h.ceiling); Stress && bytes >= inUse {
		h.threshold = inUse - 1<<8
	}
	h.debt = inUse - h.threshold
}
