//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include "bridge.h"
import "C"

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// functions makes Lua values of C functions, and C functions of Go ones.
type functions struct {
	call     vm.GoFunc // the Go function of every C function
	known    []cFunction
	numbers  map[C.uintptr_t]uint32 // places in known
	stubs    []vm.Value             // the Go functions that C has asked for
	stubOf   map[heap.Addr]C.uintptr_t
	promised stack.Offset // to the C code that has just been left
}

type cFunction struct {
	address C.uintptr_t
	// bare is the function without upvalues, once made. It is made only once,
	// since such functions are equal if their addresses are.
	bare vm.Value
}

func (f *functions) init(b *bridge) {
	f.call, f.known = b.callFunction, make([]cFunction, 1)
	f.numbers, f.stubOf = map[C.uintptr_t]uint32{}, map[heap.Addr]C.uintptr_t{}
}

func (f *functions) numberOf(address C.uintptr_t) uint32 {
	n, ok := f.numbers[address]
	if !ok {
		n = uint32(len(f.known))
		f.numbers[address], f.known = n, append(f.known, cFunction{address: address})
	}
	return n
}

// pushFunction pushes a C function that takes the top n values as its upvalues.
func (b *bridge) pushFunction(address C.uintptr_t, n int) {
	L, number := b.L, b.numberOf(address)
	if bare := b.known[number].bare; n == 0 && !bare.IsNil() {
		L.Push(bare)
		return
	}
	L.PushClosure(b.call, n)
	f := L.Get(-1)
	if f.GoFunction().Foreign = number; n == 0 {
		b.anchor(f)
		b.known[number].bare = f
	}
}

func (b *bridge) anchor(v vm.Value) { b.L.RawSet(b.anchors, heap.Int(b.anchors.Length()+1), v) }

func (b *bridge) callFunction(L *vm.State) int {
	f := b.known[L.Thread().Current().Function().GoFunction().Foreign]
	return b.finish(b.enter(C.ENTER_FUNCTION, f.address, 0, 0, 0))
}

// finish turns the end of a C function into the result of a Go one.
func (b *bridge) finish(results C.intptr_t) int {
	for b.c.outcome == C.CAUGHT {
		b.c.outcome = C.RUNNING
		results = b.enterContinuation(b.c.k, vm.Status(b.c.count), b.c.context, b.promised)
	}
	if b.c.outcome == C.RUNNING {
		return b.L.Return(max(int(results), 0))
	}
	switch b.takeOutcome() {
	case C.RAISED:
		return b.L.Raise(fromC(b.c.error))
	case C.YIELDED:
		return b.L.YieldThen(int(b.c.count), b.continuation(b.c.k, b.c.context, b.promised))
	}
	return b.L.Suspend()
}

// continuation returns nil for a NULL k.
func (b *bridge) continuation(k C.uintptr_t, context C.lua_KContext, promised stack.Offset) vm.Continuation {
	if k == 0 {
		return nil
	}
	return func(_ *vm.State, status vm.Status) int {
		return b.finish(b.enterContinuation(k, status, context, promised))
	}
}

// enterContinuation makes the room again that was promised before C was left.
func (b *bridge) enterContinuation(k C.uintptr_t, status vm.Status, context C.lua_KContext, promised stack.Offset) C.intptr_t {
	th := b.L.Thread()
	b.L.Reserve(th.Slot(promised).Since(th.Top))
	outer := th.Promised
	th.Promised = max(outer, promised)
	defer func() { th.Promised = outer }()
	return b.enter(C.ENTER_CONTINUATION, k, C.intptr_t(status), context, 0)
}

// cFunctionOf returns an address at which C can call f, or zero once the stubs have run out.
func (b *bridge) cFunctionOf(f vm.Value) C.uintptr_t {
	if number := f.GoFunction().Foreign; number != 0 {
		return b.known[number].address
	}
	address, ok := b.stubOf[f.Addr()]
	if !ok && len(b.stubs) < C.MAX_STUBS {
		b.anchor(f)
		address = C.stub(C.int(len(b.stubs)))
		b.stubs, b.stubOf[f.Addr()] = append(b.stubs, f), address
		number := b.numberOf(address)
		b.known[number].bare = f
	}
	return address
}

//export goPushCFunction
func goPushCFunction(l *C.lua_State, address C.uintptr_t, upvalues C.int) {
	on(l, func(L *vm.State) {
		bridgeOf(l).pushFunction(address, int(upvalues))
		L.CheckGC()
	})
}

//export goToCFunction
func goToCFunction(l *C.lua_State, f C.value) (address C.uintptr_t) {
	within(l, func(*vm.State) { address = bridgeOf(l).cFunctionOf(fromC(f)) })
	return address
}

//export goCallStub
func goCallStub(l *C.lua_State, n C.int) (results C.int) {
	on(l, func(L *vm.State) {
		stubs := bridgeOf(l).stubs
		if int(n) >= len(stubs) {
			L.Errorf("attempt to call a built-in function of another state")
		}
		L.Push(stubs[n])
		L.Insert(1)
		L.Call(L.Top()-1, vm.AllResults)
		results = C.int(L.Top())
	})
	return results
}
