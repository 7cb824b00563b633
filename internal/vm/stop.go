package vm

import "github.com/perigee-lua/perigee/internal/heap"

// While a state is stopped, every poll raises an error that Lua code cannot
// catch, and no call of Lua code starts:
//
//   - pcall and resume pass the error on, and message handlers are not called;
//   - Go code that catches it meets it again when it returns;
//   - of __close and __gc, only a userdata's Go function runs, since that is how a
//     host's resources are released. Finalizers wait, unless the state is closing.

// Stop stops the state until Restart, with reason as the message. It may be
// called from any goroutine.
func (L *State) Stop(reason string) {
	const longest = 1 << 10 // raising it must take no interlude
	reason = reason[:min(len(reason), longest)]
	L.stop.CompareAndSwap(nil, &reason)
	L.changeRequests(func(r *requests) { r.stop = true })
	if L.tier != nil {
		L.tier.RequestPoll()
	}
}

// Restart undoes Stop, with which it must not race.
func (L *State) Restart() {
	if L.stop.Swap(nil) != nil {
		L.changeRequests(func(r *requests) { r.stop = false })
		L.trace = Trace{}
	}
}

// Stopped reports whether Stop is in force.
func (L *State) Stopped() bool { return L.stop.Load() != nil }

// StopReason returns the reason of the Stop that is in force, if any.
func (L *State) StopReason() (reason string, stopped bool) {
	if p := L.stop.Load(); p != nil {
		return *p, true
	}
	return "", false
}

// CheckStop raises the error of a state that is stopped. Unlike Poll it runs no
// other code, so it can be called while the stack's slots or a table's are in use.
func (L *State) CheckStop() {
	if L.stop.Load() != nil {
		L.raiseStop()
	}
}

func (L *State) raiseStop() {
	L.Stop(*L.stop.Load()) // the goroutine that called it may not have finished
	where := L.Where(0)
	if where == "" {
		where = L.Where(1)
	}
	L.coverRegisters()
	if L.trace.Traceback == "" {
		L.trace.Traceback = L.Traceback(L.th, 0)
	}
	L.throw(ErrRun, L.heap.NewString(where+*L.stop.Load()))
}

// releasesResource reports whether a __close or a __gc runs even in a stopped state.
func releasesResource(handler, object Value) bool {
	return handler.Tag() == heap.TagGoFunction && object.Tag() == heap.TagUserdata
}

// checkFreshCall keeps Go code from starting Lua code in a stopped state.
func (L *State) checkFreshCall(fn heap.Addr, nargs int) {
	if nargs == 0 || !releasesResource(*fn.Slot(), *fn.Plus(1).Slot()) {
		L.raiseStop()
	}
}

// checkStopAt is for an instruction whose time depends on its operands' sizes. A
// loop's own poll could be too many of them away.
func (L *State) checkStopAt(pc *instr) {
	if L.stop.Load() != nil {
		L.raiseStopAt(pc)
	}
}

//go:noinline
func (L *State) raiseStopAt(pc *instr) {
	L.th.Current().PC = pc.addr()
	L.raiseStop()
}
