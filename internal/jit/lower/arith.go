package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

func (b *Lowerer) floatTag() ir.Ref { return b.tagConst(heap.TagFloat) }

// An operand is a value with the tags to expect of it.
type operand struct {
	value
	expected profile.Tags
}

func (b *Lowerer) operand(v value, seen profile.Tags) operand { return operand{v, b.tags(v, seen)} }

// operands pairs an operator's operands with their profile. If only the second is
// in a register, it is the one that was sampled first.
func (b *Lowerer) operands(x, y value) (operand, operand) {
	site, op := b.site(), b.instruction().Op()
	if op == code.OpShlI || op == code.OpGtI || op == code.OpGeI {
		return b.operand(x, site.Y), b.operand(y, site.X)
	}
	return b.operand(x, site.X), b.operand(y, site.Y)
}

func (o operand) isNumber() bool { return o.expected != 0 && o.expected.Within(profile.Numbers) }

// toFloat converts a number.
func (b *Lowerer) toFloat(o operand) ir.Ref {
	v := b.guardTags(o.value, o.expected)
	switch o.expected {
	case profile.Float:
		return v.bits
	case profile.Int:
		return b.Op(ir.OpToFloat, v.bits)
	}
	return b.Op(ir.OpSelect, b.Compare(ir.Eq, v.tag, b.floatTag()), v.bits, b.Op(ir.OpToFloat, v.bits))
}

// toInt converts a number that must equal an integer.
func (b *Lowerer) toInt(o operand) ir.Ref {
	if o.expected == profile.Int {
		return b.payload(o.value, heap.TagInt)
	}
	f := b.toFloat(o)
	truncated := b.Op(ir.OpToInt, f)
	b.guard(ir.FEq, b.Op(ir.OpToFloat, truncated), f)
	if o.expected == profile.Float {
		return truncated
	}
	return b.Op(ir.OpSelect, b.Compare(ir.Eq, o.tag, b.floatTag()), truncated, o.bits)
}

// arith lowers an operator, with the MMBIN that follows it if it is binary.
func (b *Lowerer) arith(event code.Event, first, second value) (extra int) {
	x, y := b.operands(first, second)
	switch {
	case b.site().Failed:
		b.step()
	case x.isNumber() && y.isNumber():
		b.numberArith(event, x, y)
	default:
		b.arithHandler(event, x, y)
	}
	return 1
}

func (b *Lowerer) numberArith(event code.Event, x, y operand) {
	mayBeInts := x.expected&y.expected&profile.Int != 0 && event != code.EventDiv && event != code.EventPow
	ints := func() {
		b.setA(b.typed(heap.TagInt, b.intArith(event, b.payload(x.value, heap.TagInt), b.payload(y.value, heap.TagInt))))
	}
	floats := func() { b.setA(value{b.floatTag(), b.floatArith(event, b.toFloat(x), b.toFloat(y))}) }
	switch {
	case code.EventBAnd <= event && event <= code.EventShr || event == code.EventBNot:
		b.setA(b.typed(heap.TagInt, b.intArith(event, b.toInt(x), b.toInt(y))))
	case !mayBeInts:
		floats()
	case x.expected|y.expected == profile.Int:
		ints()
	default:
		var mixed label
		b.forkTo(&mixed, ir.Ne, x.tag, b.tagConst(heap.TagInt))
		b.forkTo(&mixed, ir.Ne, y.tag, b.tagConst(heap.TagInt))
		b.otherwise(&mixed, ints, floats)
	}
}

var (
	intOps = [...]ir.Op{
		code.EventAdd: ir.OpAdd, code.EventSub: ir.OpSub, code.EventMul: ir.OpMul,
		code.EventBAnd: ir.OpAnd, code.EventBOr: ir.OpOr, code.EventBXor: ir.OpXor,
	}
	floatOps = [...]ir.Op{
		code.EventAdd: ir.OpFAdd, code.EventSub: ir.OpFSub, code.EventMul: ir.OpFMul, code.EventDiv: ir.OpFDiv,
	}
)

func (b *Lowerer) intArith(event code.Event, x, y ir.Ref) ir.Ref {
	switch event {
	case code.EventMod, code.EventIDiv:
		return b.divide(event, x, y)
	case code.EventShl:
		return b.shift(ir.OpShl, ir.OpShr, x, y)
	case code.EventShr:
		return b.shift(ir.OpShr, ir.OpShl, x, y)
	case code.EventUnm:
		return b.Op(ir.OpSub, b.Int(0), x)
	case code.EventBNot:
		return b.Op(ir.OpXor, x, b.Int(-1))
	}
	return b.Op(intOps[event], x, y)
}

