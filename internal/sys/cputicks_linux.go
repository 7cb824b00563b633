package sys

import (
	"os"
	"os/signal"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A sigevent asks for a signal. The fields that stay zero choose SIGEV_SIGNAL.
type sigevent struct {
	_      uintptr
	signal int32
	_      [60]byte
}

// startCPUTimer uses SIGVTALRM, since the Go runtime keeps SIGPROF to itself.
func startCPUTimer(period time.Duration) (_ <-chan os.Signal, cancel func(), ok bool) {
	event, id := sigevent{signal: int32(unix.SIGVTALRM)}, int32(0)
	_, _, errno := unix.Syscall(unix.SYS_TIMER_CREATE, unix.CLOCK_PROCESS_CPUTIME_ID, uintptr(unsafe.Pointer(&event)), uintptr(unsafe.Pointer(&id)))
	if errno != 0 {
		return nil, nil, false
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, unix.SIGVTALRM)
	cancel = func() { _, _, _ = unix.Syscall(unix.SYS_TIMER_DELETE, uintptr(id), 0, 0) } // a late signal is still caught
	every := unix.NsecToTimespec(int64(period))
	setting := unix.ItimerSpec{Interval: every, Value: every}
	if _, _, errno := unix.Syscall6(unix.SYS_TIMER_SETTIME, uintptr(id), 0, uintptr(unsafe.Pointer(&setting)), 0, 0, 0); errno != 0 {
		cancel()
		return nil, nil, false
	}
	return signals, cancel, true
}
