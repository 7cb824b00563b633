package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/vm"
)

// To a C module a file is a luaL_Stream, in the bytes of its userdata. Once C has
// seen a file, those bytes say whether it is open and how it is closed.

const cStreamSize = 16

// fileIn returns the file that v holds, or nil.
func fileIn(L *vm.State, v vm.Value) *file {
	f, ok := L.Hosted(v).(*file)
	if !ok {
		return fileFromC(L, v)
	}
	if f.inC != nil && HostOf(L).C.Stdio(f.inC) == nil {
		f.stream = nil
	}
	return f
}

// fileFromC returns a file that serves for one operation, since the module that
// owns the userdata may change it at any time.
func fileFromC(L *vm.State, v vm.Value) *file {
	host := HostOf(L)
	if host.C == nil || v.Tag() != heap.TagUserdata {
		return nil
	}
	u, meta := v.Userdata(), registryTable(L, fileTypeName)
	if u.Handle != 0 || u.Size() < cStreamSize || u.Metatable() != meta {
		return nil
	}
	f := &file{meta: meta.Addr(), inC: u}
	if stdio := host.C.Stdio(u); stdio != nil {
		f.stream = host.Streams.Borrow(stdio)
	}
	return f
}

// ShowFileToC reports whether v is a file that the io library has opened. The first
// time that it is an open one, it calls describe to fill in the luaL_Stream.
func ShowFileToC(L *vm.State, v vm.Value, describe func(*stream.Stream)) (isFile bool) {
	f := toFile(L, v)
	if f != nil && f.inC == nil && f.stream != nil {
		describe(f.stream)
		f.inC = v.Userdata()
	}
	return f != nil
}

// CloseFileForC is the closing function of such a file, which is argument 1.
func CloseFileForC(L *vm.State) (results int, stillOpen bool) {
	f, ok := L.Hosted(L.Arg(1)).(*file)
	if !ok || f.stream == nil {
		L.Errorf("attempt to use a closed file")
	}
	return f.closeStream(L), f.standard
}
