package lower

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/ir"
	"github.com/perigee-lua/perigee/internal/jit/profile"
)

// maxFixedChain is how many __index tables are followed at compile time.
const maxFixedChain = 8

// A place is where a table keeps a value.
type place struct {
	address ir.Ref
	offset  int32
	region  ir.Region
}

func (b *Lowerer) read(p place) value { return b.loadValue(p.address, p.offset, p.region) }

// fieldName returns the short string that key certainly is, or nil.
func (b *Lowerer) fieldName(key value) *heap.String {
	if k, ok := b.known(key); ok && k.Tag() == heap.TagShortString {
		return k.Str()
	}
	return nil
}

// fieldRegion numbers the names in the order in which they come, so that a few
// names all get regions of their own.
func (b *Lowerer) fieldRegion(name *heap.String) ir.Region {
	n, ok := b.fieldNumbers[name.Addr()]
	if !ok {
		n = len(b.fieldNumbers)
		b.fieldNumbers[name.Addr()] = n
	}
	return ir.FieldRegion(n)
}

// index lowers R[A] = object[key].
func (b *Lowerer) index(object, key value) {
	site, name := b.site(), b.fieldName(key)
	switch tags := b.tags(object, site.X); {
	case site.Failed:
		b.step()
	case tags == profile.Table:
		b.indexTable(b.typed(heap.TagTable, b.payload(object, heap.TagTable)), key, name)
	case tags != 0 && tags.Within(profile.Strings) && name != nil:
		if !b.stringMethod(object, name) {
			b.step()
		}
	case tags == profile.Userdata && name != nil && !site.Has(profile.Handler):
		b.userdataField(object, name)
	case tags&profile.Table != 0:
		b.either(ir.Eq, object.tag, b.tagConst(heap.TagTable), func() {
			b.indexTable(b.typed(heap.TagTable, b.payload(object, heap.TagTable)), key, name)
		}, b.step)
	default:
		b.step()
	}
}

// found finishes a look-up in object.
func (b *Lowerer) found(object, v value) {
	if i := b.instruction(); i.Op() == code.OpSelf {
		b.setReg(i.A()+1, object)
	}
	b.setA(v)
}

func (b *Lowerer) stringMethod(object value, name *heap.String) bool {
	meta, fixed := b.basicMetatable(heap.MakeValue(heap.TagShortString, 0))
	if !fixed || meta == nil {
		return false
	}
	b.guardTags(object, profile.Strings)
	method, ok := b.inherited(meta, name, 0)
	if ok && meta.GetField(b.state.EventName(code.EventIndex)).IsTable() {
		b.found(object, method)
		return true
	}
	return false
}

// userdataField looks in the __index table of a userdata.
func (b *Lowerer) userdataField(object value, name *heap.String) {
	meta := b.Load(ir.Word, b.payload(object, heap.TagUserdata), heap.UserdataMeta, ir.Layouts)
	if seen, ok := b.seenMetatable(); ok && seen.GetField(b.state.EventName(code.EventIndex)).IsTable() {
		b.guard(ir.Eq, meta, b.object(seen.Addr()))
		if v, ok := b.inherited(seen, name, 0); ok {
			b.found(object, v)
			return
		}
	}
	b.guard(ir.Ne, meta, b.Int(0))
	class := b.payload(b.read(b.findField(meta, b.state.EventName(code.EventIndex))), heap.TagTable)
	b.found(object, b.lookup(class, b.Int(int64(name.Addr()))))
}

func (b *Lowerer) indexTable(object, key value, name *heap.String) {
	site, t := b.site(), object.bits
	if name != nil && !site.Has(profile.Handler) {
		if v, ok := b.predictedField(object, name); ok {
			b.found(object, v)
			return
		}
	}
	keyTags := b.tags(key, site.Y)
	if site.Has(profile.Inherited) && !site.Has(profile.Handler) && keyTags == profile.Short {
		b.found(object, b.lookup(t, b.payload(key, heap.TagShortString)))
		return
	}
	v := b.read(b.find(t, key, name))
	if !site.Has(profile.Handler | profile.Inherited) {
		b.checkNoHandler(t, v.tag, heap.IndexBit)
		b.found(object, v)
		return
	}
	b.either(ir.Ne, v.tag, b.tagConst(heap.TagNil), func() { b.found(object, v) }, func() {
		if b.instruction().Op() != code.OpSelf {
			if handler, ok := b.seenHandler(object, code.EventIndex); ok {
				b.setA(b.callHandler(handler, 1, object, key))
				return
			}
		}
		b.step()
	})
}

