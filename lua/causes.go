package lua

import (
	"slices"
	"strings"
)

// Scripts get a Go error as its message, so that they can treat it like any other.
// A causeList holds the latest, to know them again when they come back.
type causeList struct {
	errors []*Error
	bytes  int
}

// The lists are outside the memory cap, so they are bounded.
const (
	callCauseBytes   = 256 << 10 // for the host's outermost call
	threadCauseBytes = 2 << 10   // for a coroutine, which outlasts such calls
	bytesPerCause    = 128
)

// add forgets the oldest errors, but never e, to stay within limit bytes.
func (l *causeList) add(e *Error, limit int) {
	size := func(e *Error) int { return bytesPerCause + len(e.Message) }
	for l.bytes += size(e); l.bytes > limit && len(l.errors) > 0; l.errors = l.errors[1:] {
		l.bytes -= size(l.errors[0])
		l.errors[0] = nil
	}
	l.errors = append(l.errors, e)
}

// find returns the Go error whose message is this one, but for what Lua adds when
// it is raised again: something in front, or a traceback behind.
func (l *causeList) find(message string) error {
	bare, _, _ := strings.Cut(message, "\nstack traceback:")
	for _, e := range slices.Backward(l.errors) {
		if front, ok := strings.CutSuffix(bare, e.Message); ok && (front == "" || strings.HasSuffix(front, ": ")) || e.Message == message {
			return e.cause
		}
	}
	return nil
}

// rememberCause follows the push of a Go error's message on the running thread.
func (w *world) rememberCause(e *Error) {
	w.errors.raised.add(e, callCauseBytes)
	if co, ok := w.vm.FaceOf(w.vm.Thread()).(*face); ok && len(e.Message) < threadCauseBytes {
		if co.raised == nil {
			co.raised = new(causeList)
		}
		co.raised.add(e, threadCauseBytes)
	}
}

// withOwnCause looks for the cause of a coroutine's error among its earlier ones too.
func (L *State) withOwnCause(e *Error) *Error {
	if e.cause == nil && L.raised != nil {
		e.cause = L.raised.find(e.Message)
	}
	return e
}
