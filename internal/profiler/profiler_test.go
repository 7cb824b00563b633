package profiler

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/pprof/profile"

	"github.com/perigee-lua/perigee/internal/inspect/tooltest"
	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/vm"
)

// traces reads a profile back, and returns the time of each stack, innermost call first.
func traces(t *testing.T, p *Profiler) map[string]time.Duration {
	var file bytes.Buffer
	if err := p.Write(&file); err != nil {
		t.Fatal(err)
	}
	parsed, err := profile.Parse(&file)
	if err != nil {
		t.Fatal(err)
	}
	times := make(map[string]time.Duration)
	for _, sample := range parsed.Sample {
		var calls []string
		for _, location := range sample.Location {
			name, _, _ := strings.Cut(location.Line[0].Function.Name, " (")
			calls = append(calls, fmt.Sprint(name, ":", location.Line[0].Line))
		}
		times[strings.Join(calls, " < ")] += time.Duration(sample.Value[1])
	}
	return times
}

// withTick runs a script whose function tick stands in for the clock.
func withTick(t *testing.T, script string) (p *Profiler, output string) {
	output = tooltest.Run(t, tooltest.Files{"main.lua": script}, func(L *vm.State) {
		p = attach(L)
		L.SetFunctions(L.Globals().Table(), []vm.Function{{Name: "tick", Func: func(L *vm.State) int {
			if L.Arg(1).IsString() {
				L.Interrupt(func(L *vm.State) { L.Errorf("interrupted") })
			}
			p.charge(time.Second)
			p.charge(time.Second)
			return 0
		}}})
	})
	return p, output
}

func TestStacksPassThroughCoroutines(t *testing.T) {
	p, _ := withTick(t, `local T = {}
		function T:work() tick() end
		coroutine.wrap(function()
			pcall(T.work)
		end)()
		tick()`)
	want := map[string]time.Duration{
		"tick:0 < T:work:2 < pcall:0 < anonymous:4 < coroutine.wrap:0 < main chunk:5": 2 * time.Second,
		"tick:0 < main chunk:6": 2 * time.Second,
	}
	if diff := cmp.Diff(want, traces(t, p)); diff != "" {
		t.Error(diff)
	}
	if summary := p.Summary(); !strings.HasSuffix(summary, "  4.000 s  100.0%  100.0%  tick\n") {
		t.Error(summary)
	}
}

func TestDeepStacksKeepBothEnds(t *testing.T) {
	p, _ := withTick(t, "local function f(n) if n > 0 then f(n - 1) else tick() end end\nf(1000)")
	want := "tick:0 < " + strings.Repeat("f:1 < ", innerFrames-1) + "(more calls):0 < " + strings.Repeat("f:1 < ", outerFrames-1) + "main chunk:2"
	if got := traces(t, p); got[want] == 0 {
		t.Error(got)
	}
}

func TestSampleLeavesAnInterruptAlone(t *testing.T) {
	p, output := withTick(t, "tick 'and interrupt' print 'not reached'")
	if !strings.HasSuffix(output, "interrupted") || len(p.stacks) != 1 {
		t.Errorf("got %q and %d stacks", output, len(p.stacks))
	}
}

// A function with no loop and no call never polls, and native code inlines it.
func TestLeafFunctionsAreSampled(t *testing.T) {
	t.Run("native", func(t *testing.T) { sampleLeaf(t, jit.On) })
	t.Run("interpreted", func(t *testing.T) { sampleLeaf(t, jit.Off) })
}

func sampleLeaf(t *testing.T, mode jit.Mode) {
	const leaf = "norm:2 < main chunk:5"
	var p *Profiler
	var log strings.Builder
	output := tooltest.Run(t, tooltest.Files{"main.lua": `local function norm(x)
			return ((x / 3 + 1) / 5 + x / 7) / 11 end
		local sum = 0.0
		repeat
			for i = 1, 1000000 do sum = norm(sum) end
		until enough()`}, func(L *vm.State) {
		jit.Attach(L, jit.Options{Mode: mode, Log: &log})
		p = Start(L)
		L.SetFunctions(L.Globals().Table(), []vm.Function{{Name: "enough", Func: func(L *vm.State) int {
			_, _, n := p.costs()
			L.PushBool(n >= 12)
			return 1
		}}})
	})
	p.Stop()
	if got := traces(t, p); output != "" || got[leaf] == 0 || strings.Contains(log.String(), "too often") {
		t.Errorf("output %q, stacks %v, log:\n%s", output, got, &log)
	}
}
