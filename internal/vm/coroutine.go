package vm

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A CoroutineStatus is a thread's status as coroutine.status reports it.
type CoroutineStatus uint8

const (
	Running CoroutineStatus = iota
	Suspended
	Normal
	Dead
)

func (s CoroutineStatus) String() string {
	return [...]string{"running", "suspended", "normal", "dead"}[s]
}

// ToThread returns the thread that v is, or nil.
func ToThread(v Value) *Thread {
	if v.Tag() != heap.TagThread {
		return nil
	}
	return stack.At(v.Addr())
}

// Thread returns the running thread.
func (L *State) Thread() *Thread { return L.th }

// MainThread returns the thread that the state started with.
func (L *State) MainThread() *Thread { return L.main }

// PushCoroutine pushes a new thread that will run body, and has the running thread's hook.
func (L *State) PushCoroutine(body Value) *Thread {
	co := stack.New(&L.heap)
	co.Extra = L.main.Extra
	co.Push(body)
	co.HookMask = L.th.HookMask & stack.MaskStep
	if hook, mask, every := L.HookOf(L.th); hook != nil {
		L.SetHook(co, hook, mask, every)
	}
	L.Push(co.Value())
	return co
}

// StatusOf returns the status of a thread.
func (L *State) StatusOf(co *Thread) CoroutineStatus {
	switch {
	case co == L.th:
		return Running
	case co.State == stack.Running:
		return Normal
	case co.State == stack.Suspended, co.State == stack.Idle && co.Top > co.Base():
		return Suspended
	}
	return Dead
}

// IsYieldable reports whether a thread could yield from where it is.
func (L *State) IsYieldable(co *Thread) bool { return co != L.pinned && !co.Pinned && co != L.main }

// Resume resumes co with the top nargs values. The GoFunc that returns its result
// returns true and what co yields or returns, or false and an error.
func (L *State) Resume(co *Thread, nargs int) int { return handOver(L.resume(co, nargs, thenResumed)) }

// ResumeUnwrapped is Resume without the boolean: an error closes co and is raised again.
func (L *State) ResumeUnwrapped(co *Thread, nargs int) int {
	return handOver(L.resume(co, nargs, thenUnwrapped))
}

func (L *State) resume(co *Thread, nargs int, then stack.Continuation) flow {
	if L.interrupt.Load() != nil {
		L.Push(co.Value())
		L.serveInterrupt()
		L.Drop(1)
	}
	th := L.th
	th.Current().Then = then
	if problem := L.cannotResume(co, nargs); problem != "" {
		return L.reportFailure(ErrRun, L.heap.NewString(problem))
	}
	th.Top = th.Top.Plus(-nargs)
	args := co.Top
	stack.Move(args, th.Top, nargs)
	co.Top = args.Plus(nargs)

	L.enterCoroutine(co)
	return L.proceed(args, nargs)
}

// proceed gives the coroutine that has just been entered the values on its top.
func (L *State) proceed(args heap.Addr, nargs int) flow {
	co := L.th
	ci := co.Current()
	if ci.Func == 0 {
		ci.Then, ci.Saved = thenFinish, uint32(co.Offset(args.Plus(-1)))
		return L.call(args.Plus(-1), stack.All, stack.Awaited)
	}
	L.depth++
	co.YieldedAt = int32(co.FrameIndex())
	switch ci.Then {
	case thenReturn:
		return L.returnValues(args, nargs)
	case thenStep:
		ci.Then, co.Top = thenReturn, co.Slot(stack.Offset(ci.Saved))
		return flowStep
	}
	ci.Saved = uint32(nargs)
	return flowResume
}

func (L *State) cannotResume(co *Thread, nargs int) (problem string) {
	switch status := L.StatusOf(co); {
	case status == Dead:
		return "cannot resume dead coroutine"
	case status != Suspended:
		return "cannot resume non-suspended coroutine"
	case L.depth+1 >= maxDepth:
		return "C stack overflow"
	case co.HasRoom(nargs):
	case co.Grow(&L.heap, nargs):
		L.heap.Touch(&co.Header)
	default:
		return "too many arguments to resume"
	}
	return ""
}

