package heap

import "github.com/perigee-lua/perigee/internal/osmem"

// A small allocation cannot collect, so running short is noticed early and dealt
// with at the next safe point. A program that is told so then gets a little more
// to handle the error with: each time, half of what is left of a fixed margin.

const (
	// minOverdraft, and a 64th of the limit, are the margin above a limit.
	minOverdraft = 128 << 10
	// The system is asked for room each time external bytes have grown by vetEvery.
	vetEvery = 512 << 10
)

// demandCollection has the next safe point call Relieve.
func (h *Heap) demandCollection() {
	h.pages.starved = true
	h.setThreshold(0)
}

// Relieve runs a full cycle for lack of memory, at a safe point, and reports
// whether the program has room to go on.
func (h *Heap) Relieve() bool {
	before := h.InUse()
	h.collectMajor()
	h.renewAllowances()
	goFits, freed := h.goFits(), before-h.InUse()
	fits := (h.pages.recover(freed) || h.isFragmented()) && goFits ||
		freed >= int64(h.pages.worthCollecting())*pageSize
	if over := h.InUse() - h.limit; over > 0 {
		h.ceiling, fits = h.limit+(over+h.margin())/2, false
	}
	h.paceAfterMajor()
	return fits
}

// isFragmented reports whether pages are short only because the free blocks lie
// among live ones, and a few are left for garbage to come and go in.
func (h *Heap) isFragmented() bool {
	return h.InUse()-h.external < int64(h.pages.mapped/8*7) && h.pages.numFree >= reservePages/2
}

// renewAllowances follows a major collection.
func (h *Heap) renewAllowances() {
	if h.InUse() <= h.limit {
		h.ceiling = h.limit
		if h.cap != uncapped { // garbage must leave room for what is allocated between safe points
			h.ceiling -= (h.limit - h.InUse()) / 4
		}
	}
	h.vetted = min(h.vetted, h.external+vetEvery)
	h.pages.forGo = goGrowth(h.external)
}

// goGrowth is how much Go's heap may yet grow because it holds so many bytes: as
// much again before it is collected, and a larger copy of a list.
func goGrowth(external int64) uintptr { return 2 * uintptr(external) }

func (h *Heap) goFits() bool {
	if h.external < vetEvery || osmem.HasRoom(h.pages.forGo) {
		return true
	}
	h.pages.trim(0)
	return osmem.HasRoom(h.pages.forGo)
}

// vet comes before bytes more are held in Go's heap. Only a cap makes it fail, since
// the bytes there may be garbage: the next safe point finds that out.
func (h *Heap) vet(bytes int) {
	if int64(bytes) > h.headroom() {
		h.demandCollection()
		h.client.OutOfMemory()
	}
	wanted := h.external + int64(bytes)
	if wanted <= h.vetted || h.pages.starved {
		return
	}
	h.pages.forGo = goGrowth(wanted)
	if !osmem.HasRoom(h.pages.forGo) {
		h.demandCollection()
		if !osmem.HasBareRoom(h.pages.forGo * 3 / 4) {
			return // not even a margin to handle the error with
		}
	}
	h.vetted = wanted + vetEvery
}
