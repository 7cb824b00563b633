//go:build !amd64

package jit

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
)

const (
	hasBackend  = false
	entryOffset = 0
)

func enter(*abi.Context, heap.Addr, heap.Addr) (abi.Request, uint32, int) {
	panic("jit: there is no native code on this processor")
}

func newBackend(abi.Env) (backend, []byte) { return nil, nil }
