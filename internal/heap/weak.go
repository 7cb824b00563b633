package heap

import (
	"iter"
	"math"
	"strings"

	"github.com/perigee-lua/perigee/internal/osmem"
)

// weakTables lists the weak tables met while marking ends. They are not traced
// earlier, since the program could change them afterwards.
type weakTables struct {
	byValue    []*Table // tables with weak values
	byKey      []*Table // tables with weak keys
	ephemerons []*Table // tables with weak keys and strong values
	numTables  int

	// awaiting holds, for a key that is not yet marked, the values that it
	// would keep alive. Those keys have flagAwaited.
	awaiting    map[Addr][]Addr
	numAwaiting int
	// cramped says that Go's heap has no room for more of this. The collection
	// then takes the remaining weak references for strong ones.
	cramped bool
}

// mayGrow reports whether there is room for one more than n items of a size.
// It asks the system each time that n has doubled.
func (w *weakTables) mayGrow(n, size int) bool {
	if n >= longList && n&(n-1) == 0 && !w.cramped {
		w.cramped = !osmem.HasRoom(uintptr(n * size))
	}
	return !w.cramped
}

const (
	longList = 4 << 10
	// These allow for the copies that growing leaves behind.
	bytesPerWeakTable = 96
	bytesPerAwaiting  = 256
)

// shrinkLists lets go of lists that one unusual heap made long.
func (w *weakTables) shrinkLists() {
	if cap(w.byValue)+cap(w.byKey) > 16*longList {
		*w = weakTables{}
	}
}

// forget ends the lists' use, also in the middle of a collection.
func (w *weakTables) forget() {
	w.dropIndex()
	w.byValue, w.byKey, w.ephemerons = w.byValue[:0], w.byKey[:0], w.ephemerons[:0]
	w.numTables, w.cramped = 0, false
}

// dropIndex leaves flagAwaited on the keys that were never marked. If one turns
// out to be alive, as its collection was given up, markAwaiting finds nothing for it.
func (w *weakTables) dropIndex() { w.awaiting, w.numAwaiting = nil, 0 }

// eachNode yields a table's nodes, with interludes.
func (h *Heap) eachNode(t *Table) iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for i := uint32(0); i <= t.mask && yield(t.Node(i)); i++ {
			h.Interlude()
		}
	}
}

// traceWeak traces t if its metatable makes it weak, and reports whether it does.
func (h *Heap) traceWeak(t *Table) bool {
	mode := t.Metatable().Metamethod(modeBit, h.modeName)
	if mode.tag != TagShortString || h.phase == phaseCheck {
		return false
	}
	text, _, _ := strings.Cut(mode.Text(), "\x00")
	weakKeys, weakValues := strings.Contains(text, "k"), strings.Contains(text, "v")
	switch {
	case !weakKeys && !weakValues:
		return false
	case h.phase == phaseMark:
		t.watched = false
		h.addDirty(&t.Header)
		return true
	case !h.weak.mayGrow(h.weak.numTables, bytesPerWeakTable):
		return false
	case !weakValues:
		for _, v := range t.Array() {
			h.Mark(v)
			h.Interlude()
		}
		h.weak.ephemerons = append(h.weak.ephemerons, t)
	default:
		h.weak.byValue = append(h.weak.byValue, t)
	}
	if h.weak.numTables++; weakKeys {
		h.weak.byKey = append(h.weak.byKey, t)
		return true
	}
	for n := range h.eachNode(t) {
		if n.valueTag != TagNil {
			h.Mark(n.Key())
		} else {
			h.releaseKey(t, n)
		}
	}
	return true
}

// isDead reports whether a weak reference to v is to be cleared. Strings are
// values rather than objects, so a weak table keeps them.
func (h *Heap) isDead(v Value) bool {
	if v.IsString() {
		h.MarkPart(v.Addr())
	}
	return v.IsObject() && !IsMarked(v.Addr())
}

// plainPasses is how often the ephemerons are simply scanned again. That
// settles almost every heap; a longer chain is followed through an index, which
// is slower for each entry but takes linear time.
const plainPasses = 3

// converge marks everything reachable, through ephemerons too.
func (h *Heap) converge() {
	h.propagate(math.MaxInt64)
	for range plainPasses {
		for _, t := range h.weak.ephemerons {
			h.scanEphemeron(t, false)
		}
		if len(h.gray) == 0 {
			return
		}
		h.propagate(math.MaxInt64)
	}
	h.weak.awaiting = make(map[Addr][]Addr)
	for i := 0; i < len(h.weak.ephemerons); i++ {
		h.scanEphemeron(h.weak.ephemerons[i], true)
		h.propagate(math.MaxInt64)
	}
	h.weak.dropIndex()
}

// scanEphemeron marks the values of live keys. With index set, it leaves the
// other values for their keys to find.
func (h *Heap) scanEphemeron(t *Table, index bool) {
	for n := range h.eachNode(t) {
		switch {
		case n.valueTag == TagNil:
		case !h.isDead(n.Key()):
			h.Mark(*n.Value())
		case !index || !n.Value().IsObject() || IsMarked(n.Value().Addr()):
		case !h.weak.mayGrow(h.weak.numAwaiting, bytesPerAwaiting):
			h.Mark(*n.Value())
		default:
			h.weak.numAwaiting++
			key := n.Key().Addr()
			key.header().flags |= flagAwaited
			h.weak.awaiting[key] = append(h.weak.awaiting[key], n.Value().Addr())
		}
	}
}

func (h *Heap) markAwaiting(key *Header) {
	key.flags &^= flagAwaited
	for _, a := range h.weak.awaiting[key.Addr()] {
		h.Mark(a.header().Value())
	}
	delete(h.weak.awaiting, key.Addr())
}

// clearWeakValues clears dead values from the tables met since its last call.
func (h *Heap) clearWeakValues() {
	for _, t := range h.weak.byValue {
		for i, v := range t.Array() {
			if h.Interlude(); h.isDead(v) {
				t.Array()[i].tag = TagNil
			}
		}
		for n := range h.eachNode(t) {
			if h.isDead(*n.Value()) {
				h.Store(t, n.Value(), Value{}) // it may have been observed before the table was weak
				h.releaseKey(t, n)
			}
		}
	}
	h.weak.byValue = h.weak.byValue[:0]
}

func (h *Heap) clearWeakKeys() {
	for _, t := range h.weak.byKey {
		for n := range h.eachNode(t) {
			if n.valueTag == TagNil || h.isDead(n.Key()) {
				n.valueTag = TagNil
				h.releaseKey(t, n)
			}
		}
	}
}
