package jit

import (
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/lower"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A compiler is the part of an engine that is set up only when first needed.
type compiler struct {
	lowerer    *lower.Lowerer
	allocation ir.Allocation
	backend    backend
	memory     codeMemory
	routines   heap.Addr

	units     []*unit // by number
	unused    []int   // numbers
	withNames ageList[*unit]
	// dependents holds the units that have made each assumption. One that has been
	// broken is not made again.
	dependents   map[lower.Assumption][]*unit
	broken       map[lower.Assumption]bool
	basicChanges int
	sources      []source // of the constants of the unit being compiled
}

// A unit is the code of a function or of one loop.
type unit struct {
	function *function
	loop     int // its first instruction, or lower.WholeFunction
	number   int
	code     extent
	entry    heap.Addr

	reach       int
	mayClose    bool
	bytecodes   int
	assumptions []lower.Assumption
	objects     []heap.Addr

	exitTable
	exitCount    int
	samplePoints []ir.Origin
}

func (u *unit) isFree() bool { return u.entry == 0 }

func (e *engine) startCompiler() bool {
	h := e.L.Heap()
	backend, routines := newBackend(abi.Env{
		Addresses: h.Addresses(), Depth: e.L.DepthAddr(), MaxDepth: vm.MaxDepth, ThenReport: uint8(vm.ThenReport),
	})
	if backend == nil {
		return false
	}
	for c := range 256 {
		h.Char(byte(c))
	}
	for tag := range e.context.TypeNames {
		e.context.TypeNames[tag] = e.L.TypeString(heap.MakeValue(heap.Tag(tag), 0)).Addr()
	}
	c := &compiler{
		lowerer: lower.New(&e.profiler, e), backend: backend,
		dependents: make(map[lower.Assumption][]*unit), broken: make(map[lower.Assumption]bool),
	}
	if !c.memory.init(codeSpace(h)) {
		return false
	}
	place, _ := c.memory.take(len(routines))
	if c.routines = place.start; !c.memory.write(place, routines) {
		c.memory.release()
		return false
	}
	e.compiler = c
	e.context.Budget.Store(pollInterval)
	return true
}

// bytesPerInstruction is a generous guess at the Go memory that compiling takes.
// Go cannot survive running out.
const bytesPerInstruction = 2 << 10

var (
	errNoRoom   = errors.New("no room for more code")
	errRefused  = errors.New("executable memory is refused")
	errNoMemory = errors.New("not enough memory")
	errSpills   = errors.New("too many values are live")
)

// compile compiles the current frame's function, or one of its loops.
func (e *engine) compile(f *function, loop int) *unit {
	if e.compiler == nil && !e.startCompiler() {
		e.disable("there is no executable memory, or the processor is too old")
		return nil
	}
	e.L.OfferSample(vm.Sample{})
	defer e.L.OfferSample(vm.Sample{Task: vm.Compiling})
	var started time.Time
	if e.Log != nil {
		started = time.Now()
	}
	job := lower.Job{
		Function: &f.Function, Loop: loop,
		Thorough: e.isFirstSight(f) || f.retries >= thoroughAfter, Wary: f.retries >= waryAfter,
	}
	u, err := e.build(f, job, false)
	if err == errSpills {
		u, err = e.build(f, job, true)
	}
	if err != nil {
		if e.logf("cannot compile %s: %v", describe(f.Source, loop), err); err == errRefused {
			e.disable(err.Error())
		}
		return nil
	}
	e.install(u)
	e.logCompiled(u, started)
	return u
}

// survive turns a bug in the compiler into an error, which leaves the code to the
// interpreter. A Lua error, which is lack of memory or a stop, goes on.
func (e *engine) survive(err *error) {
	if e.L.IsThrowing() {
		return
	}
	if problem := recover(); problem != nil {
		*err = fmt.Errorf("internal error: %v", problem)
	}
}

func (e *engine) build(f *function, job lower.Job, frugal bool) (_ *unit, err error) {
	if e.Mode != Eager && !stress { // those are for finding bugs
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer e.survive(&err)
	}
	if !heap.GoCanSpare(min(len(f.Sites), maxFunctionLength) * bytesPerInstruction) {
		return nil, errNoMemory
	}
	result, err := e.lowerer.Lower(job, frugal)
	if err != nil {
		return nil, err
	}
	if e.L.CheckStop(); !e.allocation.Allocate(result.Func, e.backend.Registers()) {
		return nil, errSpills
	}
	u := &unit{
		function: f, loop: job.Loop, number: len(e.units), reach: result.Reach, mayClose: f.MayClose,
		bytecodes:   result.Bytecodes,
		assumptions: append([]lower.Assumption(nil), result.Assumptions...),
		objects:     append([]heap.Addr(nil), result.Objects...),
	}
	if n := len(e.unused); n > 0 {
		u.number = e.unused[n-1]
	}
	size, entry, constants := e.backend.Generate(result.Func, &e.allocation, u.number, e.L.CheckStop)
	var ok bool
	if u.code, ok = e.memory.take(size); !ok || u.number >= abi.MaxUnits {
		e.memory.put(u.code)
		return nil, errNoRoom
	}
	machineCode := e.backend.Link(u.code.start, e.routines)
	if !e.memory.write(u.code, machineCode) {
		return nil, errRefused
	}
	u.entry = u.code.start + heap.Addr(entry)
	e.recordExits(u, result.Func)
	u.samplePoints = result.SamplePoints
	e.logListings(u, result.Func, machineCode[:constants])
	return u, nil
}

func (e *engine) install(u *unit) {
	if u.number == len(e.units) {
		e.units = append(e.units, u)
	} else {
		e.units[u.number], e.unused = u, e.unused[:len(e.unused)-1]
	}
	f := u.function
	f.units = append(f.units, u)
	f.Proto.Reach = max(f.Proto.Reach, uint32(u.reach*heap.ValueSize))
	if u.loop == lower.WholeFunction {
		f.Proto.Entry, f.heat = u.entry, 0
	}
	e.withNames.add(u)
	for _, a := range u.assumptions {
		observe(a)
		e.dependents[a] = append(e.dependents[a], u)
	}
}
