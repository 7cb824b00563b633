//go:build unix

package sys

import (
	"context"
	"slices"
	"sync/atomic"
	"syscall"

	"golang.org/x/sys/unix"
)

// Go restarts a read or a write after any signal. So one that must end at Ctrl-C,
// or with a context, first waits on its descriptor and on a pipe together.

// wakePipe carries a byte for each caught Ctrl-C.
var wakePipe atomic.Pointer[[2]int]

func wakeReader() {
	if ends := wakePipe.Load(); ends != nil {
		syscall.Write(ends[1], []byte{0})
	}
}

// wakeDescriptor returns the reading end of wakePipe, made on first use.
func wakeDescriptor() (fd int, ok bool) {
	if wakePipe.Load() == nil {
		ends, err := closeOnExecPipe()
		if err != nil {
			return 0, false
		}
		syscall.SetNonblock(ends[0], true)
		syscall.SetNonblock(ends[1], true)
		if !wakePipe.CompareAndSwap(nil, &ends) {
			syscall.Close(ends[0])
			syscall.Close(ends[1])
		}
	}
	return wakePipe.Load()[0], true
}

// A waitList is descriptors to wait on, of which the first is the one that is wanted.
type waitList []unix.PollFd

func waitFor(fd int, event int16) waitList { return waitList{{Fd: int32(fd), Events: event}} }

// andDone adds a pipe that becomes readable when ctx is done. Without a free
// descriptor it adds nothing.
func (l waitList) andDone(ctx context.Context) (_ waitList, release func()) {
	if ctx.Done() == nil {
		return l, func() {}
	}
	ends, err := closeOnExecPipe()
	if err != nil {
		return l, func() {}
	}
	unwatch := context.AfterFunc(ctx, func() { syscall.Close(ends[1]) })
	return append(l, waitFor(ends[0], unix.POLLIN)...), func() {
		if syscall.Close(ends[0]); unwatch() {
			syscall.Close(ends[1])
		}
	}
}

// awaitInput waits until reading fd would not block. It reports false if a caught
// Ctrl-C or the end of ctx comes first.
func awaitInput(ctx context.Context, fd int) bool {
	catching := interrupts.armed.Load() || interrupts.pending.Load()
	if !catching && ctx.Done() == nil || isReady(fd, unix.POLLIN) || !readsBlock(fd) {
		return true
	}
	watched, release := waitFor(fd, unix.POLLIN).andDone(ctx)
	defer release()
	var wake int
	if catching {
		wake, catching = wakeDescriptor()
	}
	if catching {
		watched = append(watched, waitFor(wake, unix.POLLIN)...)
	}
	for !interrupts.pending.Load() && ctx.Err() == nil && watched.awaitAny() && catching {
		var stale [16]byte
		syscall.Read(wake, stale[:])
	}
	return !interrupts.pending.Swap(false) && ctx.Err() == nil
}

// awaitRoom waits until a short write to fd would not block. It reports false if
// the end of ctx comes first.
func awaitRoom(ctx context.Context, fd int) bool {
	if isReady(fd, unix.POLLOUT) || !blocks(fd, unix.O_RDONLY) {
		return true
	}
	watched, release := waitFor(fd, unix.POLLOUT).andDone(ctx)
	defer release()
	return !watched.awaitAny()
}

func isReady(fd int, event int16) bool {
	watched := [1]unix.PollFd{{Fd: int32(fd), Events: event}}
	n, _ := restarting(func() (int, error) { return unix.Poll(watched[:], 0) })
	return n > 0 && watched[0].Revents != unix.POLLNVAL
}

// blocks reports false if a transfer would fail at once, as it does in the wrong mode.
func blocks(fd, wrongMode int) bool {
	flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
	return err == nil && flags&unix.O_NONBLOCK == 0 && flags&unix.O_ACCMODE != wrongMode
}

// readsBlock reports whether a read of fd waits for input for as long as it
// takes. Scripts poll the keyboard after "stty -icanon min 0".
func readsBlock(fd int) bool {
	settings, err := unix.IoctlGetTermios(fd, getTermios)
	return blocks(fd, unix.O_WRONLY) && (err != nil || settings.Lflag&unix.ICANON != 0 || settings.Cc[unix.VMIN] != 0)
}

// awaitAny waits for any of the descriptors, and reports whether it was not the first.
func (l waitList) awaitAny() (woken bool) {
	restarting(func() (int, error) { return unix.Poll(l, -1) })
	if l[0].Revents == unix.POLLNVAL { // macOS cannot poll some devices
		return l.selectAny()
	}
	return slices.ContainsFunc(l[1:], func(p unix.PollFd) bool { return p.Revents != 0 })
}

func (l waitList) selectAny() (woken bool) {
	const setSize = 1024
	if slices.ContainsFunc(l, func(p unix.PollFd) bool { return p.Fd >= setSize }) {
		return false
	}
	var readable, writable unix.FdSet
	_, err := restarting(func() (int, error) {
		for _, p := range l {
			if p.Events == unix.POLLOUT {
				writable.Set(int(p.Fd))
			} else {
				readable.Set(int(p.Fd))
			}
		}
		return unix.Select(setSize, &readable, &writable, nil, nil)
	})
	return err == nil && slices.ContainsFunc(l[1:], func(p unix.PollFd) bool { return readable.IsSet(int(p.Fd)) })
}
