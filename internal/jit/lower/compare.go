package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
	"github.com/perigee-lua/perigee/internal/stack"
)

const (
	eqBit  = heap.EventBit(1 << code.EventEq)
	lenBit = heap.EventBit(1 << code.EventLen)
)

// outcomes returns where the current test goes.
func (b *Lowerer) outcomes() fork {
	f := b.frame
	to := fork{ifTrue: f.pc + 2 + f.Source.Code[f.pc+1].SJ(), ifFalse: f.pc + 2}
	if !b.instruction().K() {
		return to.swapped()
	}
	return to
}

func (b *Lowerer) branchOnTruth(v value) {
	b.branch(ir.Gt, v.tag, b.tagConst(heap.TagFalse), b.outcomes())
}

func (b *Lowerer) testSet(v value) {
	jumps, target := ir.Gt, b.outcomes().ifTrue
	if !b.instruction().K() {
		jumps, target = ir.Le, b.outcomes().ifFalse
	}
	if _, leaves := b.leaves(b.frame.pc + 2); leaves {
		b.goToIf(jumps.Not(), v.tag, b.tagConst(heap.TagFalse), b.frame.pc+2)
	}
	b.either(jumps, v.tag, b.tagConst(heap.TagFalse), func() {
		b.setA(v)
		b.goTo(target)
	}, func() {})
	b.goTo(b.frame.pc + 2)
}

// stepAndBranch has the VM execute a test or a loop instruction. If that leaves
// the frame's PC at the instruction mark, the code goes to ifTrue.
func (b *Lowerer) stepAndBranch(mark int, to fork) {
	b.step()
	b.branch(ir.Eq, b.Load(ir.Word, ir.Frame, stack.FramePC, ir.Volatile), b.Int(int64(b.frame.address(mark))), to)
}

func (b *Lowerer) stepTest() {
	f := b.frame
	b.stepAndBranch(f.pc+1, fork{f.pc + 2, f.pc + 2 + f.Source.Code[f.pc+1].SJ()})
}

// toComparableFloat converts a number, which if it is an integer must convert exactly.
func (b *Lowerer) toComparableFloat(o operand) ir.Ref {
	if o.expected != profile.Float {
		i := b.guardTags(o.value, o.expected).bits
		if o.expected != profile.Int {
			i = b.Op(ir.OpSelect, b.Compare(ir.Eq, o.tag, b.floatTag()), b.Int(0), i)
		}
		b.guard(ir.Eq, b.Op(ir.OpShr, b.Plus(i, 1<<53), b.Int(54)), b.Int(0))
	}
	return b.toFloat(o)
}

// compareNumbers returns a condition and its arguments.
func (b *Lowerer) compareNumbers(forInts, forFloats ir.Cond, x, y operand) (ir.Cond, ir.Ref, ir.Ref) {
	if x.expected|y.expected == profile.Int {
		return forInts, b.payload(x.value, heap.TagInt), b.payload(y.value, heap.TagInt)
	}
	return forFloats, b.toComparableFloat(x), b.toComparableFloat(y)
}

func (b *Lowerer) order(first, second value, orEqual bool) {
	x, y := b.operands(first, second)
	forInts, forFloats, request, event := ir.Lt, ir.FLt, abi.HelpLess, code.EventLt
	if orEqual {
		forInts, forFloats, request, event = ir.Le, ir.FLe, abi.HelpLessEqual, code.EventLe
	}
	site := b.site()
	switch both := x.expected | y.expected; {
	case x.isNumber() && y.isNumber() && !site.Failed:
		cond, i, j := b.compareNumbers(forInts, forFloats, x, y)
		b.branch(cond, i, j, b.outcomes())
		return
	case both.Within(profile.Numbers | profile.Strings):
		b.branch(ir.Ne, b.helper(request, true, x.bits, x.tag, y.bits, y.tag), b.Int(0), b.outcomes())
		return
	case x.expected == profile.Table:
		if handler, ok := b.seenHandler(first, event); ok {
			b.branchOnTruth(b.callHandler(handler, 1, first, second))
			return
		}
	}
	b.stepTest()
}

func (b *Lowerer) equalConstant(v value, k heap.Value) {
	to, c := b.outcomes(), b.raw(k)
	switch tags, ok := b.tagsNamed(k); {
	case ok && b.typeOf[v.bits] != 0:
		b.branchOnTags(b.typeOf[v.bits], tags, to)
	case k.Tag() <= heap.TagTrue:
		b.branch(ir.Eq, v.tag, c.tag, to)
	case k.Tag() == heap.TagShortString:
		b.goToIf(ir.Ne, v.bits, c.bits, to.ifFalse)
		b.branch(ir.Eq, v.tag, c.tag, to)
	default:
		b.equal(v, c)
	}
}

func (b *Lowerer) branchOnTags(tag ir.Ref, tags profile.Tags, to fork) {
	if only, ok := tags.Single(); ok {
		b.branch(ir.Eq, tag, b.tagConst(only), to)
	} else {
		b.branch(ir.In, tag, b.Int(int64(tags)), to)
	}
}

