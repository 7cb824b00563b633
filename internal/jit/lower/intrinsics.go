package lower

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

func needsNoFrame(id heap.Intrinsic) bool {
	return id != 0 && id != vm.IntrinsicPCall && id != vm.IntrinsicXPCall
}

// intrinsic lowers the common cases of a library function. For any other it
// reports false, having emitted guards at most.
func (b *Lowerer) intrinsic(id heap.Intrinsic, c call) bool {
	if id == vm.IntrinsicSelect {
		return b.selectCall(c)
	}
	count, fixed := b.ConstValue(c.nargs)
	if !fixed || count == 0 {
		return false
	}
	n := int(count)
	x, y := b.operand(b.get(c.slot+1), c.seen.X), operand{}
	if n >= 2 {
		y = b.operand(b.get(c.slot+2), c.seen.Y)
	}
	isTable, isString := x.expected == profile.Table, x.expected != 0 && x.expected.Within(profile.Strings)
	switch {
	case id == vm.IntrinsicPCall:
		b.protectedCall(c, x.value, 1, n-1)
	case id == vm.IntrinsicXPCall && n >= 2:
		b.guardTags(y.value, profile.Functions)
		b.protectedCall(c, x.value, 3, n-2)
	case id == vm.IntrinsicAssert:
		b.guard(ir.Gt, x.tag, b.tagConst(heap.TagFalse))
		b.results(c, b.values(c.slot+1, n)...)
	case id == vm.IntrinsicType:
		b.results(c, b.typeName(x.value))
	case id == vm.IntrinsicRawEqual && n == 2 && x.expected|y.expected == profile.Table:
		b.results(c, b.boolean(b.Compare(ir.Eq, b.table(x), b.table(y))))
	case id == vm.IntrinsicRawGet && n == 2 && isTable:
		b.results(c, b.read(b.findRaw(b.table(x), y)))
	case id == vm.IntrinsicGetMetatable && isTable:
		b.checkLacks(b.table(x), vm.ProtectedBit)
		meta := b.metatable(b.table(x))
		b.results(c, value{b.Op(ir.OpSelect, meta, b.tagConst(heap.TagTable), b.tagConst(heap.TagNil)), meta})
	case id == vm.IntrinsicSetMetatable && n == 2 && isTable && y.expected == profile.Table && !c.seen.Has(profile.HasMeta):
		b.setMetatable(b.table(x), b.table(y))
		b.results(c, b.typed(heap.TagTable, x.bits))
	case id == vm.IntrinsicPairs && isTable:
		b.checkLacks(b.table(x), vm.PairsBit)
		b.results(c, b.constant(b.state.IntrinsicFunction(vm.IntrinsicNext)), b.get(c.slot+1), b.nilValue())
	case id == vm.IntrinsicIPairs:
		b.results(c, b.constant(b.state.IntrinsicFunction(vm.IntrinsicIPairsStep)), x.value, b.integer(0))
	case id == vm.IntrinsicInsert && n == 2 && isTable:
		t := b.plainList(x)
		key := b.typed(heap.TagInt, b.Plus(b.tableLength(t), 1))
		b.storeOrInsert(t, b.findInt(t, key.bits), key, y.value)
		b.results(c)
	case id == vm.IntrinsicRemove && n == 1 && isTable:
		t := b.plainList(x)
		last := b.findInt(t, b.tableLength(t))
		v := b.read(last)
		b.checkNoHandler(t, v.tag, heap.IndexBit)
		b.store(t, last, false, b.nilValue()) // harmless in the nil node
		b.results(c, v)
	case x.isNumber():
		return b.mathCall(id, c, n, x, y)
	case isString:
		return b.stringCall(id, c, n, x, y)
	default:
		return false
	}
	return true
}

func (b *Lowerer) table(o operand) ir.Ref { return b.payload(o.value, heap.TagTable) }

// plainList returns a table after checking that the table library needs no metamethod for it.
func (b *Lowerer) plainList(o operand) ir.Ref {
	t := b.table(o)
	b.checkLacks(t, lenBit)
	b.checkLacks(t, heap.NewIndexBit)
	return t
}

func (b *Lowerer) findRaw(t ir.Ref, key operand) place {
	if name := b.fieldName(key.value); name != nil {
		return b.findField(t, name)
	}
	return b.findAny(t, key.value)
}

