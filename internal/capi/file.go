//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

// #include <stdlib.h>
// #include "bridge.h"
// #include "libc.h"
import "C"

import (
	"io"
	"syscall"
	"unsafe"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A cStream is a luaL_Stream.
type cStream struct {
	file  *C.FILE
	close C.uintptr_t
}

func streamIn(u *heap.Userdata) *cStream { return (*cStream)(u.Data().Pointer()) }

func (modules) Stdio(u *heap.Userdata) stream.Stdio {
	if s := streamIn(u); s.close != 0 && s.file != nil {
		return cFile{s.file}
	}
	return nil
}

func (modules) CloseStream(L *vm.State, u *heap.Userdata) int {
	s, top := streamIn(u), L.Top()
	attach(L).pushFunction(s.close, 0)
	L.Push(u.Value())
	s.close = 0
	L.Call(1, vm.AllResults)
	return L.Top() - top
}

//export goShareFile
func goShareFile(l *C.lua_State, v C.value) (isFile C.int) {
	within(l, func(L *vm.State) {
		isFile = toCBool(stdlib.ShowFileToC(L, fromC(v), func(s *stream.Stream) {
			*streamIn(fromC(v).Userdata()) = cStream{handOver(L, s), C.close_lua_file()}
		}))
	})
	return isFile
}

//export goCloseFile
func goCloseFile(l *C.lua_State) (results C.int) {
	on(l, func(L *vm.State) {
		n, stillOpen := stdlib.CloseFileForC(L)
		s := streamIn(L.Arg(1).Userdata())
		if results, s.close = C.int(n), 0; stillOpen {
			s.close = C.close_lua_file()
		}
	})
	return results
}

// handOver returns the FILE through which a stream works from now on.
func handOver(L *vm.State, s *stream.Stream) *C.FILE {
	if f, ok := s.Stdio().(cFile); ok {
		return f.file
	}
	fd, ok := s.Descriptor()
	if !ok {
		L.Errorf("cannot pass a file that has no descriptor to a C module")
	}
	var file *C.FILE
	var err error
	if host := stdlib.HostOf(L); s == host.Stdin || s == host.Stdout || s == host.Stderr {
		file = C.standard_file(C.int(fd))
	} else if file, err = openDescriptor(fd, s.Mode()); file == nil {
		L.Errorf("cannot pass a file to a C module (%s)", sys.Strerror(err))
	}
	s.HandOver(cFile{file})
	return file
}

func openDescriptor(fd int, mode stream.Mode) (*C.FILE, error) {
	letters := "r"
	if mode&stream.Append != 0 {
		letters = "a"
	} else if mode&stream.Readable == 0 {
		letters = "w"
	}
	if both := stream.Readable | stream.Writable; mode&both == both {
		letters += "+"
	}
	text := C.CString(letters)
	defer C.free(unsafe.Pointer(text))
	file, err := C.fdopen(C.int(fd), text)
	return file, err
}

// A cFile is a stream.Stdio.
type cFile struct{ file *C.FILE }

func outcomeOf(t C.transfer) (int64, error) {
	if t.error != 0 {
		return int64(t.count), syscall.Errno(t.error)
	}
	return int64(t.count), nil
}

func outcomeOfRead(t C.transfer) (int, error) {
	switch n, err := outcomeOf(t); {
	case n > 0:
		return int(n), nil
	case err != nil:
		return 0, err
	}
	return 0, io.EOF
}

func failureIf(result C.int, err error) error {
	if result == 0 {
		return nil
	}
	return err
}

func (f cFile) Read(p []byte) (int, error) {
	return outcomeOfRead(C.file_read(f.file, unsafe.Pointer(&p[0]), C.size_t(len(p))))
}

func (f cFile) ReadLine(p []byte) (int, error) {
	return outcomeOfRead(C.file_read_line(f.file, unsafe.Pointer(&p[0]), C.size_t(len(p))))
}

func (f cFile) Unread(p []byte) {
	for i := len(p) - 1; i >= 0; i-- {
		C.ungetc(C.int(p[i]), f.file)
	}
}

func (f cFile) Write(p []byte) (int, error) {
	n, err := outcomeOf(C.file_write(f.file, unsafe.Pointer(&p[0]), C.size_t(len(p))))
	return int(n), err
}

func (f cFile) Seek(offset int64, whence int) (int64, error) {
	return outcomeOf(C.file_seek(f.file, C.longlong(offset), C.int(whence)))
}

func (f cFile) Flush() error {
	result, err := C.fflush(f.file)
	return failureIf(result, err)
}

func (f cFile) SetBuffering(mode stream.Buffering) error {
	modes := [...]C.int{stream.Full: C._IOFBF, stream.Line: C._IOLBF, stream.None: C._IONBF}
	result, err := C.setvbuf(f.file, nil, modes[mode], C.BUFSIZ)
	return failureIf(result, err)
}

func (f cFile) Close() error {
	result, err := C.fclose(f.file)
	return failureIf(result, err)
}
