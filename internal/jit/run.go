package jit

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// pollInterval is how many calls and backward jumps native code makes before it
// returns to Go, which cannot preempt it.
const pollInterval = 4000

// Run serves native code's requests, for as long as the current frame is native.
func (e *engine) Run() vm.Flow {
	L := e.L
	for {
		resume := L.NativeResume()
		if resume == 0 {
			return vm.FlowLua
		}
		th := L.Thread()
		e.context.Thread, e.context.Limit = th.Addr(), L.NativeLimit()
		request, first, second := enter(&e.context, e.routines, resume-entryOffset)
		for request >= abi.HelpPoll {
			e.help(request)
			request, first, second = enter(&e.context, e.routines, e.context.Resume)
		}
		var f vm.Flow
		switch request {
		case abi.Call:
			call := abi.CallOperand(first)
			fn := th.Base().Plus(call.Slot())
			th.Top = fn.Plus(1 + second)
			f = L.StartCall(fn, call.Want(), stack.Flags(call.Flags()))
		case abi.Return:
			f = L.FinishCall(second)
		case abi.Step:
			f = L.ExecuteCurrent()
		case abi.Restart:
			e.context.Budget.Store(pollInterval)
			f = L.RestartCall(second)
		default:
			return e.takeExit(abi.ExitID(first))
		}
		if f != vm.FlowLua {
			return f
		}
	}
}

func (e *engine) argument(i int) heap.Addr { return heap.Addr(e.context.Args[i]) }

func (e *engine) tableArgument() *heap.Table {
	return heap.MakeValue(heap.TagTable, e.context.Args[0]).Table()
}

// valueArgument returns the value in arguments i and i+1.
func (e *engine) valueArgument(i int) heap.Value {
	return heap.MakeValue(heap.Tag(e.context.Args[i+1]), e.context.Args[i])
}
