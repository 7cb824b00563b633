package heap

import "sync/atomic"

// Work whose time depends on a size has interludes, at which it is given up if the
// client has been stopped. Like a failed allocation, that does not return, and
// leaves every object as it was. A collection stays under way, for the next to finish.

// A StopFlag holds the reason to stop, if there is one. Any goroutine may set it.
type StopFlag = atomic.Pointer[string]

// LongWork is how many bytes to work through between interludes.
const LongWork = 256 << 10

// LongList is the same in values.
const LongList = LongWork / ValueSize

func (h *Heap) mustStop() bool { return h.stop.Load() != nil && h.client.MayStop() }

// Interlude gives up the work in hand if the client has been stopped.
func (h *Heap) Interlude() {
	if h.stop.Load() != nil {
		h.giveUp()
	}
}

func (h *Heap) giveUp() {
	if h.phase == phaseCheck || !h.client.MayStop() {
		return
	}
	if h.phase == phaseAtomic { // in which the program cannot run
		h.weak.forget()
		h.gray, h.slices = h.gray[:0], h.slices[:0]
		h.startMajor()
	}
	h.emergency = false
	h.client.RaiseStop()
}

// Copy is the built-in copy, with interludes.
func (h *Heap) Copy(dst []byte, src string) int {
	if len(src) > LongWork {
		return h.copyLong(dst, src)
	}
	return copy(dst, src)
}

func (h *Heap) copyLong(dst []byte, src string) (done int) {
	for src = src[:min(len(src), len(dst))]; done < len(src); h.Interlude() {
		done += copy(dst[done:], src[done:min(done+LongWork, len(src))])
	}
	return done
}

// CopyBytes is Copy for a byte slice that does not overlap dst.
func (h *Heap) CopyBytes(dst, src []byte) int { return h.Copy(dst, borrow(src)) }

// Clear is the built-in clear, with interludes.
func (h *Heap) Clear(b []byte) {
	for ; len(b) > LongWork; b = b[LongWork:] {
		clear(b[:LongWork])
		h.Interlude()
	}
	clear(b)
}
