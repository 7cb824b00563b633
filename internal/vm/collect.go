package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// collectorClient is the state as the heap sees it.
type collectorClient struct{ *State }

func (L collectorClient) MarkRoots() {
	h := &L.heap
	h.Retrace(L.th.Addr())
	h.MarkObject(L.main.Addr())
	for _, th := range L.away {
		h.MarkObject(th.Addr())
	}
	h.MarkAll([]Value{L.registry, L.thrown.value, L.loading, L.messages.noMemory, L.messages.inHandler})
	h.Mark(L.foreign.root)
	h.MarkAll(L.Kept[:])
	h.MarkAll(L.typeNames[:])
	h.MarkAll(L.intrinsics[:])
	for _, name := range &L.eventNames {
		h.MarkPart(name.Addr())
	}
	h.MarkPart(L.fieldNames.protected.Addr())
	h.MarkPart(L.fieldNames.pairs.Addr())
	for _, meta := range &L.metatables {
		if meta != nil {
			h.MarkObject(meta.Addr())
		}
	}
	L.buffer.mark(h)
}

func (L collectorClient) TraceThread(thread heap.Addr) int { return stack.At(thread).Trace(&L.heap) }

func (L collectorClient) MarkOrphans() { L.threads.MarkOrphans(&L.heap) }

func (L collectorClient) DropUnmarked() {
	h := &L.heap
	L.threads.DropUnmarked(h)
	if L.tier != nil {
		L.tier.DropUnmarked()
	}
	L.goFuncs.DropUnmarked(h)
	L.protos.DropUnmarked(h)
	L.hosted.DropUnmarked(h)
	L.hooks.DropUnmarked(h)
	L.waiting.DropUnmarked(h)
	L.faces.DropUnmarked(h)
}

func (L collectorClient) Changed(object, key heap.Addr) { L.tier.Changed(object, key) }

func (L collectorClient) OutOfMemory() { L.OutOfMemoryError() }

func (L collectorClient) MayStop() bool { return L.depth > L.spared }

func (L collectorClient) RaiseStop() { L.raiseStop() }

// CheckGC is a safe point: it does any collection work that is due, and may run
// finalizers. Only the values below the top are kept.
func (L *State) CheckGC() {
	if L.heap.StepDue() {
		L.collectStep()
	}
}

func (L *State) collectStep() {
	if L.finalizing && !L.heap.Pressed() {
		// Otherwise a finalizer that renews itself could run for ever.
		L.heap.Postpone()
		return
	}
	L.OfferSample(Sample{})
	fits := L.heap.Step()
	L.OfferSample(Sample{Task: Collecting})
	if L.runFinalizers() && !fits {
		fits = L.heap.Relieve() // what they were holding is garbage now
	}
	if !fits {
		L.OutOfMemoryError()
	}
}

// Collect runs a full collection, and the finalizers that it finds due.
func (L *State) Collect() {
	L.heap.Collect()
	L.runFinalizers()
}

// CollectStep is heap.StepBy followed by the finalizers that are due.
func (L *State) CollectStep(bytes int64) (cycleEnded bool) {
	cycleEnded = L.heap.StepBy(bytes)
	L.runFinalizers()
	return cycleEnded
}

// SetCollectorMode changes the collector's mode, which may collect.
func (L *State) SetCollectorMode(mode heap.Mode) {
	L.heap.SetMode(mode)
	L.runFinalizers()
}

// Finalizing reports whether a finalizer is running. Scripts cannot control the
// collector then.
func (L *State) Finalizing() bool { return L.finalizing }

func (L *State) runFinalizers() (ranAny bool) {
	if L.finalizing || L.Stopped() && !L.closing {
		return false
	}
	L.finalizing = true
	defer func() { L.finalizing = false }()
	for {
		object, ok := L.heap.NextToFinalize()
		if !ok {
			return ranAny
		}
		L.finalize(object)
		if ranAny = true; !L.closing {
			L.CheckStop()
		}
	}
}

func (L *State) finalize(object Value) {
	finalizer := L.metamethod(object, code.EventGC)
	if finalizer.IsNil() || L.closing && L.Stopped() && !releasesResource(finalizer, object) {
		return
	}
	th := L.th
	inHook := th.InHook
	th.InHook = true
	th.Current().Flags |= stack.Finalizing
	status, problem := L.protect(th.Offset(th.Top), 0, func() {
		L.pushCall(finalizer, object)
		L.Call(1, 0)
	})
	th.Current().Flags &^= stack.Finalizing
	th.InHook = inHook
	if status == OK || L.Stopped() {
		return
	}
	message := "error object is not a string"
	if problem.IsString() {
		message = problem.Text()
	}
	L.Warn("error in __gc (", true)
	L.Warn(message, true)
	L.Warn(")", false)
}
