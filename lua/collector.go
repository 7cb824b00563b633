package lua

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// MemoryInUse returns the bytes that the state's values take, garbage included.
func (L *State) MemoryInUse() int64 {
	L.check()
	return L.world.vm.Heap().InUse()
}

// control runs f, except inside a finalizer, where the collector is not to be disturbed.
func (L *State) control(f func(m *vm.State)) {
	w := L.world
	if L.check(); !w.vm.Finalizing() {
		w.tryQuietly(L.th, func() { f(w.vm) })
	}
}

// Collect runs a full collection, and the finalizers that are then due.
func (L *State) Collect() {
	L.control((*vm.State).Collect)
}

// StepCollector works as if bytes more had been allocated, or does one basic step
// for zero. It reports whether that ended a cycle.
func (L *State) StepCollector(bytes int64) (ended bool) {
	const most = 1 << 50
	L.control(func(m *vm.State) { ended = m.CollectStep(min(max(bytes, 0), most)) })
	return ended
}

// CollectorSettings are those of the manual's section 2.5.
type CollectorSettings struct {
	Stopped      bool // it runs only when asked to, or to stay under a cap
	Generational bool // and not incremental, as it is at first

	Pause, StepMultiplier, StepSize  int // for incremental mode
	MinorMultiplier, MajorMultiplier int // for generational mode
}

// Collector returns the collector's settings.
func (L *State) Collector() CollectorSettings {
	L.check()
	h := L.world.vm.Heap()
	t := h.Tuning
	return CollectorSettings{
		Stopped: !h.Running(), Generational: h.Mode() == heap.Generational,
		Pause: t.Pause, StepMultiplier: t.StepMul, StepSize: t.StepSize,
		MinorMultiplier: t.MinorMul, MajorMultiplier: t.MajorMul,
	}
}

// SetCollector changes the collector's settings. A number that is zero stays as it was.
func (L *State) SetCollector(s CollectorSettings) {
	L.control(func(m *vm.State) {
		h, mode := m.Heap(), heap.Incremental
		tune(&h.Tuning.Pause, s.Pause)
		tune(&h.Tuning.StepMul, s.StepMultiplier)
		tune(&h.Tuning.StepSize, s.StepSize)
		tune(&h.Tuning.MinorMul, s.MinorMultiplier)
		tune(&h.Tuning.MajorMul, s.MajorMultiplier)
		if h.Running() == s.Stopped {
			h.SetRunning(!s.Stopped)
		}
		if s.Generational {
			mode = heap.Generational
		}
		m.SetCollectorMode(mode)
	})
}

func tune(parameter *int, value int) {
	const most = 1000 // as in the manual
	if value > 0 {
		*parameter = min(value, most)
	}
}

// Warn emits a piece of a warning, with more set for all but its last.
func (L *State) Warn(piece string, more bool) {
	L.check()
	L.do(0, func() { L.world.vm.Warn(piece, more) })
}
