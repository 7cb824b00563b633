//go:build unix

package sys

import (
	"context"
	"io"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// TranslatesText tells whether files opened without "b" end lines in CR LF.
const TranslatesText = false

// File is a bare descriptor. Unlike an os.File it is never made non-blocking,
// and child processes inherit it.
type File struct {
	fd      int
	mayWait bool // a read or a write can block indefinitely; known after Inspect
}

// Stdin returns the process's standard input.
func Stdin() *File { return &File{fd: 0} }

// Stdout returns the process's standard output.
func Stdout() *File { return &File{fd: 1} }

// Stderr returns the process's standard error.
func Stderr() *File { return &File{fd: 2} }

// Open opens a file with a combination of os.O_RDONLY and its kin.
func Open(name string, flags int) (*File, error) { return open(name, flags, 0o666) }

func open(name string, flags int, permissions uint32) (*File, error) {
	fd, err := restarting(func() (int, error) { return syscall.Open(CString(name), flags, permissions) })
	if err != nil {
		return nil, err
	}
	startPoller()
	return &File{fd: fd}, nil
}

// restarting repeats a call that one of the Go runtime's own signals cut short.
func restarting(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); err != syscall.EINTR {
			return n, err
		}
	}
}

var pollerStarted atomic.Bool

// startPoller makes the Go runtime take the descriptors for its timers before
// a script can use up the last ones, since it dies if it finds none later.
func startPoller() {
	if pollerStarted.Load() {
		return
	}
	room, err := closeOnExecPipe()
	if err != nil {
		return
	}
	syscall.Close(room[0])
	syscall.Close(room[1])
	time.AfterFunc(time.Hour, func() {}).Stop()
	pollerStarted.Store(true)
}

// Inspect returns the size of buffer that suits f, and whether f is a terminal.
func (f *File) Inspect() (blockSize int, terminal bool) {
	var info syscall.Stat_t
	if syscall.Fstat(f.fd, &info) != nil {
		return 0, false
	}
	kind := info.Mode & syscall.S_IFMT
	f.mayWait = kind != syscall.S_IFREG && kind != syscall.S_IFDIR
	if kind == syscall.S_IFCHR {
		_, err := unix.IoctlGetTermios(f.fd, getTermios)
		terminal = err == nil
	}
	return int(info.Blksize), terminal
}

// ReadContext makes one read. It fails with ErrInterrupted if a Ctrl-C is caught
// while it waits, or if ctx ends.
func (f *File) ReadContext(ctx context.Context, p []byte) (int, error) {
	if f.mayWait && !awaitInput(ctx, f.fd) {
		return 0, ErrInterrupted
	}
	n, err := restarting(func() (int, error) { return syscall.Read(f.fd, p[:min(len(p), maxTransfer)]) })
	switch {
	case err != nil:
		return 0, err
	case n == 0:
		return 0, io.EOF
	}
	return n, nil
}

// maxTransfer stays below the 2 GiB that macOS and FreeBSD refuse in one call.
const maxTransfer = 1 << 30

// roomOfPipe is what a pipe that has any room takes without blocking.
func roomOfPipe() int {
	if runtime.GOOS == "linux" {
		return 4096
	}
	return 512
}

// WriteContext writes all of p, or fails: with ErrInterrupted if ctx ends while it waits.
func (f *File) WriteContext(ctx context.Context, p []byte) (done int, err error) {
	most, watching := maxTransfer, f.mayWait && ctx.Done() != nil
	if watching {
		most = roomOfPipe()
	}
	for done < len(p) {
		if watching && !awaitRoom(ctx, f.fd) {
			return done, ErrInterrupted
		}
		rest := p[done:min(len(p), done+most)]
		n, err := restarting(func() (int, error) { return syscall.Write(f.fd, rest) })
		if err != nil {
			return done, err
		}
		done += n
	}
	return done, nil
}

// Seek implements io.Seeker.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	return syscall.Seek(f.fd, offset, whence)
}

// Descriptor returns the number of the file.
func (f *File) Descriptor() int { return f.fd }

// Close releases the descriptor.
func (f *File) Close() error { return syscall.Close(f.fd) }

// Remove deletes a file or an empty directory.
func Remove(name string) error {
	name = CString(name)
	err := syscall.Unlink(name)
	if err == syscall.EISDIR || err == syscall.EPERM {
		if dirErr := syscall.Rmdir(name); dirErr != syscall.ENOTDIR {
			return dirErr
		}
	}
	return err
}

// Rename gives a file or a directory another name.
func Rename(from, to string) error { return syscall.Rename(CString(from), CString(to)) }

// tempDir ignores TMPDIR, as the reference does.
func tempDir() string { return "/tmp" }

func createPrivate(name string) (*File, error) {
	return open(name, syscall.O_RDWR|syscall.O_CREAT|syscall.O_EXCL, 0o600)
}

func createTransient(name string) (*File, error) {
	f, err := createPrivate(name)
	if err == nil {
		syscall.Unlink(name)
	}
	return f, err
}
