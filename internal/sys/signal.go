package sys

import (
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
)

// interrupts is the process's one arrangement for Ctrl-C.
var interrupts struct {
	sync.Mutex
	signals chan os.Signal
	handler func()      // nil when Ctrl-C has its default effect
	armed   atomic.Bool // handler is not nil, for readers that take no lock
	pending atomic.Bool // one was caught, and has neither ended a read nor been acknowledged
}

// CatchInterrupt arranges for the next Ctrl-C to call handler, on another
// goroutine, and then to make a read that waits fail with ErrInterrupted. It
// serves once: a second Ctrl-C ends the process, as does one that comes after
// ReleaseInterrupt. A Ctrl-C during Execute is not caught.
func CatchInterrupt(handler func()) {
	interrupts.Lock()
	defer interrupts.Unlock()
	if interrupts.signals == nil {
		interrupts.signals = make(chan os.Signal, 1)
		go serveInterrupts(interrupts.signals)
	}
	setInterruptHandler(handler)
}

// ReleaseInterrupt undoes CatchInterrupt. Once it returns, the handler is
// not running and will not be called.
func ReleaseInterrupt() {
	interrupts.Lock()
	defer interrupts.Unlock()
	setInterruptHandler(nil)
}

// AcknowledgeInterrupt says that a caught Ctrl-C has had its effect, so that it
// ends no later read. The handler must not call it.
func AcknowledgeInterrupt() {
	interrupts.Lock()
	defer interrupts.Unlock()
	interrupts.pending.Store(false)
}

func setInterruptHandler(handler func()) {
	interrupts.pending.Store(false)
	interrupts.handler = handler
	interrupts.armed.Store(handler != nil)
	listenForInterrupts(handler != nil)
}

func listenForInterrupts(listen bool) {
	if listen {
		signal.Notify(interrupts.signals, os.Interrupt)
	} else {
		signal.Stop(interrupts.signals)
	}
}

func serveInterrupts(signals <-chan os.Signal) {
	for range signals {
		interrupts.Lock()
		if handler := interrupts.handler; handler != nil {
			interrupts.handler = nil
			listenForInterrupts(false)
			handler()
			interrupts.pending.Store(true) // first, so that a read always sees one of the two
			interrupts.armed.Store(false)
			wakeReader()
		}
		interrupts.Unlock()
	}
}

// ignoreKeyboardSignals drops the signals that keys send, until its result
// is called. It catches them, since a child would inherit really ignoring them.
func ignoreKeyboardSignals() (restore func()) {
	sink := make(chan os.Signal, 1)
	for _, sig := range keyboardSignals() {
		if !signal.Ignored(sig) {
			signal.Notify(sink, sig)
		}
	}
	suspendInterrupts(true)
	return func() {
		awaitSignalDelivery()
		suspendInterrupts(false)
		signal.Stop(sink)
	}
}

// awaitSignalDelivery lets signals that have already arrived reach their
// channels, which signal.Stop waits for.
func awaitSignalDelivery() {
	barrier := make(chan os.Signal, 1)
	if !signal.Ignored(os.Interrupt) {
		signal.Notify(barrier, os.Interrupt)
		signal.Stop(barrier)
	}
}

func suspendInterrupts(suspend bool) {
	interrupts.Lock()
	defer interrupts.Unlock()
	if interrupts.handler != nil {
		listenForInterrupts(!suspend)
	}
}
