package sys

import (
	"context"
	"io"
	"os"
	"strings"

	"golang.org/x/sys/windows"
)

// TranslatesText tells whether files opened without "b" end lines in CR LF.
const TranslatesText = true

// File is an open handle. It goes through os.File, which speaks UTF-16 to a
// console.
type File struct {
	file    *os.File
	console bool // known after Inspect
}

// Stdin returns the process's standard input.
func Stdin() *File { return &File{file: os.Stdin} }

// Stdout returns the process's standard output.
func Stdout() *File { return &File{file: os.Stdout} }

// Stderr returns the process's standard error.
func Stderr() *File { return &File{file: os.Stderr} }

// Open opens a file with a combination of os.O_RDONLY and its kin.
func Open(name string, flags int) (*File, error) {
	file, err := os.OpenFile(CString(name), flags, 0o666)
	if err != nil {
		return nil, err
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, windows.ERROR_ACCESS_DENIED
	}
	return &File{file: file}, nil
}

// Inspect returns the size of buffer that suits f, and whether f is a terminal.
func (f *File) Inspect() (blockSize int, terminal bool) {
	var mode uint32
	f.console = windows.GetConsoleMode(windows.Handle(f.file.Fd()), &mode) == nil
	return 4096, f.console
}

// ReadContext makes one read, which no context ends. The console itself ends a
// read at Ctrl-C, as if the input had ended.
func (f *File) ReadContext(_ context.Context, p []byte) (int, error) {
	n, err := f.file.Read(p)
	if err == io.EOF && f.console && interrupts.pending.Swap(false) {
		return 0, ErrInterrupted
	}
	return n, err
}

// WriteContext writes all of p, or fails. No context ends it.
func (f *File) WriteContext(_ context.Context, p []byte) (int, error) { return f.file.Write(p) }

// Seek implements io.Seeker.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	// Windows lets a seek on a pipe or a console succeed and do nothing.
	if kind, _ := windows.GetFileType(windows.Handle(f.file.Fd())); kind != windows.FILE_TYPE_DISK {
		return 0, ErrNotSeekable
	}
	return f.file.Seek(offset, whence)
}

// Close releases the handle.
func (f *File) Close() error { return f.file.Close() }

// Remove deletes a file.
func Remove(name string) error {
	path, err := windows.UTF16PtrFromString(CString(name))
	if err != nil {
		return err
	}
	return windows.DeleteFile(path)
}

// Rename gives a file or a directory another name, which must be free.
func Rename(from, to string) error {
	source, err := windows.UTF16PtrFromString(CString(from))
	if err != nil {
		return err
	}
	target, err := windows.UTF16PtrFromString(CString(to))
	if err != nil {
		return err
	}
	return windows.MoveFileEx(source, target, windows.MOVEFILE_COPY_ALLOWED)
}

func tempDir() string { return strings.TrimSuffix(os.TempDir(), DirSeparator) }

func createPrivate(name string) (*File, error) {
	return create(name, windows.FILE_ATTRIBUTE_NORMAL)
}

func createTransient(name string) (*File, error) {
	return create(name, windows.FILE_ATTRIBUTE_TEMPORARY|windows.FILE_FLAG_DELETE_ON_CLOSE)
}

func create(name string, attributes uint32) (*File, error) {
	path, err := windows.UTF16PtrFromString(name)
	if err != nil {
		return nil, err
	}
	const access = windows.GENERIC_READ | windows.GENERIC_WRITE
	handle, err := windows.CreateFile(path, access, 0, nil, windows.CREATE_NEW, attributes, 0)
	if err != nil {
		return nil, err
	}
	return &File{file: os.NewFile(uintptr(handle), name)}, nil
}
