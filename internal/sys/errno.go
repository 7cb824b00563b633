package sys

import (
	"errors"
	"syscall"
)

// Errors that buffered streams report without asking the system.
const (
	ErrBadFile     = syscall.EBADF
	ErrInvalid     = syscall.EINVAL
	ErrNotSeekable = syscall.ESPIPE
	ErrBrokenPipe  = syscall.EPIPE
	ErrInterrupted = syscall.EINTR
)

// Strerror returns the text that C's strerror has for err. An error that did
// not come from the system keeps its own text.
func Strerror(err error) string {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errnoText(errno)
	}
	return err.Error()
}

// Errno returns the value that C's errno has for err. An error that did not
// come from the system counts as an input/output error.
func Errno(err error) int {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errnoNumber(errno)
	}
	return errnoNumber(syscall.EIO)
}