// tagsNamed returns the tags for which the function type returns name.
func (b *Lowerer) tagsNamed(name heap.Value) (tags profile.Tags, ok bool) {
	for tag := range heap.TagThread + 1 {
		v := heap.MakeValue(tag, 0)
		if (tag == heap.TagNil || v.Type() != heap.TypeNil) && heap.RawEqual(b.state.TypeString(v), name) {
			tags |= profile.TagsOf(tag)
		}
	}
	return tags, tags != 0
}

// Values with these tags can be equal without being identical.
const byContents = profile.Float | profile.Long | profile.Userdata

func (b *Lowerer) equal(first, second value) {
	x, y := b.operands(first, second)
	site, to := b.site(), b.outcomes()
	switch both := x.expected | y.expected; {
	case site.Has(profile.Handler):
		b.equalByHandler(x, y, to)
	case site.Failed:
		b.equalInGeneral(x, y, to)
	case x.isNumber() && y.isNumber():
		cond, i, j := b.compareNumbers(ir.Eq, ir.FEq, x, y)
		b.branch(cond, i, j, to)
	case both&profile.Float == 0:
		b.identical(x, y, to)
	default:
		b.equalInGeneral(x, y, to)
	}
}

func (b *Lowerer) equalInGeneral(x, y operand, to fork) {
	if tags := profile.Numbers; b.tags(x.value, tags)&tags == 0 || b.tags(y.value, tags)&tags == 0 ||
		(x.expected|y.expected)&profile.Float == 0 {
		b.guardNotMixed(x, y)
		b.goToIf(ir.Ne, x.tag, y.tag, to.ifFalse)
	}
	b.equalByHelper(x, y, to)
}

// guardNotMixed checks that the operands are not an integer and a float.
func (b *Lowerer) guardNotMixed(x, y operand) {
	if b.tags(x.value, profile.Int)&profile.Int != 0 {
		b.guard(ir.Ne, y.tag, b.floatTag())
	}
	if b.tags(y.value, profile.Int)&profile.Int != 0 {
		b.guard(ir.Ne, x.tag, b.floatTag())
	}
}

// identical compares values that are not expected to be floats, so that different
// tags mean different values.
func (b *Lowerer) identical(x, y operand, to fork) {
	if _, ok := y.expected.Single(); ok && !b.IsConst(x.tag) {
		x, y = y, x
	}
	const byTag = profile.Nil | profile.Bools
	common := x.expected & y.expected
	if _, ok := x.expected.Single(); ok && !b.Wary {
		x.value, common = b.guardTags(x.value, x.expected), x.expected
	}
	b.guardNotMixed(x, y)
	if b.goToIf(ir.Ne, x.tag, y.tag, to.ifFalse); !b.Reachable() {
		return
	}
	if common&byTag != 0 {
		if b.goToIf(ir.Le, x.tag, b.tagConst(heap.TagTrue), to.ifTrue); !b.Reachable() {
			return
		}
	}
	if common&byContents != 0 {
		b.either(ir.In, x.tag, b.Int(int64(byContents)), func() { b.equalContents(x, y, to) }, func() {})
		if !b.Reachable() {
			return
		}
	}
	b.guard(ir.In, x.tag, b.Int(int64(^(byTag | byContents))))
	if b.goToIf(ir.Eq, x.bits, y.bits, to.ifTrue); !b.Reachable() {
		return
	}
	if common&profile.Table == 0 {
		b.guard(ir.Ne, x.tag, b.tagConst(heap.TagTable))
	} else if b.goToIf(ir.Ne, x.tag, b.tagConst(heap.TagTable), to.ifFalse); b.Reachable() {
		b.checkLacks(x.bits, eqBit)
		b.checkLacks(y.bits, eqBit)
	}
	b.goTo(to.ifFalse)
}

// equalContents compares values with the same tag. Most long strings differ in length.
func (b *Lowerer) equalContents(x, y operand, to fork) {
	b.either(ir.Eq, x.tag, b.tagConst(heap.TagLongString), func() {
		b.goToIf(ir.Ne, b.stringLength(x.bits), b.stringLength(y.bits), to.ifFalse)
	}, func() {})
	b.equalByHelper(x, y, to)
}

func (b *Lowerer) equalByHelper(x, y operand, to fork) {
	if b.Reachable() {
		b.branch(ir.Ne, b.helper(abi.HelpEqual, true, x.bits, x.tag, y.bits, y.tag), b.Int(0), to)
	}
}

func (b *Lowerer) equalByHandler(x, y operand, to fork) {
	if x.expected|y.expected == profile.Table {
		if handler, ok := b.seenHandler(x.value, code.EventEq); ok {
			if b.goToIf(ir.Eq, x.bits, b.payload(y.value, heap.TagTable), to.ifTrue); b.Reachable() {
				b.branchOnTruth(b.callHandler(handler, 1, x.value, y.value))
			}
			return
		}
	}
	b.stepTest()
}
