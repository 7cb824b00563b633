//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include <stdlib.h>
// #include "bridge.h"
import "C"

import (
	"strings"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// debugTexts keeps the strings that the debug interface has given to C.
type debugTexts struct {
	names   map[string]*C.char
	sources *vm.Table // weak, from functions to the names of their chunks
}

func (d *debugTexts) name(text string) *C.char {
	p, ok := d.names[text]
	if !ok {
		if d.names == nil {
			d.names = map[string]*C.char{}
		}
		p = C.CString(text)
		d.names[strings.Clone(text)] = p
	}
	return p
}

func (d *debugTexts) nameOrNull(text string) *C.char {
	if text == "" {
		return nil
	}
	return d.name(text)
}

func (d *debugTexts) free() {
	for _, p := range d.names {
		C.free(unsafe.Pointer(p))
	}
}

// source returns the chunk name of a Lua function. Unless that is a file's, it can
// be a whole program, and is kept only while the function is.
func (b *bridge) source(function vm.Value, name string) *C.char {
	if strings.HasPrefix(name, "@") && !strings.Contains(name, "\x00") {
		return b.name(name)
	}
	L := b.L
	if b.sources == nil {
		weak := L.PushTable(0, 0)
		L.RawSetField(weak, "__mode", L.Heap().NewString("k"))
		L.SetMetatable(weak.Value(), weak)
		b.anchor(L.Pop())
		b.sources = weak
	}
	text := b.sources.Get(function)
	if text.IsNil() {
		text = L.Heap().NewString(name)
		L.Push(text)
		L.Heap().Set(b.sources, function, text)
		L.Drop(1)
	}
	return (*C.char)(addressOf(text).Pointer())
}

func frameOf(l *C.lua_State, ar *C.lua_Debug) vm.Frame {
	th := threadOf(l)
	frame, _ := bridgeOf(l).L.Frame(th, th.FrameIndex()-int(ar.frame))
	return frame
}

//export goGetStack
func goGetStack(l *C.lua_State, level C.int, ar *C.lua_Debug) C.int {
	frame, ok := bridgeOf(l).L.Frame(threadOf(l), int(level))
	if ok {
		ar.frame = C.intptr_t(frame.Index())
	}
	return toCBool(ok)
}

// An inquiry is a call of lua_getinfo.
type inquiry struct {
	*bridge
	ar       *C.lua_Debug
	function vm.Value
	proto    *code.Proto // nil for a Go or C function
	frame    vm.Frame
	active   bool // frame is set
}

//export goGetInfo
func goGetInfo(l *C.lua_State, what *C.char, ar *C.lua_Debug) (valid C.int) {
	on(l, func(L *vm.State) {
		options, given := strings.CutPrefix(C.GoString(what), ">")
		q := inquiry{bridge: bridgeOf(l), ar: ar, active: !given}
		if q.active {
			q.frame = frameOf(l, ar)
			L.Push(q.frame.Function())
		}
		place := L.Top()
		q.function, q.proto, valid = L.Get(-1), L.ProtoOf(L.Get(-1)), 1
		for i := range len(options) {
			valid &= toCBool(q.answer(options[i]))
		}
		if strings.Contains(options, "L") {
			q.pushActiveLines()
		}
		if !strings.Contains(options, "f") {
			L.Remove(place)
		}
	})
	return valid
}

func (q *inquiry) answer(option byte) (known bool) {
	switch ar := q.ar; option {
	case 'S':
		q.describeSource()
	case 'l':
		if ar.currentline = -1; q.active {
			ar.currentline = C.int(q.L.FrameLine(q.frame))
		}
	case 'u':
		ar.nups, ar.nparams, ar.isvararg = C.uchar(vm.NumUpvaluesOf(q.function)), 0, 1
		if p := q.proto; p != nil {
			ar.nparams, ar.isvararg = C.uchar(p.NumParams), C.char(toCBool(p.IsVararg))
		}
	case 'n':
		q.describeName()
	case 'r':
		if ar.ftransfer, ar.ntransfer = 0, 0; q.active {
			first, count := q.L.FrameTransfer(q.frame)
			ar.ftransfer, ar.ntransfer = C.ushort(first), C.ushort(count)
		}
	case 't':
		ar.istailcall = C.char(toCBool(q.active && q.frame.IsTailCall()))
	default:
		return option == 'f' || option == 'L'
	}
	return true
}

func (q *inquiry) describeSource() {
	ar, source, what := q.ar, "=[C]", "C"
	if p := q.proto; p == nil {
		ar.source, ar.linedefined, ar.lastlinedefined = q.name(source), -1, -1
	} else {
		if source, what = p.ChunkName(), "Lua"; p.LineDefined == 0 {
			what = "main"
		}
		ar.source, ar.linedefined, ar.lastlinedefined = q.source(q.function, source), C.int(p.LineDefined), C.int(p.LastLineDefined)
	}
	ar.srclen, ar.what = C.size_t(len(source)), q.name(what)
	short := unsafe.Slice((*byte)(unsafe.Pointer(&ar.short_src)), C.LUA_IDSIZE)
	short[copy(short[:len(short)-1], code.ChunkID(source))] = 0
}

func (q *inquiry) describeName() {
	var name vm.Name
	if q.active {
		name = q.L.FrameName(q.frame)
	}
	if q.ar.name, q.ar.namewhat = nil, q.name(name.Kind); name.Kind != "" {
		q.ar.name = q.name(name.Text)
	}
}

func (q *inquiry) pushActiveLines() {
	if q.proto == nil {
		q.L.PushNil()
		return
	}
	lines := q.L.PushTable(0, 0)
	for pc, line := range q.proto.Lines() {
		if pc > 0 || !q.proto.IsVararg { // VARARGPREP has no line event
			q.L.Heap().SetInt(lines, int64(line), heap.Bool(true))
		}
	}
}

//export goGetLocal
func goGetLocal(l *C.lua_State, ar *C.lua_Debug, n C.int) *C.char {
	var name string
	on(l, func(L *vm.State) {
		if ar != nil {
			var v vm.Value
			if name, v = L.Local(frameOf(l, ar), int(n)); name != "" {
				L.Push(v)
			}
		} else if p := L.ProtoOf(L.Get(-1)); p != nil {
			name, _ = p.LocalName(int(n), 0)
		}
	})
	return bridgeOf(l).nameOrNull(name)
}

//export goSetLocal
func goSetLocal(l *C.lua_State, ar *C.lua_Debug, n C.int) *C.char {
	var name string
	on(l, func(L *vm.State) {
		if name = L.SetLocal(frameOf(l, ar), int(n), L.Get(-1)); name != "" {
			L.Drop(1)
		}
	})
	return bridgeOf(l).nameOrNull(name)
}

//export goGetUpvalue
func goGetUpvalue(l *C.lua_State, function C.value, n C.int) (name *C.char) {
	on(l, func(L *vm.State) {
		if text, v, ok := L.UpvalueOf(fromC(function), int(n)); ok {
			L.Push(v)
			name = bridgeOf(l).name(text)
		}
	})
	return name
}

//export goSetUpvalue
func goSetUpvalue(l *C.lua_State, function C.value, n C.int) (name *C.char) {
	on(l, func(L *vm.State) {
		if text, ok := L.SetUpvalueOf(fromC(function), int(n), L.Get(-1)); ok {
			L.Drop(1)
			name = bridgeOf(l).name(text)
		}
	})
	return name
}

//export goUpvalueID
func goUpvalueID(function C.value, n C.int) C.uintptr_t {
	return C.uintptr_t(vm.UpvalueID(fromC(function), int(n)))
}

//export goJoinUpvalues
func goJoinUpvalues(l *C.lua_State, f C.value, n C.int, g C.value, m C.int) {
	within(l, func(L *vm.State) { L.JoinUpvalues(fromC(f), int(n), fromC(g), int(m)) })
}

// A cHook is a lua_Hook.
type cHook C.uintptr_t

func (h cHook) OnEvent(L *vm.State, event vm.HookEvent, line int) {
	b := bridges[L.MainThread().Bridge]
	b.callBack(C.ENTER_HOOK, C.uintptr_t(h), C.intptr_t(event), C.intptr_t(line), C.intptr_t(L.Thread().FrameIndex()))
}

//export goSetHook
func goSetHook(r C.hook_request) { within(r.L, func(*vm.State) { bridgeOf(r.L).setHook(r) }) }

func (b *bridge) setHook(r C.hook_request) {
	var hook vm.Hook
	if r.hook == C.hook_stub() {
		hook = b.goHook
	} else if r.hook != 0 {
		hook = cHook(r.hook)
	}
	b.L.SetHook(threadOf(r.L), hook, stack.HookMask(r.mask), int(r.count))
}

// listenForSignals tells C how a signal handler can have a hook set at the next poll.
func (b *bridge) listenForSignals() {
	word, request := b.L.PrepareInterrupt(func(*vm.State) { b.serveSignalled() })
	b.c.interrupt, b.c.request = C.uintptr_t(word), C.uintptr_t(request)
}

func (b *bridge) serveSignalled() {
	if r := b.c.signalled; r.L != nil {
		b.c.signalled.L = nil
		b.setHook(r)
	}
}

//export goGetHook
func goGetHook(l *C.lua_State) C.uintptr_t {
	b := bridgeOf(l)
	hook, _, _ := b.L.HookOf(threadOf(l))
	if address, inC := hook.(cHook); inC || hook == nil {
		return C.uintptr_t(address)
	}
	b.goHook = hook
	return C.hook_stub()
}

//export goCallHook
func goCallHook(l *C.lua_State, event, line C.int) {
	on(l, func(L *vm.State) {
		if hook := bridgeOf(l).goHook; hook != nil {
			hook.OnEvent(L, vm.HookEvent(event), int(line))
		}
	})
}

//export goGetHookMask
func goGetHookMask(l *C.lua_State) C.int { return C.int(threadOf(l).HookMask) }

//export goGetHookCount
func goGetHookCount(l *C.lua_State) C.int { return C.int(threadOf(l).HookEvery) }
