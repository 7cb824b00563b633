package stdlib

import (
	"math"
	"strings"

	"github.com/perigee-lua/perigee/internal/number"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// readFormats reads a value for each of the arguments from first to last, or a
// line if there are none, and stops with nil at one that is not there.
func readFormats(L *vm.State, s *stream.Stream, first, last int) int {
	s.ClearErr()
	var found bool
	results := 1
	if first > last {
		found = readLine(L, s, false)
	} else {
		L.NeedStack(last-first+1, "too many arguments")
		for found = readFormat(L, s, first); found && first+results <= last; results++ {
			found = readFormat(L, s, first+results)
		}
	}
	s.EndRead()
	if err := s.Err(); err != nil {
		L.Poll() // a Ctrl-C that ended the read is raised from here
		return systemResult(L, err)
	}
	if !found {
		L.PushNil()
	}
	return results
}

// readFormat pushes what argument i asks for. Like the functions that it
// chooses from, it pushes nothing if it finds nothing.
func readFormat(L *vm.State, s *stream.Stream, i int) (found bool) {
	if L.Arg(i).IsNumber() {
		return readCount(L, s, L.CheckInt(i))
	}
	format := strings.TrimPrefix(L.CheckString(i), "*")
	switch format[:min(len(format), 1)] {
	case "l":
		return readLine(L, s, false)
	case "L":
		return readLine(L, s, true)
	case "n":
		return readNumber(L, s)
	case "a":
		readUpTo(L, s, math.MaxInt)
		return true
	}
	L.ArgError(i, "invalid format")
	return false
}

func readLine(L *vm.State, s *stream.Stream, keepNewline bool) (found bool) {
	line, complete := s.NextLinePiece()
	if len(line) == 0 {
		return false
	}
	dropped := 1
	if keepNewline {
		dropped = 0
	}
	if complete {
		L.PushBytes(line[:len(line)-dropped])
		return true
	}
	b := L.NewBuffer()
	for b.AddBytes(line); len(line) > 0 && !complete; b.AddBytes(line) {
		L.Poll()
		line, complete = s.NextLinePiece()
	}
	if complete {
		b.Commit(-dropped)
	}
	b.Push()
	return true
}

func readCount(L *vm.State, s *stream.Stream, count int64) (found bool) {
	// The reference allocates before it reads, so it refuses absurd counts.
	const absurd = 1 << 40
	if uint64(count) >= absurd {
		L.OutOfMemoryError()
	}
	switch unread := s.Peek(); {
	case len(unread) == 0:
		return false
	case int64(len(unread)) >= count:
		L.PushBytes(unread[:count])
		s.Discard(int(count))
	default:
		readUpTo(L, s, int(count))
	}
	return true
}

// readUpTo pushes the next limit bytes, or as many as there are.
func readUpTo(L *vm.State, s *stream.Stream, limit int) {
	const leastStep, greatestStep = 512, 1 << 20
	b := L.NewBuffer()
	for {
		wanted := min(limit-b.Len(), max(b.Len(), leastStep), greatestStep)
		got := s.ReadFull(b.Reserve(wanted)[:wanted])
		if b.Commit(got); got < wanted || b.Len() == limit {
			break
		}
		L.Poll()
	}
	b.Push()
}

func readNumber(L *vm.State, s *stream.Stream) (found bool) {
	var space [stream.MaxNumeral]byte
	n, ok := number.Parse(string(s.ReadNumeral(&space)))
	if ok && n.IsFloat {
		L.PushFloat(n.Float)
	} else if ok {
		L.PushInt(n.Int)
	}
	return ok
}

// pushLinesIterator makes a closure over the arguments: a file and its formats.
func pushLinesIterator(L *vm.State, step vm.GoFunc) {
	const maxFormats = 250
	n := L.Top()
	L.ArgCheck(n-1 <= maxFormats, maxFormats+2, "too many arguments")
	for i := range n {
		L.Push(L.Arg(i + 1))
	}
	L.PushClosure(step, n)
}

// nextLines is the iterator of file:lines. It returns nothing at the end.
func nextLines(L *vm.State) int {
	f := fileIn(L, L.Upvalue(1))
	if f == nil || f.stream == nil {
		return L.Errorf("file is already closed")
	}
	s, last := f.stream, L.NumUpvalues()
	L.Drop(L.Top())
	for i := range last {
		L.Push(L.Upvalue(i + 1))
	}
	results := readFormats(L, s, 2, last)
	if err := s.Err(); err != nil {
		return L.Errorf("%s", sys.Strerror(err))
	}
	if L.Get(-results).IsNil() {
		return 0
	}
	return results
}

// nextLinesThenClose is the iterator of io.lines with a name.
func nextLinesThenClose(L *vm.State) int {
	results := nextLines(L)
	if results == 0 {
		L.SetTop(1) // nextLines left the file there
		fileRelease(L)
	}
	return results
}
