package main

import (
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An interrupter makes the first Ctrl-C during a call an error in that call. A
// second one, or one between calls, ends the process.
//
// The error belongs in the main thread, since a scheduler might swallow it in a
// coroutine, and after any library function or finalizer that is running. Only a coroutine
// that will not yield, or a function that will not return, gets the error itself.
type interrupter struct {
	state    *vm.State
	deadline time.Time // for the main thread to run again

	// The signal stays caught between calls, since giving it back takes a round
	// trip to another thread, which shows in the start-up time.
	mutex  sync.Mutex
	inCall bool

	// inBackground is set if the process began with Ctrl-C ignored, as a shell's
	// background jobs do. Go returns to that when it stops catching the signal, so
	// the second Ctrl-C needs a watcher of its own.
	inBackground bool
	second       chan os.Signal

	// forgiving is for the REPL at a terminal. A second Ctrl-C in a call that has
	// caught the first then raises errors until the call ends.
	forgiving bool
	raised    int // in this call
}

const patience = 250 * time.Millisecond

// exitInterrupted is what a shell reports for a process that Ctrl-C has killed.
const exitInterrupted = 130

func newInterrupter(L *vm.State) *interrupter {
	return &interrupter{state: L, inBackground: signal.Ignored(os.Interrupt)}
}

// forgive keeps Ctrl-C from ending the process, until stop is called.
func (i *interrupter) forgive() (stop func()) {
	sink := make(chan os.Signal, 1)
	signal.Notify(sink, os.Interrupt)
	i.setForgiving(true)
	return func() {
		i.setForgiving(false)
		signal.Stop(sink)
	}
}

func (i *interrupter) setForgiving(forgiving bool) {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.forgiving = forgiving
}

func (i *interrupter) beginCall() {
	i.mutex.Lock()
	i.inCall, i.raised = true, 0
	i.mutex.Unlock()
	sys.CatchInterrupt(i.onSignal)
}

func (i *interrupter) endCall() {
	defer sys.AcknowledgeInterrupt() // last, as it waits for onSignal
	i.mutex.Lock()
	defer i.mutex.Unlock()
	i.inCall = false
	i.withdraw()
	if i.second != nil {
		signal.Stop(i.second)
		close(i.second)
		i.second = nil
	}
}

// onSignal runs on another goroutine.
func (i *interrupter) onSignal() {
	i.mutex.Lock()
	defer i.mutex.Unlock()
	if !i.inCall && i.forgiving {
		return
	}
	if !i.inCall {
		i.die()
	}
	if i.inBackground && !i.forgiving {
		i.second = make(chan os.Signal, 1)
		signal.Notify(i.second, os.Interrupt)
		go exitOnSignal(i.second)
	}
	i.deadline = time.Now().Add(patience)
	i.state.Interrupt(i.onPoll)
}

// die repeats the signal, which is no longer caught, or imitates it where that cannot kill.
func (i *interrupter) die() {
	if self, err := os.FindProcess(os.Getpid()); err == nil && !i.inBackground && self.Signal(os.Interrupt) == nil {
		time.Sleep(time.Second) // it may be delivered to another thread
	}
	os.Exit(exitInterrupted)
}

func exitOnSignal(signals <-chan os.Signal) {
	if _, ok := <-signals; ok {
		os.Exit(exitInterrupted)
	}
}

func (i *interrupter) onPoll(L *vm.State) {
	if L.Thread() == L.MainThread() && L.Thread().Current().IsLua() && !L.Finalizing() || time.Now().After(i.deadline) {
		i.raise()
	}
	L.SetHook(L.MainThread(), i, stack.MaskReturn|stack.MaskCount, 1)
	L.Interrupt(i.onPoll)
}

// OnEvent implements vm.Hook, for the moment when the main thread runs again.
func (i *interrupter) OnEvent(*vm.State, vm.HookEvent, int) { i.raise() }

func (i *interrupter) raise() {
	i.withdraw()
	sys.AcknowledgeInterrupt()
	if i.raised++; i.forgiving {
		sys.CatchInterrupt(i.onSignal)
		if i.raised > 1 {
			i.state.SetHook(i.state.MainThread(), i, stack.MaskCount, 1)
		}
	}
	if i.state.Finalizing() { // where an error is only a warning, so it must be raised again
		i.state.SetHook(i.state.MainThread(), i, stack.MaskCount, 1)
	}
	i.state.Errorf("interrupted!")
}

// withdraw forgets a Ctrl-C that is still on its way.
func (i *interrupter) withdraw() {
	L := i.state
	L.Interrupt(nil)
	if hook, _, _ := L.HookOf(L.MainThread()); hook == i {
		L.SetHook(L.MainThread(), nil, 0, 0)
	}
}
