package stdlib

import (
	"io"
	"strings"
	"sync"
	"testing"

	"github.com/perigee-lua/perigee/internal/vm"
)

// runOnHost runs a script in a state of its own, and ends it as a program would.
func runOnHost(t *testing.T, host *Host, script string) {
	t.Helper()
	L, err := vm.New()
	if err != nil {
		t.Error(err)
		return
	}
	defer host.FlushAll()
	defer L.Close()
	OpenAll(L, host)
	if err := L.Load(script, "=script", "t"); err != nil {
		t.Error(err)
	} else if L.Protect(func() { L.Push(L.Get(-1)); L.Call(0, 0) }) != vm.OK {
		t.Error(L.PushDisplay(L.Get(-1)))
	}
}

func TestEmbeddedHostsAreIndependent(t *testing.T) {
	var group sync.WaitGroup
	for _, word := range []string{"one", "two", "three"} {
		group.Go(func() {
			var stdout, stderr strings.Builder
			runOnHost(t, NewEmbeddedHost(strings.NewReader("42 "+word), &stdout, &stderr), `
				math.randomseed(io.read("n"))
				io.write(math.random(1000), io.read("a"), os.date("!%Y", os.time{year = 2000, month = 6, day = 1}))
				io.stderr:write(select(2, io.stdout:seek()))`)
			if want := "742 " + word + "2000"; stdout.String() != want || !strings.HasSuffix(stderr.String(), "seek29") {
				t.Errorf("got %q and %q, want %q and a failed seek", &stdout, &stderr, want)
			}
		})
	}
	group.Wait()
}

func TestCopyingLinesAllocatesNothingInGo(t *testing.T) {
	allocations := func(lines int) float64 {
		input := strings.Repeat("12 and the rest of a line\n", lines)
		return testing.AllocsPerRun(1, func() {
			runOnHost(t, NewEmbeddedHost(strings.NewReader(input), io.Discard, io.Discard),
				`for n, line in io.lines(nil, "n", "l") do io.write(line, n, n / 7, "\n") end`)
		})
	}
	const lines = 2000
	if extra := allocations(2*lines) - allocations(lines); extra > lines/10 {
		t.Errorf("%v allocations for %d more lines", extra, lines)
	}
}
