//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

/*
#cgo CFLAGS: -std=gnu11 -fno-strict-aliasing -Wall
#cgo LDFLAGS: -rdynamic
#cgo linux LDFLAGS: -ldl -Wl,--no-as-needed -lm
#include "bridge.h"
*/
import "C"

import (
	"runtime"
	"sync"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A bridge is what a state has once C has seen it.
type bridge struct {
	L      *vm.State
	c      *C.bridge
	id     uint16
	pinner runtime.Pinner // for L, whose fields C uses
	held   any            // the panic that waits for C to be left

	// anchors is a Lua table of what C may refer to at any time.
	anchors *vm.Table
	// goHook is the hook that lua_gethook has last given C a stub for.
	goHook vm.Hook
	functions
	debugTexts
}

// bridges is indexed as the C array is. Zero is not used.
var (
	bridges      [C.MAX_BRIDGES]*bridge
	bridgesMutex sync.Mutex
)

// attach returns a state's bridge, or nil if there is no room for one more.
func attach(L *vm.State) *bridge {
	main := L.MainThread()
	if main.Bridge != 0 {
		return bridges[main.Bridge]
	}
	b := &bridge{L: L, anchors: L.Heap().NewTable(0, 0)}
	if !b.register() {
		return nil
	}
	b.pinner.Pin(L)
	b.describeHeap()
	b.listenForSignals()
	b.functions.init(b)
	main.Bridge = b.id
	L.AttachForeign(b.anchors.Value(), b.close)
	shareProcess(L)
	return b
}

func (b *bridge) register() bool {
	bridgesMutex.Lock()
	defer bridgesMutex.Unlock()
	for id := 1; id < len(bridges); id++ {
		if bridges[id] == nil {
			if b.id, b.c = uint16(id), C.open_bridge(C.int(id)); b.c != nil {
				bridges[id] = b
			}
			break
		}
	}
	return b.c != nil
}

func (b *bridge) describeHeap() {
	at := b.L.Heap().ForeignAddresses()
	b.c.registry = toC(b.L.Registry().Value())
	b.c.heap = C.heap_view{
		debt:       (*C.int64_t)(at.Debt.Pointer()),
		free_lists: (*unsafe.Pointer)(at.FreeLists.Pointer()),
		chars:      (**C.string)(at.Chars.Pointer()),
		no_nodes:   (*C.node)(at.NilNode.Pointer()),
		index_name: (*C.string)(at.IndexName.Pointer()),
		strings:    (*C.intern_table)(at.Strings.Pointer()),
		seeds:      (*C.layout_seeds)(at.Seeds.Pointer()),
		phase:      (*C.uint8_t)(at.Phase.Pointer()),
	}
}

func (b *bridge) close() {
	bridgesMutex.Lock()
	defer bridgesMutex.Unlock()
	C.close_bridge(C.int(b.id))
	bridges[b.id] = nil
	b.debugTexts.free()
	b.pinner.Unpin()
}

// stateOf returns the lua_State* of a thread.
func (b *bridge) stateOf(th *vm.Thread) C.uintptr_t {
	th.Bridge = b.id
	return C.uintptr_t(th.Addr()) + C.uintptr_t(stack.ThreadFrame)
}

func threadOf(l *C.lua_State) *vm.Thread {
	return (*vm.Thread)(unsafe.Add(unsafe.Pointer(l), -stack.ThreadFrame))
}

func bridgeOf(l *C.lua_State) *bridge { return bridges[threadOf(l).Bridge] }

// within runs f for C, in whichever thread is running.
func within(l *C.lua_State, f func(L *vm.State)) {
	b := bridgeOf(l)
	defer b.holdPanic()
	f(b.L)
}

// on runs f for C, with l as the running thread.
func on(l *C.lua_State, f func(L *vm.State)) {
	b := bridgeOf(l)
	defer b.holdPanic()
	b.L.On(threadOf(l), func() { f(b.L) })
}

func (b *bridge) holdPanic() {
	if r := recover(); r != nil {
		b.held, b.c.outcome = r, C.PANICKED
	}
}

// takeOutcome returns how C code has ended, unless that was with a panic to raise again.
func (b *bridge) takeOutcome() C.int {
	outcome, held := b.c.outcome, b.held
	if b.c.outcome, b.held = C.RUNNING, nil; outcome == C.PANICKED {
		panic(held)
	}
	return outcome
}

// enter calls C code in the running thread, with the free slots that it is owed.
func (b *bridge) enter(kind C.int, code C.uintptr_t, x, y, z C.intptr_t) C.intptr_t {
	th := b.L.Thread()
	b.L.Reserve(C.LUA_MINSTACK)
	outer := th.Promised
	th.Promised = max(outer, th.Offset(th.Top.Plus(C.LUA_MINSTACK)))
	result := C.enter(b.stateOf(th), kind, code, x, y, z)
	b.promised, th.Promised = th.Promised, outer
	if b.c.signalled.L != nil && b.c.outcome == C.RUNNING {
		b.serveSignalled() // another request may have been in its way
	}
	return result
}

// callBack is enter for code that cannot yield, and is not a Lua function.
func (b *bridge) callBack(kind C.int, code C.uintptr_t, x, y, z C.intptr_t) C.intptr_t {
	result := b.enter(kind, code, x, y, z)
	if b.c.outcome != C.RUNNING && b.takeOutcome() == C.RAISED {
		b.L.Throw(fromC(b.c.error))
	}
	return result
}

func fromC(v C.value) vm.Value { return heap.MakeValue(heap.Tag(v.tag), uint64(v.bits)) }
func toC(v vm.Value) C.value   { return C.value{bits: C.uint64_t(v.Bits()), tag: C.uint8_t(v.Tag())} }

func toCBool(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

// aliasText returns C's bytes without copying them.
func aliasText(p *C.char, length C.size_t) string {
	return unsafe.String((*byte)(unsafe.Pointer(p)), length)
}

// textOr copies a C string that may be NULL.
func textOr(p *C.char, otherwise string) string {
	if p == nil {
		return otherwise
	}
	return C.GoString(p)
}

// addressOf returns the bytes of a Lua string, which end with a zero.
func addressOf(s vm.Value) heap.Addr { return s.Addr() + heap.StringBytes }
