package sys

import (
	"context"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
)

// Process is a running shell command.
type Process struct{ process *os.Process }

func shellPath() string {
	if path := os.Getenv("COMSPEC"); path != "" {
		return path
	}
	return os.Getenv("SystemRoot") + `\System32\cmd.exe`
}

// HasShell reports whether commands can be run.
func HasShell() bool {
	_, err := os.Stat(shellPath())
	return err == nil
}

func startShell(command string, input, output *File) (*Process, error) {
	shell := shellPath()
	process, err := os.StartProcess(shell, nil, &os.ProcAttr{
		Files: []*os.File{input.file, output.file, os.Stderr},
		// The shell has its own quoting rules, so the command goes as written.
		Sys: &syscall.SysProcAttr{CmdLine: syscall.EscapeArg(shell) + " /c " + CString(command)},
	})
	if err != nil {
		return nil, err
	}
	return &Process{process}, nil
}

// Wait waits for the command to end, and kills it if ctx ends first.
func (p *Process) Wait(ctx context.Context) (ExitStatus, error) {
	defer context.AfterFunc(ctx, func() { p.process.Kill() })()
	state, err := p.process.Wait()
	if err != nil {
		return ExitStatus{}, err
	}
	return ExitStatus{Code: int(int32(state.ExitCode()))}, nil
}

func pipe() (r, w *File, err error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	return &File{file: reader}, &File{file: writer}, nil
}

// Clock returns the processor time that the process has used.
func Clock() time.Duration {
	var created, exited, kernel, user windows.Filetime
	windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user)
	return elapsed(kernel) + elapsed(user)
}

func elapsed(t windows.Filetime) time.Duration {
	const tick = 100 * time.Nanosecond
	return (time.Duration(t.HighDateTime)<<32 | time.Duration(t.LowDateTime)) * tick
}
