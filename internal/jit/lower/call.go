package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/stack"
)

// maxFixedCount is the most values that an open list is checked to have, so that
// they can be treated one by one.
const maxFixedCount = 16

// A call is one that is being lowered. Its results start where the function is.
type call struct {
	slot  int
	nargs ir.Ref
	want  int
	flags stack.Flags
	seen  *profile.Site // of the callee and its arguments; nil for a metamethod
}

func (b *Lowerer) storeTop(top ir.Ref) {
	b.Store(ir.Word, b.Load(ir.Word, ir.Context, abi.Thread, ir.Immutable), stack.ThreadTop, top)
}

// countFrom returns the number of values from a slot up to the open top.
func (b *Lowerer) countFrom(first int) ir.Ref { return b.Plus(b.open.count, int64(b.open.start-first)) }

// fixedCount returns count as a constant, if the profile has one.
func (b *Lowerer) fixedCount(count ir.Ref, least int) ir.Ref {
	site := b.site()
	if b.IsConst(count) || site.Failed || site.Has(profile.ManyCounts) || site.Count > maxFixedCount || int(site.Count) < least {
		return count
	}
	return b.guardEqual(count, int64(site.Count))
}

// callOf describes the current CALL or TAILCALL.
func (b *Lowerer) callOf(want int) call {
	i := b.instruction()
	c := call{slot: b.frame.base + i.A(), nargs: b.Int(int64(i.B() - 1)), want: want, seen: b.site()}
	if i.B() == 0 {
		c.nargs = b.countFrom(c.slot + 1)
		if _, ok := c.seen.Subject.Object(); ok {
			c.nargs = b.fixedCount(c.nargs, b.open.start-c.slot-1)
		}
	}
	return c
}

func (b *Lowerer) callInstruction(want int) {
	if c := b.callOf(want); !b.callInPlace(&c) {
		b.realCall(c)
	}
}

// callInPlace lowers a call without a frame, if it can: as an intrinsic, or inlined.
func (b *Lowerer) callInPlace(c *call) bool {
	if c.seen != nil && c.seen.Has(profile.Handler) {
		b.insertCallHandler(c)
	}
	if id, ok := b.intrinsicCallee(c); ok {
		return b.intrinsic(id, *c)
	}
	callee, closure := b.inlinedCallee(c)
	if callee != nil {
		b.inline(callee, closure, *c)
	}
	return callee != nil
}

func (b *Lowerer) insertCallHandler(c *call) {
	nargs, fixed := b.ConstValue(c.nargs)
	if !fixed || c.seen.Has(profile.Present) {
		return
	}
	if handler, ok := b.seenHandler(b.get(c.slot), code.EventCall); ok {
		for s := c.slot + int(nargs); s >= c.slot; s-- {
			b.set(s+1, b.get(s))
		}
		b.set(c.slot, handler)
		c.nargs, c.seen = b.Int(nargs+1), nil
	}
}

// expectedCallee returns the one function that a call is expected to call.
func (b *Lowerer) expectedCallee(c *call) (heap.Value, bool) {
	if fn, ok := b.known(b.get(c.slot)); ok || c.seen == nil || c.seen.Failed {
		return fn, ok && fn.IsFunction()
	}
	if object, ok := c.seen.Subject.Object(); ok {
		return object.Value(), object.Value().IsFunction()
	}
	return heap.Nil(), false
}

func (b *Lowerer) checkCallee(s int, fn heap.Value) {
	b.object(fn.Addr())
	b.guardEqual(b.payload(b.get(s), fn.Tag()), int64(fn.Bits()))
}

// intrinsicCallee returns the library function that a call is of, after checking that.
func (b *Lowerer) intrinsicCallee(c *call) (heap.Intrinsic, bool) {
	fn, ok := b.expectedCallee(c)
	if !ok || fn.Tag() != heap.TagGoFunction || fn.GoFunction().Intrinsic == 0 || c.seen == nil || c.seen.Failed {
		return 0, false
	}
	b.checkCallee(c.slot, fn)
	return fn.GoFunction().Intrinsic, true
}

// realCall makes a call with a frame.
func (b *Lowerer) realCall(c call) {
	fn := b.get(c.slot)
	site := ir.CallSite{Slot: c.slot, Want: c.want, Flags: c.flags | stack.Direct}
	if known, ok := b.known(fn); ok && known.Tag() == heap.TagLuaFunction {
		site.Proto = known.Closure().Proto()
	}
	b.emitCall(site, fn, c.nargs)
}

