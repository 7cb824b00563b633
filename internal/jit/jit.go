// Package jit is the native tier: it decides what to compile, runs the code, and
// discards it when its assumptions break. docs/jit.md is the guide.
//
//	profile  samples warm functions in the interpreter
//	lower    turns bytecode and profile into IR, optimising as it goes
//	ir       the IR, and register allocation
//	amd64    the back end
//
// Invariants:
//
//  1. The interpreter is the definition. Native code may hand it a frame at any
//     instruction, and does so for every error.
//  2. Whenever Go code other than a helper runs, every frame is complete. So code
//     can be discarded at once: frames that wait in it just lose their Resume.
//  3. Code keeps no object alive, and is discarded when one that it names dies.
package jit

import (
	"io"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/lower"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Mode says when functions are compiled.
type Mode uint8

const (
	On    Mode = iota // when they are hot
	Off               // never
	Eager             // at their first call, for testing
)

// Options configure the tier.
type Options struct {
	Mode Mode
	// Log, if set, is told what is compiled, and why code is left or discarded.
	Log io.Writer
	// LogIR adds the IR of each unit to the log.
	LogIR bool
	// Disassemble, if set, lists each unit's machine code in the log.
	Disassemble func(code []byte, address uintptr) string
}

// A backend makes code for one kind of processor.
type backend interface {
	Registers() ir.RegisterSet
	Generate(f *ir.Func, allocation *ir.Allocation, unit int, poll func()) (size, entry, constants int)
	Link(address, routines heap.Addr) []byte
	UsesExit(index ir.ExitIndex) bool
}

// An engine is the tier of one state.
type engine struct {
	context abi.Context
	L       *vm.State
	Options
	policy

	profiler  profile.Profiler
	functions []*function // by handle
	tracked   ageList[*function]

	*compiler  // nil until something is hot
	disabled   bool
	stressTurn int
	shortLived int // units freed with their functions
}

// A function is what the engine knows of a proto that has been warm.
type function struct {
	lower.Function
	heat    int     // the budgets used up since it was last compiled
	called  bool    // its own budget among them
	retries int     // how often its code has been discarded
	giveUp  bool    // it cannot be compiled as a whole
	units   []*unit // its own and those of its loops
}

// Attach gives a state that has loaded nothing yet a native tier, where there can be one.
func Attach(L *vm.State, options Options) {
	if hasBackend && options.Mode != Off {
		newEngine(L, options)
	}
}

func newEngine(L *vm.State, options Options) *engine {
	e := &engine{L: L, Options: options, policy: policyFor(options.Mode), profiler: profile.Profiler{State: L}}
	L.SetTier(e, e.firstBudget, e.firstBudget)
	return e
}

func (e *engine) function(p *heap.Proto) *function {
	for int(p.Handle) >= len(e.functions) {
		e.functions = append(e.functions, nil)
	}
	f := e.functions[p.Handle]
	if f == nil {
		f = &function{Function: lower.Function{Function: profile.NewFunction(p, e.L.Source(p))}}
		e.functions[p.Handle] = f
		e.tracked.add(f)
	}
	return f
}

// Function implements lower.Program.
func (e *engine) Function(p *heap.Proto) *lower.Function { return &e.function(p).Function }

func (e *engine) Trapped(p *heap.Proto, pc int, base heap.Addr) {
	e.profiler.Trapped(e.functions[p.Handle].Function.Function, pc, base)
}

func (e *engine) Loaded(p *code.Proto) {
	if !e.disabled && !lower.ClosesItsUpvalues(p) {
		e.disable("a binary chunk leaves upvalues open")
	}
}

func (e *engine) disable(why string) {
	e.logf("off: %s", why)
	e.disabled = true
	e.discardAll()
}

func (e *engine) DropUnmarked() {
	e.profiler.DropUnmarked()
	minor := e.L.Heap().Minor()
	e.tracked.filter(minor, func(f *function) bool {
		if heap.IsMarked(f.Proto.Addr()) {
			return true
		}
		for len(f.units) > 0 {
			e.shortLived++
			e.free(f.units[0])
		}
		e.functions[f.Proto.Handle] = nil
		return false
	})
	if e.compiler != nil {
		e.dropUnmarkedObjects(minor)
	}
}

func (e *engine) Close() {
	if e.compiler != nil {
		e.memory.release()
	}
}

// An ageList holds things that refer to objects, oldest first, so that a minor
// collection need look only at the new ones.
type ageList[T any] struct {
	items []T
	old   int
}

func (l *ageList[T]) add(item T) { l.items = append(l.items, item) }

func (l *ageList[T]) filter(minor bool, keep func(T) bool) {
	if !minor {
		l.old = 0
	}
	kept := l.items[:l.old]
	for _, item := range l.items[l.old:] {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	clear(l.items[len(kept):])
	l.items, l.old = kept, len(kept)
}
