package main

import (
	"fmt"
	"os/exec"
	"time"

	"golang.org/x/sys/unix"
)

// Linux starts a child's peak resident size at that of the process it was
// spawned from, and this one is larger than a small Lua program. So a tiny shell
// forks the command and exits, and the orphan comes to us to be waited for. It
// holds still until its input closes, or the shell might reap it first.
const launcher = `exec 3<&0; (read -r _ <&3; exec "$@" 3<&-) &`

// measure runs cmd to its end. No other child process may exist meanwhile.
func measure(cmd *exec.Cmd) (sample, error) {
	if err := startOrphan(cmd); err != nil {
		return sample{}, err
	}
	var status unix.WaitStatus
	var usage unix.Rusage
	_, err := unix.Wait4(-1, &status, 0, &usage)
	for err == unix.EINTR {
		_, err = unix.Wait4(-1, &status, 0, &usage)
	}
	switch {
	case err != nil:
		return sample{}, err
	case status.Signaled():
		return sample{}, fmt.Errorf("signal: %v", status.Signal())
	case status.ExitStatus() != 0:
		return sample{}, fmt.Errorf("exit status %d", status.ExitStatus())
	}
	return sample{cpu: time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), peak: int64(usage.Maxrss) << 10}, nil
}

func startOrphan(cmd *exec.Cmd) error {
	if err := unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0); err != nil {
		return err
	}
	cmd.Path, cmd.Args = "/bin/sh", append([]string{"sh", "-c", launcher, "sh"}, cmd.Args...)
	if _, err := cmd.StdinPipe(); err != nil { // Run closes it once the shell is gone
		return err
	}
	return cmd.Run()
}
