package vm

import (
	"sync/atomic"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// Value and Table are used so much that libraries get them from here.
type (
	Value  = heap.Value
	Table  = heap.Table
	Thread = stack.Thread
)

// A State is a Lua state with all of its threads. Its methods work on the thread
// that is running, and only Interrupt and Stop may be called from another goroutine.
type State struct {
	th        *Thread
	interrupt atomic.Pointer[requests]
	depth     int // calls that C Lua would nest on the C stack
	buffer    bufferSpace
	heap      heap.Heap

	main *Thread
	// pinned is the thread of the innermost Go caller, which cannot yield.
	pinned   *Thread
	threads  stack.Set
	thrown   thrown
	transfer transfer

	away           []*Thread // those that wait in On while another runs
	yieldableCalls int       // the CallYieldables on Go's stack
	// passing is a count that goes with a flow: the values yielded or returned to
	// a host, or the results that an awaited call wants.
	passing  int
	stop     heap.StopFlag   // the reason given to Stop
	stopping <-chan struct{} // from ExpectStop
	spared   int             // the depth up to which the heap ignores a stop
	trace    Trace           // of the last error under a Traced handler
	tracing  bool            // the running hook, if any, is for a count or a line

	registry   Value
	metatables [heap.NumTypes]*Table // for types whose values share one
	eventNames [code.NumEvents]*heap.String
	fieldNames struct{ protected, pairs *heap.String }
	typeNames  [heap.NumTypes]Value
	intrinsics [numIntrinsics]Value
	messages   struct{ noMemory, inHandler Value }
	loading    Value // the proto being built

	goFuncs heap.Handles[GoFunc]
	protos  heap.Handles[*code.Proto]
	hosted  heap.Handles[any]
	hooks   heap.Handles[Hook]
	waiting heap.Handles[*[]waitingFrame]
	foreign foreignSide
	faces   heap.Handles[Face]

	tier                   Tier
	epoch                  uint32 // counts the times that native code has been discarded
	callBudget, loopBudget int32

	monitors   monitors
	protection protection

	warn       func(message string, more bool)
	finalizing bool
	closing    bool
	scratch    [scratchSize]byte

	// Host belongs to the libraries, for what they keep on Go's side.
	Host any
	// Kept values are roots of the host's own, which no script can reach.
	Kept [2]Value
	// Sandboxed says that scripts are not trusted. Load then refuses binary chunks, whatever the mode.
	Sandboxed bool
}

// The registry's fixed entries.
const (
	RegistryMainThread = 1
	RegistryGlobals    = 2
	// LoadedKey names the table of loaded modules.
	LoadedKey = "_LOADED"
)

const noMemoryMessage = "not enough memory"

// New returns a state with no libraries.
func New() (*State, error) {
	L := &State{callBudget: pollInterval, loopBudget: pollInterval}
	if !L.heap.Init(collectorClient{L}, &L.stop) {
		return nil, ErrNoMemory
	}
	L.heap.Pack(L.makeRoots)
	L.heap.Start()
	return L, nil
}

func (L *State) makeRoots() {
	h := &L.heap
	L.main = stack.New(h)
	L.main.State = stack.Running
	L.th, L.pinned = L.main, L.main
	for e := range L.eventNames {
		L.eventNames[e] = h.Intern(code.Event(e).String())
	}
	for t := range L.typeNames {
		L.typeNames[t] = h.NewString(heap.Type(t).String())
	}
	L.fieldNames.protected, L.fieldNames.pairs = h.Intern("__metatable"), h.Intern("__pairs")
	L.messages.noMemory = h.NewString(noMemoryMessage)
	L.messages.inHandler = h.NewString("error in error handling")
	L.buffer.init(h)

	registry := h.NewTable(RegistryGlobals, 0)
	h.SetInt(registry, RegistryMainThread, L.main.Value())
	h.SetInt(registry, RegistryGlobals, h.NewTable(0, 0).Value())
	L.registry = registry.Value()
}

// Close closes the main thread's pending variables, runs every finalizer and
// frees the state's memory. A Go function may call it only if it never returns.
func (L *State) Close() {
	if L.th == nil {
		return
	}
	if !L.closing { // a finalizer or a __close that closes the state again still nests
		L.depth = 0
	}
	L.closing, L.finalizing = true, false
	L.heap.Touch(&L.th.Header) // a coroutine stops here, but may still be reachable
	L.th, L.pinned = L.main, L.main
	L.resetThread(heap.Nil(), OK)
	L.heap.QueueAllFinalizers()
	L.runFinalizers()
	if L.tier != nil {
		L.tier.Close()
	}
	L.foreign.close()
	L.heap.Release()
	L.th, L.main, L.pinned = nil, nil, nil
	L.goFuncs.Clear()
	L.protos.Clear()
	L.hosted.Clear()
	L.hooks.Clear()
	L.waiting.Clear()
	L.faces.Clear()
}

// Heap returns the state's heap, for raw access to objects.
func (L *State) Heap() *heap.Heap { return &L.heap }

// Registry returns the registry.
func (L *State) Registry() *Table { return L.registry.Table() }

// Globals returns the registry's table of globals, or whatever a script has put in its place.
func (L *State) Globals() Value { return L.Registry().GetInt(RegistryGlobals) }

// SetWarn sets the function that gets warnings, piece by piece.
func (L *State) SetWarn(warn func(message string, more bool)) { L.warn = warn }

// Warn emits a piece of a warning.
func (L *State) Warn(message string, more bool) {
	if L.warn != nil {
		L.warn(message, more)
	}
}

// Interrupt has the running code call f soon, as if from a hook. f may raise an
// error. A nil f withdraws the request.
func (L *State) Interrupt(f func(*State)) {
	if f != nil || L.interrupt.Load() != nil {
		L.changeRequests(func(r *requests) { r.call = f })
	}
}

// Poll serves a pending Interrupt. Go functions that can run for long call it.
func (L *State) Poll() {
	if L.interrupt.Load() != nil {
		L.serveInterrupt()
	}
}

func (L *State) serveInterrupt() {
	L.OfferSample(Sample{})
	L.CheckStop()
	if f := L.changeRequests(func(r *requests) { r.call = nil }).call; f != nil {
		outer, tracing := L.transfer, L.tracing
		L.transfer, L.tracing = transfer{}, false // a hook that raised an error may have left them
		L.aboveFrame(func() { f(L) })
		L.transfer, L.tracing = outer, tracing
	}
}
