package lower

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/stack"
)

// literal returns one of the function's own constants, which live as long as it does.
func (b *Lowerer) literal(k int) value { return b.raw(b.frame.Proto.Values()[k]) }

func (b *Lowerer) raw(v heap.Value) value {
	if v.Tag() <= heap.TagTrue {
		return b.typed(v.Tag(), b.Int(0))
	}
	if v.IsObject() {
		return b.typed(v.Tag(), b.address(v.Addr()))
	}
	return b.typed(v.Tag(), b.Int(int64(v.Bits())))
}

// address returns the constant for a real object.
func (b *Lowerer) address(a heap.Addr) ir.Ref {
	r := b.Int(int64(a))
	if missing := int(r) + 1 - len(b.kinds); missing > 0 {
		b.kinds = append(b.kinds, make([]heap.Tag, missing)...)
	}
	b.kinds[r] = a.Value().Tag()
	return r
}

// isPayload reports whether a constant is valid with a tag. After a guard that
// cannot pass, any number may stand where an object should, and must not be read through.
func (b *Lowerer) isPayload(constant ir.Ref, tag heap.Tag) bool {
	return tag < heap.TagShortString || int(constant) < len(b.kinds) && b.kinds[constant] == tag
}

// constant returns any value as a constant.
func (b *Lowerer) constant(v heap.Value) value {
	if v.IsObject() {
		b.object(v.Addr())
	}
	return b.raw(v)
}

// object returns an object's address as a constant. The code is discarded if it dies.
func (b *Lowerer) object(a heap.Addr) ir.Ref {
	if !slices.Contains(b.result.Objects, a) {
		b.result.Objects = append(b.result.Objects, a)
	}
	return b.address(a)
}

// known returns the value that v certainly is.
func (b *Lowerer) known(v value) (heap.Value, bool) {
	tag, hasTag := b.ConstValue(v.tag)
	bits, hasBits := b.ConstValue(v.bits)
	return heap.MakeValue(heap.Tag(tag), uint64(bits)), hasTag && hasBits && b.isPayload(v.bits, heap.Tag(tag))
}

func tableAt(a heap.Addr) *heap.Table { return heap.MakeValue(heap.TagTable, uint64(a)).Table() }

func (b *Lowerer) assume(object, key heap.Addr) {
	if a := (Assumption{object, key}); !slices.Contains(b.result.Assumptions, a) {
		b.result.Assumptions = append(b.result.Assumptions, a)
	}
	if object != 0 {
		b.object(object)
	}
}

// tryAssume assumes something unless it has changed before.
func (b *Lowerer) tryAssume(object, key heap.Addr) bool {
	if b.program.Varies(Assumption{object, key}) {
		return false
	}
	b.assume(object, key)
	return true
}

// constantClosure is object for a closure whose upvalues are to be read now.
func (b *Lowerer) constantClosure(c *heap.Closure) ir.Ref {
	if !b.tryAssume(c.Addr(), 0) {
		return 0
	}
	return b.object(c.Addr())
}

// fixedField returns a field, or nil for its absence, and assumes that it stays so.
func (b *Lowerer) fixedField(t *heap.Table, key *heap.String) (heap.Value, bool) {
	isWeak := !b.state.Metamethod(t.Value(), code.EventMode).IsNil()
	return t.GetField(key), !isWeak && b.tryAssume(t.Addr(), key.Addr())
}

func (b *Lowerer) fixedEvent(meta *heap.Table, event code.Event) (heap.Value, bool) {
	return b.fixedField(meta, b.state.EventName(event))
}

// lacks reports whether a metatable has no handler for an event, and assumes so.
func (b *Lowerer) lacks(meta *heap.Table, event code.Event) bool {
	if !meta.GetField(b.state.EventName(event)).IsNil() {
		return false
	}
	_, fixed := b.fixedEvent(meta, event)
	return fixed
}

// basicMetatable returns the metatable that values like v share, and assumes that it stays.
func (b *Lowerer) basicMetatable(v heap.Value) (*heap.Table, bool) {
	return b.state.Metatable(v), b.tryAssume(0, 0)
}

// seenMetatable returns the one metatable that the current instruction has met.
func (b *Lowerer) seenMetatable() (*heap.Table, bool) {
	if meta, ok := b.site().Subject.Object(); ok {
		return tableAt(meta), true
	}
	return nil, false
}

func (b *Lowerer) metatable(t ir.Ref) ir.Ref { return b.Load(ir.Word, t, heap.TableMeta, ir.Layouts) }

// seenHandler returns the function that handles an event for table v, after
// checking that v has one. That is a constant if the current instruction has met
// only one metatable.
func (b *Lowerer) seenHandler(v value, event code.Event) (value, bool) {
	if site := b.site(); site.Failed || site.Has(profile.Inherited) {
		return value{}, false
	}
	if meta, ok := b.seenMetatable(); ok {
		if !meta.GetField(b.state.EventName(event)).IsFunction() {
			return value{}, false
		}
		if handler, fixed := b.fixedEvent(meta, event); fixed {
			b.object(meta.Addr())
			b.guardEqual(b.metatable(b.payload(v, heap.TagTable)), int64(meta.Addr()))
			return b.constant(handler), true
		}
	}
	meta := b.metatable(b.payload(v, heap.TagTable))
	b.guard(ir.Ne, meta, b.Int(0))
	return b.guardTags(b.read(b.findField(meta, b.state.EventName(event))), profile.Functions), true
}