func (b *Lowerer) lookup(t, key ir.Ref) value {
	slot := b.Emit(ir.Instr{Op: ir.OpLookup, Args: [3]ir.Ref{t, key}, Exit: b.exit()})
	return b.loadValue(slot, 0, ir.Volatile)
}

// checkNoHandler checks that a nil with this tag does not mean a metamethod.
func (b *Lowerer) checkNoHandler(t, tag ir.Ref, event heap.EventBit) {
	if present, known := b.Decide(ir.Ne, tag, b.tagConst(heap.TagNil)); known && present {
		return
	}
	if !b.site().Has(profile.HasMeta) || b.Resolve(b.metatable(t)) == b.Int(0) {
		b.guardEqual(b.metatable(t), 0) // which holds for all accesses, and so leaves loops
		return
	}
	b.check(ir.Instr{Op: ir.OpCheckNoHandler, Args: [3]ir.Ref{t, tag, b.eventName(event)}, Imm: int64(event)}, ir.AnyField)
}

func (b *Lowerer) eventName(event heap.EventBit) ir.Ref {
	return b.Int(int64(b.state.NameOfBit(event).Addr()))
}

// checkLacks checks that a table has no metamethod for an event.
func (b *Lowerer) checkLacks(t ir.Ref, event heap.EventBit) {
	b.checkNoHandler(t, b.tagConst(heap.TagNil), event)
}

// checkLayout checks that t has its keys where the current instruction has always
// found them, and reports false if there is no such layout. If that instruction has
// met one metatable or none, the same check covers it.
func (b *Lowerer) checkLayout(t ir.Ref) bool {
	site := b.site()
	if site.Has(profile.ManyLayouts) || b.IsConst(t) || !site.Has(profile.Present|profile.Empty|profile.Missing) {
		return false
	}
	// The layout and the node were seen with this key only if it is in the instruction.
	if op := b.instruction().Op(); op == code.OpGetTable || op == code.OpSetTable {
		return false
	}
	layout, expected, meta := b.Load(ir.Word, t, heap.TableLayout, ir.Layouts), b.Int(int64(site.Layout)), b.Int(0)
	if seen, ok := b.seenMetatable(); ok {
		meta = b.object(seen.Addr())
		expected = b.Op(ir.OpXor, expected, b.layoutShare(meta))
	} else if site.Subject == profile.Many {
		meta = b.metatable(t)
		layout = b.Op(ir.OpXor, layout, b.layoutShare(meta))
	}
	if same, known := b.Decide(ir.Eq, layout, expected); known && !same || !known && b.Wary {
		return false
	}
	b.guard(ir.Eq, layout, expected)
	b.Holds(ir.Word, t, heap.TableMeta, ir.Layouts, meta)
	return true
}

// layoutShare returns a metatable's part in a layout.
func (b *Lowerer) layoutShare(meta ir.Ref) ir.Ref {
	return b.Op(ir.OpMul, meta, b.Int(int64(b.state.Heap().MetatableFactor())))
}

// checkedMetatable returns the metatable, or nil, of a table that has passed
// checkLayout. It reports false if that varies.
func (b *Lowerer) checkedMetatable() (*heap.Table, bool) {
	if seen, ok := b.seenMetatable(); ok {
		return seen, true
	}
	return nil, b.site().Subject != profile.Many
}

// predictedNode returns where a field is in a table that has passed checkLayout.
func (b *Lowerer) predictedNode(t ir.Ref, name *heap.String) place {
	nodes := b.Load(ir.Word, t, heap.TableNodes, ir.Parts)
	return place{nodes, int32(b.site().Node) * heap.NodeBytes, b.fieldRegion(name)}
}

