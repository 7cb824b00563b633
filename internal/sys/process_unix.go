//go:build unix

package sys

import (
	"context"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

const shellPath = "/bin/sh"

// Process is a running shell command.
type Process struct{ pid int }

// HasShell reports whether commands can be run.
func HasShell() bool { return unix.Access(shellPath, unix.X_OK) == nil }

func startShell(command string, input, output *File) (*Process, error) {
	refreshEnvironment()
	pid, err := syscall.ForkExec(shellPath, []string{"sh", "-c", CString(command)}, &syscall.ProcAttr{
		Env:   syscall.Environ(),
		Files: []uintptr{uintptr(input.fd), uintptr(output.fd), 2},
	})
	if err != nil {
		return nil, err
	}
	return &Process{pid}, nil
}

// Wait waits for the command to end, and kills it if ctx ends first.
func (p *Process) Wait(ctx context.Context) (ExitStatus, error) {
	status, err := p.wait(ctx)
	if err != nil {
		return ExitStatus{}, err
	}
	if status.Signaled() {
		return ExitStatus{Signaled: true, Code: int(status.Signal())}, nil
	}
	return ExitStatus{Code: status.ExitStatus()}, nil
}

func (p *Process) wait(ctx context.Context) (status syscall.WaitStatus, err error) {
	if ctx.Done() == nil {
		_, err = restarting(func() (int, error) { return syscall.Wait4(p.pid, &status, 0, nil) })
		return status, err
	}
	shell, err := os.FindProcess(p.pid) // which never signals another that has since got the number
	if err != nil {
		return 0, err
	}
	defer context.AfterFunc(ctx, func() { killFamily(shell) })()
	state, err := shell.Wait()
	if err != nil {
		return 0, err
	}
	return state.Sys().(syscall.WaitStatus), nil
}

// killFamily kills a process and, where the system lists them, its descendants.
// Each is stopped first, so that its children stay the same meanwhile.
func killFamily(p *os.Process) {
	if p.Signal(syscall.SIGSTOP) != nil {
		return
	}
	lists, _ := filepath.Glob("/proc/" + strconv.Itoa(p.Pid) + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for field := range strings.FieldsSeq(string(children)) {
			if pid, err := strconv.Atoi(field); err == nil {
				child, _ := os.FindProcess(pid)
				killFamily(child)
				child.Release()
			}
		}
	}
	p.Kill()
}

// pipe returns ends that no child inherits by accident: a stray copy of the
// writing end would keep the reader from ever seeing the end of its input.
func pipe() (r, w *File, err error) {
	startPoller()
	ends, err := closeOnExecPipe()
	if err != nil {
		return nil, nil, err
	}
	return &File{fd: ends[0]}, &File{fd: ends[1]}, nil
}

func closeOnExecPipe() (ends [2]int, err error) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := syscall.Pipe(ends[:]); err != nil {
		return ends, err
	}
	syscall.CloseOnExec(ends[0])
	syscall.CloseOnExec(ends[1])
	return ends, nil
}

// Clock returns the processor time that the process has used.
func Clock() time.Duration {
	var used unix.Timespec
	unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &used)
	return time.Duration(used.Nano())
}
