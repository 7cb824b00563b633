package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/number"
	"github.com/perigee-lua/perigee/internal/stack"
)

// interpret runs the current Lua frame, and those that it calls and returns to,
// until something needs the general machinery.
//
// Rules, each of which shows in the disassembly:
//
//  1. Only L, pc and base live from one instruction to the next.
//  2. Nothing lives across a Go call, or it would be spilled on every dispatch.
//     A helper takes pc and base and returns the next ones.
//  3. The function stays below the size at which the compiler stops inlining;
//     TestInterpreterCallsOnlyHelpers watches for that.
//  4. An instruction that goes to step has changed nothing.
func (L *State) interpret() flow {
	pc, base := position(L.th)
	for {
		switch pc.op & opMask {
		case opStep:
			goto step
		case opTrap:
			pc, base = L.trap(pc, base)
		case opLeave:
			return flow(pc.aux)

		case opMove:
			reg(base, pc.a).Set(*reg(base, pc.b))
			pc = pc.plus(1)
		case opLoad:
			reg(base, pc.a).Set(heap.MakeValue(heap.Tag(pc.aux), pc.imm))
			pc = pc.plus(1)
		case opLFalseSkip:
			reg(base, pc.a).SetTag(heap.TagFalse)
			pc = pc.plus(2)
		case opLoadNil:
			stack.Clear(base+heap.Addr(pc.a), base+heap.Addr(pc.b))
			pc = pc.plus(1)
		case opGetUpval:
			reg(base, pc.a).Set(L.upvalue(pc.b).Get())
			pc = pc.plus(1)
		case opSetUpval:
			u, v := L.upvalue(pc.b), *reg(base, pc.a)
			if !u.Varies() || heap.NeedsBarrier(&u.Header, v) {
				goto step
			}
			u.Location.Slot().Set(v)
			pc = pc.plus(1)

		case opGetTabUp:
			object := L.upvalue(pc.b).Location.Slot()
			if object.IsTable() {
				if n := object.Table().Node(uint32(pc.c)); n.Has(pc.key()) {
					reg(base, pc.a).Set(*n.Value())
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.getField(pc, base, *object)
		case opGetField:
			object := reg(base, pc.b)
			if object.IsTable() {
				if n := object.Table().Node(uint32(pc.c)); n.Has(pc.key()) {
					reg(base, pc.a).Set(*n.Value())
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.getField(pc, base, *object)
		case opSelf:
			object := *reg(base, pc.b)
			if object.IsTable() && object.Table().HasMetatable() && !object.Table().MayHold(pc.key()) {
				if class := L.heap.IndexHandler(object.Table().Metatable()); class.IsTable() {
					if n := class.Table().Node(uint32(pc.c)); n.Has(pc.key()) {
						reg(base+heap.ValueSize, pc.a).Set(object)
						reg(base, pc.a).Set(*n.Value())
						pc = pc.plus(1)
						continue
					}
				}
			}
			pc, base = L.getMethod(pc, base)
		case opGetTable:
			object, key := reg(base, pc.b), reg(base, pc.c)
			if object.IsTable() && key.IsInt() && object.Table().InArray(key.Int()) {
				if v := *object.Table().Element(key.Int()); !v.IsNil() {
					reg(base, pc.a).Set(v)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.getKey(pc, base, *key)
		case opGetI:
			if object := reg(base, pc.b); object.IsTable() && object.Table().InArray(pc.int()) {
				if v := *object.Table().Element(pc.int()); !v.IsNil() {
					reg(base, pc.a).Set(v)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.getKey(pc, base, heap.Int(pc.int()))

		case opSetTabUp:
			pc, base = L.setField(pc, base, L.upvalue(pc.a).Get())
		case opSetField:
			object := reg(base, pc.a)
			if object.IsTable() {
				t, v := object.Table(), *pc.rk(base)
				if n := t.Node(uint32(pc.b)); n.Holds(pc.key()) && !n.Observed() && t.CanOverwrite(n.Value()) &&
					!heap.NeedsBarrier(&t.Header, v) {
					if n.Value().IsNil() {
						t.ForgetAbsences()
					}
					n.Value().Set(v)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.setField(pc, base, *object)
		case opSetTable:
			object, key := reg(base, pc.a), reg(base, pc.b)
			if object.IsTable() && key.IsInt() && object.Table().InArray(key.Int()) {
				t, v := object.Table(), *pc.rk(base)
				if slot := t.Element(key.Int()); t.CanOverwrite(slot) && !heap.NeedsBarrier(&t.Header, v) {
					slot.Set(v)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.setKey(pc, base, *key)
		case opSetI:
			if object := reg(base, pc.a); object.IsTable() && object.Table().InArray(pc.int()) {
				t, v := object.Table(), *pc.rk(base)
				if slot := t.Element(pc.int()); t.CanOverwrite(slot) && !heap.NeedsBarrier(&t.Header, v) {
					slot.Set(v)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.setKey(pc, base, heap.Int(pc.int()))

		case opNewTable:
			pc, base = L.newTable(pc, base)
		case opNewTableLike:
			pc, base = L.newTableLike(pc, base)
		case opSetList:
			pc, base = L.setList(pc, base)
		case opClosure:
			pc, base = L.closure(pc, base)

		case opAdd:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if bothInts(x, y) {
				reg(base, pc.a).SetInt(x.Int() + y.Int())
			} else if f, g := x.Float(), y.Float(); bothFloats(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f+g, f, g))
			} else if f, g := x.Number(), y.Number(); bothNumbers(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f+g, f, g))
			} else {
				goto metamethod
			}
			pc = pc.plus(2)
		case opSub:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if bothInts(x, y) {
				reg(base, pc.a).SetInt(x.Int() - y.Int())
			} else if f, g := x.Float(), y.Float(); bothFloats(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f-g, f, g))
			} else if f, g := x.Number(), y.Number(); bothNumbers(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f-g, f, g))
			} else {
				goto metamethod
			}
			pc = pc.plus(2)
		case opMul:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if bothInts(x, y) {
				reg(base, pc.a).SetInt(x.Int() * y.Int())
			} else if f, g := x.Float(), y.Float(); bothFloats(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f*g, f, g))
			} else if f, g := x.Number(), y.Number(); bothNumbers(x, y) {
				reg(base, pc.a).SetFloat(signedNaN(f*g, f, g))
			} else {
				goto metamethod
			}
			pc = pc.plus(2)
		case opDiv:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothNumbers(x, y) {
				goto metamethod
			}
			f, g := x.Number(), y.Number()
			reg(base, pc.a).SetFloat(signedNaN(f/g, f, g))
			pc = pc.plus(2)
		case opMod:
			if x, y := reg(base, pc.b), reg(base, pc.c); bothInts(x, y) && y.Int() > 0 {
				reg(base, pc.a).SetInt(modPositive(x.Int(), y.Int()))
				pc = pc.plus(2)
			} else {
				pc, base = L.arith(pc, base)
			}
		case opIDiv:
			if x, y := reg(base, pc.b), reg(base, pc.c); bothInts(x, y) && y.Int() > 0 {
				reg(base, pc.a).SetInt(divPositive(x.Int(), y.Int()))
				pc = pc.plus(2)
			} else {
				pc, base = L.arith(pc, base)
			}
		case opPow, opArithK:
			pc, base = L.arith(pc, base)
		case opBAnd:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothInts(x, y) {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() & y.Int())
			pc = pc.plus(2)
		case opBOr:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothInts(x, y) {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() | y.Int())
			pc = pc.plus(2)
		case opBXor:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothInts(x, y) {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() ^ y.Int())
			pc = pc.plus(2)
		case opShl:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothInts(x, y) {
				goto step
			}
			reg(base, pc.a).SetInt(number.ShiftLeft(x.Int(), y.Int()))
			pc = pc.plus(2)
		case opShr:
			x, y := reg(base, pc.b), reg(base, pc.c)
			if !bothInts(x, y) {
				goto step
			}
			reg(base, pc.a).SetInt(number.ShiftLeft(x.Int(), -y.Int()))
			pc = pc.plus(2)

		case opAddInt:
			if x := reg(base, pc.b); x.IsInt() {
				reg(base, pc.a).SetInt(x.Int() + pc.int())
			} else if x.IsFloat() {
				reg(base, pc.a).SetFloat(x.Float() + float64(pc.int()))
			} else {
				goto metamethod
			}
			pc = pc.plus(2)
		case opMulInt:
			if x := reg(base, pc.b); x.IsInt() {
				reg(base, pc.a).SetInt(x.Int() * pc.int())
			} else if f, g := x.Float(), float64(pc.int()); x.IsFloat() {
				reg(base, pc.a).SetFloat(signedNaN(f*g, f, g))
			} else {
				goto metamethod
			}
			pc = pc.plus(2)
		case opModInt:
			if x := reg(base, pc.b); x.IsInt() {
				reg(base, pc.a).SetInt(modPositive(x.Int(), pc.int()))
				pc = pc.plus(2)
			} else {
				pc, base = L.arith(pc, base)
			}
		case opIDivInt:
			if x := reg(base, pc.b); x.IsInt() {
				reg(base, pc.a).SetInt(divPositive(x.Int(), pc.int()))
				pc = pc.plus(2)
			} else {
				pc, base = L.arith(pc, base)
			}
		case opBAndInt:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() & pc.int())
			pc = pc.plus(2)
		case opBOrInt:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() | pc.int())
			pc = pc.plus(2)
		case opBXorInt:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() ^ pc.int())
			pc = pc.plus(2)
		case opShlInt:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(x.Int() << (pc.imm & 63))
			pc = pc.plus(2)
		case opShrInt:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(int64(x.Bits() >> (pc.imm & 63)))
			pc = pc.plus(2)
		case opIntShl:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(number.ShiftLeft(pc.int(), x.Int()))
			pc = pc.plus(2)
		case opAddFloat:
			x := reg(base, pc.b)
			if !x.IsNumber() {
				goto metamethod
			}
			f := x.Number()
			reg(base, pc.a).SetFloat(signedNaN(f+pc.float(), f, pc.float()))
			pc = pc.plus(2)
		case opMulFloat:
			x := reg(base, pc.b)
			if !x.IsNumber() {
				goto metamethod
			}
			f := x.Number()
			reg(base, pc.a).SetFloat(signedNaN(f*pc.float(), f, pc.float()))
			pc = pc.plus(2)
		case opDivFloat:
			x := reg(base, pc.b)
			if !x.IsNumber() {
				goto metamethod
			}
			f := x.Number()
			reg(base, pc.a).SetFloat(signedNaN(f/pc.float(), f, pc.float()))
			pc = pc.plus(2)

		case opMetamethod:
			pc, base = L.arithByHandler(pc, base)

		case opUnm:
			if x := reg(base, pc.b); x.IsInt() {
				reg(base, pc.a).SetInt(-x.Int())
			} else if x.IsFloat() {
				reg(base, pc.a).SetFloat(-x.Float())
			} else {
				goto step
			}
			pc = pc.plus(1)
		case opBNot:
			x := reg(base, pc.b)
			if !x.IsInt() {
				goto step
			}
			reg(base, pc.a).SetInt(^x.Int())
			pc = pc.plus(1)
		case opNot:
			reg(base, pc.a).SetTag(heap.Bool(reg(base, pc.b).IsFalsy()).Tag())
			pc = pc.plus(1)
		case opLen:
			if x := reg(base, pc.b); x.IsTable() && !x.Table().HasMetatable() {
				if n, ok := x.Table().QuickLength(); ok {
					reg(base, pc.a).SetInt(n)
					pc = pc.plus(1)
					continue
				}
			}
			pc, base = L.len(pc, base)
		case opConcat:
			pc, base = L.concat(pc, base)

		case opJump:
			pc = pc.target()
		case opLoop:
			goto loop
		case opEq:
			if x, y := reg(base, pc.a), reg(base, pc.b); x.Tag() != y.Tag() || !identifiedByBits(x.Tag()) {
				pc, base = L.equals(pc, base)
			} else if x.Bits() == y.Bits() {
				pc = pc.ifTrue()
			} else if x.IsTable() && (x.Table().HasMetatable() || y.Table().HasMetatable()) {
				pc, base = L.equals(pc, base)
			} else {
				pc = pc.ifFalse()
			}
		case opLt:
			x, y := reg(base, pc.a), reg(base, pc.b)
			if bothInts(x, y) {
				pc = pc.branch(x.Int() < y.Int())
			} else if bothFloats(x, y) {
				pc = pc.branch(x.Float() < y.Float())
			} else {
				pc, base = L.ordered(pc, base)
			}
		case opLe:
			x, y := reg(base, pc.a), reg(base, pc.b)
			if bothInts(x, y) {
				pc = pc.branch(x.Int() <= y.Int())
			} else if bothFloats(x, y) {
				pc = pc.branch(x.Float() <= y.Float())
			} else {
				pc, base = L.ordered(pc, base)
			}
		case opEqInt:
			if x := reg(base, pc.a); x.IsInt() {
				pc = pc.branch(x.Int() == pc.int())
			} else {
				pc = pc.branch(x.IsFloat() && x.Float() == float64(pc.int()))
			}
		case opEqString:
			if x := reg(base, pc.a); x.Bits() == pc.imm && x.Tag() == heap.TagShortString {
				pc = pc.ifTrue()
			} else {
				pc = pc.ifFalse()
			}
		case opEqTag:
			pc = pc.branch(reg(base, pc.a).Tag() == heap.Tag(pc.b))
		case opLtInt:
			if x := reg(base, pc.a); x.IsInt() {
				pc = pc.branch(x.Int() < pc.int())
			} else if x.IsFloat() {
				pc = pc.branch(x.Float() < float64(pc.int()))
			} else {
				goto step
			}
		case opLeInt:
			if x := reg(base, pc.a); x.IsInt() {
				pc = pc.branch(x.Int() <= pc.int())
			} else if x.IsFloat() {
				pc = pc.branch(x.Float() <= float64(pc.int()))
			} else {
				goto step
			}
		case opGtInt:
			if x := reg(base, pc.a); x.IsInt() {
				pc = pc.branch(x.Int() > pc.int())
			} else if x.IsFloat() {
				pc = pc.branch(x.Float() > float64(pc.int()))
			} else {
				goto step
			}
		case opGeInt:
			if x := reg(base, pc.a); x.IsInt() {
				pc = pc.branch(x.Int() >= pc.int())
			} else if x.IsFloat() {
				pc = pc.branch(x.Float() >= float64(pc.int()))
			} else {
				goto step
			}
		case opTest:
			pc = pc.branch(!reg(base, pc.a).IsFalsy())
		case opTestSet:
			if v := *reg(base, pc.b); v.IsFalsy() == (pc.aux == 0) {
				reg(base, pc.a).Set(v)
				pc = pc.plus(int(pc.c))
			} else {
				pc = pc.plus(2)
			}

		case opCall:
			th, fn := L.th, reg(base, pc.a)
			top := base + heap.Addr(pc.b)
			if pc.b == 0 {
				top = th.Top
			}
			th.Current().PC, th.Top = pc.addr(), top
			if fn.Tag() != heap.TagLuaFunction {
				pc, base = L.callOther(pc, base)
				continue
			}
			p := fn.Closure().Proto()
			if p.Budget--; p.Budget < 0 || L.Stopped() || top+heap.Addr(p.FrameBytes) > th.Limit || !th.HasSpareFrame() {
				pc, base = L.callOther(pc, base)
				continue
			}
			base += heap.Addr(pc.a) + heap.ValueSize
			stack.Clear(top, base+heap.Addr(p.ParamBytes))
			th.PushFrame(fn.Addr(), base, int16(pc.c), 0)
			pc = instrAt(p.Code())
		case opTailCall:
			pc, base = L.callInTail(pc, base)
		case opReturn1:
			th := L.th
			if ci := th.Current(); ci.Flags&stack.Nested != 0 || ci.Want > 1 {
				pc, base = L.returnFrom(pc, base, 1)
				continue
			}
			base.Plus(-1).Slot().Set(*reg(base, pc.a))
			th.Top = base
			if th.PopFrame(); th.Current().Resume != 0 {
				return flowLua
			}
			pc, base = position(th)
		case opReturn0:
			th := L.th
			if ci := th.Current(); ci.Flags&stack.Nested != 0 || ci.Want > 1 {
				pc, base = L.returnFrom(pc, base, 0)
				continue
			}
			th.Top = base.Plus(-1)
			th.Top.Slot().SetTag(heap.TagNil)
			if th.PopFrame(); th.Current().Resume != 0 {
				return flowLua
			}
			pc, base = position(th)
		case opReturn:
			pc, base = L.returnClosing(pc, base)
		case opVarargPrep:
			pc, base = L.varargPrep(pc)
		case opVararg:
			pc, base = L.vararg(pc, base)
		case opTBC:
			pc, base = L.markVariable(pc, base)
		case opClose:
			pc, base = L.close(pc, base)

		case opForPrep:
			pc, base = L.forPrep(pc, base)
		case opForLoop:
			if state := loopAt(base + heap.Addr(pc.a)); !state.step.IsInt() {
				pc, base = L.floatLoop(pc, base)
			} else if state.advanceInts() {
				goto loop
			} else {
				pc = pc.plus(1)
			}
		case opTForPrep:
			if !genericLoopAt(base + heap.Addr(pc.a)).closing.IsFalsy() {
				goto step
			}
			pc = pc.target()
		case opTForCall:
			pc, base = L.iterate(pc, base)
		case opTForLoop:
			if state := genericLoopAt(base + heap.Addr(pc.a)); !state.key.IsNil() {
				state.control.Set(state.key)
				goto loop
			}
			pc = pc.plus(1)
		}
		continue

	loop:
		if pc.exhausted() || L.Stopped() {
			pc, base = L.pollLoop(pc)
		} else {
			pc = pc.target()
		}
		continue
	metamethod:
		pc = pc.plus(1)
		continue
	step:
		L.th.Current().PC = pc.addr()
		return flowStep
	}
}

func (L *State) upvalue(i uint16) *heap.Upvalue { return L.th.Current().Closure().Upvalue(int(i)) }

func bothInts(x, y *Value) bool    { return x.IsInt() && y.IsInt() }
func bothFloats(x, y *Value) bool  { return x.IsFloat() && y.IsFloat() }
func bothNumbers(x, y *Value) bool { return x.IsNumber() && y.IsNumber() }

// identifiedByBits reports whether values with a tag are raw-equal only if their payloads are.
func identifiedByBits(tag heap.Tag) bool {
	const tags = 1<<heap.TagInt | 1<<heap.TagShortString | 1<<heap.TagTable | 1<<heap.TagLuaFunction
	return tags>>(tag&31)&uint32(1) != 0
}

// modPositive and divPositive are % and // for a positive divisor.
func modPositive(a, b int64) int64 {
	r := a % b
	return r + r>>63&b
}

func divPositive(a, b int64) int64 { return a/b + a%b>>63 }
