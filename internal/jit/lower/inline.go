package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A function is inlined only if the paths that have run make no real call, so an
// inlined frame is needed only by an exit, which builds it. These limits count
// instructions that have run.
const (
	maxInlined      = 80
	maxInlinedInAll = 500
	maxInlineDepth  = 5
)

// returns collects the returns of an inlined call.
type returns struct {
	label
	call  call
	count int // the number of results so far, or -1
}

func protoAt(a heap.Addr) *heap.Proto { return heap.MakeValue(heap.TagNil, uint64(a)).Proto() }

// sizeWithoutCalls returns the size of a range of instructions with its callees
// inlined. It reports false if the profile says that it makes a real call.
func (b *Lowerer) sizeWithoutCalls(f *Function, first, last, depth int) (size int, ok bool) {
	for pc := first; pc <= last && size <= maxPeeled; pc++ {
		site := &f.Sites[pc]
		if !site.Has(profile.Ran) {
			continue
		}
		size++
		switch op := f.Source.Code[pc].Op(); {
		case site.Failed, op == code.OpTBC:
			return size, false
		case op == code.OpCall, op == code.OpTailCall, op == code.OpTForCall:
			n, ok := b.calleeSize(site, depth)
			if size += n; !ok {
				return size, false
			}
		}
	}
	return size, true
}

func (b *Lowerer) calleeSize(site *profile.Site, depth int) (int, bool) {
	if proto, ok := site.Detail.Object(); ok {
		return b.inlinedSize(b.program.Function(protoAt(proto)), depth+1)
	}
	fn, ok := site.Subject.Object()
	return 2, ok && fn.Value().Tag() == heap.TagGoFunction && needsNoFrame(fn.Value().GoFunction().Intrinsic)
}

func (b *Lowerer) inlinedSize(f *Function, depth int) (int, bool) {
	source := f.Source
	if f.noInline || depth > maxInlineDepth || source.IsVararg || len(source.Children) > 0 ||
		len(source.Code) > 8*maxInlined || !f.Sites[0].Has(profile.Ran) {
		return 0, false
	}
	f.noInline = true // which stops at a function that calls itself
	size, ok := b.sizeWithoutCalls(f, 0, len(source.Code)-1, depth)
	f.noInline = false
	return size, ok && size <= maxInlined
}

// inlinedCallee returns the function to inline for a call, if any, and its
// closure, after checking that the call is of it.
func (b *Lowerer) inlinedCallee(c *call) (*Function, ir.Ref) {
	var proto *heap.Proto
	fn, sameClosure := b.expectedCallee(c)
	if sameClosure && fn.Tag() == heap.TagLuaFunction {
		proto = fn.Closure().Proto()
	} else if sameClosure || c.seen == nil || c.seen.Failed {
		return nil, 0
	} else if seen, ok := c.seen.Detail.Object(); ok {
		proto = protoAt(seen)
	}
	if proto == nil || b.frugal || !b.IsConst(c.nargs) {
		return nil, 0
	}
	callee := b.program.Function(proto)
	size, ok := b.inlinedSize(callee, b.frame.depth+1)
	if !ok || size > b.inlineBudget || b.isLowering(callee) {
		return nil, 0
	}
	b.inlineBudget -= size
	b.object(proto.Addr())
	// One closure of many is seldom the only one for long.
	if sameClosure && (!proto.Varies() || b.IsConst(b.get(c.slot).bits)) {
		if closure := b.constantClosure(fn.Closure()); closure != 0 {
			b.checkCallee(c.slot, fn)
			return callee, closure
		}
	}
	closure := b.payload(b.get(c.slot), heap.TagLuaFunction)
	if b.IsConst(closure) {
		return nil, 0 // its upvalues have been joined, so they must not be read now
	}
	b.guardEqual(b.Load(ir.Word, closure, heap.ClosureProto, ir.Immutable), int64(proto.Addr()))
	return callee, closure
}

func (b *Lowerer) isLowering(f *Function) bool {
	for outer := b.frame; outer != nil; outer = outer.outer {
		if outer.Function == f {
			return true
		}
	}
	return false
}

func (b *Lowerer) inline(callee *Function, closure ir.Ref, c call) {
	caller, r := b.frame, &returns{call: c, count: -1}
	f := b.newFrame(callee, ir.Inlined{
		Function: closure, Base: int32(c.slot + 1), Caller: caller.index, CallerPC: int32(caller.pc),
		Want: int16(c.want), Flags: c.flags,
	})
	f.returns, f.replacesRoot = r, caller.replacesRoot
	b.lowerInlined(f, c.nargs)
	b.join(&r.label)
	b.open = openValues{c.slot, b.Int(int64(max(r.count, 0)))}
}

// inlineInTail has the callee take the current frame's place.
func (b *Lowerer) inlineInTail(callee *Function, closure ir.Ref, c call) {
	caller := b.frame
	nargs, _ := b.ConstValue(c.nargs)
	args := b.values(c.slot+1, int(nargs))
	b.closeUpvalues(0)
	record := b.Inlined[caller.index]
	record.Function, record.Flags = closure, record.Flags|stack.Tail
	f := b.newFrame(callee, record)
	f.returns, f.replacesRoot = caller.returns, caller.replacesRoot || caller.returns == nil
	b.frame = f
	for i, arg := range args {
		b.set(f.base+i, arg)
	}
	b.frame = caller
	b.lowerInlined(f, c.nargs)
}

func (b *Lowerer) lowerInlined(f *frame, count ir.Ref) {
	f.outer, f.depth = b.frame, b.frame.depth+1
	b.frame = f
	nargs, _ := b.ConstValue(count)
	for r := int(nargs); r < f.Source.NumParams; r++ {
		b.setReg(r, b.nilValue())
	}
	b.lowerRange(0, f.last, nil)
	b.frame, b.currentExit = f.outer, 0
}

func (b *Lowerer) returnFromInlined(first int, count ir.Ref) {
	r := b.frame.returns
	n, fixed := b.ConstValue(count)
	if !fixed || r.call.want == stack.All && r.count >= 0 && r.count != int(n) {
		b.needRealFrame()
	}
	r.count = int(n)
	b.results(r.call, b.values(first, int(n))...)
	b.leaveFor(&r.label)
}