func (b *Lowerer) divide(event code.Event, x, y ir.Ref) ir.Ref {
	if positive, known := b.Decide(ir.Gt, y, b.Int(0)); known && !positive || !known && b.site().Has(profile.Unusual) {
		return b.divideByEitherSign(event, x, y)
	}
	if b.guard(ir.Gt, y, b.Int(0)); event == code.EventMod {
		return b.FloorMod(x, y)
	}
	return b.FloorDiv(x, y)
}

// divideByEitherSign divides by the magnitude of y. For a negative y it rounds that
// quotient up and negates it. Zero and the least integer have no magnitude, and exit.
func (b *Lowerer) divideByEitherSign(event code.Event, x, y ir.Ref) ir.Ref {
	sign := b.Op(ir.OpSar, y, b.Int(63))
	withSign := func(n ir.Ref) ir.Ref { return b.Op(ir.OpSub, b.Op(ir.OpXor, n, sign), sign) }
	magnitude := withSign(y)
	b.guard(ir.Gt, magnitude, b.Int(0))
	down := b.FloorDiv(x, magnitude)
	inexact := b.Op(ir.OpSar, b.Op(ir.OpSub, b.Op(ir.OpMul, down, magnitude), x), b.Int(63))
	quotient := withSign(b.Op(ir.OpSub, down, b.Op(ir.OpAnd, inexact, sign)))
	if event == code.EventMod {
		return b.Op(ir.OpSub, x, b.Op(ir.OpMul, quotient, y))
	}
	return quotient
}

// shift shifts by any count: the opposite way if it is negative, and to zero from 64 on.
func (b *Lowerer) shift(op, opposite ir.Op, x, count ir.Ref) ir.Ref {
	bounded := func(op ir.Op, count, otherwise ir.Ref) ir.Ref {
		return b.Op(ir.OpSelect, b.Compare(ir.Below, count, b.Int(64)), b.Op(op, x, count), otherwise)
	}
	return bounded(op, count, bounded(opposite, b.Op(ir.OpSub, b.Int(0), count), b.Int(0)))
}

func (b *Lowerer) floatArith(event code.Event, x, y ir.Ref) ir.Ref {
	switch {
	case event == code.EventUnm:
		return b.Op(ir.OpFNeg, x)
	case event == code.EventIDiv:
		return b.Op(ir.OpFFloor, b.Op(ir.OpFDiv, x, y))
	case event == code.EventPow && y == b.Float(2):
		return b.Op(ir.OpFMul, x, x)
	case event == code.EventPow, event == code.EventMod:
		return b.helper(abi.HelpFloatArith, false, b.Int(int64(event)), x, y)
	}
	return b.Op(floatOps[event], x, y)
}

// arithHandler calls the metamethod of a table or string operand. The MMBIN has the
// operator and the operands as they were written.
func (b *Lowerer) arithHandler(event code.Event, x, y operand) {
	f, i := b.frame, b.instruction()
	first, second, waitsAt := x, y, f.pc
	if i.Op().IsArith() {
		waitsAt++
		event = code.Event(f.Source.Code[waitsAt].C())
		first, second = b.writtenOperands(f.Source.Code[waitsAt], x, y)
	}
	owner := first
	if first.isNumber() {
		if meta, fixed := b.basicMetatable(heap.Int(0)); fixed && meta == nil {
			b.guardTags(first.value, first.expected)
			owner = second
		}
	}
	if handler, ok := b.operandHandler(owner, event); ok {
		f.pc = waitsAt
		b.setReg(i.A(), b.callHandler(handler, 1, first.value, second.value))
		return
	}
	b.step()
}

// operandHandler returns the metamethod of a table or a string, after checking that it has it.
func (b *Lowerer) operandHandler(o operand, event code.Event) (value, bool) {
	if o.expected == profile.Table {
		return b.seenHandler(o.value, event)
	}
	if o.expected == 0 || !o.expected.Within(profile.Strings) {
		return value{}, false
	}
	if meta, fixed := b.basicMetatable(heap.MakeValue(heap.TagShortString, 0)); fixed && meta != nil {
		if handler, fixed := b.fixedEvent(meta, event); fixed && handler.IsFunction() {
			b.guardTags(o.value, profile.Strings)
			return b.constant(handler), true
		}
	}
	return value{}, false
}

func (b *Lowerer) writtenOperands(mmbin code.Instruction, x, y operand) (first, second operand) {
	if b.instruction().Op() == code.OpShlI {
		x, y = y, x
	}
	if mmbin.Op() == code.OpMMBinI {
		y = b.operand(b.integer(mmbin.SB()), 0)
	}
	if mmbin.Op() != code.OpMMBin && mmbin.K() {
		return y, x
	}
	return x, y
}
