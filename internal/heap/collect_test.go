package heap

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

const slotsPerObject = 3

// An object is the model of one in the heap. Its first slot holds its id.
type object struct {
	id    int64
	value Value
	mode  string
	slots [slotsPerObject + 1]*object
	pairs [][2]*object // a table's other entries
}

// A graph mutates a heap and its model alike. Like a program, it touches only what it can reach.
type graph struct {
	*fixture
	root       *object
	lastID     int64
	finalizing map[int64]*object
}

func (g *graph) newObject() *object {
	g.lastID++
	o, none := &object{id: g.lastID}, make([]Value, slotsPerObject+1)
	switch kind := g.IntN(10); kind {
	case 0:
		o.value = g.NewString(fmt.Sprintf("%0*d", 2+g.IntN(70), o.id))
		return o
	case 1:
		u := g.NewUserdata(len(none), g.IntN(100))
		u.Handle, o.value = g.handles.Add(g.Heap, u.Addr(), int(o.id), 100), u.Value()
	case 2:
		o.value = g.NewGoFunction(none).Value()
	case 3:
		c := g.NewClosure(g.NewProto(1, 1), len(none))
		for i := range none {
			c.SetUpvalue(i, g.NewUpvalue(Nil()))
		}
		o.value = c.Value()
	default:
		o.value = g.NewTable(g.IntN(4)<<(g.IntN(40)/39*10), g.IntN(3)).Value()
		if kind <= 6 {
			o.mode = []string{"k", "v", "kv"}[kind-4]
			g.SetMetatable(o.value.Table(), g.weakMetatable(o.mode))
		}
	}
	if g.store(o, 0, Int(o.id)); g.IntN(8) == 0 {
		g.TrackFinalizer(o.value.Addr().header())
		g.finalizing[o.id] = o
	}
	return o
}

func (g *graph) store(o *object, i int, v Value) {
	switch o.value.tag {
	case TagTable:
		g.SetInt(o.value.Table(), int64(i), v)
	case TagLuaFunction:
		g.SetUpvalue(o.value.Closure().Upvalue(i), v)
	default:
		inlineSlots(o.value)[i].Set(v)
		g.Barrier(o.value.Addr().header(), v)
	}
}

func inlineSlots(v Value) []Value {
	if v.tag == TagUserdata {
		return v.Userdata().Values()
	}
	return v.GoFunction().Upvalues()
}

func slotOf(v Value, i int) Value {
	switch v.tag {
	case TagTable:
		return v.Table().GetInt(int64(i))
	case TagLuaFunction:
		return v.Closure().Upvalue(i).Get()
	}
	return inlineSlots(v)[i]
}

func (o *object) weakKeys() bool   { return strings.Contains(o.mode, "k") }
func (o *object) weakValues() bool { return strings.Contains(o.mode, "v") }

// pick walks from the root along strong references.
func (g *graph) pick() *object {
	o := g.root
	for range g.IntN(12) {
		next := o.slots[1+g.IntN(slotsPerObject)]
		if len(o.pairs) > 0 && !o.weakKeys() && g.IntN(2) == 0 {
			next = o.pairs[g.IntN(len(o.pairs))][g.IntN(2)]
		}
		if next != nil && !o.weakValues() {
			o = next
		}
	}
	return o
}

func (g *graph) pickOrMake() *object {
	if g.IntN(3) == 0 {
		return g.pick()
	}
	o := g.newObject()
	g.roots = append(g.roots, o.value) // for the rest of this mutation
	return o
}

func (g *graph) mutate() {
	defer func() { g.roots = g.roots[:1] }()
	switch o, v := g.pick(), g.pickOrMake(); {
	case o.value.IsString():
	case !o.value.IsTable() || g.IntN(2) == 0:
		i := 1 + g.IntN(slotsPerObject)
		o.slots[i] = v
		g.store(o, i, v.value)
	case len(o.pairs) > 40 && !o.weakKeys():
		g.Set(o.value.Table(), o.pairs[0][0].value, Nil())
		o.pairs = o.pairs[1:]
	default:
		key := g.pickOrMake()
		if n := len(o.pairs); o.mode == "k" && n > 0 && g.reachable()[o.pairs[n-1][1]] {
			key = o.pairs[n-1][1] // a chain of ephemerons
		}
		if o.mode == "v" || o.mode == "kv" && key.value.IsString() {
			key = g.root // any other would live only as long as its value
		}
		o.pairs = slices.DeleteFunc(o.pairs, func(pair [2]*object) bool { return pair[0] == key })
		o.pairs = append(o.pairs, [2]*object{key, v})
		g.Set(o.value.Table(), key.value, v.value)
	}
}

