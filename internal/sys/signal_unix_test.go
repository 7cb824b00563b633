//go:build unix

package sys

import (
	"os"
	"os/exec"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/perigee-lua/perigee/internal/emulation"
)

// openPipe returns ends that are known to be able to wait.
func openPipe(t *testing.T) (r, w *File) {
	r, w, err := pipe()
	if err != nil {
		t.Fatal(err)
	}
	for _, end := range []*File{r, w} {
		end.Inspect()
		t.Cleanup(func() { end.Close() })
	}
	return r, w
}

func TestInterruptEndsWaitingRead(t *testing.T) {
	r, w := openPipe(t)
	var handled atomic.Bool
	wakePipe.Store(nil)
	CatchInterrupt(func() { handled.Store(true) })
	go func() {
		for wakePipe.Load() == nil { // until the read waits
			time.Sleep(time.Millisecond)
		}
		syscall.Kill(os.Getpid(), syscall.SIGINT)
	}()
	if _, err := r.Read(make([]byte, 1)); err != ErrInterrupted || !handled.Load() {
		t.Errorf("read: %v, handled: %v", err, handled.Load())
	}

	CatchInterrupt(func() {})
	defer ReleaseInterrupt()
	time.AfterFunc(10*time.Millisecond, func() { syscall.Write(w.fd, []byte("x")) })
	if n, err := r.Read(make([]byte, 1)); n != 1 {
		t.Errorf("the next read: %v", err)
	}
}

func TestInterruptJustBeforeARead(t *testing.T) {
	r, w := openPipe(t)
	interrupt := func() {
		handled := make(chan struct{})
		CatchInterrupt(func() { close(handled) })
		syscall.Kill(os.Getpid(), syscall.SIGINT)
		<-handled
	}
	interrupt()
	if _, err := r.Read(make([]byte, 1)); err != ErrInterrupted {
		t.Errorf("read: %v", err)
	}

	interrupt()
	AcknowledgeInterrupt()
	time.AfterFunc(10*time.Millisecond, func() { syscall.Write(w.fd, []byte("x")) })
	if n, err := r.Read(make([]byte, 1)); n != 1 {
		t.Errorf("a read after the acknowledgement: %v", err)
	}
}

func TestInterruptIsForTheCommand(t *testing.T) {
	var handled atomic.Bool
	CatchInterrupt(func() { handled.Store(true) })
	status, _ := Execute(t.Context(), "kill -INT $PPID; sleep 0.2; kill -KILL $$")
	ReleaseInterrupt()
	if status != (ExitStatus{Signaled: true, Code: 9}) || handled.Load() {
		t.Errorf("status: %v, handled: %v", status, handled.Load())
	}
}

func TestDieOfBrokenPipe(t *testing.T) {
	const marker = "SYS_TEST_BROKEN_PIPE"
	if os.Getenv(marker) != "" {
		DieOfBrokenPipe()
	}
	if emulation.Command() != "" {
		t.Skip("under emulation the test binary cannot start itself")
	}
	child := exec.Command(os.Args[0], "-test.run=^TestDieOfBrokenPipe$")
	child.Env = append(os.Environ(), marker+"=1")
	if err := child.Start(); err != nil {
		t.Fatal(err)
	}
	if child.Wait(); child.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGPIPE {
		t.Errorf("the child ended with %v", child.ProcessState)
	}
}

func TestTheWrongEndOfAPipeFailsAtOnce(t *testing.T) {
	r, w := openPipe(t)
	_, readErr := w.ReadContext(t.Context(), make([]byte, 1))
	_, writeErr := r.WriteContext(t.Context(), []byte("x"))
	if readErr != ErrBadFile || writeErr != ErrBadFile {
		t.Errorf("got %v and %v", readErr, writeErr)
	}
}
