package heap

import "testing"

// A workload is what pacing made of a steady live set and a stream of garbage.
type workload struct {
	peak                  int64
	cycles, majors, steps int
}

// runWorkload replaces one live table for every few that die young.
func runWorkload(t *testing.T, mode Mode, tune func(*Tuning)) (w workload) {
	const live = 60_000
	f := newFixture(t, 0)
	list := f.keep(f.NewTable(live, 0))
	for i := range int64(live) {
		f.SetInt(list, i+1, f.NewTable(2, 0).Value())
	}
	tune(&f.Tuning)
	f.SetMode(mode)
	f.Collect()
	f.floor, f.cycles, f.majors = lastFloor, 0, 0
	for i := range int64(10 * live) {
		if table := f.NewTable(2, 0); i%2 == 0 {
			f.SetInt(list, 1+i/2%live, table.Value())
		}
		if w.peak = max(w.peak, f.InUse()); f.StepDue() {
			w.steps++
			f.Step()
		}
	}
	w.cycles, w.majors = f.cycles, f.majors
	return w
}

func TestTuningActs(t *testing.T) {
	needsPacing(t)
	for _, test := range []struct {
		name      string
		mode      Mode
		parameter func(*Tuning) *int
		low, high int
		acts      func(low, high workload) bool
	}{
		{"pause", Incremental, func(t *Tuning) *int { return &t.Pause }, 120, 400,
			func(low, high workload) bool { return low.cycles > 4*high.cycles && 2*low.peak < high.peak }},
		{"step multiplier", Incremental, func(t *Tuning) *int { return &t.StepMul }, 2, 400,
			func(low, high workload) bool { return low.steps > 10*high.steps && low.peak > high.peak }},
		{"step size", Incremental, func(t *Tuning) *int { return &t.StepSize }, 8, 13,
			func(low, high workload) bool { return low.steps > 10*high.steps }},
		{"minor multiplier", Generational, func(t *Tuning) *int { return &t.MinorMul }, 5, 50,
			func(low, high workload) bool { return low.cycles > 4*high.cycles }},
		{"major multiplier", Generational, func(t *Tuning) *int { return &t.MajorMul }, 40, 300,
			func(low, high workload) bool { return low.majors > 2*high.majors && 2*low.peak < high.peak }},
	} {
		with := func(value int) workload {
			return runWorkload(t, test.mode, func(t *Tuning) { *test.parameter(t) = value })
		}
		if low, high := with(test.low), with(test.high); !test.acts(low, high) {
			t.Errorf("%s: %+v at %d, and %+v at %d", test.name, low, test.low, high, test.high)
		}
	}
}

func TestMinorCollectionsLeaveOldGarbage(t *testing.T) {
	needsPacing(t)
	f := newFixture(t, 0)
	f.SetMode(Generational)
	empty := f.settle()
	f.keep(f.NewTable(8, 0))
	withOld := f.settle()
	f.roots = nil
	f.NewTable(100, 100)
	f.require(!f.StepBy(0) && f.InUse() == withOld, "%d bytes after a minor collection, want %d", f.InUse(), withOld)
	f.require(f.settle() == empty, "%d bytes after a major one, want %d", f.InUse(), empty)
}

func TestStoppedCollectorDoesNothing(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		f.SetRunning(false)
		before := f.cycles
		for range 100_000 {
			f.NewTable(0, 0)
			f.safePoint()
		}
		f.require(f.cycles == before, "%d cycles ran", f.cycles-before)
	})
}

// Go cannot survive running out of memory, so the work lists must not grow with the heap.
func TestWorkListsAreBounded(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		const n = 8*maxListed + 4*sliceLength
		wide := f.NewUserdata(n, 0)
		f.roots = []Value{wide.Value()}
		for i := range wide.Values() {
			wide.Values()[i] = f.NewTable(1, 0).Value()
		}
		f.settle()
		f.StepBy(0) // in the incremental mode, the stores below come during marking
		for i, v := range wide.Values() {
			f.SetInt(v.Table(), 1, f.NewUserdata(0, i%50).Value())
		}
		for before := f.cycles; f.cycles == before; {
			f.StepBy(0)
		}
		for i, v := range wide.Values() {
			child := v.Table().GetInt(1)
			f.require(IsMarked(child.Addr()) && child.Userdata().Size() == i%50, "child %d was lost", i)
		}
		f.require(max(cap(f.gray), cap(f.dirty)) <= 2*(maxListed+2*sliceLength), "lists of %d and %d", cap(f.gray), cap(f.dirty))
	})
}

func TestEphemeronChainInAnyOrder(t *testing.T) {
	forSeeds(t, 2, func(f *fixture) {
		const n = 50_000
		tables := [3]*Table{}
		for i := range tables {
			tables[i] = f.keep(f.NewTable(0, 0))
			f.SetMetatable(tables[i], f.weakMetatable("k"))
		}
		key := f.keep(f.NewTable(0, 0))
		for range n {
			following := f.keep(f.NewTable(0, 0))
			f.Set(tables[f.IntN(3)], key.Value(), following.Value())
			f.roots = f.roots[:4]
			key = following
		}
		entries := func() int { return countEntries(tables[0]) + countEntries(tables[1]) + countEntries(tables[2]) }
		f.Collect()
		f.require(entries() == n, "%d links are left, want all", entries())
		f.roots = f.roots[:3]
		f.Collect()
		f.require(entries() == 0, "%d links are left, want none", entries())
	})
}
