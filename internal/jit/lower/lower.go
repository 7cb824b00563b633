// Package lower turns bytecode and its profile into IR.
//
// It interprets the bytecode abstractly, in one pass, keeping for each register
// the IR values that it holds and whether the stack slot is up to date. Values
// are written to the stack only before a call; a guard that fails writes them from
// its exit. Everything else is decided on the way: types, constants, inlining.
//
// Invariants:
//
//  1. An instruction's guards come before its effects, since an exit makes the
//     interpreter execute the whole instruction.
//  2. The profile is only advice. Whatever is taken from it is guarded, or is
//     listed in Result.Assumptions so that a change discards the code.
//  3. The frame is complete at every real call: inlined functions make none.
//  4. A register that some closure captures is always up to date in the stack.
//  5. When a guess about a loop or a callee proves wrong, the lesson is stored in
//     its Function and the pass starts again.
package lower

import (
	"errors"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Function is what the compiler keeps about one proto.
type Function struct {
	*profile.Function
	// MayClose says that the frame can have to-be-closed variables.
	MayClose bool

	shape    *shape
	noInline bool
}

// A Program is the rest of the state's code.
type Program interface {
	// Function returns the record of a proto, making an empty one if need be.
	Function(p *heap.Proto) *Function
	// Varies reports whether an assumption has been broken before.
	Varies(a Assumption) bool
}

// An Assumption is something that the code takes to be constant, named as in
// vm.Tier.Changed.
type Assumption struct{ Object, Key heap.Addr }

// A Job says what to compile. The function's frame is the current one.
type Job struct {
	Function *Function
	// Loop is the first instruction of the loop to compile, or WholeFunction.
	Loop int
	// Thorough compiles the paths that have never run too, in a general form.
	Thorough bool
	// Wary speculates less, for a function that has been compiled too often.
	Wary bool
}

// WholeFunction is the Loop of a job that starts at the function's entry.
const WholeFunction = -1

// A Result is valid until the next Lower.
type Result struct {
	*ir.Func
	Assumptions []Assumption
	// Objects are those whose addresses are in the code, which does not keep them alive.
	Objects []heap.Addr
	// Bytecodes is how many instructions were translated.
	Bytecodes int
}

// A Lowerer lowers the functions of one state.
type Lowerer struct {
	ir.Builder
	state    *vm.State
	profiler *profile.Profiler
	program  Program
	nilNode  heap.Addr

	Job
	result Result
	frame  *frame
	registers
	arena []slot
	// lastOrigin saves finding the line again for each instruction that a bytecode makes.
	lastOrigin struct {
		frame *frame
		ir.Origin
	}

	open             openValues
	currentExit      ir.ExitIndex      // the current instruction's, once made
	typeOf           map[ir.Ref]ir.Ref // from a result of type to the tag that it is for
	expectedUpvalues [64]heap.Addr     // what the bits of registers.checked stand for
	kinds            []heap.Tag        // of the constants that are objects
	fieldNumbers     map[heap.Addr]int
	inlineBudget     int
	peeling          int  // how many of the loops being built keep their values in registers
	frugal           bool // neither inline nor peel
	doomed           bool // a guess has proved wrong; the pass goes on to find the others
}

// New returns a Lowerer.
func New(profiler *profile.Profiler, program Program) *Lowerer {
	L := profiler.State
	return &Lowerer{
		state: L, profiler: profiler, program: program,
		nilNode: L.Heap().Addresses().NilNode, typeOf: make(map[ir.Ref]ir.Ref),
		fieldNumbers: make(map[heap.Addr]int),
	}
}

const (
	maxInstrs = 40_000
	maxPasses = 12
)

// ErrTooLarge is returned for code that would pass the bound on a unit's size.
var ErrTooLarge = errors.New("too large")

// An abandoned pass ends with one of these as a panic.
type abandoned uint8

const (
	wrongGuess abandoned = iota + 1
	tooLarge
)

// Lower returns the IR for a job. With frugal set it makes as little as it can.
func (b *Lowerer) Lower(job Job, frugal bool) (*Result, error) {
	b.Job, b.frugal = job, frugal
	if b.state.IsSampled() {
		b.Locate = b.origin
	}
	for passes := 1; passes < 2*maxPasses; passes++ {
		switch b.pass() {
		case wrongGuess:
			b.frugal = b.frugal || passes >= maxPasses
		case tooLarge:
			if b.frugal {
				return nil, ErrTooLarge
			}
			b.frugal = true
		default:
			if b.RemoveDead(); b.Locate != nil {
				b.AddSamplePoints()
			}
			return &b.result, nil
		}
	}
	return nil, ErrTooLarge
}

func (b *Lowerer) pass() (outcome abandoned) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case abandoned:
			outcome = r
		default:
			panic(r)
		}
	}()
	b.Reset()
	b.result = Result{Func: &b.Func, Assumptions: b.result.Assumptions[:0], Objects: b.result.Objects[:0]}
	b.arena, b.registers, b.open = b.arena[:0], registers{}, openValues{}
	b.inlineBudget, b.peeling, b.doomed, b.currentExit = maxInlinedInAll, 0, false, 0
	b.kinds = b.kinds[:0]
	clear(b.typeOf)
	clear(b.fieldNumbers)
	clear(b.expectedUpvalues[:])
	b.lowerUnit()
	if b.doomed {
		return wrongGuess
	}
	return 0
}

func (b *Lowerer) lowerUnit() {
	source := b.Function.Source
	b.IsLoop, b.IsVararg, b.Params = b.Loop != WholeFunction, source.IsVararg, source.NumParams
	// Twice the frame, so that near the stack's limit it is the interpreter that overflows.
	b.Reach = 2*source.MaxStack + 1
	b.frame = b.newFrame(b.Function, ir.Inlined{Caller: -1})
	if !b.Function.Proto.Varies() {
		b.assume(b.Function.Proto.Addr(), 0)
		b.frame.closure = b.constantClosure(b.state.Thread().Current().Closure())
	}
	if b.IsLoop {
		loop := b.frame.shape.loopAt(b.Loop)
		b.frame.first, b.frame.last, b.frame.pc = loop.header, loop.last, loop.header
		b.checkLoopEntry(loop)
	}
	b.lowerRange(b.frame.first, b.frame.last, nil)
	if b.IsVararg && !b.IsLoop {
		b.Reach += 1 + b.Params // the entry moves the base above them, even if they are missing
	}
}

func (b *Lowerer) origin() ir.Origin {
	f, last := b.frame, &b.lastOrigin
	if last.frame != f || int(last.PC) != f.pc {
		last.frame, last.Origin = f, ir.Origin{Inside: f.index, PC: int32(f.pc), Line: int32(f.Source.Line(f.pc))}
	}
	return last.Origin
}

func (b *Lowerer) checkSize() {
	b.state.CheckStop()
	if len(b.Instrs) > maxInstrs || len(b.Exits) >= abi.MaxExits/2 {
		panic(tooLarge)
	}
}
