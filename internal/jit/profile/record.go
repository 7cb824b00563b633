package profile

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// A recorder takes one sample.
type recorder struct {
	*Profiler
	function *Function
	seen     *Seen
	base     heap.Addr
}

func (r *recorder) reg(n int) heap.Value      { return *r.base.Plus(n).Slot() }
func (r *recorder) constant(k int) heap.Value { return r.function.Proto.Values()[k] }

func (r *recorder) record(i code.Instruction) {
	switch op := i.Op(); op {
	case code.OpGetUpval:
		r.upvalue(i.B())
	case code.OpGetTabUp:
		r.access(r.upvalue(i.B()), r.constant(i.C()), code.EventIndex)
	case code.OpGetTable:
		r.access(r.reg(i.B()), r.reg(i.C()), code.EventIndex)
	case code.OpGetI:
		r.access(r.reg(i.B()), heap.Int(int64(i.C())), code.EventIndex)
	case code.OpGetField:
		r.access(r.reg(i.B()), r.constant(i.C()), code.EventIndex)
	case code.OpSelf:
		if i.K() {
			r.access(r.reg(i.B()), r.constant(i.C()), code.EventIndex)
		}
	case code.OpSetTabUp:
		r.access(r.upvalue(i.A()), r.constant(i.B()), code.EventNewIndex)
	case code.OpSetTable:
		r.access(r.reg(i.A()), r.reg(i.B()), code.EventNewIndex)
	case code.OpSetI:
		r.access(r.reg(i.A()), heap.Int(int64(i.B())), code.EventNewIndex)
	case code.OpSetField:
		r.access(r.reg(i.A()), r.constant(i.B()), code.EventNewIndex)

	case code.OpAddI, code.OpShrI, code.OpShlI:
		r.operands(r.reg(i.B()), heap.Int(int64(i.SC())))
	case code.OpAddK, code.OpSubK, code.OpMulK, code.OpModK, code.OpPowK, code.OpDivK, code.OpIDivK,
		code.OpBAndK, code.OpBOrK, code.OpBXorK:
		r.operands(r.reg(i.B()), r.constant(i.C()))
	case code.OpAdd, code.OpSub, code.OpMul, code.OpMod, code.OpPow, code.OpDiv, code.OpIDiv,
		code.OpBAnd, code.OpBOr, code.OpBXor, code.OpShl, code.OpShr:
		r.operands(r.reg(i.B()), r.reg(i.C()))
	case code.OpUnm, code.OpBNot:
		r.operands(r.reg(i.B()), r.reg(i.B()))
	case code.OpLen:
		r.operands(r.reg(i.B()), r.reg(i.B()))
		r.handler(r.reg(i.B()), code.EventLen)
	case code.OpEq:
		if x, y := r.reg(i.A()), r.reg(i.B()); x.Tag() == y.Tag() {
			r.handler(x, code.EventEq)
			r.handler(y, code.EventEq)
		}
		fallthrough
	case code.OpLt, code.OpLe:
		r.operands(r.reg(i.A()), r.reg(i.B()))
	case code.OpEqK, code.OpEqI, code.OpLtI, code.OpLeI, code.OpGtI, code.OpGeI:
		r.operands(r.reg(i.A()), heap.Int(0))
	case code.OpConcat:
		for _, v := range r.base.Plus(i.A()).Slots(i.B()) {
			r.seen.X |= TagsOf(v.Tag())
			r.note(v.IsString() && v.Str().Len() > LongText, Unusual)
		}

	case code.OpCall, code.OpTailCall:
		r.call(i)
	case code.OpTForCall:
		r.callee(r.reg(i.A()))
		r.tags(r.reg(i.A()+1), r.reg(i.A()+2))
		r.note(r.reg(i.A()+1).IsTable() && r.reg(i.A()+1).Table().HasMetatable(), HasMeta)
	case code.OpTForPrep:
		r.seen.X |= TagsOf(r.reg(i.A() + 3).Tag())
	case code.OpForPrep, code.OpForLoop:
		r.tags(r.reg(i.A()), r.reg(i.A()+1))
		step := r.reg(i.A() + 2)
		r.seen.X |= TagsOf(step.Tag())
		r.note(!(step.Number() > 0), Unusual)
	case code.OpVararg:
		_, n := r.State.Thread().Current().Varargs()
		r.count(n)
	}
	r.seen.Facts |= Ran
}

func (r *recorder) note(happened bool, fact Facts) {
	if happened {
		r.seen.Facts |= fact
	}
}

func (r *recorder) tags(x, y heap.Value) {
	r.seen.X |= TagsOf(x.Tag())
	r.seen.Y |= TagsOf(y.Tag())
}

func (r *recorder) count(n int) {
	r.note(n > math.MaxUint8 || r.seen.Has(Ran) && n != int(r.seen.Count), ManyCounts)
	if !r.seen.Has(ManyCounts) {
		r.seen.Count = uint8(n)
	}
}

