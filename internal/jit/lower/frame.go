package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// A frame is a call being lowered: the real one, or one inlined in it.
type frame struct {
	*Function
	index   int32 // in Func.Inlined
	base    int   // the slot of register zero
	closure ir.Ref
	labels  []*label

	first, last int // the instructions that are compiled
	pc          int // the instruction being lowered
	position    int // where the pass is, which differs while it repeats a TFORCALL

	// For an inlined call:
	outer        *frame // the one being lowered when this one began
	depth        int
	returns      *returns // nil if it returns from the real frame
	replacesRoot bool     // the real frame's registers are gone, after a tail call
}

func (b *Lowerer) newFrame(f *Function, call ir.Inlined) *frame {
	call.Proto = f.Proto
	b.Inlined = append(b.Inlined, call)
	b.Reach = max(b.Reach, int(call.Base)+2*f.Source.MaxStack+1)
	f.analysed()
	return &frame{
		Function: f, index: int32(len(b.Inlined) - 1), base: int(call.Base), closure: call.Function,
		labels: make([]*label, len(f.Source.Code)), last: len(f.Source.Code) - 1,
	}
}

func (f *frame) label(pc int) *label {
	if f.labels[pc] == nil {
		f.labels[pc] = new(label)
	}
	return f.labels[pc]
}

func (f *frame) liveAt(pc int) int { return f.base + int(f.shape.live[pc]) }

func (f *frame) address(pc int) heap.Addr { return f.Proto.Code() + heap.Addr(pc*heap.InstructionSize) }

// needRealFrame gives up on inlining the current function, if it is being inlined.
func (b *Lowerer) needRealFrame() {
	if b.frame.outer != nil {
		b.frame.noInline = true
		panic(wrongGuess)
	}
}

func (b *Lowerer) instruction() code.Instruction { return b.frame.Source.Code[b.frame.pc] }

func (b *Lowerer) reg(r int) value       { return b.get(b.frame.base + r) }
func (b *Lowerer) setReg(r int, v value) { b.set(b.frame.base+r, v) }
func (b *Lowerer) setA(v value)          { b.setReg(b.instruction().A(), v) }

// rkC returns operand C, a constant if k is set.
func (b *Lowerer) rkC() value {
	if i := b.instruction(); !i.K() {
		return b.reg(i.C())
	}
	return b.literal(b.instruction().C())
}

// site returns the current instruction's profile, or a guess if it has never run.
func (b *Lowerer) site() *profile.Site {
	site := &b.frame.Sites[b.frame.pc]
	if site.Has(profile.Ran) {
		return site
	}
	guess := profile.Site{Failed: site.Failed, Seen: profile.Seen{
		Facts: profile.Present | profile.Empty | profile.Missing | profile.Hashed | profile.Inherited |
			profile.HasMeta | profile.ManyLayouts | profile.ManyCounts,
		X: profile.Numbers, Y: profile.Numbers, Subject: profile.Many, Detail: profile.Many,
	}}
	switch op := b.instruction().Op(); {
	case code.OpGetTabUp <= op && op <= code.OpSelf:
		guess.X, guess.Y = profile.Table, ^profile.Tags(0)
	case op == code.OpLen:
		guess.X = profile.Table | profile.Strings
	case op == code.OpEq:
		guess.X, guess.Y = ^profile.Tags(0), ^profile.Tags(0)
	case op == code.OpTForPrep:
		guess.X = profile.Nil
	case op == code.OpForPrep, op == code.OpForLoop:
		guess.X, guess.Y = profile.Int, profile.Int
	}
	return &guess
}
