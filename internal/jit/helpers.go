package jit

import (
	"math"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/lower"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Helpers allocate nothing so large that it could bring an emergency collection.
const (
	maxHelperString = 16 << 10
	maxHelperList   = 1 << 10
)

// RequestPoll races with native code's count, which is not atomic. It loses often
// only where the count is most of a loop, and that soon polls anyway.
func (e *engine) RequestPoll() { e.context.Budget.Store(0) }

// help serves a helper request.
func (e *engine) help(request abi.Request) {
	L, h, c := e.L, e.L.Heap(), &e.context
	// If memory runs out the frame is abandoned, but a traceback may still read its PC.
	ci := L.Thread().Current()
	ci.PC = ci.Closure().Proto().Code()

	if L.Stopped() { // in case the first request was lost
		e.RequestPoll()
	}
	switch request {
	case abi.HelpPoll:
		if c.Budget.Store(pollInterval); L.InterruptPending() {
			c.Declined = abi.NotNow
		}
	case abi.HelpSample:
		e.sample()
	case abi.HelpRefill:
		if e.mayAllocate() {
			h.Refill(int(c.Args[0]))
		}
	case abi.HelpTouch:
		h.Touch(e.argument(0).Header())
	case abi.HelpCapture:
		if e.mayAllocate() { // or it could be what refills the closures' free list, every time
			c.Result = L.Capture(e.argument(0)).Value()
		}
	case abi.HelpClose:
		L.Thread().CloseUpvalues(h, e.argument(0))
	case abi.HelpLength:
		c.Result = heap.Int(e.tableArgument().Length())
	case abi.HelpFind:
		c.Result = heap.LightUserdata(uintptr(h.FindOrNilNode(e.tableArgument(), e.valueArgument(1))))
	case abi.HelpInsert:
		e.insert(e.tableArgument(), e.valueArgument(1), e.valueArgument(3))
	case abi.HelpNewTable:
		e.newTable(e.argument(0), int(c.Args[1]), int(c.Args[2]))
	case abi.HelpSetList:
		if table, offset, n := e.tableArgument(), int(c.Args[1]), int(c.Args[3]); offset+n > maxHelperList || !table.IsSmall() {
			c.Declined = abi.NotNow
		} else if e.mayAllocate() {
			L.StoreList(table, offset, e.argument(2), n)
		}
	case abi.HelpConcat:
		e.concat(e.argument(0).Slots(int(c.Args[1])))
	case abi.HelpSubstring:
		text := vm.Substring(heap.MakeValue(heap.TagLongString, c.Args[0]).Text(), int64(c.Args[1]), int64(c.Args[2]))
		if len(text) > maxHelperString {
			c.Declined = abi.NotNow
		} else if e.mayAllocate() {
			c.Result = h.NewString(text)
		}
	case abi.HelpEqual:
		e.answer(L.EqualWithoutCall(e.valueArgument(0), e.valueArgument(2)))
	case abi.HelpLess, abi.HelpLessEqual:
		e.answer(vm.RawOrder(e.valueArgument(0), e.valueArgument(2), request == abi.HelpLessEqual))
	case abi.HelpFloatArith:
		x, y := math.Float64frombits(c.Args[1]), math.Float64frombits(c.Args[2])
		c.Result = heap.Float(vm.FloatArith(code.Event(c.Args[0]), x, y))
	case abi.HelpForPrep:
		e.answer(L.PrepareLoop(e.argument(0)))
	case abi.HelpMarkToClose:
		e.answer(true, L.TryMarkToClose(e.argument(0)))
	case abi.HelpNextToClose:
		found := L.Thread().HasToClose(L.Thread().Offset(e.argument(0)))
		if e.answer(found, true); found && e.argument(1) != 0 {
			L.PrepareClose(e.argument(1))
		}
	}
}

// mayAllocate declines if it is time to collect, which happens after the exit.
func (e *engine) mayAllocate() bool {
	due := e.L.Heap().StepDue()
	if heap.Stress { // where it always is, and native code would never allocate
		e.stressTurn++
		due = e.stressTurn%3 == 0
	}
	if due {
		e.context.Declined = abi.NotNow
	}
	return !due
}

func (e *engine) answer(outcome, ok bool) {
	if e.context.Result = heap.Int(0); outcome {
		e.context.Result = heap.Int(1)
	}
	if !ok {
		e.context.Declined = abi.NotThese
	}
}

func (e *engine) insert(t *heap.Table, key, v heap.Value) {
	switch {
	case key.IsNil(), key.IsFloat() && math.IsNaN(key.Float()):
		e.context.Declined = abi.NotThese
	case !t.InsertIsQuiet(), t.Observed() && e.isAssumed(lower.Assumption{Object: t.Addr(), Key: key.Addr()}):
		e.context.Declined = abi.NotNow
	case e.mayAllocate():
		e.L.Heap().Insert(t, key, v)
	}
}

func (e *engine) newTable(template heap.Addr, size, others int) {
	switch h := e.L.Heap(); {
	case !e.mayAllocate():
	case template != 0:
		e.context.Result = h.NewTableLike(template.Value().Table(), size).Value()
	default:
		e.context.Result = h.NewTable(size, others).Value()
	}
}

func (e *engine) concat(values []heap.Value) {
	length := 0
	for i := range values {
		if values[i].IsString() {
			length += values[i].Str().Len()
		}
	}
	if length > maxHelperString {
		e.context.Declined = abi.NotNow
	} else if e.mayAllocate() {
		var ok bool
		if e.context.Result, ok = e.L.Join(values); !ok {
			e.context.Declined = abi.NotThese
		}
	}
}
