// Package abi is the contract between native code and the Go loop that serves it.
//
// Native code runs in one fixed machine frame and never calls Go. When it needs
// something it returns a [Request], and the loop enters it again afterwards.
package abi

import (
	"sync/atomic"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
)

// A Context is the memory that native code and its loop share.
type Context struct {
	// Budget counts calls and backward jumps down to the next HelpPoll.
	Budget atomic.Int64
	// Thread is the running thread, and Limit the end of the slots that may be used.
	// Its Bottom and LastFrame are copied on entry.
	Thread, Limit, Bottom, LastFrame heap.Addr

	// A helper finds its arguments in Args and leaves a Result, or sets Declined.
	// Native code then goes on at Resume.
	Resume   heap.Addr
	Result   heap.Value
	Declined Decline
	Args     [5]uint64

	// SampleDue is set by another goroutine, for the next sample point to see. That
	// point says which it is, and asks for HelpSample.
	SampleDue, SampleUnit, SamplePoint uint32

	// Spills holds values that have no register. Registers holds the live
	// registers during a helper, and all of them after an exit.
	Spills    [MaxSpills]uint64
	Registers [NumRegisters]uint64

	// TypeNames holds, for each tag, the string that the function type returns.
	TypeNames [16]heap.Addr
}

const (
	// NumRegisters covers the integer registers, numbered from zero, and the
	// float registers, numbered from FirstFloat.
	NumRegisters = 64
	FirstFloat   = 32
	MaxSpills    = 128
)

// Where things are in a Context.
const (
	Budget    = int32(unsafe.Offsetof(Context{}.Budget))
	Thread    = int32(unsafe.Offsetof(Context{}.Thread))
	Bottom    = int32(unsafe.Offsetof(Context{}.Bottom))
	Limit     = int32(unsafe.Offsetof(Context{}.Limit))
	LastFrame = int32(unsafe.Offsetof(Context{}.LastFrame))
	Resume    = int32(unsafe.Offsetof(Context{}.Resume))
	Result    = int32(unsafe.Offsetof(Context{}.Result))
	Declined  = int32(unsafe.Offsetof(Context{}.Declined))
	Args      = int32(unsafe.Offsetof(Context{}.Args))
	Spills    = int32(unsafe.Offsetof(Context{}.Spills))
	Registers = int32(unsafe.Offsetof(Context{}.Registers))
	TypeNames = int32(unsafe.Offsetof(Context{}.TypeNames))

	SampleDue   = int32(unsafe.Offsetof(Context{}.SampleDue))
	SampleUnit  = int32(unsafe.Offsetof(Context{}.SampleUnit))
	SamplePoint = int32(unsafe.Offsetof(Context{}.SamplePoint))
)

// Env is what a back end needs to know about one state.
type Env struct {
	heap.Addresses
	Depth    heap.Addr // of the count of nested calls
	MaxDepth int
	// ThenReport is the continuation of a pcall's frame.
	ThenReport uint8
}

// A Request is why native code has returned. It comes with two operands.
type Request uint32

const (
	// Exit: a guard has failed. The first operand is an ExitID.
	Exit Request = iota
	// Call: make a call. The first operand is a CallOperand, the second the number of arguments.
	Call
	// Step: execute the instruction at the frame's PC.
	Step
	// Return: end the current call, whose caller is not native code. The second
	// operand is the number of results, which are in place.
	Return
	// Restart: the current frame is new, and its function has no code, no room or
	// no budget. The second operand is the number of arguments.
	Restart

	// The rest are helpers. They leave the frame as it is, out of date, and so may
	// not call Lua, collect, move the stack or discard code. Values take two
	// arguments, the payload and then the tag.

	HelpPoll        // let Go's scheduler in; decline if there is an interrupt to serve
	HelpSample      // take a sample for a profiler
	HelpRefill      // size: refill a free list; decline if it is time to collect
	HelpTouch       // object: run the write barrier
	HelpCapture     // slot: return its open upvalue; decline if it is time to collect
	HelpClose       // slot: close the upvalues from there on
	HelpLength      // table: return its border
	HelpFind        // table, key: return the key's slot, or the nil node
	HelpInsert      // table, key, value: add a key that is absent
	HelpNewTable    // template or zero, list items, other keys: return a table
	HelpSetList     // table, offset, first slot, count: store list items
	HelpConcat      // first slot, count: return the string
	HelpSubstring   // string, first, last: return the string
	HelpEqual       // value, value: return 1 or 0
	HelpLess        // value, value: return 1 or 0
	HelpLessEqual   // value, value: return 1 or 0
	HelpFloatArith  // event, float, float: return the float
	HelpForPrep     // slot: prepare the numeric loop there, and return 1 if it runs
	HelpMarkToClose // slot: make it a to-be-closed variable
	// slot, slot: return 1 if a variable from the first on is to be closed, and
	// unless the second is zero, take it and put the call that closes it there
	HelpNextToClose
)

var requestNames = [...]string{
	"exit", "call", "step", "return", "restart", "poll", "sample", "refill", "touch", "capture", "close", "length", "find",
	"insert", "newtable", "setlist", "concat", "substring", "equal", "less", "lessequal", "floatarith",
	"forprep", "marktoclose", "nexttoclose",
}

func (r Request) String() string { return requestNames[r] }

// A Decline is a helper's way of leaving its instruction to the interpreter.
type Decline uint8

const (
	Accepted Decline = iota
	// NotNow is for what is rare, and no fault of the code: a collection, a large block.
	NotNow
	// NotThese is for operands that the instruction should not have been compiled for.
	NotThese
)

// An ExitID names a unit of code and one of its exits.
type ExitID uint32

const (
	MaxUnits = 1 << 16
	MaxExits = 1 << 16
)

func NewExitID(unit, exit int) ExitID { return ExitID(unit*MaxExits + exit) }
func (id ExitID) Unit() int           { return int(id / MaxExits) }
func (id ExitID) Exit() int           { return int(id % MaxExits) }

// A CallOperand packs the function's slot in the frame, the number of results
// wanted and the call's flags.
type CallOperand uint32

func NewCallOperand(slot, want int, flags uint8) CallOperand {
	return CallOperand(slot<<20 | (want+1)<<8 | int(flags))
}

func (c CallOperand) Slot() int    { return int(c >> 20) }
func (c CallOperand) Want() int    { return int(c>>8&0xFFF) - 1 }
func (c CallOperand) Flags() uint8 { return uint8(c) }
