//go:build !linux

package main

import "os/exec"

// measure runs cmd to its end. Peak memory is measured on Linux only.
func measure(cmd *exec.Cmd) (sample, error) {
	if err := cmd.Run(); err != nil {
		return sample{}, err
	}
	return sample{cpu: cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()}, nil
}
