package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A HookEvent is why a hook is called. The numbers are the C API's.
type HookEvent uint8

const (
	EventCall HookEvent = iota
	EventReturn
	EventLine
	EventCount
	EventTailCall
)

func (e HookEvent) String() string {
	return [...]string{"call", "return", "line", "count", "tail call"}[e]
}

// A Hook runs on top of the frame that it is about, which is level 0. line is
// negative unless it is known and the event is EventLine.
type Hook interface {
	OnEvent(L *State, event HookEvent, line int)
}

const noLine = -1

// A transfer is the arguments or results that a call or return hook can read as
// locals of its frame.
type transfer struct {
	frame        Frame
	first, count int
}

// SetHook sets a thread's hook, with a count event after every so many instructions.
func (L *State) SetHook(th *Thread, hook Hook, mask stack.HookMask, every int) {
	if hook == nil || mask == 0 {
		hook, mask = nil, 0
	}
	if th.Hook != 0 {
		L.hooks.Set(th.Hook, hook)
	} else if hook != nil {
		th.Hook = L.hooks.Add(&L.heap, th.Addr(), hook, 0)
	}
	stepped := th.HookMask & stack.MaskStep
	if th.HookMask == stepped {
		th.YieldedAt, th.Resumed = 0, false // nothing has kept these up to date
		if mask != 0 {
			th.Deoptimize()
		}
	}
	th.HookMask, th.HookEvery, th.HookCount = mask|stepped, int32(every), int32(every)
}

// HookOf returns what SetHook set.
func (L *State) HookOf(th *Thread) (hook Hook, mask stack.HookMask, every int) {
	if mask = th.HookMask &^ stack.MaskStep; mask != 0 {
		hook = L.hooks.Get(th.Hook)
	}
	return hook, mask, int(th.HookEvery)
}

func (L *State) hook(event HookEvent, line int, values transfer) {
	th := L.th
	if th.InHook || th.HookMask&^stack.MaskStep == 0 {
		return
	}
	outer, tracing := L.transfer, L.tracing
	values.frame = Frame{th, th.FrameIndex()}
	L.transfer, L.tracing = values, event == EventCount || event == EventLine
	L.aboveFrame(func() { L.hooks.Get(th.Hook).OnEvent(L, event, line) })
	L.transfer, L.tracing = outer, tracing
}

// aboveFrame runs f as a hook, leaving the frame's values and the top as they are.
func (L *State) aboveFrame(f func()) {
	th := L.th
	top, inHook := th.Offset(th.Top), th.InHook
	L.coverRegisters()
	th.InHook = true
	th.Current().Flags |= stack.Hooked
	f()
	th.Current().Flags &^= stack.Hooked
	th.InHook, th.Top = inHook, th.Slot(top)
}

// hookLuaCall reports the start of the current Lua function.
func (L *State) hookLuaCall() {
	th := L.th
	th.LastPC = 0
	if th.HookMask&stack.MaskCall == 0 {
		return
	}
	ci, event := th.Current(), EventCall
	if ci.Flags&stack.Tail != 0 {
		event = EventTailCall
	}
	ci.PC += heap.InstructionSize // the hook sees the function at its first line
	L.hook(event, noLine, transfer{first: 1, count: L.protoOf(ci).NumParams})
	th.Current().PC -= heap.InstructionSize
}

// hookReturn reports the return of n values, and returns first, which may have moved.
func (L *State) hookReturn(first heap.Addr, n int) heap.Addr {
	th := L.th
	if th.HookMask&stack.MaskReturn != 0 {
		at := th.Offset(first)
		th.Top = first.Plus(n)
		L.hook(EventReturn, noLine, transfer{first: first.Since(th.Base()) + 1, count: n})
		first = th.Slot(at)
	}
	if caller := th.FrameAt(th.FrameIndex() - 1); caller.IsLua() {
		th.LastPC = int32(pcOf(caller))
		th.SteppedPC = th.LastPC
	}
	index := int32(th.FrameIndex())
	th.Resumed, th.YieldedAt = index <= th.YieldedAt, min(th.YieldedAt, index-1)
	return first
}

// traceNext moves to the next instruction and reports its count and line events.
func (L *State) traceNext() flow {
	th := L.th
	ci := th.Current()
	ci.PC += heap.InstructionSize
	p, pc := L.protoOf(ci), pcOf(ci)
	if th.HookMask&stack.MaskStep != 0 {
		L.reportStep(p, pc)
		ci = th.Current()
	}
	i, resumed := p.Code[pc], th.Resumed
	if th.Resumed = false; isSilent(p, pc, resumed) {
		return flowStep
	}
	if !i.UsesTop() {
		th.Top = th.Slot(ci.End())
	}
	L.Poll()
	mask := th.HookMask
	if mask&stack.MaskCount != 0 {
		if th.HookCount--; th.HookCount == 0 {
			th.HookCount = th.HookEvery
			L.hook(EventCount, noLine, transfer{})
		}
	}
	if mask&stack.MaskLine != 0 && !th.InHook {
		last := int(th.LastPC)
		if last >= len(p.Code) {
			last = 0
		}
		if pc <= last || p.Line(pc) != p.Line(last) {
			L.hook(EventLine, p.Line(pc), transfer{})
		}
		th.LastPC = int32(pc)
	}
	if ci = th.Current(); ci.Then == thenStep { // a hook has asked to yield
		ci.Saved, L.passing = uint32(th.Offset(th.Top)), 0
		L.coverRegisters()
		return flowYield
	}
	return flowStep
}

// isSilent reports whether hooks see an instruction as part of the one before it.
func isSilent(p *code.Proto, pc int, resumed bool) bool {
	switch p.Code[pc].Op() {
	case code.OpVarargPrep, code.OpTForLoop:
		return true
	case code.OpReturn:
		return pc > 0 && p.Code[pc-1].Op() == code.OpTailCall && !resumed
	}
	return false
}
