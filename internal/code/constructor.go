package code

import "math/bits"

// itemsPerStore is how many list items wait in registers for one SETLIST.
const itemsPerStore = 50

// A Constructor is the state of a table constructor.
type Constructor struct {
	pc, reg int  // of the NEWTABLE
	fields  int  // keyed entries
	stored  int  // list items in the table
	waiting int  // list items not yet stored, last among them
	last    Expr // the latest list item, unless it has been pushed
}

// Entries returns the number of entries so far.
func (c *Constructor) Entries() int { return c.fields + c.stored + c.waiting }

// AddItem adds a list item.
func (c *Constructor) AddItem(item *Expr) {
	c.last = *item
	c.waiting++
}

// BeginTable creates a table in the next register.
func (em *Emitter) BeginTable() Constructor {
	c := Constructor{pc: em.emit(ABC(OpNewTable, 0, 0, 0)), reg: em.freeReg}
	em.emit(ExtraArg(0))
	em.Reserve(1)
	return c
}

// BeginEntry must come before each entry. Only now is it known that the
// previous item is not the last, and so gives one value.
func (em *Emitter) BeginEntry(c *Constructor) {
	if c.last.kind == exprNone {
		return
	}
	em.Push(&c.last)
	c.last = Expr{}
	if c.waiting == itemsPerStore {
		em.storeItems(c, c.waiting)
	}
}

// Field returns the variable that the entry with the given key assigns.
func (em *Emitter) Field(c *Constructor, key *Expr) Expr {
	c.fields++
	target := Expr{kind: exprRegister, at: int32(c.reg)}
	em.Index(&target, key)
	return target
}

// EndField assigns value to the variable that Field returned.
func (em *Emitter) EndField(c *Constructor, target, value *Expr) {
	em.Store(target, value)
	em.freeReg = c.reg + 1 + c.waiting
}

// EndTable stores the remaining items, sizes the table and returns it.
func (em *Emitter) EndTable(c *Constructor) Expr {
	if c.waiting > 0 {
		count := em.endList(c.reg+1, &c.last)
		if count == allValues {
			count = 0
			c.waiting-- // the open item may give no value, so it gets no room
		}
		em.storeItems(c, count)
	}
	hashSize := 0
	if c.fields > 0 {
		hashSize = bits.Len(uint(c.fields-1)) + 1
	}
	high, low := splitCount(c.stored)
	em.code[c.pc] = ABC(OpNewTable, c.reg, hashSize, low).WithK(high > 0)
	em.code[c.pc+1] = ExtraArg(high)
	return Expr{kind: exprRegister, at: int32(c.reg)}
}

func (em *Emitter) storeItems(c *Constructor, b int) {
	high, low := splitCount(c.stored)
	em.emit(ABC(OpSetList, c.reg, b, low).WithK(high > 0))
	if high > 0 {
		em.emit(ExtraArg(high))
	}
	c.stored, c.waiting = c.stored+c.waiting, 0
	em.freeReg = c.reg + 1
}

// splitCount divides n between an EXTRAARG and operand C.
func splitCount(n int) (high, low int) { return n / (MaxC + 1), n % (MaxC + 1) }
