package heap

import (
	"fmt"
	"math"
	"strings"
	"testing"
)

// A modelKey is equal for keys that Lua takes for the same.
type modelKey struct {
	tag  Tag
	bits uint64
	text string
}

func keyOf(v Value) modelKey {
	switch {
	case v.IsString():
		return modelKey{tag: TagShortString, text: strings.Clone(v.Text())}
	case v.Type() == TypeBoolean:
		return modelKey{tag: v.tag}
	case v.IsFloat() && v.Float() == math.Floor(v.Float()) && math.Abs(v.Float()) < 1e18:
		return modelKey{tag: TagInt, bits: uint64(int64(v.Float()))}
	}
	return modelKey{tag: v.tag, bits: v.bits}
}

// A modelTable is a table and the map that it should equal.
type modelTable struct {
	*fixture
	table *Table
	model map[modelKey]int64
	span  int // of the keys drawn
}

func (m *modelTable) randomKey() Value {
	n := m.IntN(m.span)
	switch m.IntN(14) {
	case 0:
		return Float(float64(n) / 2)
	case 1:
		return MakeValue(Bool(n%2 == 0).tag, m.Uint64())
	case 2, 3:
		return m.NewString(fmt.Sprint("key", n))
	case 4:
		return m.NewString(fmt.Sprintf("%050d", n))
	case 5:
		return []Value{
			Int(math.MaxInt64), Int(math.MinInt64), Float(math.Inf(1)), Float(0x1p63),
			Float(math.Copysign(0, -1)), m.NewString(indexName), m.NewString(""), m.table.Value(),
		}[m.IntN(8)]
	case 6:
		return Int(int64(n-m.span/2) << (8 * m.IntN(6)))
	case 7:
		return LightUserdata(uintptr(n))
	case 8, 9:
		return Int(m.table.Length() + int64(m.IntN(2)))
	}
	return Int(int64(n))
}

func (m *modelTable) set(key Value, present bool) {
	if !present {
		m.Set(m.table, key, Nil())
		delete(m.model, keyOf(key))
		return
	}
	n := 1 + m.Int64N(1000)
	m.Set(m.table, key, Int(n))
	m.model[keyOf(key)] = n
}

func (m *modelTable) checkKey(key, got Value) {
	want, present := m.model[keyOf(key)]
	m.require(got.IsNil() != present && (!present || got.Int() == want), "%v holds %v, want %d", keyOf(key), got, want)
}

func (m *modelTable) checkBorder() {
	has := func(i int64) bool { return m.model[keyOf(Int(i))] != 0 }
	quick, ok := m.table.QuickLength()
	n := m.table.Length()
	m.require((n == 0 || has(n)) && (n == math.MaxInt64 || !has(n+1)), "%d is not a border", n)
	m.require(!ok || quick == n, "the quick length is %d, and the length %d", quick, n)
}

// traverse visits every entry once, while clearing and changing some and collecting.
func (m *modelTable) traverse() {
	seen, want := map[modelKey]bool{}, len(m.model)
	for key, v, at := m.table.Next(0); !key.IsNil(); key, v, at = m.table.Next(at) {
		m.checkKey(key, v)
		m.require(!seen[keyOf(key)], "%v came twice", keyOf(key))
		seen[keyOf(key)], m.roots[1] = true, key
		if m.IntN(4) == 0 {
			m.set(key, m.IntN(2) == 0)
		}
		if m.IntN(64) == 0 {
			m.Collect()
		}
		after, ok := m.table.CursorAfter(key)
		m.require(ok && after == at && !m.table.Follows(at+1, key), "%v is followed by %d, want %d", keyOf(key), after, at)
	}
	m.require(len(seen) == want, "visited %d keys of %d", len(seen), want)
}

func (m *modelTable) newTable() *Table {
	if m.IntN(2) == 0 {
		return m.NewTable(m.IntN(20), m.IntN(10))
	}
	keys := make([]*String, 1+m.IntN(12))
	for i := range keys {
		keys[i] = m.Intern(fmt.Sprint("key", m.IntN(m.span)))
	}
	if m.IntN(3) == 0 {
		keys[0] = m.indexName
	}
	return m.NewTableLike(m.NewTemplate(len(keys)+m.IntN(3), keys), m.IntN(6))
}

func (m *modelTable) exercise() {
	for round := range 8 * m.span {
		switch key := m.randomKey(); m.IntN(200) {
		case 0:
			m.GrowArray(m.table, m.IntN(m.span))
		case 1, 2:
			m.traverse()
			m.checkTable(m.table)
		default:
			m.checkKey(key, m.table.Get(key))
			filling := round/(2*m.span)%2 == 0
			m.set(key, filling == (m.IntN(8) > 0))
		}
		m.checkBorder()
		m.checkKey(m.indexName.Value(), m.IndexHandler(m.table))
		m.safePoint()
	}
	m.traverse()
	m.checkTable(m.table)
}

func TestTablesMatchAMap(t *testing.T) {
	forSeeds(t, 10, func(f *fixture) {
		empty := f.settle()
		for range 25 {
			m := modelTable{fixture: f, model: map[modelKey]int64{}, span: 4 << f.IntN(8)}
			m.table = m.newTable()
			f.roots = []Value{m.table.Value(), Nil()}
			m.exercise()
		}
		f.roots = nil
		f.require(f.settle() == empty, "%d bytes in use, want %d", f.InUse(), empty)
	})
}

// A template must not show: programs see borders, and the order of integer keys.
func TestTemplatesAreInvisible(t *testing.T) {
	f := newFixture(t, 0)
	for range 2000 {
		keys := make([]*String, 1+f.IntN(8))
		for i := range keys {
			keys[i] = f.Intern(fmt.Sprint("key", i))
		}
		size := f.IntN(4)
		plain, templated := f.NewTable(size, len(keys)), f.NewTableLike(f.NewTemplate(len(keys), keys), size)
		set := func(key, v Value) {
			f.Set(plain, key, v)
			f.Set(templated, key, v)
		}
		for _, key := range keys {
			set(key.Value(), MakeValue(Tag(f.IntN(2))*TagTrue, 0))
		}
		for range 12 {
			set(Int(1+f.Int64N(12)), Bool(true))
			f.require(plain.size == templated.size && plain.Length() == templated.Length(),
				"sizes %d and %d, borders %d and %d", plain.size, templated.size, plain.Length(), templated.Length())
		}
	}
}

func TestFailedGrowthLeavesTheTable(t *testing.T) {
	forSeeds(t, 4, func(f *fixture) {
		m := modelTable{fixture: f, table: f.NewTable(0, 0), model: map[modelKey]int64{}}
		f.roots = []Value{m.table.Value(), Nil()}
		f.SetLimit(f.InUse() + 100<<10 + f.Int64N(200<<10))
		f.require(runsOut(func() {
			for i := int64(1); ; i++ {
				m.set(Int(i), true)
				m.set(Int(-i), true)
			}
		}), "no error")
		m.traverse()
		m.checkTable(m.table)
	})
}
