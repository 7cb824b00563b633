package vm_test

import (
	"io"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// newSandbox returns a state whose libraries cannot reach files or processes.
func newSandbox(t testing.TB) *vm.State {
	L, err := vm.New()
	if err != nil {
		t.Fatal(err)
	}
	L.Host = stdlib.NewEmbeddedHost(strings.NewReader(""), io.Discard, io.Discard)
	for _, library := range stdlib.Libraries() {
		if name := library.Name; name != "package" && name != "io" && name != "os" {
			stdlib.Require(L, library)
		}
	}
	L.SetField(L.Globals(), "dofile", heap.Nil())
	L.SetField(L.Globals(), "loadfile", heap.Nil())
	return L
}

// newState returns a sandbox that is closed with the test.
func newState(t testing.TB) *vm.State {
	L := newSandbox(t)
	t.Cleanup(L.Close)
	return L
}

func inBothModes(t *testing.T, test func(t *testing.T, L *vm.State)) {
	for mode, name := range []string{heap.Incremental: "incremental", heap.Generational: "generational"} {
		t.Run(name, func(t *testing.T) {
			L := newState(t)
			L.SetCollectorMode(heap.Mode(mode))
			test(t, L)
		})
	}
}

func register(L *vm.State, name string, f vm.GoFunc) {
	L.PushFunction(f)
	L.SetField(L.Globals(), name, L.Pop())
}

func compile(t testing.TB, source string) *code.Proto {
	t.Helper()
	p, err := parse.Compile(source, "=test", 0)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// run runs a script, which must not fail.
func run(t testing.TB, L *vm.State, source string) {
	t.Helper()
	L.PushProto(compile(t, source))
	if L.PCall(0, 0, 0) != vm.OK {
		t.Fatal(L.PushDisplay(L.Get(-1)))
	}
}

// stopAfter lets so many polls pass, and raises an error at every later one.
func stopAfter(L *vm.State, polls int) {
	var count func(*vm.State)
	count = func(L *vm.State) {
		L.Interrupt(count)
		if polls--; polls < 0 {
			L.Errorf("stopped")
		}
	}
	L.Interrupt(count)
}
