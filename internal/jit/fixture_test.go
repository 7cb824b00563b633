package jit

import (
	"io"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A fixture is a state with a tier. Its scripts can call probe, which counts
// whether it was called from native code.
type fixture struct {
	*engine
	t                   *testing.T
	log, output         strings.Builder
	native, interpreted int
}

func newFixture(t *testing.T, mode Mode) *fixture {
	if !hasBackend {
		t.Skip("there is no native code on this processor")
	}
	L, err := vm.New()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	f := &fixture{t: t}
	f.engine = newEngine(L, Options{Mode: mode, Log: &f.log})
	L.Host = stdlib.NewEmbeddedHost(strings.NewReader(""), io.Discard, &f.output)
	for _, library := range stdlib.Libraries() {
		stdlib.Require(L, library)
	}
	f.register("probe", func(L *vm.State) int {
		if th := L.Thread(); th.FrameAt(th.FrameIndex()-1).Resume != 0 {
			f.native++
		} else {
			f.interpreted++
		}
		return 0
	})
	return f
}

// inEachMode runs a test in the modes that compile.
func inEachMode(t *testing.T, test func(t *testing.T, f *fixture)) {
	for name, mode := range map[string]Mode{"on": On, "eager": Eager} {
		t.Run(name, func(t *testing.T) { test(t, newFixture(t, mode)) })
	}
}

func (f *fixture) register(name string, function vm.GoFunc) {
	f.L.PushFunction(function)
	f.L.SetField(f.L.Globals(), name, f.L.Pop())
}

// try runs a script, and returns its error message if it fails.
func (f *fixture) try(source string) string {
	if err := f.L.Load(source, "=test", "t"); err != nil {
		return err.Error()
	}
	if f.L.PCall(0, 0, 0) == vm.OK {
		return ""
	}
	defer f.L.Drop(2)
	return strings.Clone(f.L.PushDisplay(f.L.Get(-1)))
}

func (f *fixture) run(source string) {
	f.t.Helper()
	if problem := f.try(source); problem != "" {
		f.t.Fatal(problem)
	}
}

func (f *fixture) logged(text string) int { return strings.Count(f.log.String(), text) }

func skipUnderCollectorStress(t *testing.T) {
	if heap.Stress || heap.Checking {
		t.Skip("too slow in a build that checks the collector")
	}
}
