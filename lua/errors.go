package lua

import (
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An [*Error] of either of these kinds matches it with [errors.Is].
var (
	ErrSyntax = errors.New("syntax error")      // a chunk cannot be loaded
	ErrMemory = errors.New("not enough memory") // the cap has been reached, or the system's limit
)

// An Error is a Lua error. It wraps the Go error that caused it, if any: one that a
// [Function] raised, a context's, a file's, a [*PanicError] or an [*ExitError].
type Error struct {
	// Message is the value as text, by its __tostring if it has one.
	Message string
	// Value is a copy of the value, as [State.To] makes for an empty interface.
	// It is nil if there can be none. [State.PushError] pushes the value itself.
	Value any
	// Traceback lists the calls under way when the error was raised. An error in
	// loading and lack of memory have none.
	Traceback string

	cause  error
	origin *origin
	// An error that is passing through a Function has been to this thread's message handler.
	handledIn *vm.Thread
	status    vm.Status
}

// An origin identifies a state without keeping it alive.
type origin struct{ _ byte }

// Error returns the message.
func (e *Error) Error() string { return e.Message }

// Unwrap returns the cause, or nil.
func (e *Error) Unwrap() error { return e.cause }

// A PanicError is a panic in the host's code that Lua called.
type PanicError struct {
	Value any    // what was passed to panic
	Stack string // Go's stack at that moment
}

func newPanicError(value any) *PanicError { return &PanicError{value, string(debug.Stack())} }

// Error describes the value.
func (e *PanicError) Error() string { return fmt.Sprint("Go panic: ", e.Value) }

// Unwrap returns the value if it is an error.
func (e *PanicError) Unwrap() error {
	err, _ := e.Value.(error)
	return err
}

// An ExitError says that a script has called os.exit. Scripts cannot catch it.
type ExitError struct{ Code int }

// Error gives the code.
func (e *ExitError) Error() string { return "exit status " + strconv.Itoa(e.Code) }

func goError(message string, cause error) *Error {
	return &Error{Message: message, Value: message, cause: cause}
}

func memoryError() *Error { return goError(ErrMemory.Error(), ErrMemory) }

// errorMemory is what a state remembers of errors during the host's outermost call.
type errorMemory struct {
	origin *origin
	kept   *Error // the latest whose value is an object, which is in keptError
	raised causeList
}

// beginCall forgets the errors of the host's last call, unless that is under way.
func (w *world) beginCall() {
	if w.errors.kept != nil || w.errors.raised.bytes != 0 || w.limits.endsCall != nil {
		w.forgetErrors()
	}
}

func (w *world) forgetErrors() {
	if m := &w.errors; w.callbacks == 0 {
		m.kept, m.raised, w.vm.Kept[keptError] = nil, causeList{}, heap.Nil()
		w.liftStop()
	}
}

// newError describes an error value without running Lua code.
func (w *world) newError(status vm.Status, v vm.Value) *Error {
	m := &w.errors
	if m.origin == nil {
		m.origin = new(origin)
	}
	trace := w.vm.TakeTrace()
	e := &Error{Traceback: trace.Traceback, origin: m.origin, status: status}
	if reason, stopped := w.vm.StopReason(); stopped {
		// An error that the script would have caught may be what has come out.
		if e.Message = reason; v.IsString() && strings.HasSuffix(v.Text(), reason) {
			e.Message = copyOf(v.Text())
		}
		e.Value, e.cause = e.Message, w.stopCause()
		return e
	}
	if text, ok := textOf(v); ok {
		e.Message = text
	} else {
		e.Message = "(error object is a " + v.Type().String() + " value)"
	}
	if v.IsString() {
		e.Value, e.cause = e.Message, m.raised.find(e.Message)
	} else {
		e.Value = scalarOf(v)
		m.kept, w.vm.Kept[keptError] = e, v
	}
	if e.cause == nil && trace.Unhandled != "" {
		e.cause = m.raised.find(trace.Unhandled)
	}
	if status == vm.ErrMemory {
		e.cause, e.Traceback = ErrMemory, ""
	}
	return e
}

// passingError is for an error on its way through a Function, back to Lua.
func (w *world) passingError(status vm.Status, v vm.Value) *Error {
	e := w.newError(status, v)
	e.handledIn = w.vm.Thread()
	return e
}

// caughtError is for an error that the host is to get.
func (w *world) caughtError(status vm.Status, v vm.Value) *Error {
	e := w.newError(status, v)
	if e == w.errors.kept && v.IsObject() {
		e.Value = w.snapshot(v)
		if err, ok := e.Value.(error); ok && e.cause == nil {
			e.cause = err
		}
		w.describe(e, v)
	}
	w.liftStop()
	return e
}

// describe gives e the message that its value's __tostring makes, if that works.
func (w *world) describe(e *Error, v vm.Value) {
	m := w.vm
	w.try(m.Thread(), 0, 0, func() {
		if !m.Metafield(v, "__tostring").IsNil() {
			m.Push(v)
			e.Message = copyOf(m.PushDisplay(v))
			m.Drop(2)
			w.errors.kept, m.Kept[keptError] = e, v
		}
	})
}

// pushError pushes the value of an error on the running thread.
func (w *world) pushError(e *Error) {
	switch m := &w.errors; {
	case e == m.kept:
		w.vm.Push(w.vm.Kept[keptError])
		return
	case e.origin == nil && e.Value != nil, e.origin != nil && e.origin == m.origin:
		if _, isText := e.Value.(string); !isText && w.pushCopy(e.Value) == nil {
			return
		}
	}
	if w.vm.PushString(e.Message); e.cause != nil {
		w.rememberCause(e)
	}
}

// asError returns err itself if it is a Lua error.
func asError(err error) *Error {
	e, isOurs := err.(*Error)
	if err == nil || isOurs && e == nil {
		misuse("nil error")
	}
	if isOurs {
		return e
	}
	return goError(err.Error(), err)
}

// PushError pushes the value that [State.Raise] would raise. For the state's
// latest [*Error] that is the original value, and for its earlier ones a copy.
func (L *State) PushError(err error) {
	L.check()
	e := asError(err)
	L.do(0, func() { L.world.pushError(e) })
}

// Raise raises an error. It never returns; its result is for a return statement.
//
// An [*Error] of this state is raised with its value, and one that the host has made
// with its Value, as [State.Push] converts that. Any other error reaches Lua as its
// message. If a script lets that pass, or raises it again, the *Error that the host
// gets wraps err.
func (L *State) Raise(err error) int {
	L.check()
	panic(asError(err))
}

// Errorf raises fmt.Errorf(format, args...), with the position of the calling Lua
// code in front, as luaL_error does.
func (L *State) Errorf(format string, args ...any) int {
	err := fmt.Errorf(format, args...)
	panic(goError(L.Where(1)+err.Error(), err))
}

// RaiseValue pops a value and raises it as an error, as lua_error does.
func (L *State) RaiseValue() int {
	L.need(1)
	L.do(1, func() { L.world.vm.Throw(L.world.vm.Pop()) })
	return 0
}

// Protect calls f in the current frame, and returns the error that it raises, after
// closing and dropping what f has left above the old top. Other panics pass through.
func (L *State) Protect(f func()) (err error) {
	top, w := L.Top(), L.world
	outer := w.protected
	w.protected = w.callbacks
	defer func() {
		if w.protected = outer; w.mode != ready || L.self == nil {
			return
		}
		problem := recover()
		if e, _ := problem.(*Error); e != nil {
			err = L.dropAfter(e, max(L.Top()-top, 0))
		} else if problem != nil {
			panic(problem)
		}
	}()
	f()
	return nil
}

// dropAfter drops n values because of an error, which a __close may replace.
func (L *State) dropAfter(e *Error, n int) error {
	w := L.world
	if !L.hasToClose(n) {
		L.drop(n)
		return e
	}
	var original vm.Value
	status, problem := w.try(L.th, n, vm.Traced, func() {
		w.pushError(e)
		original = w.vm.Get(-1)
		w.vm.Reraise(vm.ErrRun, original)
		w.vm.ThrowRaised()
	})
	if problem == original {
		return e
	}
	return w.caughtError(status, problem)
}
