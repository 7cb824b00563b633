// Package profiler samples where a Lua program spends its CPU time.
//
// A goroutine wakes at each tick, notes the CPU time used since the last, and asks
// the VM for a sample. The VM answers at its next chance, and that call stack is
// charged all the time noted so far. So a library call that spans many ticks gets
// them all, and a program that waits is charged nothing.
package profiler

import (
	"encoding/binary"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

const (
	period = 10 * time.Millisecond
	// A deeper stack keeps this many frames at each end.
	innerFrames, outerFrames = 96, 32
)

// A Profiler samples one state.
type Profiler struct {
	state *vm.State
	symbols

	owed      atomic.Int64 // the CPU time that no stack has been charged
	stopTicks func()
	started   time.Time
	duration  time.Duration

	stacks  []*callStack
	byCalls map[string]*callStack
}

// A callStack is a chain of calls, innermost first, and what has been charged to it.
type callStack struct {
	calls   []locationID
	samples int64
	time    time.Duration
}

// Start begins sampling a state that has not yet loaded any code.
func Start(L *vm.State) *Profiler {
	p := attach(L)
	if runtime.GOMAXPROCS(0) < 2 {
		runtime.GOMAXPROCS(2) // or a tick would wait until the VM is next in Go code
	}
	last := sys.Clock()
	p.stopTicks = sys.OnCPUTicks(period, func() {
		now := sys.Clock()
		p.charge(now - last)
		last = now
	})
	return p
}

func attach(L *vm.State) *Profiler {
	p := &Profiler{
		state: L, symbols: newSymbols(L), started: time.Now(), byCalls: make(map[string]*callStack),
	}
	L.Watch(vm.Monitor{Loaded: p.learnNames, Sample: p.sample})
	return p
}

// Stop ends the sampling. The state may have been closed.
func (p *Profiler) Stop() {
	p.stopTicks()
	p.duration = time.Since(p.started)
}

func (p *Profiler) charge(used time.Duration) {
	p.owed.Add(int64(used))
	p.state.RequestSample()
}

func (p *Profiler) sample(s vm.Sample) {
	owed := time.Duration(p.owed.Swap(0))
	if owed == 0 {
		return
	}
	stack := p.stackOf(p.currentCalls(s))
	stack.samples++
	stack.time += owed
}

func (p *Profiler) currentCalls(s vm.Sample) (calls []locationID) {
	if s.Task != vm.NoTask {
		calls = append(calls, p.labelled(taskLabels[s.Task]))
	}
	for _, at := range s.Native {
		calls = append(calls, p.inLua(at))
	}
	level, depth := min(len(s.Native), 1), p.depth()
	for ; level < depth; level++ {
		if level == innerFrames && depth-level > outerFrames {
			calls, level = append(calls, p.labelled("(more calls)")), depth-outerFrames
		}
		calls = append(calls, p.inFrame(p.frame(level)))
	}
	if len(calls) == 0 {
		return append(calls, p.labelled("(host)"))
	}
	return calls
}

var taskLabels = [...]string{vm.Collecting: "(garbage collector)", vm.Compiling: "(native compiler)"}

// depth counts the calls in the running thread and its resumers, without the host's own.
func (p *Profiler) depth() (n int) {
	for th := p.state.Thread(); th != nil; th = vm.ResumerOf(th) {
		n += th.FrameIndex()
	}
	if n > 0 && p.state.FramePosition(p.frame(n-1)).Proto == nil {
		n--
	}
	return n
}

func (p *Profiler) frame(level int) vm.Frame {
	th := p.state.Thread()
	for ; level >= th.FrameIndex(); th = vm.ResumerOf(th) {
		level -= th.FrameIndex()
	}
	f, _ := p.state.Frame(th, level)
	return f
}

func (p *Profiler) stackOf(calls []locationID) *callStack {
	var key []byte
	for _, id := range calls {
		key = binary.AppendUvarint(key, uint64(id))
	}
	stack := p.byCalls[string(key)]
	if stack == nil {
		stack = &callStack{calls: calls}
		p.byCalls[string(key)], p.stacks = stack, append(p.stacks, stack)
	}
	return stack
}
