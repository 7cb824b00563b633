//go:build linux

// Embedding compares the costs of embedding Perigee and gopher-lua. Each
// measurement is a process of its own, and the two take turns. Times are CPU
// time, which includes the kernel's and that of Go's collector.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"
)

type measure struct {
	name, unit string
	run        func(engine) (cost, allocations float64)
}

const (
	calls      = 3_000_000
	liveStates = 10_000
)

var measures = []measure{
	{"New state, then closed", "ns", timed(3000, func(e engine, n int) {
		for range n {
			e.open("")()
		}
	})},
	{"New state, kept", "ns", timed(1000, func(e engine, n int) { keep(e, n, "") })},
	{"Lua-to-Go call", "ns", timed(calls, func(e engine, n int) { checkSum(e.callGo(n), n) })},
	{"Go-to-Lua call", "ns", timed(calls, func(e engine, n int) { checkSum(e.callLua(n), n) })},
	{"Idle state, of 10,000", "KB", idleMemory("")},
	{"The same, after a small script", "KB", idleMemory(smallScript)},
}

func main() {
	rounds := flag.Int("rounds", 5, "paired runs, of which the median is shown")
	child := flag.Int("child", -1, "take the one measurement with this number")
	flag.Parse()
	if *child >= 0 {
		fmt.Println(measures[*child/len(engines)].run(engines[*child%len(engines)].engine))
		return
	}
	fmt.Printf("| Measure | %s | %s | Ratio | Go allocations |\n|---|---|---|---|---|\n", engines[0].name, engines[1].name)
	for i, m := range measures {
		compare(i, m, *rounds)
	}
}

func compare(index int, m measure, rounds int) {
	var ours, theirs, ratios []float64
	var ourAllocations, theirAllocations float64
	for range rounds {
		var a, b float64
		a, ourAllocations = inChild(index * len(engines))
		b, theirAllocations = inChild(index*len(engines) + 1)
		ours, theirs, ratios = append(ours, a), append(theirs, b), append(ratios, a/b)
	}
	fmt.Printf("| %s | %.0f %s | %.0f %[3]s | %.2[5]f | %.2f and %.2f |\n",
		m.name, median(ours), m.unit, median(theirs), median(ratios), ourAllocations, theirAllocations)
}

func inChild(number int) (cost, allocations float64) {
	self, err := os.Executable()
	must(err)
	output, err := exec.Command(self, "-child", strconv.Itoa(number)).Output()
	must(err)
	_, err = fmt.Sscan(string(output), &cost, &allocations)
	must(err)
	return cost, allocations
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

func checkSum(sum int64, n int) {
	if sum != int64(n) {
		panic(fmt.Sprintf("%d calls added up to %d", n, sum))
	}
}

func keep(e engine, n int, script string) (states []func()) {
	for range n {
		states = append(states, e.open(script))
	}
	return states
}

func timed(n int, work func(e engine, n int)) func(engine) (cost, allocations float64) {
	return func(e engine) (float64, float64) {
		before, start := mallocs(), cpuTime()
		work(e, n)
		return float64(cpuTime()-start) / float64(n), float64(mallocs()-before) / float64(n)
	}
}

// idleMemory counts resident memory and page tables, once Go has returned its garbage.
func idleMemory(script string) func(engine) (kilobytes, allocations float64) {
	return func(e engine) (float64, float64) {
		before, start := mallocs(), residentKilobytes()
		states := keep(e, liveStates, script)
		defer runtime.KeepAlive(states)
		return float64(residentKilobytes()-start) / liveStates, float64(mallocs()-before) / liveStates
	}
}

func residentKilobytes() (total int) {
	debug.FreeOSMemory()
	status, err := os.ReadFile("/proc/self/status")
	must(err)
	for line := range strings.Lines(string(status)) {
		var name string
		var kilobytes int
		if _, _ = fmt.Sscan(line, &name, &kilobytes); name == "VmRSS:" || name == "VmPTE:" {
			total += kilobytes
		}
	}
	return total
}

func mallocs() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.Mallocs
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	must(syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
