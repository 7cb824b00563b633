package lower

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// tableRegions are what adding a key can change.
const tableRegions = ir.AllRegions &^ (1<<ir.Immutable | 1<<ir.Upvalues | 1<<ir.Locations)

// assign lowers object[key] = v.
func (b *Lowerer) assign(object, key, v value) {
	site := b.site()
	if site.Failed || b.tags(object, site.X) != profile.Table {
		b.step()
		return
	}
	t, name := b.payload(object, heap.TagTable), b.fieldName(key)
	object = b.typed(heap.TagTable, t)
	if name != nil && !site.Has(profile.Missing|profile.Handler) && b.assignPredicted(t, name, v) {
		return
	}
	p := b.find(t, key, name)
	switch {
	case site.Has(profile.Handler):
		b.either(ir.Ne, b.read(p).tag, b.tagConst(heap.TagNil), func() { b.overwrite(t, p, key, v) }, func() {
			if handler, ok := b.seenHandler(object, code.EventNewIndex); ok {
				b.callHandler(handler, 0, object, key, v)
			} else {
				b.step()
			}
		})
	case site.Has(profile.Missing):
		b.checkNoHandler(t, b.read(p).tag, heap.NewIndexBit)
		b.storeOrInsert(t, p, key, v)
	default:
		b.checkNoHandler(t, b.read(p).tag, heap.NewIndexBit)
		if b.mayBeAbsent(p) {
			b.guard(ir.Ne, p.address, b.Int(int64(b.nilNode)))
		}
		b.overwrite(t, p, key, v)
	}
}

func (b *Lowerer) mayBeAbsent(p place) bool {
	op := b.Instrs[p.address].Op
	return ir.OpFindField <= op && op <= ir.OpFindAny
}

func (b *Lowerer) assignPredicted(t ir.Ref, name *heap.String, v value) bool {
	if !b.checkLayout(t) {
		return false
	}
	p := b.predictedNode(t, name)
	if meta, oneClass := b.checkedMetatable(); !oneClass || meta != nil && !b.lacks(meta, code.EventNewIndex) {
		b.checkNoHandler(t, b.read(p).tag, heap.NewIndexBit)
	}
	b.overwrite(t, p, b.raw(name.Value()), v)
	return true
}

// storeOrInsert stores without metamethods at a place that may be the nil node.
func (b *Lowerer) storeOrInsert(t ir.Ref, p place, key, v value) {
	if !b.mayBeAbsent(p) {
		b.overwrite(t, p, key, v)
		return
	}
	b.either(ir.Ne, p.address, b.Int(int64(b.nilNode)), func() { b.overwrite(t, p, key, v) }, func() {
		b.helper(abi.HelpInsert, true, t, key.bits, key.tag, v.bits, v.tag)
		b.Clobber(tableRegions)
	})
}

// overwrite stores in a slot that the table has.
func (b *Lowerer) overwrite(t ir.Ref, p place, key, v value) {
	name := b.fieldName(key)
	if name == nil || !strings.HasPrefix(name.Text(), "__") {
		b.store(t, p, name == nil, v)
		return
	}
	// Constructors often set __index again each time. That must not count as a change.
	var differs label
	old := b.read(p)
	b.forkTo(&differs, ir.Ne, old.tag, v.tag)
	b.forkTo(&differs, ir.Ne, old.bits, v.bits)
	b.otherwise(&differs, func() {}, func() { b.store(t, p, true, v) })
}

func (b *Lowerer) store(t ir.Ref, p place, mayBeEvent bool, v value) {
	changes := p.region.Set() | ir.AnyField.Set()
	switch isNew := b.Instrs[t].Op == ir.OpNewTable; {
	case p.region == ir.Elements:
		changes, mayBeEvent = p.region.Set(), false
	case p.region == ir.Volatile: // of an array or a node
		changes = ir.AllFields | ir.Elements.Set()
		// In an array that byte is padding, which can only cause a needless exit.
		observed := b.Op(ir.OpAnd, b.Load(ir.Byte, t, heap.HeaderFlags, ir.Volatile), b.Int(int64(heap.FlagObserved)))
		b.guard(ir.Eq, b.Op(ir.OpMul, observed, b.Load(ir.Byte, p.address, heap.NodeObserved, ir.Volatile)), b.Int(0))
	case p.region == ir.AnyField:
		changes = ir.AllFields
		fallthrough
	case !isNew:
		b.guard(ir.Eq, b.Load(ir.Byte, p.address, p.offset+heap.NodeObserved, ir.Volatile), b.Int(0))
	}
	if mayBeEvent {
		b.Store(ir.Byte, t, heap.TableAbsences, b.Int(0))
	}
	b.Clobber(changes)
	b.storeValue(p.address, p.offset, p.region, v)
	b.barrier(t, v)
}