func (b *Lowerer) typeName(v value) value {
	if tag, ok := b.knownTag(v); ok {
		return b.raw(b.state.TypeString(heap.MakeValue(tag, 0)))
	}
	entry := b.Op(ir.OpAdd, b.Op(ir.OpShl, v.tag, b.Int(3)), ir.Context)
	name := b.Load(ir.Word, entry, abi.TypeNames, ir.Immutable)
	b.typeOf[name] = v.tag
	return b.typed(heap.TagShortString, name)
}

// setMetatable gives a table its first metatable, which must have no __gc.
func (b *Lowerer) setMetatable(t, meta ir.Ref) {
	b.guardEqual(b.metatable(t), 0)
	if b.Instrs[t].Op != ir.OpNewTable {
		b.guard(ir.NoneOf, b.Load(ir.Byte, t, heap.HeaderFlags, ir.Volatile), b.Int(int64(heap.FlagObserved)))
	}
	if known, ok := b.ConstValue(meta); !ok || !b.lacks(tableAt(heap.Addr(known)), code.EventGC) {
		b.checkAbsent(meta, b.state.EventName(code.EventGC))
	}
	layout := b.Op(ir.OpXor, b.Resolve(b.Load(ir.Word, t, heap.TableLayout, ir.Layouts)), b.layoutShare(meta))
	b.Store(ir.Word, t, heap.TableLayout, layout)
	b.Store(ir.Word, t, heap.TableMeta, meta)
	b.Clobber(ir.Layouts.Set() | ir.AnyField.Set())
	b.Holds(ir.Word, t, heap.TableLayout, ir.Layouts, layout)
	b.Holds(ir.Word, t, heap.TableMeta, ir.Layouts, meta)
	b.barrier(t, b.typed(heap.TagTable, meta))
}

func (b *Lowerer) selectCall(c call) bool {
	if n, fixed := b.ConstValue(c.nargs); fixed && n == 0 || !fixed && b.open.start <= c.slot+1 {
		return false
	}
	selector, count := b.get(c.slot+1), b.Plus(c.nargs, -1)
	if name := b.fieldName(selector); name != nil && name.Text() == "#" {
		b.results(c, b.typed(heap.TagInt, count))
		return true
	}
	if b.tags(selector, c.seen.X) != profile.Int {
		return false
	}
	index := b.payload(selector, heap.TagInt)
	i, knownIndex := b.ConstValue(index)
	if n, fixed := b.ConstValue(count); fixed && knownIndex && i >= 1 {
		skipped := int(min(i-1, n))
		b.results(c, b.values(c.slot+2+skipped, int(n)-skipped)...)
		return true
	}
	if c.want != 1 {
		return false
	}
	b.guard(ir.Gt, index, b.Int(0))
	b.flushRange(c.slot+2, len(b.slots))
	address := b.Op(ir.OpAdd, b.Op(ir.OpShl, index, b.Int(4)), b.slotAddress(c.slot+1))
	address = b.Op(ir.OpSelect, b.Compare(ir.Le, index, count), address, b.Int(int64(b.nilNode)))
	b.results(c, b.loadValue(address, 0, ir.Volatile))
	return true
}

func (b *Lowerer) mathCall(id heap.Intrinsic, c call, n int, x, y operand) bool {
	switch {
	case id == vm.IntrinsicFloor:
		b.results(c, b.rounded(ir.OpFFloor, x))
	case id == vm.IntrinsicCeil:
		b.results(c, b.rounded(ir.OpFCeil, x))
	case id == vm.IntrinsicSqrt:
		b.results(c, value{b.floatTag(), b.Op(ir.OpFSqrt, b.toFloat(x))})
	case id == vm.IntrinsicAbs:
		v := b.guardTags(x.value, x.expected)
		sign := b.Op(ir.OpSar, v.bits, b.Int(63))
		ofInt := b.Op(ir.OpSub, b.Op(ir.OpXor, v.bits, sign), sign)
		b.results(c, value{v.tag, b.byTag(v, ofInt, b.Op(ir.OpFAbs, v.bits))})
	case (id == vm.IntrinsicMin || id == vm.IntrinsicMax) && y.isNumber():
		best := x
		for s := c.slot + 2; s <= c.slot+n; s++ {
			next := b.operand(b.get(s), y.expected)
			if !next.isNumber() {
				return false
			}
			best = b.extreme(best, next, id == vm.IntrinsicMax)
		}
		b.results(c, best.value)
	case id == vm.IntrinsicChar && n == 1 && x.expected == profile.Int:
		b.guard(ir.Below, b.payload(x.value, heap.TagInt), b.Int(256))
		b.results(c, b.char(x.bits))
	default:
		return false
	}
	return true
}