func (b *Lowerer) emitCall(site ir.CallSite, fn value, nargs ir.Ref) {
	b.needRealFrame()
	b.flushAll()
	site.PC = b.frame.address(b.frame.pc)
	b.Reach = max(b.Reach, site.Slot+site.Want+stack.Slack)
	b.Calls = append(b.Calls, site)
	count := b.Emit(ir.Instr{Op: ir.OpCall, Args: [3]ir.Ref{fn.bits, fn.tag, nargs}, Imm: int64(len(b.Calls) - 1)})
	b.dropFrom(site.Slot)
	b.keepOnlyConstants()
	b.open, b.currentExit = openValues{site.Slot, count}, 0
}

// protectedCall lowers pcall or xpcall, with the frames that the library would
// make: in theirs, register callee has fn, and the one before it true.
func (b *Lowerer) protectedCall(c call, fn value, callee, nargs int) {
	b.Guard(ir.Below, ir.Frame, b.Load(ir.Word, ir.Context, abi.LastFrame, ir.Immutable), b.declinedExit())
	total, _ := b.ConstValue(c.nargs)
	values := append([]value{b.constant(heap.Bool(true)), fn}, b.values(c.slot+1+int(total)-nargs, nargs)...)
	for i, v := range values {
		b.set(c.slot+callee+i, v)
	}
	b.emitCall(ir.CallSite{Slot: c.slot, Want: c.want, Flags: stack.Direct, Protects: callee}, fn, b.Int(int64(nargs)))
}

// callHandler calls a metamethod, above the frame as the interpreter would, and
// returns its result if one is wanted.
func (b *Lowerer) callHandler(handler value, want int, args ...value) value {
	f := b.frame
	c := call{slot: f.base + f.Source.MaxStack, nargs: b.Int(int64(len(args))), want: want, flags: stack.Awaited}
	b.set(c.slot, handler)
	for n, arg := range args {
		b.set(c.slot+1+n, arg)
	}
	if !b.callInPlace(&c) {
		b.realCall(c)
	}
	if want == 0 || !b.Reachable() {
		return b.nilValue()
	}
	return b.get(c.slot)
}

// results puts the results of a call in place.
func (b *Lowerer) results(c call, values ...value) {
	n := c.want
	if n == stack.All {
		n = len(values)
	}
	for i := range n {
		if i < len(values) {
			b.set(c.slot+i, values[i])
		} else {
			b.set(c.slot+i, b.nilValue())
		}
	}
	b.dropFrom(c.slot + n)
	b.open = openValues{c.slot, b.Int(int64(n))}
}

func (b *Lowerer) values(first, n int) []value {
	values := make([]value, n)
	for i := range values {
		values[i] = b.get(first + i)
	}
	return values
}

// resultsAddress returns where the real frame's function was when it was called.
func (b *Lowerer) resultsAddress() ir.Ref {
	if !b.IsVararg {
		return b.slotAddress(-1)
	}
	bottom := b.Load(ir.Word, ir.Context, abi.Bottom, ir.Immutable)
	return b.Op(ir.OpAdd, bottom, b.Load(ir.Half, ir.Frame, stack.FrameResults, ir.Immutable))
}

// moveDown copies values to where the real frame's function was, and returns
// that address unless it is just below the base.
func (b *Lowerer) moveDown(first int, count ir.Ref) (moved ir.Ref) {
	to := b.resultsAddress()
	if b.IsVararg {
		moved = to
	}
	n, fixed := b.ConstValue(count)
	if !fixed || n > maxFixedCount {
		b.flushRange(first, len(b.slots))
		b.Emit(ir.Instr{Op: ir.OpMove, Args: [3]ir.Ref{to, b.slotAddress(first), count}})
		return moved
	}
	values := b.values(first, int(n))
	if n == 0 {
		values = append(values, b.nilValue()) // for a caller that wants one
	}
	for i, v := range values {
		b.storeValue(to, slotOffset(i), ir.Volatile, v)
	}
	return moved
}

func (b *Lowerer) returnInstruction() {
	f, i := b.frame, b.instruction()
	neverReached := func() { b.Finish(ir.Instr{Op: ir.OpExit, Exit: b.exitAt(f.pc, ir.Leaving)}) }
	first, count := f.base+i.A(), b.Int(int64(i.B()-1))
	switch {
	case i.B() == 0 && i.K() && f.MayClose:
		b.step()
		neverReached()
		return
	case i.B() == 0:
		count = b.countFrom(first)
	case i.K() && f.MayClose:
		b.Store(ir.Half, ir.Frame, stack.FrameSaved, count) // in case the VM finishes the instruction
	}
	if i.K() {
		b.closeVariables(0, neverReached)
	}
	b.returnValues(first, count)
}