func (L *State) enterCoroutine(co *Thread) {
	th := L.th
	th.Depth, th.Pinned = int16(L.depth), th == L.pinned
	L.heap.Touch(&th.Header)
	co.Resumer, co.State, co.BaseDepth = th.Addr(), stack.Running, int16(L.depth+1)
	L.th = co
}

// returnToResumer stops the running coroutine, and returns it.
func (L *State) returnToResumer(state stack.State) *Thread {
	co, th := L.th, stack.At(L.th.Resumer)
	co.State, co.Resumer = state, 0
	L.heap.Touch(&co.Header)
	L.th, L.depth, th.Pinned = th, int(th.Depth), false
	return co
}

// Yield suspends the running coroutine, yielding the top n values. The GoFunc
// that returns its result returns the values of the next resume.
func (L *State) Yield(n int) int {
	if L.th == L.pinned || L.th == L.main || L.yieldableCalls != 0 {
		return L.YieldThen(n, nil)
	}
	return handOver(L.leaveCoroutine(stack.Suspended, n))
}

func (L *State) checkYieldable() {
	switch L.th {
	case L.main:
		L.runtimeError("attempt to yield from outside a coroutine")
	case L.pinned:
		L.runtimeError("attempt to yield across a C-call boundary")
	}
}

// leaveCoroutine makes the running coroutine's top n values the results of its resume.
func (L *State) leaveCoroutine(state stack.State, n int) flow {
	co := L.returnToResumer(state)
	if co.ForHost {
		L.passing = n
		return flowDone
	}
	th := L.th
	if th.HasRoom(n + 1) {
		co.Top = co.Top.Plus(-n)
	} else if !L.growForResults(co, n) {
		return L.reportFailure(ErrRun, L.heap.NewString("too many results to resume"))
	}
	first := th.Top
	if th.Current().Then == thenResumed {
		th.Push(heap.Bool(true))
	}
	stack.Move(th.Top, co.Top, n)
	th.Top = th.Top.Plus(n)
	return L.returnValues(first, th.Top.Since(first))
}

// growForResults makes room for co's top n values, and then pops them, whatever happens.
func (L *State) growForResults(co *Thread, n int) bool {
	defer func() { co.Top = co.Top.Plus(-n) }()
	L.hold(co.Value()) // the debug library may have taken it from its wrapper
	return L.th.Grow(&L.heap, n+1)
}

// failCoroutine stops the running coroutine with State.thrown. Its frames stay
// for a traceback, and its bottom slot keeps the error for CloseThread.
func (L *State) failCoroutine() flow {
	status, v := L.takeError()
	L.coverRegisters()
	L.th.Bottom.Slot().Set(v)
	L.th.Failure = uint8(status)
	co := L.returnToResumer(stack.Failed)
	if co.ForHost {
		return flowDone
	}
	if L.th.Current().Then == thenUnwrapped {
		status, v = L.CloseThread(co)
	}
	return L.reportFailure(status, v)
}

// reportFailure ends a resume that has failed.
func (L *State) reportFailure(status Status, v Value) flow {
	th := L.th
	if L.Stopped() {
		L.thrown = thrown{value: v, status: status}
		return flowThrow
	}
	if th.Current().Then == thenResumed {
		L.pushCall(heap.Bool(false), v)
		L.afterError()
		return L.returnValues(th.Top.Plus(-2), 2)
	}
	if status != ErrMemory && v.IsString() {
		L.pushCall(L.heap.NewString(L.Where(1)), v)
		L.Concat(2)
		v = th.Pop()
	}
	L.prepareError(v)
	return flowThrow
}

// CloseThread closes the pending variables of a suspended or dead coroutine, and
// leaves it dead. It returns the error that stopped it or that closing raised;
// push that before the next safe point.
func (L *State) CloseThread(co *Thread) (Status, Value) {
	status, problem := OK, heap.Nil()
	if co.State == stack.Failed {
		status, problem = Status(co.Failure), *co.Bottom.Slot()
	}
	L.enterCoroutine(co)
	co.BaseDepth--
	status, problem = L.resetThread(problem, status)
	L.returnToResumer(stack.Idle)
	return status, problem
}