// predictedField reads a field without searching, if the table is a constant or
// the profile says enough about it.
func (b *Lowerer) predictedField(object value, name *heap.String) (value, bool) {
	site, t := b.site(), object.bits
	if table, ok := b.known(object); ok {
		return b.constantField(table.Table(), name, 0)
	}
	meta, oneClass := b.checkedMetatable()
	switch {
	case !oneClass && site.Has(profile.Missing|profile.Inherited):
		return value{}, false
	case !b.checkLayout(t):
		return b.fieldOfClass(t, name)
	case site.Has(profile.Missing) && meta == nil:
		return b.nilValue(), true
	case site.Has(profile.Missing):
		return b.inherited(meta, name, 0)
	}
	v := b.read(b.predictedNode(t, name))
	switch {
	case !oneClass:
		b.checkNoHandler(t, v.tag, heap.IndexBit)
	case meta == nil || b.lacks(meta, code.EventIndex):
	case !site.Has(profile.Empty):
		b.guard(ir.Ne, v.tag, b.tagConst(heap.TagNil))
	default:
		return b.unlessNil(v, meta, name)
	}
	return v, true
}

// unlessNil returns v, or if that is nil, a constant that the class has.
func (b *Lowerer) unlessNil(v value, meta *heap.Table, name *heap.String) (value, bool) {
	fallback, ok := b.inherited(meta, name, 0)
	if !ok || b.hasNoPayload(fallback.tag) && fallback.tag == b.tagConst(heap.TagNil) {
		return v, ok
	}
	return value{b.Op(ir.OpSelect, v.tag, v.tag, fallback.tag), b.Op(ir.OpSelect, v.tag, v.bits, fallback.bits)}, true
}

// fieldOfClass reads what objects of several layouts all inherit from one metatable.
func (b *Lowerer) fieldOfClass(t ir.Ref, name *heap.String) (value, bool) {
	meta, ok := b.seenMetatable()
	if !ok || b.site().Has(profile.Present) || !b.site().Has(profile.Inherited) {
		return value{}, false
	}
	b.object(meta.Addr())
	b.guardEqual(b.metatable(t), int64(meta.Addr()))
	b.checkAbsent(t, name)
	return b.inherited(meta, name, 0)
}

func (b *Lowerer) checkAbsent(t ir.Ref, name *heap.String) {
	slot := b.Reuse(ir.Instr{Op: ir.OpFindField, Args: [3]ir.Ref{t, b.Int(int64(name.Addr()))}, Imm: ir.ProbablyAbsent}, ir.Parts)
	b.guardEqual(b.Load(ir.Byte, slot, heap.ValueTag, b.fieldRegion(name)), int64(heap.TagNil))
}

// inherited returns a field that a table with a known metatable does not have itself.
func (b *Lowerer) inherited(meta *heap.Table, name *heap.String, depth int) (value, bool) {
	handler, fixed := b.fixedEvent(meta, code.EventIndex)
	switch {
	case fixed && handler.IsNil():
		return b.nilValue(), true
	case fixed && handler.IsTable() && depth < maxFixedChain:
		return b.constantField(handler.Table(), name, depth+1)
	}
	return value{}, false
}

// constantField returns a field of a known table. Functions, tables and absence
// are taken to stay as they are; other values are read each time.
func (b *Lowerer) constantField(t *heap.Table, name *heap.String, depth int) (value, bool) {
	v := t.GetField(name)
	if v.IsNil() || v.IsFunction() || v.IsTable() && !b.Wary {
		if _, fixed := b.fixedField(t, name); fixed && !v.IsNil() {
			return b.constant(v), true
		} else if fixed && b.tryAssume(t.Addr(), 0) {
			if !t.HasMetatable() {
				return b.nilValue(), true
			}
			return b.inherited(t.Metatable(), name, depth)
		}
	}
	table := b.object(t.Addr())
	if t.HasMetatable() || !b.tryAssume(t.Addr(), 0) {
		return b.lookup(table, b.Int(int64(name.Addr()))), true
	}
	return b.read(b.findField(table, name)), true
}

