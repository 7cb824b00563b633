package vm

import (
	"context"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
)

// Work that has no interludes of its own, such as reading a numeral or a binary
// chunk, is done on another goroutine when it is long. A stop then leaves it
// behind, so it must touch nothing that belongs to the state.

// ExpectStop says that ctx will be cancelled just after a Stop. If it cannot be
// cancelled, no work is detached.
func (L *State) ExpectStop(ctx context.Context) { L.stopping = ctx.Done() }

// detach returns f(), which works through about size bytes.
func detach[T any](L *State, size int, f func() T) T {
	if !L.detaches(size) {
		return f()
	}
	var result T
	ended := make(chan any, 1) // with a panic's value
	go func() {
		defer func() { ended <- recover() }()
		result = f()
	}()
	select {
	case <-L.stopping:
		L.raiseStop()
	case problem := <-ended:
		if problem != nil {
			L.CheckStop() // f may have seen it first
			panic(problem)
		}
	}
	return result
}

func (L *State) detaches(size int) bool { return size > heap.LongWork && L.stopping != nil }

// copyToGo takes text out of Lua's memory, for detached work.
func (L *State) copyToGo(text string) string {
	if !heap.GoCanSpare(len(text)) {
		L.OutOfMemoryError()
	}
	var own strings.Builder
	for own.Grow(len(text)); own.Len() < len(text); L.CheckStop() {
		own.WriteString(text[own.Len():min(own.Len()+heap.LongWork, len(text))])
	}
	return own.String()
}

// endDetached is a poll for detached work, which nobody waits for after a stop.
func (L *State) endDetached() {
	if L.Stopped() {
		panic("vm: detached work has been left behind")
	}
}
