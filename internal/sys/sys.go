// Package sys is what the standard library needs from the operating system,
// with the behaviour that C's library would give it: files without Go's
// poller, error texts and numbers, the shell, signals and the CPU clock.
//
// Every name, path and command ends at its first NUL byte, as it does in C.
package sys

import (
	"context"
	"math/rand/v2"
	"os"
	"strings"
)

// CString returns the part of s that a C function would see.
func CString(s string) string {
	before, _, _ := strings.Cut(s, "\x00")
	return before
}

// Getenv returns the value of an environment variable and whether it is set.
func Getenv(name string) (string, bool) {
	refreshEnvironment()
	return os.LookupEnv(CString(name))
}

// Read implements io.Reader.
func (f *File) Read(p []byte) (int, error) { return f.ReadContext(context.Background(), p) }

// Write implements io.Writer.
func (f *File) Write(p []byte) (int, error) { return f.WriteContext(context.Background(), p) }

// ExitStatus tells how a command ended.
type ExitStatus struct {
	Signaled bool // Code is the number of a signal, not an exit code
	Code     int
}

// Success reports whether the command exited by itself with code 0.
func (s ExitStatus) Success() bool { return s == ExitStatus{} }

// Execute runs command in the shell and waits for it as Process.Wait does.
// Meanwhile Ctrl-C is for the command alone.
func Execute(ctx context.Context, command string) (ExitStatus, error) {
	defer ignoreKeyboardSignals()()
	p, err := startShell(command, Stdin(), Stdout())
	if err != nil {
		return ExitStatus{}, err
	}
	return p.Wait(ctx)
}

// StartReading runs command in the shell and returns a pipe from its output.
func StartReading(command string) (*File, *Process, error) {
	ours, theirs, err := pipe()
	if err != nil {
		return nil, nil, err
	}
	p, err := startShell(command, Stdin(), theirs)
	return keepOurEnd(ours, theirs, p, err)
}

// StartWriting runs command in the shell and returns a pipe to its input.
func StartWriting(command string) (*File, *Process, error) {
	theirs, ours, err := pipe()
	if err != nil {
		return nil, nil, err
	}
	p, err := startShell(command, theirs, Stdout())
	return keepOurEnd(ours, theirs, p, err)
}

func keepOurEnd(ours, theirs *File, p *Process, err error) (*File, *Process, error) {
	theirs.Close()
	if err != nil {
		ours.Close()
		return nil, nil, err
	}
	return ours, p, nil
}

// TempName creates an empty file that nobody else has and returns its name.
func TempName() (string, error) {
	f, name, err := createUnique("lua_", createPrivate)
	if err != nil {
		return "", err
	}
	return name, f.Close()
}

// TempFile opens a new file, for reading and writing, that vanishes when it
// is closed.
func TempFile() (*File, error) {
	f, _, err := createUnique("tmpf", createTransient)
	return f, err
}

func createUnique(prefix string, create func(name string) (*File, error)) (f *File, name string, err error) {
	const attempts = 10000
	for range attempts {
		name = tempDir() + DirSeparator + prefix + randomSuffix()
		if f, err = create(name); !os.IsExist(err) {
			break
		}
	}
	return f, name, err
}

func randomSuffix() string {
	const alphabet = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	var suffix [6]byte
	for i := range suffix {
		suffix[i] = alphabet[rand.IntN(len(alphabet))]
	}
	return string(suffix[:])
}
