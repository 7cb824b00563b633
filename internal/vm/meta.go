package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// Metatable returns the metatable of any value, or nil.
func (L *State) Metatable(v Value) *Table {
	switch v.Tag() {
	case heap.TagTable:
		return v.Table().Metatable()
	case heap.TagUserdata:
		return v.Userdata().Metatable()
	}
	return L.metatables[v.Type()]
}

// SetMetatable sets or, with nil, removes the metatable of any value.
func (L *State) SetMetatable(v Value, meta *Table) {
	var object *heap.Header
	switch v.Tag() {
	case heap.TagTable:
		object = &v.Table().Header
		L.heap.SetMetatable(v.Table(), meta)
	case heap.TagUserdata:
		object = &v.Userdata().Header
		L.heap.SetUserdataMetatable(v.Userdata(), meta)
	default:
		if L.metatables[v.Type()] = meta; L.tier != nil {
			L.tier.Changed(0, 0)
		}
		return
	}
	if !L.eventOf(meta, code.EventGC).IsNil() && !L.closing {
		L.heap.TrackFinalizer(object)
	}
}

// Metatables cache the absence of the events up to EventEq, one bit each. These
// two fields take the bits that are left.
const (
	ProtectedBit = heap.EventBit(1 << 6)
	PairsBit     = heap.EventBit(1 << 7)
)

// eventOf returns a metatable's handler for an event. The metatable may be nil.
func (L *State) eventOf(meta *Table, event code.Event) Value {
	switch {
	case meta == nil:
		return heap.Nil()
	case event <= code.EventEq:
		return meta.Metamethod(1<<event, L.eventNames[event])
	}
	if n := meta.FindField(L.eventNames[event]); n != nil {
		return *n.Value()
	}
	return heap.Nil()
}

func (L *State) metamethod(v Value, event code.Event) Value { return L.eventOf(L.Metatable(v), event) }

// binaryMetamethod looks in a, then in b.
func (L *State) binaryMetamethod(a, b Value, event code.Event) Value {
	if handler := L.metamethod(a, event); !handler.IsNil() {
		return handler
	}
	return L.metamethod(b, event)
}

// Metafield returns a raw field, with a short name, of v's metatable.
func (L *State) Metafield(v Value, name string) Value {
	if meta := L.Metatable(v); meta != nil {
		return meta.GetField(L.heap.Intern(name))
	}
	return heap.Nil()
}

// A pending operation is one that needs a metamethod: its result is that of
// calling handler with a and b. The interpreter makes the call inside the VM, and
// the API from Go.
type pending struct {
	handler, a, b Value
	failed        bool // there is no such metamethod, and a is the error to raise
}

func (p pending) needed() bool { return !p.handler.IsNil() || p.failed }

// index returns object[key]. from says where object came from, for errors.
func (L *State) index(object, key Value, from operand) (Value, pending) {
	for range maxChain {
		var handler Value
		if object.IsTable() {
			t := object.Table()
			if v := t.Get(key); !v.IsNil() || !t.HasMetatable() {
				return v, pending{}
			}
			if handler = L.heap.IndexHandler(t.Metatable()); handler.IsNil() {
				return handler, pending{}
			}
		} else if handler = L.metamethod(object, code.EventIndex); handler.IsNil() {
			return heap.Nil(), L.typeFailure(object, "index", from)
		}
		if handler.IsFunction() {
			return heap.Nil(), pending{handler: handler, a: object, b: key}
		}
		object, from = handler, operand{}
	}
	return heap.Nil(), L.failure("'__index' chain too long; possible loop")
}

// assign does object[key] = v. A pending handler gets v as a third argument.
func (L *State) assign(object, key, v Value, from operand) pending {
	for range maxChain {
		var handler Value
		if object.IsTable() {
			t := object.Table()
			slot := t.Find(key)
			if slot == nil || slot.IsNil() {
				handler = L.eventOf(t.Metatable(), code.EventNewIndex)
			}
			if handler.IsNil() {
				L.storeOrInsert(t, slot, key, v)
				return pending{}
			}
		} else if handler = L.metamethod(object, code.EventNewIndex); handler.IsNil() {
			return L.typeFailure(object, "index", from)
		}
		if handler.IsFunction() {
			return pending{handler: handler, a: object, b: key}
		}
		object, from = handler, operand{}
		L.hold(object) // it may grow, and the metatable may be weak
	}
	return L.failure("'__newindex' chain too long; possible loop")
}

func (L *State) storeOrInsert(t *Table, slot *Value, key, v Value) {
	switch {
	case slot != nil:
		L.heap.Store(t, slot, v)
	case key.IsNil():
		L.runtimeError("table index is nil")
	case key.IsFloat() && key.Float() != key.Float():
		L.runtimeError("table index is NaN")
	default:
		L.heap.Insert(t, key, v)
	}
}

// length returns #v.
func (L *State) length(v Value, from operand) (Value, pending) {
	if v.IsString() {
		return heap.Int(int64(v.Str().Len())), pending{}
	}
	handler := L.metamethod(v, code.EventLen)
	switch {
	case !handler.IsNil():
		return heap.Nil(), pending{handler: handler, a: v, b: v}
	case !v.IsTable():
		return heap.Nil(), L.typeFailure(v, "get length of", from)
	}
	return heap.Int(v.Table().Length()), pending{}
}

// hasPlainLength reports whether t has no __len.
func (L *State) hasPlainLength(t *Table) bool {
	return !t.HasMetatable() || L.eventOf(t.Metatable(), code.EventLen).IsNil()
}
