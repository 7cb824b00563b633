package stdlib

import (
	"errors"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/lex"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/undump"
	"github.com/perigee-lua/perigee/internal/vm"
)

func baseLoad(L *vm.State) int {
	chunk, isString := L.ToString(1)
	mode, hasEnv := L.OptString(3, "bt"), L.Top() >= 4
	if isString {
		return finishLoad(L, L.Load(chunk, vm.CString(L.OptString(2, chunk)), mode), hasEnv, 4)
	}
	name := vm.CString(L.OptString(2, "=(load)"))
	L.CheckType(1, heap.TypeFunction)
	if L.ProtectHandled(func() { readPieces(L) }) != vm.OK {
		L.PushNil()
		L.Insert(-2)
		return 2
	}
	return finishLoad(L, L.Load(L.Get(-1).Text(), name, mode), hasEnv, 4)
}

// readPieces pushes everything that the function at index 1 returns, joined.
func readPieces(L *vm.State) {
	chunk := L.NewBuffer()
	for {
		L.Push(L.Arg(1))
		L.Call(0, 1)
		piece, ok := L.ToString(-1)
		if !ok && !L.Get(-1).IsNil() {
			L.Errorf("reader function must return a string")
		}
		before := chunk.Len()
		chunk.AddString(piece)
		L.Drop(1)
		if piece == "" || before < longChunk && chunk.Len() >= longChunk && isSettled(string(chunk.Bytes()[:longChunk/4])) {
			chunk.Push()
			return
		}
	}
}

// C Lua compiles as it reads, so it stops a reader that never ends at the first
// mistake. Here the start of a chunk is looked at once the chunk is this long.
const longChunk = 1 << 20

// isSettled reports whether nothing after start can change the outcome of loading it.
func isSettled(start string) bool {
	if undump.IsBinary(start) {
		_, err := undump.Load(start, "")
		return err == nil
	}
	_, err := parse.Compile(start, "", 0)
	var mistake *lex.Error
	if !errors.As(err, &mistake) {
		return err != nil
	}
	if mistake.Near == "" || mistake.Near == lex.EOF.String() {
		return false
	}
	// A token that is wrong only for being cut changes with the cut.
	_, again := parse.Compile(start[:len(start)-1], "", 0)
	return again != nil && again.Error() == err.Error()
}

// finishLoad returns the function just loaded, with its environment, or nil and the error.
func finishLoad(L *vm.State, err error, hasEnv bool, env int) int {
	if err != nil {
		L.PushNil()
		L.PushString(err.Error())
		return 2
	}
	if hasEnv {
		L.SetUpvalueOf(L.Get(-1), 1, L.Arg(env))
	}
	return 1
}

// A FileError is a failure to open or to read a source file.
type FileError struct {
	action, name string
	cause        error
}

func (e *FileError) Error() string {
	return "cannot " + e.action + " " + e.name + ": " + sys.Strerror(e.cause)
}

func (e *FileError) Unwrap() error { return e.cause }

// LoadFile loads a file as vm.State.Load loads a chunk.
func LoadFile(L *vm.State, name, mode string) error {
	name = strings.Clone(vm.CString(name))
	file, err := HostOf(L).openSource(name)
	if err != nil {
		return &FileError{"open", name, err}
	}
	defer file.Close()
	return loadStream(L, file, "@"+name, mode)
}

func (h *Host) openSource(name string) (*stream.Stream, error) {
	if h.OpenSource == nil {
		return h.Streams.Open(name, stream.Readable|stream.Binary)
	}
	file, err := h.OpenSource(name)
	if err != nil {
		return nil, err
	}
	return h.Streams.AdoptReader(file), nil
}

// LoadStdin loads the standard input as LoadFile loads a file.
func LoadStdin(L *vm.State, mode string) error { return loadStream(L, HostOf(L).Stdin, "=stdin", mode) }

func loadStream(L *vm.State, file *stream.Stream, chunkName, mode string) error {
	file.ClearErr()
	contents := L.NewBuffer()
	for piece := file.Peek(); len(piece) > 0; piece = file.Peek() {
		contents.AddBytes(piece)
		file.Discard(len(piece))
		L.CheckStop()
	}
	if err := file.Err(); err != nil {
		L.CheckStop() // that may be what ended the read
		return &FileError{"read", chunkName[1:], err}
	}
	contents.Push()
	if err := L.Load(source.DecodeString(L.Get(-1).Text()), chunkName, mode); err != nil {
		L.Drop(1)
		return err
	}
	L.Remove(-2)
	return nil
}

// loadArgument loads the file that argument 1 names, or the standard input.
func loadArgument(L *vm.State, mode string) error {
	if L.Arg(1).IsNil() {
		return LoadStdin(L, mode)
	}
	return LoadFile(L, L.CheckString(1), mode)
}

func baseLoadFile(L *vm.State) int {
	L.OptString(1, "")
	hasEnv := L.Top() >= 3
	return finishLoad(L, loadArgument(L, L.OptString(2, "bt")), hasEnv, 3)
}

func baseDoFile(L *vm.State) int {
	L.SetTop(1)
	if err := loadArgument(L, "bt"); err != nil {
		return L.Raise(L.Heap().NewString(err.Error()))
	}
	return L.CallAndReturn(0, vm.AllResults)
}
