package heap

// A Cursor is a place in a traversal: the number of array slots and nodes
// already passed. The zero Cursor is the start.
type Cursor uint64

// Next returns the first entry at or after c, and the cursor that follows it.
// At the end the key is nil.
func (t *Table) Next(c Cursor) (key, value Value, next Cursor) {
	size := Cursor(t.size)
	for ; c < size; c++ {
		if v := t.Element(int64(c + 1)); v.tag != TagNil {
			return Int(int64(c + 1)), *v, c + 1
		}
	}
	for ; c-size <= Cursor(t.mask); c++ {
		if n := t.Node(uint32(c - size)); n.valueTag != TagNil {
			return n.Key(), *n.Value(), c + 1
		}
	}
	return Value{}, Value{}, c
}

// Follows reports whether c is the cursor that follows key. It may say no for a
// key that is nil, a boolean or a long string; CursorAfter always knows.
func (t *Table) Follows(c Cursor, key Value) bool {
	if c-1 < Cursor(t.size) {
		return key.bits == uint64(c) && key.tag == TagInt
	}
	i := c - 1 - Cursor(t.size)
	n := t.Node(uint32(i))
	return n.keyBits == key.bits && n.keyTag == key.tag && i <= Cursor(t.mask) && key.tag != TagNil
}

// CursorAfter returns the cursor that follows key, or the start for nil. The key
// may have been cleared since the traversal passed it.
func (t *Table) CursorAfter(key Value) (Cursor, bool) {
	switch {
	case key.tag == TagNil:
		return 0, true
	case key.tag == TagInt && key.bits-1 < uint64(t.size):
		return Cursor(key.bits), true
	case key.tag <= TagTrue:
		key.bits = 0
	}
	n := t.findNode(key)
	if n == nil && key.IsObject() {
		for n = t.mainPosition(key); n != nil && (n.keyTag != tagDeadKey || n.keyBits != key.bits); {
			n = n.successor()
		}
	}
	if n == nil {
		return 0, false
	}
	return Cursor(t.size) + Cursor(t.IndexOf(n)) + 1, true
}

// All yields every entry of a table that does not change meanwhile.
func (t *Table) All(yield func(key, value Value) bool) {
	for key, value, at := t.Next(0); !key.IsNil() && yield(key, value); {
		key, value, at = t.Next(at)
	}
}

// Search returns the value of a string key by looking at every entry. It is for
// tools, which must not allocate.
func (t *Table) Search(name string) Value {
	for key, value := range t.All {
		if key.IsString() && key.Text() == name {
			return value
		}
	}
	return Nil()
}
