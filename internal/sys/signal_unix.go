//go:build unix

package sys

import (
	"os"
	"sync/atomic"
	"syscall"

	"golang.org/x/sys/unix"
)

func keyboardSignals() []os.Signal { return []os.Signal{syscall.SIGINT, syscall.SIGQUIT} }

// DieOfBrokenPipe ends the process by SIGPIPE. The Go runtime does that only
// when a write to os.Stdout or os.Stderr finds no reader, so this stages one.
func DieOfBrokenPipe() {
	syscall.Close(0) // in case the script holds every other descriptor
	syscall.Close(1)
	if ends, err := closeOnExecPipe(); err == nil {
		unix.Dup2(ends[1], 2)
		syscall.Close(ends[0])
		os.Stderr.WriteString("\n")
	}
	os.Exit(128 + int(syscall.SIGPIPE)) // what a shell would have reported
}

// wakePipe carries a byte for each caught Ctrl-C. Go restarts a read after
// any signal, so a read that must end at Ctrl-C first waits on this pipe and
// on its own descriptor together.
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

// interruptedWaiting waits until reading fd would not block, and reports
// whether a caught Ctrl-C or a deadline came first.
func interruptedWaiting(fd int) bool {
	if !interrupts.armed.Load() && !interrupts.pending.Load() && !reads.mayEnd.Load() || isReady(fd) || !readsBlock(fd) {
		return false
	}
	wake, ok := wakeDescriptor()
	for ok && !interrupts.pending.Load() && !reads.ended.Load() && awaitEither(fd, wake) {
		var stale [16]byte
		syscall.Read(wake, stale[:])
	}
	return interrupts.pending.Swap(false) || reads.ended.Load()
}

func isReady(fd int) bool {
	watched := [1]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}
	n, _ := unix.Poll(watched[:], 0)
	return n > 0 && watched[0].Revents != unix.POLLNVAL
}

// readsBlock reports whether a read of fd waits for input for as long as it
// takes. Scripts poll the keyboard after "stty -icanon min 0".
func readsBlock(fd int) bool {
	if flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0); err != nil || flags&unix.O_NONBLOCK != 0 {
		return false
	}
	settings, err := unix.IoctlGetTermios(fd, getTermios)
	return err != nil || settings.Lflag&unix.ICANON != 0 || settings.Cc[unix.VMIN] != 0
}

// awaitEither waits for input on either descriptor and reports whether it
// was wake that had some.
func awaitEither(fd, wake int) (woken bool) {
	watched := [2]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}, {Fd: int32(wake), Events: unix.POLLIN}}
	restarting(func() (int, error) { return unix.Poll(watched[:], -1) })
	if watched[0].Revents == unix.POLLNVAL { // macOS cannot poll some devices
		return selectEither(fd, wake)
	}
	return watched[1].Revents&unix.POLLIN != 0
}

func selectEither(fd, wake int) (woken bool) {
	const setSize = 1024
	if max(fd, wake) >= setSize {
		return false
	}
	var watched unix.FdSet
	_, err := restarting(func() (int, error) {
		watched.Set(fd)
		watched.Set(wake)
		return unix.Select(max(fd, wake)+1, &watched, nil, nil, nil)
	})
	return err == nil && watched.IsSet(wake)
}
