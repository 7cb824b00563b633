//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include "bridge.h"
import "C"

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/vm"
)

const (
	anyChunk     = "bt"
	unnamedChunk = "?"
)

// load pushes the function that compile pushes, or else its error.
func load(l *C.lua_State, compile func(L *vm.State) error) (status C.int) {
	on(l, func(L *vm.State) {
		raised := L.ProtectHandled(func() {
			if err := compile(L); err != nil {
				L.PushString(err.Error())
				status = statusOfLoadError(err.Error())
			}
		})
		if raised != vm.OK {
			status = C.int(raised)
		}
	})
	return status
}

func statusOfLoadError(message string) C.int {
	switch {
	case message == "not enough memory":
		return C.LUA_ERRMEM
	case strings.HasPrefix(message, "cannot open "), strings.HasPrefix(message, "cannot read "):
		return C.LUA_ERRFILE
	}
	return C.LUA_ERRSYNTAX
}

//export goLoadBuffer
func goLoadBuffer(l *C.lua_State, chunk *C.char, size C.size_t, name, mode *C.char) C.int {
	return load(l, func(L *vm.State) error {
		return L.Load(aliasText(chunk, size), textOr(name, unnamedChunk), textOr(mode, anyChunk))
	})
}

//export goLoadFile
func goLoadFile(l *C.lua_State, name, mode *C.char) C.int {
	return load(l, func(L *vm.State) error {
		if name == nil {
			return stdlib.LoadStdin(L, textOr(mode, anyChunk))
		}
		return stdlib.LoadFile(L, C.GoString(name), textOr(mode, anyChunk))
	})
}

//export goLoad
func goLoad(l *C.lua_State, reader, data C.uintptr_t, name, mode *C.char) C.int {
	return load(l, func(L *vm.State) error {
		bridgeOf(l).pushPieces(reader, data)
		err := L.Load(L.Get(-1).Text(), textOr(name, unnamedChunk), textOr(mode, anyChunk))
		if err != nil {
			L.Drop(1)
		} else {
			L.Remove(-2)
		}
		return err
	})
}

// pushPieces pushes everything that a lua_Reader returns, joined.
func (b *bridge) pushPieces(reader, data C.uintptr_t) {
	chunk := b.L.NewBuffer()
	for {
		piece := b.callBack(C.ENTER_READER, reader, C.intptr_t(data), 0, 0)
		if piece == 0 || b.c.piece_size == 0 {
			chunk.Push()
			return
		}
		chunk.AddBytes(heap.Addr(piece).Bytes(int(b.c.piece_size)))
	}
}

//export goDump
func goDump(l *C.lua_State, writer, data C.uintptr_t, strip C.int) (status C.int) {
	on(l, func(L *vm.State) {
		p := L.ProtoOf(L.Get(-1))
		if status = 1; p != nil {
			chunk := undump.Dump(p, strip != 0)
			withCopy(chunk, func(copied C.intptr_t) {
				status = C.int(bridgeOf(l).callBack(C.ENTER_WRITER, writer, copied, C.intptr_t(len(chunk)), C.intptr_t(data)))
			})
		}
	})
	return status
}
