package jit

import (
	"math"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/lower"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// A policy says when to sample and when to compile. A function heats up by one
// each time that it, or a loop in it, uses up a budget of calls or iterations.
// Each time it is sampled a little, so that the profile spans many calls.
type policy struct {
	firstBudget, budget int32
	samples             int // of each instruction, for each budget
	hot                 int // the heat at which to compile
	// overhead is the fixed cost of a compilation, as the heat that it adds for
	// code of one instruction. Short code must run more often to repay it.
	overhead int
	// quiet is how many budgets the state uses up before anything is sampled, so
	// that a short script pays nothing.
	quiet int
	// A unit is discarded after patience exits, and as many again for each
	// instruction: by then they have cost about what compiling again does.
	patience int
}

func policyFor(mode Mode) policy {
	switch {
	case mode == Eager:
		return policy{budget: 1, samples: 2, hot: 2}
	case stress:
		return policy{firstBudget: 2, budget: 2, samples: 2, hot: 2}
	}
	return policy{firstBudget: 200, budget: 120, samples: 3, hot: 6, overhead: 100, quiet: 100, patience: 4}
}

const (
	// idleBudget is for code that will not be compiled, and is how often it polls.
	idleBudget = 1000
	// After this many retries a function is compiled with all its paths, and with less speculation.
	thoroughAfter = 4
	waryAfter     = 3
	maxRetries    = 20
	// For so many compiled functions that are collected, the next take more heat:
	// a program that makes code as it goes seldom runs it for long.
	shortLivedPerStep = 4
	// Longer functions are compiled only loop by loop.
	maxFunctionLength = 8000
)

// isResting reports whether a used-up budget is to be ignored.
func (e *engine) isResting() bool {
	if e.quiet > 0 {
		e.quiet--
		return true
	}
	return e.disabled
}

func (e *engine) Called(p *heap.Proto) {
	if p.Budget = e.budget; e.isResting() {
		return
	}
	f := e.function(p)
	if f.called = true; f.giveUp || f.retries > maxRetries || len(f.Sites) > maxFunctionLength {
		p.Budget = idleBudget
		return
	}
	// A function's loops can make it hot before the rest of it has been sampled.
	if !f.Sites[0].Has(profile.Ran) && e.Mode != Eager {
		f.heat = min(f.heat, e.hot-2)
	}
	if f.heat++; !e.isHot(f, f.heat, 0, len(f.Sites)) {
		return
	}
	f.giveUp = e.compile(f, lower.WholeFunction) == nil
}

// isHot reports whether to compile a range of instructions now. If not, it may sample them.
func (e *engine) isHot(f *function, heat, from, to int) bool {
	if heat < e.hot && !e.isFirstSight(f) {
		f.Sample(from, to, e.samples)
		return false
	}
	if e.overhead == 0 || f.retries > 0 {
		return true
	}
	return heat >= min(e.hot+e.overhead*(1+e.shortLived/shortLivedPerStep)/(to-from), gaveUp-1)
}

// isFirstSight reports whether a function is to be compiled before it has run.
func (e *engine) isFirstSight(f *function) bool { return e.Mode == Eager && f.retries == 0 }

// gaveUp is the Heat of a loop that cannot be compiled.
const gaveUp = math.MaxUint8

func (e *engine) Looped(p *heap.Proto, pc int) (budget int32, entry heap.Addr) {
	if e.isResting() {
		return e.budget, 0
	}
	f := e.function(p)
	header, last := f.LoopOf(pc)
	u, site := f.loopUnit(header), &f.Sites[header]
	if u == nil {
		if site.Heat == gaveUp || f.retries > maxRetries || last-header > maxFunctionLength {
			return idleBudget, 0
		}
		if f.heat++; f.called && p.Entry == 0 && f.heat >= e.hot {
			p.Budget = 0 // the next call compiles it all
		}
		if site.Heat++; !e.isHot(f, int(site.Heat), header, last+1) {
			return e.budget, 0
		}
		if u, site.Heat = e.compile(f, header), 0; u == nil {
			site.Heat = gaveUp
			return idleBudget, 0
		}
	}
	if !e.canEnterLoop(f, u) {
		return e.budget, 0
	}
	return 0, u.entry
}

func (f *function) loopUnit(header int) *unit {
	for _, u := range f.units {
		if u.loop == header {
			return u
		}
	}
	return nil
}

// canEnterLoop makes room for a loop's code in the current frame, and checks what
// that code cannot: the frame's past.
func (e *engine) canEnterLoop(f *function, u *unit) bool {
	th := e.L.Thread()
	if !u.mayClose && th.HasToClose(th.Current().Base) {
		f.MayClose = true
		e.discard(u, "it has a variable to close")
		return false
	}
	return e.L.CheckNativeStack(u.reach) && !u.isFree()
}

// noteExit counts an exit that is the code's own fault, and discards the code if
// there have been too many.
func (e *engine) noteExit(u *unit, x *exit) {
	x.count++
	if u.exitCount++; u.exitCount <= (e.patience*(u.bytecodes+8))<<min(u.function.retries, 10) {
		return
	}
	for i := range u.exits {
		if x := &u.exits[i]; x.count > u.exitCount/4 {
			x.blame()
		}
	}
	e.discard(u, "it exits too often")
}
