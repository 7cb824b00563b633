// Package ir is the compiler's intermediate form: SSA over 64-bit words, with
// guards. It knows Lua's heap, and nothing of any processor.
//
// A Lua value is two words, a tag and a payload. A word has no type; its Class
// only says which kind of register suits it.
//
// Invariants:
//
//  1. No value but a constant lives across OpCall or OpStep. All registers are
//     lost there, the collector may run, and the stack may move.
//  2. Func.Order lists the blocks so that each comes after its dominator, and a
//     loop's blocks lie between its header and its last backward jump.
//  3. A block that ends in a branch is the only predecessor of both its
//     successors, so the moves for phis are always on a jump.
package ir

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Ref is the index of an instruction, and stands for its result. Zero is none.
type Ref int32

// These are in every function, and always in registers.
const (
	Base    Ref = iota + 1 // the address of the frame's first register
	Frame                  // the address of its CallInfo
	Context                // the address of the abi.Context
	firstFree
)

// A Class is a kind of register.
type Class uint8

const (
	Either Class = iota // until the first use decides
	Int
	Float
)

// An Instr is one operation. Which fields it uses depends on Op.
type Instr struct {
	Op    Op
	Class Class
	Cond  Cond
	Width Width
	Exit  ExitIndex
	Args  [3]Ref
	Uses  int32 // set by Func.RemoveDead
	Imm   int64
}

// A Width is the size of a load or store in bytes. Loads extend with zeros.
type Width uint8

const (
	Byte Width = 1
	Half Width = 4
	Word Width = 8
)

// A BlockID is an index in Func.Blocks. Zero is none.
type BlockID int32

// A Block is straight-line code. Its last instruction is its only terminator.
type Block struct {
	Code  []Ref
	Next  [2]BlockID // of a jump, the first; of a branch, where it goes if true and if false
	Moves []Move     // what a jump gives the phis of its target
	Loop  LoopID     // the innermost that the block lies in

	dominator BlockID
	depth     int32 // in the dominator tree
}

// A Move gives a phi its value.
type Move struct{ Phi, Value Ref }

// A LoopID is an index in Func.Loops. Zero is none.
type LoopID int32

// A Loop is the blocks from Header to Last in Func.Order.
type Loop struct {
	Header, Last BlockID
	Parent       LoopID
	Depth        int
}

// An ExitIndex is an index in Func.Exits. Zero is none.
type ExitIndex int32

// An Exit says how to hand the function to the interpreter.
type Exit struct {
	Reason Reason
	PC     int32 // the instruction of the innermost call to go on with
	Inside int32 // that call, as an index in Func.Inlined
	Slots  Span  // of Func.Slots: the stack slots that are out of date
	// The slots in use end at Live, or if the instruction uses the top, OpenCount later.
	Live      int32
	OpenCount Ref
}

// A Span is a range of indices.
type Span struct{ From, To int32 }

// A Reason is why an exit is taken.
type Reason uint8

const (
	Mismatch Reason = iota // the instruction's operands are not those that were seen
	Unseen                 // the path had never run
	Declined               // a helper has declined, and says why
	Leaving                // the code ends here by design
)

func (r Reason) String() string {
	return [...]string{"guard failed", "path not compiled", "left to the interpreter", "end of code"}[r]
}

// A SlotValue is what a stack slot should hold. Bits is zero for nil and the booleans.
type SlotValue struct {
	Slot      int32
	Tag, Bits Ref
}

// An Inlined is a call whose frame exists only in the compiler's mind. The first
// stands for the real frame.
type Inlined struct {
	Proto    *heap.Proto
	Function Ref
	Base     int32 // a slot of the real frame
	// Caller is the call that it returns to, or -1 if it has taken the real
	// frame's place by a tail call. CallerPC is the instruction that waits there.
	Caller, CallerPC int32
	Want             int16
	Flags            stack.Flags
}

// A CallSite describes an OpCall.
type CallSite struct {
	Slot  int // of the function
	Want  int
	Flags stack.Flags
	PC    heap.Addr
	Proto *heap.Proto // the callee's, if known
	// Protects is, for pcall and xpcall, the register of their frame that has the
	// callee. If there is room before the one before that, register 1 has a handler.
	Protects int
}

// A Func is a unit of compilation: a function from its start, or one loop.
type Func struct {
	Instrs []Instr
	Blocks []Block
	Order  []BlockID
	Loops  []Loop

	Exits   []Exit
	Slots   []SlotValue
	Inlined []Inlined
	Calls   []CallSite
	Images  []heap.TableImage

	// Only code for a profiler has these. Origins is by Ref.
	Origins, SamplePoints []Origin

	// IsLoop says that the code starts in a frame that is already running.
	IsLoop   bool
	IsVararg bool
	Params   int
	// Reach is how many slots the code uses, from the base.
	Reach int
}

// IsConst reports whether r is a constant.
func (f *Func) IsConst(r Ref) bool { return f.Instrs[r].Op == OpConst }

// ConstValue returns the value of r, if it is a constant.
func (f *Func) ConstValue(r Ref) (int64, bool) { return f.Instrs[r].Imm, f.IsConst(r) }

// EachExitValue calls visit for each value that an exit needs.
func (f *Func) EachExitValue(index ExitIndex, visit func(Ref)) {
	e := &f.Exits[index]
	for _, s := range f.Slots[e.Slots.From:e.Slots.To] {
		visit(s.Tag)
		visit(s.Bits)
	}
	for i := e.Inside; i > 0; i = f.Inlined[i].Caller {
		visit(f.Inlined[i].Function)
	}
	visit(e.OpenCount)
}