func (b *Lowerer) findField(t ir.Ref, name *heap.String) place {
	node := int64(name.Hash() & (1<<30 - 1))
	if table, ok := b.known(b.typed(heap.TagTable, t)); ok {
		if n := table.Table().FindField(name); n != nil {
			node = int64(table.Table().IndexOf(n))
		}
	} else if site := b.site(); !site.Has(profile.ManyLayouts|profile.Missing) && site.Has(profile.Present|profile.Empty) {
		node = int64(site.Node)
	}
	slot := b.Reuse(ir.Instr{Op: ir.OpFindField, Args: [3]ir.Ref{t, b.Int(int64(name.Addr()))}, Imm: node}, ir.Parts)
	return place{slot, 0, b.fieldRegion(name)}
}

// find returns the place of any key in t, which is the nil node if it has none.
func (b *Lowerer) find(t ir.Ref, key value, name *heap.String) place {
	if name != nil {
		return b.findField(t, name)
	}
	switch b.tags(key, b.site().Y) {
	case profile.Short:
		slot := b.Reuse(ir.Instr{Op: ir.OpFindString, Args: [3]ir.Ref{t, b.payload(key, heap.TagShortString)}}, ir.Parts)
		return place{slot, 0, ir.AnyField}
	case profile.Int:
		if i := b.payload(key, heap.TagInt); b.site().Has(profile.Hashed) {
			return b.findInt(t, i)
		} else {
			return b.element(t, i)
		}
	}
	return b.findAny(t, key)
}

func (b *Lowerer) findAny(t ir.Ref, key value) place {
	return place{b.Reuse(ir.Instr{Op: ir.OpFindAny, Args: [3]ir.Ref{t, key.bits, key.tag}}, ir.Hints), 0, ir.Volatile}
}

// Anything that changes Parts changes Hints too, so these need depend only on that.

func (b *Lowerer) findInt(t, i ir.Ref) place {
	return place{b.Reuse(ir.Instr{Op: ir.OpFindInt, Args: [3]ir.Ref{t, i}}, ir.Hints), 0, ir.Elements}
}

// element returns the place of a key that must be in the array.
func (b *Lowerer) element(t, i ir.Ref) place {
	b.check(ir.Instr{Op: ir.OpCheckInArray, Args: [3]ir.Ref{t, i}}, ir.Hints)
	array := b.Load(ir.Word, t, heap.TableArray, ir.Parts)
	if n, ok := b.ConstValue(i); ok && 0 < n && n < 1<<20 {
		return place{array, slotOffset(int(n - 1)), ir.Elements}
	}
	return place{b.Op(ir.OpAdd, b.Op(ir.OpShl, i, b.Int(4)), array), slotOffset(-1), ir.Elements}
}

func (b *Lowerer) tableLength(t ir.Ref) ir.Ref {
	b.Clobber(ir.Hints.Set())
	return b.Emit(ir.Instr{Op: ir.OpLength, Args: [3]ir.Ref{t}})
}

func (b *Lowerer) stringLength(s ir.Ref) ir.Ref {
	return b.Load(ir.Word, s, heap.StringLength, ir.Immutable)
}

func (b *Lowerer) length(v value) {
	site := b.site()
	ofString := func() { b.setA(b.typed(heap.TagInt, b.stringLength(b.guardTags(v, profile.Strings).bits))) }
	ofTable := func() {
		t := b.payload(v, heap.TagTable)
		b.checkLacks(t, lenBit)
		b.setA(b.typed(heap.TagInt, b.tableLength(t)))
	}
	switch tags := b.tags(v, site.X); {
	case site.Failed || !tags.Within(profile.Table|profile.Strings):
		b.step()
	case tags.Within(profile.Strings):
		ofString()
	case site.Has(profile.Handler):
		if handler, ok := b.seenHandler(v, code.EventLen); ok && tags == profile.Table {
			b.setA(b.callHandler(handler, 1, v, v))
		} else {
			b.step()
		}
	case tags == profile.Table:
		ofTable()
	default:
		b.either(ir.Eq, v.tag, b.tagConst(heap.TagTable), ofTable, ofString)
	}
}