func (r *recorder) sample(s *Sample, object Sample) {
	switch {
	case *s == 0:
		if *s = object; object > noObject {
			r.samples = append(r.samples, sampleRef{s, r.function.Proto})
		}
	case *s != object:
		*s = Many
	}
}

func (r *recorder) metatable(t *heap.Table) {
	if !t.HasMetatable() {
		r.sample(&r.seen.Subject, noObject)
		return
	}
	r.seen.Facts |= HasMeta
	r.sample(&r.seen.Subject, Sample(t.Metatable().Addr()))
}

func (r *recorder) upvalue(index int) heap.Value {
	u := r.State.Thread().Current().Closure().Upvalue(index)
	r.sample(&r.seen.Detail, Sample(u.Addr()))
	return u.Get()
}

func (r *recorder) handler(v heap.Value, event code.Event) heap.Value {
	handler := r.State.Metamethod(v, event)
	r.note(!handler.IsNil(), Handler)
	return handler
}

func (r *recorder) operands(x, y heap.Value) {
	r.tags(x, y)
	if x.IsTable() {
		r.metatable(x.Table())
	} else if y.IsTable() {
		r.metatable(y.Table())
	}
	r.note(y.IsTable() && y.Table().HasMetatable(), HasMeta)
	r.note(y.IsInt() && y.Int() <= 0, Unusual)
}

func (r *recorder) access(object, key heap.Value, event code.Event) {
	r.tags(object, key)
	if object.Tag() == heap.TagUserdata && object.Userdata().Metatable() != nil {
		r.sample(&r.seen.Subject, Sample(object.Userdata().Metatable().Addr()))
	}
	if !object.IsTable() {
		r.note(!r.State.Metamethod(object, event).IsTable(), Handler)
		return
	}
	t := object.Table()
	r.metatable(t)
	var slot *heap.Value
	if key.Tag() == heap.TagShortString {
		slot = r.field(t, key.Str())
	} else {
		slot = t.Find(key)
		r.note(key.IsInt() && !t.InArray(key.Int()), Hashed)
	}
	if slot != nil && !slot.IsNil() {
		r.seen.Facts |= Present
		return
	}
	r.note(slot == nil, Missing)
	r.note(slot != nil, Empty)
	if event == code.EventNewIndex {
		r.handler(object, event)
	} else {
		r.inherit(object, key)
	}
}

func (r *recorder) field(t *heap.Table, key *heap.String) *heap.Value {
	n := t.FindField(key)
	if !r.seen.Has(ManyLayouts) {
		layout, ok := r.State.Heap().KeyLayout(t)
		r.note(!ok || r.seen.Has(Present|Empty|Missing) && layout != r.seen.Layout, ManyLayouts)
		if r.seen.Layout = layout; n != nil {
			r.seen.Node = uint8(t.IndexOf(n))
		}
	}
	if n == nil {
		return nil
	}
	return n.Value()
}

func (r *recorder) inherit(object, key heap.Value) {
	const longestChain = 32
	for range longestChain {
		if object = r.State.Metamethod(object, code.EventIndex); object.IsNil() {
			return
		}
		if !object.IsTable() {
			break
		}
		// Only strings are followed, since finding an integer can move a length hint.
		if r.seen.Facts |= Inherited; !key.IsString() || !object.Table().Get(key).IsNil() {
			return
		}
	}
	r.seen.Facts |= Handler
}

func (r *recorder) callee(fn heap.Value) {
	if !fn.IsFunction() {
		r.seen.Facts |= Handler
		if r.seen.Detail = Many; fn.IsTable() && fn.Table().HasMetatable() {
			r.sample(&r.seen.Subject, Sample(fn.Table().Metatable().Addr()))
			return
		}
		r.seen.Subject, r.seen.Facts = Many, r.seen.Facts|Present
		return
	}
	r.seen.Facts |= Present
	r.sample(&r.seen.Subject, Sample(fn.Addr()))
	if fn.Tag() == heap.TagLuaFunction {
		r.sample(&r.seen.Detail, Sample(fn.Closure().Proto().Addr()))
	} else {
		r.seen.Detail = Many
	}
}

func (r *recorder) call(i code.Instruction) {
	n := i.B() - 1
	if n < 0 {
		n = r.State.Thread().Top.Since(r.base) - i.A() - 1
	}
	r.callee(r.reg(i.A()))
	r.count(n)
	if n >= 1 {
		first := r.reg(i.A() + 1)
		r.seen.X |= TagsOf(first.Tag())
		r.note(first.IsTable() && first.Table().HasMetatable(), HasMeta)
	}
	if n >= 2 {
		first, second := r.reg(i.A()+1), r.reg(i.A()+2)
		for _, v := range r.base.Plus(i.A() + 2).Slots(n - 1) {
			r.seen.Y |= TagsOf(v.Tag())
		}
		r.note(first.IsString() && second.IsInt() && uint64(second.Int()-1) >= uint64(first.Str().Len()), Unusual)
	}
}
