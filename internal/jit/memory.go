package jit

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/osmem"
)

// maxCode bounds a state's native code. It is one range of addresses, so that all
// of it is within reach of a jump.
const maxCode = 64 << 20

// codeSpace returns how much native code a state may have. That is not counted as
// Lua's memory, so it is kept in proportion to a cap.
func codeSpace(h *heap.Heap) int {
	const granule = 64 << 10
	bytes, _ := h.Cap()
	return int(min(bytes/8/granule*granule+granule, maxCode))
}

// codeAlignment keeps the alignment of loops, and is half a cache line.
const codeAlignment = 32

// An extent is a range of code memory.
type extent struct {
	start heap.Addr
	size  int
}

func (x extent) end() heap.Addr { return x.start + heap.Addr(x.size) }

// codeMemory hands out executable memory, first fit.
type codeMemory struct {
	region  osmem.CodeRegion
	cleanup runtime.Cleanup // for a state that is dropped unclosed
	free    []extent        // by address, and none touching another
}

// reserveCode is a variable so that tests can have it refused.
var reserveCode = osmem.ReserveCode

func (m *codeMemory) init(size int) (ok bool) {
	if m.region, ok = reserveCode(uintptr(size)); ok {
		m.free = []extent{{heap.Addr(m.region.Base), size}}
		m.cleanup = runtime.AddCleanup(m, osmem.CodeRegion.Unmap, m.region)
	}
	return ok
}

func (m *codeMemory) release() {
	m.cleanup.Stop()
	m.region.Unmap()
}

func (m *codeMemory) take(size int) (extent, bool) {
	size = (size + codeAlignment - 1) &^ (codeAlignment - 1)
	for i, x := range m.free {
		if x.size < size {
			continue
		}
		if m.free[i] = (extent{x.start + heap.Addr(size), x.size - size}); x.size == size {
			m.free = slices.Delete(m.free, i, i+1)
		}
		return extent{x.start, size}, true
	}
	return extent{}, false
}

func (m *codeMemory) put(x extent) {
	if x.size == 0 {
		return
	}
	i, _ := slices.BinarySearchFunc(m.free, x, func(a, b extent) int { return cmp.Compare(a.start, b.start) })
	from, to := i, i
	if i < len(m.free) && m.free[i].start == x.end() {
		x.size += m.free[i].size
		to++
	}
	if i > 0 && m.free[i-1].end() == x.start {
		x = extent{m.free[i-1].start, m.free[i-1].size + x.size}
		from--
	}
	m.free = slices.Replace(m.free, from, to, x)
}

func (m *codeMemory) write(x extent, code []byte) bool { return m.region.Write(uintptr(x.start), code) }