func (b *Lowerer) returnValues(first int, count ir.Ref) {
	if b.frame.returns != nil {
		b.returnFromInlined(first, count)
		return
	}
	b.Finish(ir.Instr{Op: ir.OpReturn, Args: [3]ir.Ref{b.moveDown(first, count), count}})
}

// tailCall lowers a TAILCALL. That of a Go function is a plain call, whose results
// the RETURN after it passes on.
func (b *Lowerer) tailCall() {
	c := b.callOf(stack.All)
	if c.seen.Has(profile.Handler) {
		b.insertCallHandler(&c)
	}
	if id, ok := b.intrinsicCallee(&c); ok {
		if b.closeUpvalues(0); !b.intrinsic(id, c) {
			b.realCall(c)
		}
		return
	}
	if !b.IsVararg || b.frame.returns != nil {
		if callee, closure := b.inlinedCallee(&c); callee != nil {
			b.inlineInTail(callee, closure, c)
			return
		}
	}
	b.needRealFrame()
	b.closeUpvalues(0)
	fn := b.get(c.slot)
	b.either(ir.Eq, fn.tag, b.tagConst(heap.TagLuaFunction), func() {
		to := b.moveDown(c.slot, b.Plus(c.nargs, 1))
		b.Finish(ir.Instr{Op: ir.OpTailCall, Args: [3]ir.Ref{to, c.nargs, fn.bits}})
	}, func() {
		if c.seen == nil || !c.seen.Has(profile.Handler) && !c.seen.Failed {
			b.payload(fn, heap.TagGoFunction)
			b.realCall(c)
			return
		}
		b.step() // a __call, which may replace the frame
		top := b.Load(ir.Word, b.Load(ir.Word, ir.Context, abi.Thread, ir.Immutable), stack.ThreadTop, ir.Volatile)
		b.open = openValues{c.slot, b.Op(ir.OpSar, b.Op(ir.OpSub, top, b.slotAddress(c.slot)), b.Int(4))}
	})
}

// varargs returns the address of the first extra argument, and their number.
func (b *Lowerer) varargs() (first, count ir.Ref) {
	first = b.Plus(b.resultsAddress(), int64(slotOffset(1+b.Params)))
	return first, b.Op(ir.OpSar, b.Op(ir.OpSub, b.slotAddress(-1), first), b.Int(4))
}

func (b *Lowerer) vararg(to, want int) {
	if b.site().Failed && want != stack.All {
		b.step()
		return
	}
	first, count := b.varargs()
	if n, fixed := b.ConstValue(b.fixedCount(count, 0)); fixed {
		values := make([]value, n)
		for i := range values {
			values[i] = b.loadValue(first, slotOffset(i), ir.Volatile)
		}
		b.setVarargs(to, want, values)
		return
	}
	if want != stack.All {
		values := make([]value, want)
		for i := range values {
			address := b.Plus(first, int64(slotOffset(i)))
			address = b.Op(ir.OpSelect, b.Compare(ir.Gt, count, b.Int(int64(i))), address, b.Int(int64(b.nilNode)))
			values[i] = b.loadValue(address, 0, ir.Volatile)
		}
		b.setVarargs(to, want, values)
		return
	}
	end := b.Op(ir.OpAdd, b.slotAddress(to), b.Op(ir.OpShl, count, b.Int(4)))
	b.Guard(ir.Below, end, b.Load(ir.Word, ir.Context, abi.Limit, ir.Immutable), b.declinedExit())
	b.Emit(ir.Instr{Op: ir.OpMove, Args: [3]ir.Ref{b.slotAddress(to), first, count}})
	b.dropFrom(to)
	b.open = openValues{to, count}
}

// setVarargs is results, but leaves alone the registers above a fixed number of them.
func (b *Lowerer) setVarargs(to, want int, values []value) {
	if want == stack.All {
		b.results(call{slot: to, want: want}, values...)
		return
	}
	for i := range want {
		if i < len(values) {
			b.set(to+i, values[i])
		} else {
			b.set(to+i, b.nilValue())
		}
	}
}
