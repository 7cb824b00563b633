package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A defaultFile is the key in the registry of the default input or output.
type defaultFile string

const (
	defaultInput  defaultFile = "_IO_input"
	defaultOutput defaultFile = "_IO_output"
)

var ioFunctions = []vm.Function{
	{Name: "close", Func: ioClose},
	{Name: "flush", Func: ioFlush},
	{Name: "input", Func: ioInput},
	{Name: "lines", Func: ioLines},
	{Name: "open", Func: ioOpen},
	{Name: "output", Func: ioOutput},
	{Name: "popen", Func: ioPopen},
	{Name: "read", Func: ioRead},
	{Name: "tmpfile", Func: ioTmpFile},
	{Name: "type", Func: ioType},
	{Name: "write", Func: ioWrite},
}

// OpenIO pushes the io library.
func OpenIO(L *vm.State) int {
	library := newLibrary(L, ioFunctions, 3)
	makeFileMetatable(L)
	add := func(name string, s *stream.Stream) vm.Value {
		pushFile(L, &file{stream: s, standard: true}, 0)
		L.RawSetField(library, name, L.Get(-1))
		return L.Pop()
	}
	host := HostOf(L)
	defaultInput.set(L, add("stdin", host.Stdin))
	defaultOutput.set(L, add("stdout", host.Stdout))
	add("stderr", host.Stderr)
	return 1
}

func (d defaultFile) get(L *vm.State) vm.Value    { return L.RawField(L.Registry(), string(d)) }
func (d defaultFile) set(L *vm.State, v vm.Value) { L.RawSetField(L.Registry(), string(d), v) }

// push pushes the file, which must be open, and returns its stream.
func (d defaultFile) push(L *vm.State) *stream.Stream {
	v := d.get(L)
	f := fileIn(L, v)
	if f == nil || f.stream == nil {
		L.Errorf("default %s file is closed", strings.TrimPrefix(string(d), "_IO_"))
	}
	L.Push(v)
	return f.stream
}

// access is io.input or io.output.
func (d defaultFile) access(L *vm.State, mode stream.Mode) int {
	if name, isName := L.ToString(1); isName {
		mustOpenFile(L, name, mode)
		d.set(L, L.Pop())
	} else if !L.Arg(1).IsNil() {
		checkStream(L)
		d.set(L, L.Arg(1))
	}
	L.Push(d.get(L))
	return 1
}

func ioInput(L *vm.State) int  { return defaultInput.access(L, stream.Readable) }
func ioOutput(L *vm.State) int { return defaultOutput.access(L, stream.Writable|stream.Truncate) }

func ioRead(L *vm.State) int {
	last := L.Top()
	return readFormats(L, defaultInput.push(L), 1, last)
}

func ioWrite(L *vm.State) int { return writeValues(L, defaultOutput.push(L), 1) }
func ioFlush(L *vm.State) int { return systemResult(L, defaultOutput.push(L).Flush()) }

func ioClose(L *vm.State) int {
	if L.Top() == 0 {
		L.Push(defaultOutput.get(L))
	}
	return fileClose(L)
}

func ioType(L *vm.State) int {
	switch f := toFile(L, L.CheckAny(1)); {
	case f == nil:
		L.PushNil()
	case f.stream == nil:
		L.PushString("closed file")
	default:
		L.PushString("file")
	}
	return 1
}

// mustOpenFile pushes the named file, or raises an error.
func mustOpenFile(L *vm.State, name string, mode stream.Mode) {
	var err error
	if pushNewFile(L).stream, err = HostOf(L).Streams.Open(name, mode); err != nil {
		L.Errorf("cannot open file '%s' (%s)", vm.CString(name), sys.Strerror(err))
	}
}

func ioOpen(L *vm.State) int {
	name := L.CheckString(1)
	mode, ok := stream.ParseMode(vm.CString(L.OptString(2, "r")))
	L.ArgCheck(ok, 2, "invalid mode")
	var err error
	if pushNewFile(L).stream, err = HostOf(L).Streams.Open(name, mode); err != nil {
		return systemFailureAbout(L, name, err)
	}
	return 1
}

func ioPopen(L *vm.State) int {
	command := L.CheckString(1)
	mode, ok := stream.ParseCommandMode(vm.CString(L.OptString(2, "r")))
	L.ArgCheck(ok, 2, "invalid mode")
	var err error
	if pushNewFile(L).stream, err = HostOf(L).Streams.Command(command, mode); err != nil {
		return systemFailureAbout(L, command, err)
	}
	return 1
}

func ioTmpFile(L *vm.State) int {
	var err error
	if pushNewFile(L).stream, err = HostOf(L).Streams.Temp(); err != nil {
		return systemResult(L, err)
	}
	return 1
}

func ioLines(L *vm.State) int {
	L.SetTop(max(L.Top(), 1))
	if L.Arg(1).IsNil() {
		L.Set(1, defaultInput.get(L))
		return fileLines(L)
	}
	mustOpenFile(L, L.CheckString(1), stream.Readable)
	L.Set(1, L.Pop())
	pushLinesIterator(L, nextLinesThenClose)
	L.PushNil()
	L.PushNil()
	L.Push(L.Arg(1)) // for the loop to close
	return 4
}
