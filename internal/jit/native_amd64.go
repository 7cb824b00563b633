package jit

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/jit/abi"
	"github.com/perigee-lua/perigee/internal/jit/amd64"
)

const (
	hasBackend  = true
	entryOffset = amd64.EntryOffset
)

//go:noescape
func enter(context *abi.Context, routines, target heap.Addr) (request abi.Request, first uint32, second int)

func cpuFeatures() uint32

func newBackend(env abi.Env) (backend, []byte) {
	const sse41 = 1 << 19
	if cpuFeatures()&sse41 == 0 {
		return nil, nil
	}
	return amd64.New(env)
}
