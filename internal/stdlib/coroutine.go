package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var coroutineFunctions = []vm.Function{
	{Name: "close", Func: coroutineClose},
	{Name: "create", Func: coroutineCreate},
	{Name: "isyieldable", Func: coroutineIsYieldable},
	{Name: "resume", Func: coroutineResume},
	{Name: "running", Func: coroutineRunning},
	{Name: "status", Func: coroutineStatus},
	{Name: "wrap", Func: coroutineWrap},
	{Name: "yield", Func: coroutineYield},
}

// OpenCoroutine opens the coroutine library.
func OpenCoroutine(L *vm.State) int {
	newLibrary(L, coroutineFunctions, 0)
	return 1
}

func checkCoroutine(L *vm.State) *vm.Thread {
	co := vm.ToThread(L.Arg(1))
	if co == nil {
		L.TypeError(1, "thread")
	}
	return co
}

func coroutineCreate(L *vm.State) int {
	L.PushCoroutine(L.CheckType(1, heap.TypeFunction))
	return 1
}

func coroutineResume(L *vm.State) int { return L.Resume(checkCoroutine(L), L.Top()-1) }

func coroutineYield(L *vm.State) int { return L.Yield(L.Top()) }

func coroutineWrap(L *vm.State) int {
	coroutineCreate(L)
	L.PushClosure(resumeWrapped, 1)
	return 1
}

func resumeWrapped(L *vm.State) int {
	co := vm.ToThread(L.Upvalue(1))
	if co == nil {
		L.Errorf("cannot resume a %s value", L.TypeName(L.Upvalue(1)))
	}
	return L.ResumeUnwrapped(co, L.Top())
}

func coroutineStatus(L *vm.State) int {
	L.PushString(L.StatusOf(checkCoroutine(L)).String())
	return 1
}

func coroutineIsYieldable(L *vm.State) int {
	co := L.Thread()
	if L.Top() > 0 {
		co = checkCoroutine(L)
	}
	L.PushBool(L.IsYieldable(co))
	return 1
}

func coroutineRunning(L *vm.State) int {
	L.Push(L.Thread().Value())
	L.PushBool(L.Thread() == L.MainThread())
	return 2
}

func coroutineClose(L *vm.State) int {
	co := checkCoroutine(L)
	if status := L.StatusOf(co); status != vm.Suspended && status != vm.Dead {
		L.Errorf("cannot close a %s coroutine", status)
	}
	status, problem := L.CloseThread(co)
	if status == vm.OK {
		L.PushBool(true)
		return 1
	}
	L.Push(problem)
	L.PushBool(false)
	L.Insert(-2)
	return 2
}
