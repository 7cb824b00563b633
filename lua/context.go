package lua

import (
	"context"
	"errors"
	"sync"
	"weak"
)

// limits is what can stop a state.
type limits struct {
	watched  context.Context // nil unless it can be cancelled
	unwatch  func() bool
	endsCall error // a stop that is lifted when the host next starts a call

	// The mutex keeps a context that has been replaced from stopping the state.
	mutex sync.Mutex
	ctx   context.Context
	// endWaits cancels the context that the VM and its streams wait with. They cannot
	// use ctx, since the state must already be stopped when they wake.
	endWaits context.CancelFunc
}

// SetContext makes ctx the context of the whole state. Once it is done, running
// code stops with an error that matches ctx.Err() and context.Cause(ctx), and no
// more runs until the state gets another context. Scripts cannot catch that error,
// and their message handlers, __close and __gc do not run.
//
// A read that is waiting ends, and a command that is waited for is killed. The
// host's own functions and writers are not interrupted: the state stops when they return.
func (L *State) SetContext(ctx context.Context) {
	L.check()
	if ctx == nil {
		misuse("nil context")
	}
	w, l := L.world, &L.world.limits
	l.forget()
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.ctx = ctx; l.endsCall == nil {
		w.vm.Restart()
	}
	waits := context.Background()
	if ctx.Done() != nil {
		waits, l.endWaits = context.WithCancel(waits)
		state := weak.Make(w) // the context may outlive it
		l.watched, l.unwatch = ctx, context.AfterFunc(ctx, func() { stopIfDone(state.Value()) })
	}
	w.vm.ExpectStop(waits)
	w.host.Streams.SetContext(waits)
}

// Context returns the state's context, which at first is [context.Background].
func (L *State) Context() context.Context {
	if L.check(); L.world.limits.ctx == nil {
		return context.Background()
	}
	return L.world.limits.ctx
}

func (l *limits) forget() {
	if l.watched != nil {
		l.unwatch()
		l.watched, l.unwatch = nil, nil
	}
}

// stopIfDone may run on any goroutine.
func stopIfDone(w *world) {
	if w == nil {
		return
	}
	l := &w.limits
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.ctx.Err() != nil {
		w.vm.Stop(context.Cause(l.ctx).Error())
		l.endWaits()
	}
}

// checkContext does not wait for the context's goroutine, so that code which
// follows a cancellation is sure to be stopped.
func (w *world) checkContext() {
	if ctx := w.limits.watched; ctx != nil && ctx.Err() != nil && !w.vm.Stopped() {
		stopIfDone(w)
	}
}

// stopCall ends the host's outermost call with an error that Lua cannot catch.
func (w *world) stopCall(why error) {
	if w.limits.endsCall == nil {
		w.limits.endsCall = why
		w.vm.Stop(why.Error())
	}
}

// liftStop follows the end of the outermost call.
func (w *world) liftStop() {
	if w.limits.endsCall != nil && w.callbacks == 0 {
		w.limits.mutex.Lock()
		w.limits.endsCall = nil
		w.vm.Restart()
		w.limits.mutex.Unlock()
		w.checkContext()
	}
}

// stopCause returns why the state is stopped.
func (w *world) stopCause() error {
	if l := &w.limits; l.endsCall == nil {
		return errors.Join(l.ctx.Err(), context.Cause(l.ctx))
	}
	return w.limits.endsCall
}
