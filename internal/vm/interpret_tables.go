package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// These are the interpreter's helpers for tables: the cases too long for its
// loop, and too common for State.step.

// maxQuickChain is how many __index tables a helper follows.
const maxQuickChain = 16

// findField looks a short string up through __index tables, and predicts its
// slot. Where that leads to something else it returns that, and its owner.
func (L *State) findField(pc *instr, object Value) (v, owner Value, found bool) {
	key := pc.key()
	for range maxQuickChain {
		var meta *Table
		if object.IsTable() {
			t := object.Table()
			if t.MayHold(key) {
				if n := t.FindField(key); n != nil && !n.Value().IsNil() {
					pc.c = uint16(t.IndexOf(n))
					return *n.Value(), object, true
				}
			}
			if meta = t.Metatable(); meta == nil {
				return heap.Nil(), object, true
			}
		} else if meta = L.Metatable(object); meta == nil {
			break
		}
		handler := L.heap.IndexHandler(meta)
		if !handler.IsTable() {
			return handler, object, handler.IsNil() && object.IsTable()
		}
		object = handler
	}
	return heap.Nil(), object, false
}

func (L *State) getField(pc *instr, base heap.Addr, object Value) (*instr, heap.Addr) {
	v, owner, found := L.findField(pc, object)
	if !found {
		return L.await(pc, v, owner, heap.MakeValue(heap.TagShortString, pc.imm), 1)
	}
	reg(base, pc.a).Set(v)
	return pc.plus(1), base
}

func (L *State) getMethod(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	object := *reg(base, pc.b)
	v, _, found := L.findField(pc, object)
	if !found {
		return L.decline(pc)
	}
	reg(base+heap.ValueSize, pc.a).Set(object)
	reg(base, pc.a).Set(v)
	return pc.plus(1), base
}

func (L *State) getKey(pc *instr, base heap.Addr, key Value) (*instr, heap.Addr) {
	L.checkStopAt(pc)
	for object, hops := *reg(base, pc.b), 0; object.IsTable() && hops < maxQuickChain; hops++ {
		var v Value
		t := object.Table()
		if key.Tag() == heap.TagShortString {
			v = t.GetField(key.Str())
		} else {
			v = t.Get(key)
		}
		if v.IsNil() && t.HasMetatable() {
			if object = L.heap.IndexHandler(t.Metatable()); object.IsFunction() {
				return L.await(pc, object, t.Value(), key, 1)
			} else if !object.IsNil() {
				continue
			}
		}
		reg(base, pc.a).Set(v)
		return pc.plus(1), base
	}
	return L.decline(pc)
}

// takesNewKeys reports whether t has no __newindex.
func (L *State) takesNewKeys(t *Table) bool {
	return !t.HasMetatable() || t.Metatable().Metamethod(heap.NewIndexBit, L.eventNames[code.EventNewIndex]).IsNil()
}

func (L *State) setField(pc *instr, base heap.Addr, object Value) (*instr, heap.Addr) {
	if !object.IsTable() {
		return L.decline(pc)
	}
	t, v := object.Table(), *pc.rk(base)
	switch n := t.FindField(pc.key()); {
	case n != nil && (t.CanOverwrite(n.Value()) || L.takesNewKeys(t)):
		pc.b = uint16(t.IndexOf(n))
		L.heap.Store(t, n.Value(), v)
	case n == nil && L.takesNewKeys(t):
		L.th.Current().PC = pc.addr()
		L.heap.Insert(t, pc.key().Value(), v)
	default:
		return L.decline(pc)
	}
	return pc.plus(1), base
}

func (L *State) setKey(pc *instr, base heap.Addr, key Value) (*instr, heap.Addr) {
	L.checkStopAt(pc)
	object := reg(base, pc.a)
	if !object.IsTable() {
		return L.decline(pc)
	}
	t, v := object.Table(), *pc.rk(base)
	switch slot := t.Find(key); {
	case slot != nil && t.CanOverwrite(slot):
		L.heap.Store(t, slot, v)
	case slot == nil && L.takesNewKeys(t):
		L.th.Current().PC = pc.addr()
		L.storeOrInsert(t, nil, key, v)
	default:
		return L.decline(pc)
	}
	return pc.plus(1), base
}

// created stores a new object, and collects if that is due. next is the following instruction.
func (L *State) created(v Value, pc, next *instr, base heap.Addr) (*instr, heap.Addr) {
	reg(base, pc.a).Set(v)
	if L.heap.StepDue() {
		L.th.Current().PC = next.plus(-1).addr()
		L.th.Top = base + heap.Addr(pc.a) + heap.ValueSize
		return leave(flowPoll)
	}
	return next, base
}

func (L *State) newTable(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	if pc.aux > 0 {
		if pc.aux--; pc.aux == 0 {
			ci := L.th.Current()
			L.Template(ci.Closure().Proto(), pcOf(ci))
			return pc, base
		}
	}
	return L.created(L.heap.NewTable(int(pc.b), int(pc.c)).Value(), pc, pc.plus(2), base)
}

func (L *State) newTableLike(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	L.th.Current().PC = pc.addr()
	template := heap.MakeValue(heap.TagTable, pc.imm).Table()
	return L.created(L.heap.NewTableLike(template, int(pc.b)).Value(), pc, pc.plus(2), base)
}

func (L *State) setList(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	table, n := base+heap.Addr(pc.a), int(pc.b)
	if !table.Slot().IsTable() {
		return L.decline(pc)
	}
	if n == 0 {
		n = L.th.Top.Since(table) - 1
	}
	L.th.Current().PC = pc.addr()
	L.storeList(table.Slot().Table(), int(pc.imm), table.Plus(1), n)
	return pc.plus(1), base
}

func (L *State) len(pc *instr, base heap.Addr) (*instr, heap.Addr) {
	switch v := reg(base, pc.b); {
	case v.IsString():
		reg(base, pc.a).SetInt(int64(v.Str().Len()))
	case v.IsTable() && L.hasPlainLength(v.Table()):
		reg(base, pc.a).SetInt(v.Table().Length())
	default:
		return L.decline(pc)
	}
	return pc.plus(1), base
}