// extreme returns y if it is less than x, or greater, and otherwise x.
func (b *Lowerer) extreme(x, y operand, greatest bool) operand {
	lesser, greater := y, x
	if greatest {
		lesser, greater = x, y
	}
	second := b.Compare(b.compareNumbers(ir.Lt, ir.FLt, lesser, greater))
	tag := b.Op(ir.OpSelect, second, b.Resolve(y.tag), b.Resolve(x.tag))
	return operand{value{tag, b.Op(ir.OpSelect, second, y.bits, x.bits)}, x.expected | y.expected}
}

// byTag picks the result for an integer or for a float.
func (b *Lowerer) byTag(v value, ofInt, ofFloat ir.Ref) ir.Ref {
	return b.Op(ir.OpSelect, b.Compare(ir.Eq, v.tag, b.floatTag()), ofFloat, ofInt)
}

func (b *Lowerer) rounded(op ir.Op, x operand) value {
	v := b.guardTags(x.value, x.expected)
	if x.expected == profile.Int {
		return v
	}
	result := b.byTag(v, v.bits, b.Op(ir.OpToInt, b.Op(op, v.bits)))
	b.guard(ir.Ne, result, b.Int(math.MinInt64))
	return b.typed(heap.TagInt, result)
}

// char returns the string of one byte. The engine has made all 256.
func (b *Lowerer) char(c ir.Ref) value {
	entry := b.Op(ir.OpAdd, b.Op(ir.OpShl, c, b.Int(3)), b.Int(int64(b.state.Heap().Addresses().Chars)))
	return b.typed(heap.TagShortString, b.Load(ir.Word, entry, 0, ir.Immutable))
}

func (b *Lowerer) byteAt(s, index ir.Ref) ir.Ref {
	return b.Load(ir.Byte, b.Op(ir.OpAdd, s, index), heap.StringBytes-1, ir.Immutable)
}

func (b *Lowerer) stringCall(id heap.Intrinsic, c call, n int, x, y operand) bool {
	if n >= 2 && y.expected != profile.Int || n > 3 {
		return false
	}
	s, first := b.guardTags(x.value, profile.Strings).bits, b.Int(1)
	if n >= 2 {
		first = b.payload(y.value, heap.TagInt)
	}
	switch {
	case id == vm.IntrinsicLen:
		b.results(c, b.typed(heap.TagInt, b.stringLength(s)))
	case id == vm.IntrinsicByte && (n < 3 || b.get(c.slot+3).bits == first):
		if n == 3 {
			b.payload(b.get(c.slot+3), heap.TagInt)
		}
		return b.stringByte(c, s, first)
	case id == vm.IntrinsicSub && n >= 2:
		last := b.Int(-1)
		if n == 3 {
			last = b.payload(b.get(c.slot+3), heap.TagInt)
		}
		b.substring(c, s, first, last)
	default:
		return false
	}
	return true
}

func (b *Lowerer) stringByte(c call, s, index ir.Ref) bool {
	length := b.stringLength(s)
	if !c.seen.Has(profile.Unusual) {
		b.guard(ir.Below, b.Plus(index, -1), length)
		b.results(c, b.typed(heap.TagInt, b.byteAt(s, index)))
		return true
	}
	if c.want == stack.All {
		return false
	}
	index = b.Op(ir.OpSelect, b.Compare(ir.Lt, index, b.Int(0)), b.Plus(b.Op(ir.OpAdd, index, length), 1), index)
	inside := b.Compare(ir.Below, b.Plus(index, -1), length)
	tag := b.Op(ir.OpSelect, inside, b.tagConst(heap.TagInt), b.tagConst(heap.TagNil))
	b.results(c, value{tag, b.byteAt(s, b.Op(ir.OpSelect, inside, index, b.Int(1)))})
	return true
}

func (b *Lowerer) substring(c call, s, first, last ir.Ref) {
	var longer label
	if first == last || !b.IsConst(last) {
		b.forkTo(&longer, ir.Ne, first, last)
		if b.Reachable() {
			b.forkTo(&longer, ir.AboveOrEq, b.Plus(first, -1), b.stringLength(s))
		}
	} else {
		b.leaveFor(&longer)
	}
	b.otherwise(&longer,
		func() { b.results(c, b.char(b.byteAt(s, first))) },
		func() { b.results(c, b.helperValue(abi.HelpSubstring, s, first, last)) })
}
