package stdlib

import (
	"bytes"
	"io"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/numfmt"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/vm"
)

// fileTypeName is also the key of the files' metatable in the registry.
const fileTypeName = "FILE*"

// fileFootprint is about what an open file holds in Go. Counting it has the
// collector close forgotten files before they pile up.
const fileFootprint = 4 << 10

// file is the Go value of a file's userdata.
type file struct {
	stream   *stream.Stream // nil once closed
	standard bool           // belongs to the host, and cannot be closed
	meta     heap.Addr      // with any other metatable, it is not a file
	inC      *heap.Userdata // set if C has made the file or seen it
}

var fileMethods = []vm.Function{
	{Name: "close", Func: fileClose},
	{Name: "flush", Func: fileFlush},
	{Name: "lines", Func: fileLines},
	{Name: "read", Func: fileRead},
	{Name: "seek", Func: fileSeek},
	{Name: "setvbuf", Func: fileSetVBuf},
	{Name: "write", Func: fileWrite},
}

var fileMetamethods = []vm.Function{
	{Name: "__gc", Func: fileRelease},
	{Name: "__tostring", Func: fileToString},
}

func makeFileMetatable(L *vm.State) {
	meta := registryTable(L, fileTypeName)
	L.SetFunctions(meta, fileMetamethods)
	L.RawSetField(meta, "__close", L.RawField(meta, "__gc"))
	L.RawSetField(meta, "__name", L.Heap().NewString(fileTypeName))
	newLibrary(L, fileMethods, 0)
	L.RawSetField(meta, "__index", L.Pop())
}

func pushFile(L *vm.State, f *file, footprint int) {
	v := L.PushUserdataWithBytes(f, footprint, 0, cStreamSize).Value()
	meta := registryTable(L, fileTypeName)
	L.SetMetatable(v, meta)
	f.meta = meta.Addr()
}

// pushNewFile pushes a closed file for the caller to open. In that order, no
// descriptor is lost if memory runs out.
func pushNewFile(L *vm.State) *file {
	f := new(file)
	pushFile(L, f, fileFootprint)
	return f
}

// toFile returns nil if v is not a file.
func toFile(L *vm.State, v vm.Value) *file {
	f := fileIn(L, v)
	if f == nil {
		return nil
	}
	if meta := v.Userdata().Metatable(); meta == nil || meta.Addr() != f.meta {
		return nil
	}
	return f
}

func checkFile(L *vm.State) *file {
	f := toFile(L, L.Arg(1))
	if f == nil {
		L.TypeError(1, fileTypeName)
	}
	return f
}

// checkStream returns the stream of argument 1, which must be an open file.
func checkStream(L *vm.State) *stream.Stream {
	s := checkFile(L).stream
	if s == nil {
		L.Errorf("attempt to use a closed file")
	}
	return s
}

// close closes an open file and pushes the results of file:close.
func (f *file) close(L *vm.State) int {
	if f.inC != nil {
		return HostOf(L).C.CloseStream(L, f.inC)
	}
	return f.closeStream(L)
}

func (f *file) closeStream(L *vm.State) int {
	if f.standard {
		L.PushNil()
		L.PushString("cannot close standard file")
		return 2
	}
	s := f.stream
	f.stream = nil
	closeErr := s.Close()
	if !s.IsCommand() {
		return systemResult(L, closeErr)
	}
	status, err := s.Wait()
	if err == nil && status.Success() {
		err = closeErr
	}
	return commandResult(L, status, err)
}

func fileClose(L *vm.State) int {
	checkStream(L)
	return checkFile(L).close(L)
}

func fileRelease(L *vm.State) int {
	if f := checkFile(L); f.stream != nil {
		f.close(L)
	}
	return 0
}

func fileToString(L *vm.State) int {
	if checkFile(L).stream == nil {
		L.PushString("file (closed)")
	} else {
		L.PushString("file (" + vm.FormatPointer(vm.Pointer(L.Arg(1))) + ")")
	}
	return 1
}

func fileFlush(L *vm.State) int { return systemResult(L, checkStream(L).Flush()) }
func fileRead(L *vm.State) int  { return readFormats(L, checkStream(L), 2, L.Top()) }

func fileLines(L *vm.State) int {
	checkStream(L)
	pushLinesIterator(L, nextLines)
	return 1
}

func fileSeek(L *vm.State) int {
	s := checkStream(L)
	whence := [...]int{io.SeekStart, io.SeekCurrent, io.SeekEnd}[L.CheckOption(2, "cur", "set", "cur", "end")]
	position, err := s.Seek(L.OptInt(3, 0), whence)
	if err != nil {
		return systemResult(L, err)
	}
	L.PushInt(position)
	return 1
}

func fileSetVBuf(L *vm.State) int {
	s := checkStream(L)
	mode := [...]stream.Buffering{stream.None, stream.Full, stream.Line}[L.CheckOption(2, "", "no", "full", "line")]
	L.OptInt(3, 0) // the size, which glibc ignores
	return systemResult(L, s.SetBuffering(mode))
}

func fileWrite(L *vm.State) int {
	s := checkStream(L)
	L.Push(L.Arg(1))
	return writeValues(L, s, 2)
}

// writeValues writes from argument first up to the file, which is on top and is
// the result. After a failure it only checks the rest.
func writeValues(L *vm.State, s *stream.Stream, first int) int {
	var err error
	for i, top := first, L.Top(); i < top; i++ {
		switch v := L.Arg(i); {
		case !v.IsString() && !v.IsNumber():
			L.TypeError(i, "string")
		case err != nil:
		case v.IsString():
			_, err = s.WriteString(v.Text())
		default:
			err = writeNumber(s, v)
		}
	}
	if err != nil {
		return systemResult(L, err)
	}
	return 1
}

// writeNumber, unlike tostring, adds no ".0" to a whole float.
func writeNumber(s *stream.Stream, v vm.Value) error {
	var space [2 * numfmt.MaxLen]byte
	text := bytes.TrimSuffix(vm.AppendNumber(space[:0], v), []byte(".0"))
	_, err := s.Write(text)
	return err
}