// reachable is the manual's definition, by brute force.
func (g *graph) reachable() map[*object]bool {
	reached, list := map[*object]bool{nil: true}, []*object(nil)
	reach := func(o *object, when bool) {
		if when && !reached[o] {
			reached[o], list = true, append(list, o)
		}
	}
	reach(g.root, true)
	for before := 0; before < len(list); {
		before = len(list)
		for i := 0; i < len(list); i++ {
			o := list[i]
			for _, v := range o.slots {
				reach(v, v != nil && (!o.weakValues() || v.value.IsString()))
			}
			for _, pair := range o.pairs {
				key, v := pair[0], pair[1]
				reach(key, !o.weakKeys() || key.value.IsString())
				reach(v, reached[key] && (!o.weakValues() || v.value.IsString()))
			}
		}
	}
	delete(reached, nil)
	return reached
}

func (g *graph) checkIdentity(o *object) {
	checkValue(o.value)
	if o.value.IsString() {
		g.require(strings.TrimLeft(o.value.Text(), "0") == fmt.Sprint(o.id), "string %d was overwritten", o.id)
		return
	}
	g.require(RawEqual(slotOf(o.value, 0), Int(o.id)), "object %d was overwritten", o.id)
	if o.value.tag == TagUserdata {
		g.require(g.handles.Get(o.value.Userdata().Handle) == int(o.id), "userdata %d lost its handle", o.id)
	}
}

// check looks at everything reachable. Once settled, nothing else may be left.
func (g *graph) check(settled bool) {
	reached := g.reachable()
	for o := range reached {
		g.checkIdentity(o)
		entries := 1
		for i, v := range o.slots {
			if reached[v] {
				entries++
				g.require(RawEqual(slotOf(o.value, i), v.value), "object %d lost slot %d", o.id, i)
			}
		}
		for _, pair := range o.pairs {
			if reached[pair[0]] && reached[pair[1]] {
				entries++
				g.require(RawEqual(o.value.Table().Get(pair[0].value), pair[1].value), "table %d lost an entry", o.id)
			}
		}
		if settled && o.value.IsTable() {
			got := countEntries(o.value.Table())
			g.require(got == entries, "table %d, of mode %q, has %d entries, want %d", o.id, o.mode, got, entries)
		}
	}
	for _, o := range g.finalizing {
		g.require(!settled || reached[o], "object %d was not finalized", o.id)
	}
}

func countEntries(t *Table) (n int) {
	for key, _, at := t.Next(0); !key.IsNil(); key, _, at = t.Next(at) {
		n++
	}
	return n
}

// finalize checks that the queued objects are dead, whole, and have not come before.
func (g *graph) finalize() (ranAny bool) {
	if len(g.finalizers.queue) == 0 {
		return false
	}
	reached := g.reachable()
	for v, ok := g.NextToFinalize(); ok; v, ok = g.NextToFinalize() {
		o := g.finalizing[slotOf(v, 0).Int()]
		g.require(o != nil && o.value == v && !reached[o], "finalized %+v", o)
		delete(g.finalizing, o.id)
		for _, child := range o.slots {
			if child != nil && !o.weakValues() {
				g.checkIdentity(child)
			}
		}
	}
	return true
}

func (g *graph) collectAll() int64 {
	for g.settle(); g.finalize(); {
		g.settle()
	}
	return g.InUse()
}

// dropDeadPairs keeps the model from naming a freed object as a key.
func (g *graph) dropDeadPairs() {
	reached := g.reachable()
	for o := range reached {
		o.pairs = slices.DeleteFunc(o.pairs, func(pair [2]*object) bool { return !reached[pair[0]] || !reached[pair[1]] })
	}
}

func TestCollectorMatchesReachability(t *testing.T) {
	forSeeds(t, 16, func(f *fixture) {
		f.NewString("k") // strings of one byte stay for good
		f.NewString("v")
		empty := f.settle()
		g := graph{fixture: f, root: &object{value: f.keep(f.NewTable(0, 0)).Value()}, finalizing: map[int64]*object{}}
		g.store(g.root, 0, Int(0))
		g.Tuning.StepMul, g.Tuning.StepSize = 1+f.IntN(8), 5+f.IntN(4)
		stops := 0
		for range 6000 {
			g.mutate()
			switch n := f.IntN(1000); {
			case n < 2:
				g.SetMode(1 - g.mode)
			case n < 3:
				g.collectInEmergency()
			case n < 5:
				g.collectAll()
				g.check(true)
				g.dropDeadPairs()
			case n < 25:
				work := []func(){g.Collect, func() { g.StepBy(1 << 20) }, func() { g.collectInEmergency() }, func() { g.SetMode(1 - g.mode) }}
				if g.stopAfter(f.IntN(1<<f.IntN(12)), work[f.IntN(len(work))]) {
					stops++
				}
			case n < 35:
				g.check(false)
			case n < 100 || g.mode == Incremental && n < 400:
				g.StepBy(0)
			default:
				g.safePoint()
			}
			g.finalize()
		}
		f.require(stops > 0, "no collection was stopped")
		g.roots, g.root = nil, &object{}
		f.require(g.collectAll() == empty, "%d bytes in use, want %d", f.InUse(), empty)
		f.require(len(g.finalizing) == 0 && len(f.handles.live) == 0, "finalizers or handles are left")
	})
}
