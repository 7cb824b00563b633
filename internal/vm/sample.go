package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Sample says what the running thread's frames do not, about where time has just gone.
type Sample struct {
	Task Task
	// Native, unless it is empty, stands in for the current frame: the calls that
	// native code is in, innermost first.
	Native []Position
}

// A Task is work that the VM does on the current frame's behalf.
type Task uint8

const (
	NoTask Task = iota
	Collecting
	Compiling
)

// A Position is an instruction in a function.
type Position struct {
	Proto *code.Proto
	PC    int
}

// RequestSample has the running code call the monitors' Sample soon. Like Interrupt,
// which it does not disturb, it may be called from another goroutine.
func (L *State) RequestSample() {
	L.changeRequests(func(r *requests) { r.sample = true })
	if L.tier != nil {
		L.tier.RequestSample()
	}
}

// IsSampled reports whether a monitor takes samples.
func (L *State) IsSampled() bool { return L.monitors.sample != nil }

// OfferSample answers a pending RequestSample, if there is one.
func (L *State) OfferSample(s Sample) {
	if L.interrupt.Load() != nil {
		L.serveSample(s)
	}
}

func (L *State) serveSample(s Sample) {
	if !L.interrupt.Load().wantsSample() {
		return
	}
	L.changeRequests(func(r *requests) { r.sample = false })
	if L.tier == nil && s.Task == NoTask && L.th.HookMask == 0 && L.th.Current().IsLua() {
		L.startSkid()
	} else {
		L.takeSample(s)
	}
}

func (L *State) takeSample(s Sample) {
	for _, f := range L.monitors.sample {
		f(s)
	}
}

// The interpreter polls only at loops and calls, which would get all of its samples.
// So a sample skids: it is taken a varying number of single steps later. The stride
// is near the golden section of the range, which spreads those numbers evenly.
const maxSkid, skidStride = 1009, 623

func (L *State) startSkid() {
	m := &L.monitors
	m.lastSkid = (m.lastSkid + skidStride) % maxSkid
	m.skid = 1 + m.lastSkid
	L.th.HookMask, L.th.YieldedAt, L.th.Resumed = stack.MaskStep, 0, false
}

// skidOn counts a step. A coroutine may be left stepping after the sample has been taken.
func (L *State) skidOn() {
	if L.monitors.skid--; L.monitors.skid == 0 {
		L.takeSample(Sample{})
	}
	if L.monitors.skid <= 0 {
		L.th.HookMask &^= stack.MaskStep
	}
}

// requests is what other goroutines want of the running code. It is one pointer,
// nil if there is nothing, so that a poll is one load.
type requests struct {
	call   func(*State)
	sample bool
	stop   bool
}

func (r *requests) wantsSample() bool { return r != nil && r.sample }

func (L *State) changeRequests(change func(*requests)) (before requests) {
	for {
		old, next := L.interrupt.Load(), new(requests)
		if old != nil {
			*next = *old
		}
		before = *next
		if change(next); next.call == nil && !next.sample && !next.stop {
			next = nil
		}
		if L.interrupt.CompareAndSwap(old, next) {
			return before
		}
	}
}
