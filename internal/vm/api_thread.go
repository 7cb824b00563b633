package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// These let a host work on any thread, as the C API does.

// PushThread pushes a new, empty thread that has the running thread's hook.
func (L *State) PushThread() *Thread {
	co := L.PushCoroutine(heap.Nil())
	co.Pop()
	return co
}

// On runs f with th as the running thread, whatever its status, so that every
// method works on th's innermost frame. Nothing can yield across f. An error ends
// the calls that f has made, and is raised again in the thread that was running.
func (L *State) On(th *Thread, f func()) {
	if th == L.th {
		f()
	} else if status, problem := L.visit(th, th.Offset(th.Top), 0, f); status != OK {
		L.Throw(problem)
	}
}

// TryOn is On, but returns an error that no message handler has seen, and drops
// what f has pushed. Push the error's value before the next safe point.
func (L *State) TryOn(th *Thread, f func()) (Status, Value) {
	return L.ProtectOn(th, th.Offset(th.Top), 0, f)
}

func (L *State) visit(th *Thread, level, handler stack.Offset, f func()) (Status, Value) {
	home, pinned := L.th, L.pinned
	// A thread that is waiting in a resume still needs these afterwards.
	state, wasPinned, depth, baseDepth := th.State, th.Pinned, th.Depth, th.BaseDepth
	home.Pinned = home == pinned
	L.heap.Touch(&home.Header)
	L.away = append(L.away, home)
	L.th, L.pinned = th, th
	th.State, th.Pinned, th.BaseDepth = stack.Running, false, int16(L.depth)
	defer func() {
		if L.th == nil {
			return // f has closed the state
		}
		th.State, th.Pinned, th.Depth, th.BaseDepth = state, wasPinned, depth, baseDepth
		L.heap.Touch(&th.Header)
		L.away = L.away[:len(L.away)-1]
		L.th, L.pinned, home.Pinned = home, pinned, false
	}()
	return L.protect(level, handler, f)
}

// StatusCode returns a thread's status as lua_status does.
func StatusCode(th *Thread) Status {
	switch th.State {
	case stack.Suspended:
		return Yielded
	case stack.Failed:
		return Status(th.Failure)
	}
	return OK
}

// ResumeThread is lua_resume: it starts or continues co with co's top nargs
// values, and returns when co yields, returns or fails. Its n results, or its
// error, are then on top of co. A thread that fails keeps its frames.
func (L *State) ResumeThread(co *Thread, nargs int) (status Status, n int) {
	if problem := L.cannotResumeThread(co, nargs); problem != "" {
		co.Top = co.Top.Plus(-nargs)
		L.pushOn(co, L.heap.NewString(problem))
		return ErrRun, 1
	}
	th, pinned := L.th, L.pinned
	L.pinned = th
	caller := goCaller{th, th.FrameIndex(), L.buffer.top, nargs, AllResults}
	L.enterCoroutine(co)
	co.ForHost = true
	L.run(&caller, flowStart)
	co.ForHost, L.pinned = false, pinned
	if co.State != stack.Failed {
		return StatusCode(co), L.passing
	}
	L.pushOn(co, *co.Bottom.Slot())
	return StatusCode(co), 1
}

func (L *State) cannotResumeThread(co *Thread, nargs int) (problem string) {
	switch {
	case co.State == stack.Running:
		return "cannot resume non-suspended coroutine"
	case co.State == stack.Failed, co.State == stack.Idle && co.Top.Since(co.Base()) <= nargs:
		return "cannot resume dead coroutine"
	case L.depth+1 >= maxDepth:
		return "C stack overflow"
	}
	return ""
}

// pushOn pushes an error on any thread. On a stack that is full it replaces the top value.
func (L *State) pushOn(th *Thread, v Value) {
	th.Top.Slot().Set(v) // the slack holds it while the stack grows
	L.heap.Touch(&th.Header)
	if !th.HasRoom(1) && !th.Grow(&L.heap, 1) {
		th.Pop()
	}
	th.Push(v)
	L.heap.Touch(&th.Header)
}

// ResetThread is lua_closethread, for a thread that is neither running nor
// waiting in a resume. It leaves the thread empty, or holding only its error.
func (L *State) ResetThread(co *Thread) Status {
	status, problem := L.CloseThread(co)
	if status != OK {
		L.pushOn(co, problem)
	}
	return status
}

// YieldFromHook has the running coroutine yield no values once the count or line
// hook that calls it has returned. It goes on with the same instruction.
func (L *State) YieldFromHook() {
	L.checkYieldable()
	if !L.tracing || !L.th.Current().IsLua() {
		L.runtimeError("attempt to yield across a C-call boundary")
	}
	ci := L.th.Current()
	ci.Then, ci.Saved = thenStep, uint32(ci.End()) // until the hooks are over
}
