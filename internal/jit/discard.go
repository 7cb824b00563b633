package jit

import (
	"maps"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/lower"
)

func observe(a lower.Assumption) {
	switch {
	case a.Key != 0:
		a.Object.Value().Table().ObserveField(a.Key.Value().Str())
	case a.Object != 0:
		a.Object.Header().Observe()
	}
}

// Varies implements lower.Program.
func (e *engine) Varies(a lower.Assumption) bool { return e.broken[a] }

func (e *engine) isAssumed(a lower.Assumption) bool { return len(e.dependents[a]) > 0 }

func (e *engine) Changed(object, key heap.Addr) {
	a := lower.Assumption{Object: object, Key: key}
	if e.compiler == nil || !e.isAssumed(a) {
		return
	}
	// The metatables of basic types are set a few times at most, and too much depends on them.
	if object == 0 {
		e.basicChanges++
	}
	if object != 0 || e.basicChanges > waryAfter {
		e.broken[a] = true
	}
	for e.isAssumed(a) {
		e.discard(e.dependents[a][0], "something that it took for a constant has changed")
	}
}

func (e *engine) dropUnmarkedObjects(minor bool) {
	e.withNames.filter(minor, func(u *unit) bool {
		if !u.isFree() && slices.ContainsFunc(u.objects, isUnmarked) {
			e.discard(u, "an object that it names has been collected")
		}
		return !u.isFree()
	})
	if !minor {
		maps.DeleteFunc(e.broken, func(a lower.Assumption, _ bool) bool {
			return a.Object != 0 && isUnmarked(a.Object) || a.Key != 0 && isUnmarked(a.Key)
		})
	}
}

func isUnmarked(a heap.Addr) bool { return !heap.IsMarked(a) }

// discard frees code whose function lives on, and has it warm up again.
func (e *engine) discard(u *unit, why string) {
	e.logDiscarded(u, why)
	e.free(u)
	e.L.DiscardedCode()
	f := u.function
	f.retries++
	// Most of the profile stands, so it takes less to be hot again.
	if u.loop == lower.WholeFunction {
		f.heat, f.Proto.Budget = e.hot/2, e.budget
	} else {
		f.Sites[u.loop].Heat = uint8(e.hot / 2)
	}
}

func (e *engine) discardAll() {
	if e.compiler != nil {
		for _, u := range e.units {
			if u != nil {
				e.discard(u, "the tier is off")
			}
		}
	}
}

func (e *engine) free(u *unit) {
	isThis := func(other *unit) bool { return other == u }
	for _, a := range u.assumptions {
		if e.dependents[a] = slices.DeleteFunc(e.dependents[a], isThis); len(e.dependents[a]) == 0 {
			delete(e.dependents, a)
		}
	}
	f := u.function
	if f.units = slices.DeleteFunc(f.units, isThis); u.loop == lower.WholeFunction {
		f.Proto.Entry = 0
	}
	e.memory.put(u.code)
	e.units[u.number], e.unused = nil, append(e.unused, u.number)
	u.entry = 0
}
