package heap

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// A fixture is a heap with a client that has only a list of roots.
type fixture struct {
	Client
	*Heap
	*rand.Rand
	t       *testing.T
	roots   []Value
	parts   []Addr
	handles Handles[int]
	cycles  int // that have finished marking
	majors  int

	stopFlag StopFlag
	patience int // how many more interludes pass once the flag is set
}

type outOfMemory struct{}

func newFixture(t *testing.T, seed uint64) *fixture {
	f := &fixture{Heap: new(Heap), Rand: rand.New(rand.NewPCG(seed, 0)), t: t}
	if !f.Init(f, &f.stopFlag) {
		t.Fatal("no memory for a heap")
	}
	t.Cleanup(f.Release)
	f.Start()
	return f
}

func (f *fixture) MarkRoots() {
	f.MarkAll(f.roots)
	for _, a := range f.parts {
		f.MarkPart(a)
	}
}

func (f *fixture) MarkOrphans() {}
func (f *fixture) OutOfMemory() { panic(outOfMemory{}) }

func (f *fixture) DropUnmarked() {
	f.handles.DropUnmarked(f.Heap)
	if f.cycles++; !f.minor {
		f.majors++
	}
}

func (f *fixture) keep(t *Table) *Table {
	f.roots = append(f.roots, t.Value())
	return t
}

func (f *fixture) safePoint() (fits bool) { return !f.StepDue() || f.Step() }

// settle collects until nothing more goes, and returns the bytes in use.
func (f *fixture) settle() int64 {
	for range 3 {
		f.Collect()
	}
	f.checkAccounts()
	return f.InUse()
}

func (f *fixture) weakMetatable(mode string) *Table {
	meta := f.NewTable(0, 1)
	f.Set(meta, f.NewString("__mode"), f.NewString(mode))
	return meta
}

func (f *fixture) require(ok bool, format string, args ...any) {
	if !ok {
		f.t.Helper()
		f.t.Fatalf(format, args...)
	}
}

func runsOut(f func()) (did bool) {
	defer func() {
		problem := recover()
		if _, did = problem.(outOfMemory); !did && problem != nil {
			panic(problem)
		}
	}()
	f()
	return false
}

// forSeeds runs a test on fresh heaps, in each mode by turns.
func forSeeds(t *testing.T, n uint64, test func(f *fixture)) {
	if Stress || Checking || testing.Short() {
		n = min(n, 2)
	}
	for seed := range n {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			f := newFixture(t, seed)
			f.SetMode(Mode(seed % 2))
			test(f)
		})
	}
}

func needsPacing(t *testing.T) {
	if Stress {
		t.Skip("the gcstress build ignores pacing")
	}
}
