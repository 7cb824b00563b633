package lua

import (
	"errors"
	"runtime"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Chunk is compiled source text. It belongs to no state and never changes, so
// any number of states and goroutines can use it at once.
type Chunk struct{ main *code.Proto }

// Compile compiles source text. name is as for [State.Load].
func Compile(source, name string) (*Chunk, error) {
	main, err := parse.Compile(source, name, 0)
	if err != nil {
		return nil, loadError(err)
	}
	return &Chunk{main}, nil
}

// LoadChunk pushes a chunk as a function, which uses this state's globals.
func (L *State) LoadChunk(chunk *Chunk) error {
	if chunk == nil || chunk.main == nil {
		misuse("the Chunk is not from Compile")
	}
	return L.load(func(m *vm.State) error {
		m.PushProto(chunk.main)
		return nil
	})
}

// Load pushes source text or a binary chunk as a function. After an error it
// pushes nothing.
//
// Messages show a name that starts with "=" or "@" as the rest of it, and any
// other as [string "name"]. mode is "t" to allow text, "b" to allow a binary chunk,
// or "bt". A sandbox allows only text.
func (L *State) Load(chunk, name, mode string) error {
	return L.load(func(m *vm.State) error { return m.Load(chunk, name, mode) })
}

const anyMode = "bt"

// LoadString is [State.Load] in any mode, with the chunk as its own name.
func (L *State) LoadString(chunk string) error { return L.Load(chunk, chunk, anyMode) }

// LoadFile is [State.Load] in any mode, for a file of the operating system's or of [WithFS].
func (L *State) LoadFile(name string) error {
	return L.load(func(m *vm.State) error { return stdlib.LoadFile(m, name, anyMode) })
}

func (L *State) load(f func(m *vm.State) error) error {
	var failure error
	L.check()
	if err := L.catch(0, 0, func() { failure = f(L.world.vm) }); err != nil || failure == nil {
		return err
	}
	return loadError(failure)
}

func loadError(err error) *Error {
	if _, isFile := errors.AsType[*stdlib.FileError](err); isFile {
		return goError(err.Error(), err)
	}
	if errors.Is(err, vm.ErrNoMemory) {
		return memoryError()
	}
	return goError(err.Error(), ErrSyntax)
}

// DoString loads and calls a chunk, and leaves all of its results on the stack.
func (L *State) DoString(chunk string) error { return L.callLoaded(L.LoadString(chunk)) }

// DoFile loads and calls a file, and leaves all of its results on the stack.
func (L *State) DoFile(name string) error { return L.callLoaded(L.LoadFile(name)) }

func (L *State) callLoaded(err error) error {
	if err != nil {
		return err
	}
	return L.PCall(0, AllResults, 0)
}

// Dump returns the Lua function at an index as a binary chunk, without debug
// information if strip is set. It returns nil for any other value.
func (L *State) Dump(index int, strip bool) []byte {
	proto := L.world.vm.ProtoOf(L.peek(index))
	if runtime.KeepAlive(L); proto == nil {
		return nil
	}
	return undump.Dump(proto, strip)
}
