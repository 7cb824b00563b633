package lua

import (
	"fmt"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Invariants:
//
//  1. Every method starts with check, so nothing touches a state that is closed,
//     collected, or in the middle of the VM's work.
//  2. Whatever can raise an error runs inside world.try. So the VM's own panics
//     never cross the host's frames, and the host may recover from ours.
//  3. Memory is freed once the vm.State is unreachable. A method that ends by
//     reading or writing Lua's memory keeps its receiver alive until then.

// A State is one thread of a Lua state. [New] returns the main thread. Each
// thread has one *State, which is valid for as long as Lua can reach the thread.
// A copy of a State is not valid.
type State struct {
	self       *State // nil once collected
	world      *world
	th         *vm.Thread
	raised     *causeList // nil until a coroutine has some
	hookYields bool       // the hook that is running has asked to yield
	// hookFloor is the first slot of the hook that is running, if it is ours.
	hookFloor stack.Offset
}

// A world is what a state's threads share.
type world struct {
	vm        *vm.State
	mode      mode
	callbacks int // the host's functions on Go's stack
	protected int // how many of those there were at the innermost Protect
	main      State
	host      *stdlib.Host
	stdout    *stream.Stream // to flush before the host runs, or nil
	request   request
	limits    limits
	errors    errorMemory
	refs      refTable
}

type mode uint8

const (
	ready  mode = iota // the host is running
	busy               // the VM is
	broken             // its Go frames have been abandoned
	closed
)

// The values that the VM keeps for us.
const (
	keptRefs = iota
	keptError
)

// New returns a state with the standard libraries, and with native code on where
// there is a compiler for the processor. In it os.exit ends the script with an
// [*ExitError], and not the process.
//
// Close the state when done. One that is dropped unclosed has its memory returned
// and its files closed by Go's collector, but runs no finalizers.
func New(options ...Option) (*State, error) {
	var s settings
	for _, option := range options {
		if option == nil {
			misuse("nil Option")
		}
		option(&s)
	}
	libraries, err := s.chooseLibraries()
	if err != nil {
		return nil, err
	}
	if s.maxMemory < 0 {
		return nil, fmt.Errorf("lua: the memory cap %d is negative", s.maxMemory)
	}
	machine, err := vm.New()
	if err != nil {
		return nil, memoryError()
	}
	w := &world{vm: machine}
	w.main = State{self: &w.main, world: w, th: machine.MainThread()}
	if !w.prepare(&s, libraries) {
		w.main.Close()
		return nil, memoryError()
	}
	if s.ctx != nil {
		w.main.SetContext(s.ctx)
	}
	return &w.main, nil
}

func (s *settings) chooseLibraries() ([]stdlib.Library, error) {
	all := stdlib.Libraries()
	if s.sandbox {
		all = stdlib.SandboxLibraries()
	}
	if s.libraries == nil {
		return all, nil
	}
	for _, name := range s.libraries {
		if !slices.ContainsFunc(all, func(l stdlib.Library) bool { return l.Name == name }) {
			return nil, fmt.Errorf("lua: the library %q is unknown, or not in the sandbox", name)
		}
	}
	return slices.DeleteFunc(all, func(l stdlib.Library) bool { return !slices.Contains(s.libraries, l.Name) }), nil
}

// prepare reports false for lack of memory.
func (w *world) prepare(s *settings, libraries []stdlib.Library) bool {
	m := w.vm
	if w.host = s.Host; w.host == nil {
		m.ReleaseWhenDropped()
		w.host = w.newHost(s)
		w.stdout = w.host.Stdout
	}
	m.Host, m.Sandboxed = w.host, s.sandbox
	m.SetWarn(w.warner(s.warn))
	jit.Attach(m, s.JIT)
	open := func() {
		if s.IgnoreEnv {
			m.RawSetField(m.Registry(), stdlib.NoEnvKey, heap.Bool(true))
		}
		for _, library := range libraries {
			stdlib.Require(m, library)
		}
	}
	var status vm.Status
	m.Heap().Pack(func() { status = m.Protect(open) })
	return status == vm.OK && (s.maxMemory == 0 || m.Heap().SetCap(s.maxMemory))
}

// Close closes the main thread's pending variables, runs the finalizers, flushes
// output and frees the whole state. If the context is done, the only __close and
// __gc that run are a userdata's Go functions. A second Close does nothing. It is
// for the State that [New] returned, and not for a [Function] to call.
func (L *State) Close() {
	w := L.world
	switch {
	case w == nil || L != &w.main:
		misuse("Close is for the State that New returned; see CloseThread")
	case w.mode == closed:
		return
	case w.mode == busy, w.callbacks > 0:
		misuse("Close while the state is running")
	}
	w.mode = busy
	defer func() {
		w.mode = closed
		w.limits.forget()
	}()
	w.checkContext()
	w.vm.Close()
	if w.host.Embedded {
		w.host.Streams.CloseAll()
	}
}

// misuse panics because of a mistake of the host's.
func misuse(format string, args ...any) { panic(fmt.Errorf("lua: "+format, args...)) }

func (L *State) check() {
	if L.self != L || L.world.mode != ready {
		L.refuse()
	}
}

func (L *State) refuse() {
	if L.world == nil || L.self != nil && L.self != L {
		misuse("the State is a copy, or is not from New")
	}
	switch L.world.mode {
	case closed:
		misuse("the state is closed")
	case busy:
		misuse("the state is in use, by another goroutine or by the caller of a stream")
	case broken:
		misuse("a call has been abandoned, so the state can only be closed")
	}
	misuse("the thread has been collected; keep it on a stack or in a Ref")
}

// A face is a State as the VM sees it.
type face State

func (f *face) Collected() { f.self, f.th = nil, nil }

// stateOf returns a thread's State. Making one can raise an error.
func (w *world) stateOf(th *vm.Thread) *State {
	if th == w.main.th {
		return &w.main
	}
	if known := w.vm.FaceOf(th); known != nil {
		return (*State)(known.(*face))
	}
	L := &State{world: w, th: th}
	L.self = L
	w.vm.SetFace(th, (*face)(L))
	return L
}

// try lets the VM run f on a thread. An error drops the top consumed values.
func (w *world) try(th *vm.Thread, consumed int, handler stack.Offset, f func()) (vm.Status, vm.Value) {
	w.mode = busy
	defer func() {
		if w.mode == busy {
			w.mode = broken
		}
	}()
	if w.limits.watched != nil {
		w.checkContext()
	}
	level := th.Offset(th.Top.Plus(-consumed))
	status, problem := w.vm.ProtectOn(th, level, handler, f)
	if w.hasOutput() && !w.flush() && status == vm.OK {
		status, problem = w.vm.ProtectOn(th, level, handler, w.vm.CheckStop)
	}
	w.mode = ready
	return status, problem
}

// tryQuietly is try for the collector's work, whose errors come again if they matter.
func (w *world) tryQuietly(th *vm.Thread, f func()) {
	w.try(th, 0, 0, f)
	w.liftStop()
}

func (w *world) hasOutput() bool { return w.stdout != nil && w.stdout.HasOutput() }

// flush reports false if the writer has panicked. Like print, it ignores an error.
func (w *world) flush() bool {
	_, panicked := w.stdout.Flush().(*PanicError)
	return !panicked
}

// do runs f, which takes the top consumed values, and raises its error.
func (L *State) do(consumed int, f func()) {
	w, th, handler := L.world, L.th, vm.Traced
	passesOn := w.callbacks > 0 && th == w.vm.Thread() && w.protected != w.callbacks
	if passesOn {
		handler = th.Handler
	}
	if status, problem := w.try(th, consumed, handler, f); status == vm.OK {
		L.settle()
	} else if passesOn {
		panic(w.passingError(status, problem))
	} else {
		panic(w.caughtError(status, problem))
	}
}

// catch is do for the methods that return their errors.
func (L *State) catch(consumed int, handler stack.Offset, f func()) error {
	w := L.world
	w.beginCall()
	if status, problem := w.try(L.th, consumed, handler|vm.Traced, f); status != vm.OK {
		return w.caughtError(status, problem)
	}
	if w.vm.Heap().StepDue() {
		w.tryQuietly(L.th, w.vm.CheckGCUnspared)
	}
	return nil
}

// settle is a safe point. It raises only lack of memory, and only in a callback: the
// cap holds without it, and the host must be able to work on a state that is full or stopped.
func (L *State) settle() {
	w := L.world
	if !w.vm.Heap().StepDue() || w.vm.Stopped() {
		return
	}
	status, problem := w.try(L.th, 0, 0, w.vm.CheckGCUnspared)
	if status != vm.OK && w.callbacks > 0 && !w.vm.Stopped() {
		panic(w.caughtError(status, problem))
	}
	w.liftStop()
}
