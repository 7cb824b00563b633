//go:build unix

package sys

import (
	"os"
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