// upvalue returns the address of one of the current function's upvalues.
func (b *Lowerer) upvalue(index int) ir.Ref {
	closure := b.frame.closure
	if address, ok := b.ConstValue(closure); ok {
		return b.object(heap.MakeValue(heap.TagLuaFunction, uint64(address)).Closure().Upvalue(index).Addr())
	}
	if closure == 0 {
		closure = b.Load(ir.Word, ir.Frame, stack.FrameFunc, ir.Immutable)
	}
	return b.Load(ir.Word, closure, int32(heap.ClosureUpvalues+8*index), ir.Immutable)
}

// sharedUpvalue is upvalue, but a constant if all of the function's closures
// have been seen to share one that holds a table or a function.
func (b *Lowerer) sharedUpvalue(index int) ir.Ref {
	u, site := b.upvalue(index), b.site()
	seen, ok := site.Detail.Object()
	if b.IsConst(u) || !ok || site.Failed || b.Wary || !holdsReference(seen.Upvalue().Get()) || !b.isFixed(seen.Upvalue()) {
		return u
	}
	// The bit is good only if each instruction that sets it expects the same upvalue.
	bit := uint64(1) << index
	if b.frame.outer != nil || b.expectedUpvalues[index&63] != 0 && b.expectedUpvalues[index&63] != seen {
		bit = 0
	} else if bit != 0 {
		b.expectedUpvalues[index] = seen
	}
	if b.checked&bit == 0 {
		b.guard(ir.Eq, u, b.object(seen))
		b.checked |= bit
	}
	return b.object(seen)
}

func holdsReference(v heap.Value) bool { return v.IsTable() || v.IsFunction() }

// isFixed reports whether only SETUPVAL or the debug library could change an
// upvalue, and neither has.
func (b *Lowerer) isFixed(u *heap.Upvalue) bool {
	if u.Varies() || !u.IsOpen() {
		return !u.Varies()
	}
	th := b.state.Thread()
	if u.Location < th.Bottom || u.Location >= th.Limit {
		return false
	}
	for index := th.FrameIndex(); index > 0; index-- {
		ci := th.FrameAt(index)
		if base := th.Slot(ci.Base); base <= u.Location {
			if !ci.IsLua() || u.Location >= th.Slot(ci.End()) {
				return false
			}
			p := ci.Closure().Proto()
			return b.program.Function(p).isSettled(u.Location.Since(base), ci.PC.Since(p.Code()))
		}
	}
	return false
}

func (b *Lowerer) variable(u ir.Ref) (address ir.Ref, offset int32) {
	if a, ok := b.ConstValue(u); ok && !heap.Addr(a).Upvalue().IsOpen() {
		return u, heap.UpvalueClosed
	}
	return b.Load(ir.Word, u, heap.UpvalueLocation, ir.Locations), 0
}

func (b *Lowerer) getUpvalue(index int) value {
	u := b.sharedUpvalue(index)
	if a, ok := b.ConstValue(u); ok && b.isFixed(heap.Addr(a).Upvalue()) && !b.frame.shape.assigned.has(index) {
		b.assume(heap.Addr(a), 0)
		return b.constant(heap.Addr(a).Upvalue().Get())
	}
	address, offset := b.variable(u)
	return b.loadValue(address, offset, ir.Upvalues)
}

func (b *Lowerer) setUpvalue(index int, v value) {
	u := b.upvalue(index)
	if a, ok := b.ConstValue(u); !ok || !heap.Addr(a).Upvalue().Varies() {
		// Code that takes the upvalue for a constant has to be discarded first.
		observed := b.Load(ir.Byte, u, heap.HeaderFlags, ir.Volatile)
		b.Guard(ir.NoneOf, observed, b.Int(int64(heap.FlagObserved)), b.declinedExit())
		b.Store(ir.Byte, u, heap.HeaderFlags, b.Op(ir.OpOr, observed, b.Int(int64(heap.FlagVaries))))
	}
	address, offset := b.variable(u)
	b.Clobber(ir.Upvalues.Set())
	b.storeValue(address, offset, ir.Upvalues, v)
	b.barrier(u, v)
	b.forgetCaptured()
}

func (b *Lowerer) barrier(object ir.Ref, v value) {
	const objects = ^profile.Tags(0) &^ (1<<heap.TagShortString - 1)
	if b.tags(v, objects)&objects != 0 && b.Instrs[object].Op != ir.OpNewTable {
		b.Emit(ir.Instr{Op: ir.OpBarrier, Args: [3]ir.Ref{object, v.bits, v.tag}})
	}
}
