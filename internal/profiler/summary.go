package profiler

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

const summaryLength = 10

// A cost is the time spent in a function itself, and with its callees.
type cost struct {
	name        string
	self, total time.Duration
}

// Summary lists the functions that a stopped profiler has found to cost most.
func (p *Profiler) Summary() string {
	costs, all, samples := p.costs()
	if all == 0 {
		return "profile: no samples, as the run was too short\n"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "profile: %.2f s of CPU time in %d samples\n", all.Seconds(), samples)
	fmt.Fprintln(&out, "     self   self%  total%  function")
	for _, c := range costs[:min(len(costs), summaryLength)] {
		if c.self > 0 {
			percent := 100 / all.Seconds()
			fmt.Fprintf(&out, "%7.3f s  %5.1f%%  %5.1f%%  %s\n", c.self.Seconds(), c.self.Seconds()*percent, c.total.Seconds()*percent, c.name)
		}
	}
	return out.String()
}

// costs returns those of all functions, the greatest first.
func (p *Profiler) costs() (costs []cost, all time.Duration, samples int64) {
	for _, f := range p.functions.items {
		costs = append(costs, cost{name: f.name})
	}
	lastCharged := make([]*callStack, len(costs)) // so that recursion counts once
	for _, stack := range p.stacks {
		all, samples = all+stack.time, samples+stack.samples
		for depth, id := range stack.calls {
			i := p.locations.item(id).function - 1
			if depth == 0 {
				costs[i].self += stack.time
			}
			if lastCharged[i] != stack {
				costs[i].total, lastCharged[i] = costs[i].total+stack.time, stack
			}
		}
	}
	slices.SortStableFunc(costs, func(a, b cost) int { return cmp.Compare(b.self, a.self) })
	return costs, all, samples
}
