package stream

import (
	"context"
	"io"
	"runtime"

	"github.com/perigee-lua/perigee/internal/sys"
)

// Set is the open streams of one Lua state. Its zero value is empty.
type Set struct {
	ctx context.Context // nil until SetContext

	// Prompter is flushed, if it is line-buffered, before any stream that is
	// not fully buffered waits for input.
	Prompter *Stream
	// OnBrokenPipe, if not nil, runs when a write finds that the reader is gone.
	OnBrokenPipe func()
	// MayBeDropped has the files of a set that becomes unreachable closed, unflushed.
	MayBeDropped bool

	// FlushStdio, if not nil, flushes every Stdio. The set does not list their streams.
	FlushStdio func()

	newest *Stream
	spare  []byte // the buffer of the last stream to be closed
}

// SetContext has the end of ctx make long writes and all waiting fail, and kill
// the commands that are waited for.
func (set *Set) SetContext(ctx context.Context) { set.ctx = ctx }

// Context returns the set's context.
func (set *Set) Context() context.Context {
	if set.ctx == nil {
		return context.Background()
	}
	return set.ctx
}

// Open opens the named file.
func (set *Set) Open(name string, mode Mode) (*Stream, error) {
	file, err := sys.Open(name, mode.openFlags())
	if err != nil {
		return nil, err
	}
	if mode&(Append|Readable) == Append {
		file.Seek(0, io.SeekEnd) // only so that asking for the position gives the size
	}
	return set.own(file, mode), nil
}

// Temp opens a new file that vanishes when it is closed.
func (set *Set) Temp() (*Stream, error) {
	file, err := sys.TempFile()
	if err != nil {
		return nil, err
	}
	return set.own(file, Readable|Writable|Binary), nil
}

// Command flushes every stream and runs command in the shell. The result
// reads its output if mode is Readable, and otherwise feeds its input.
func (set *Set) Command(command string, mode Mode) (*Stream, error) {
	set.FlushOutput()
	start := sys.StartWriting
	if mode&Readable != 0 {
		start = sys.StartReading
	}
	pipe, process, err := start(command)
	if err != nil {
		return nil, err
	}
	s := set.own(pipe, mode)
	s.process = process
	return s, nil
}

func (set *Set) own(file *sys.File, mode Mode) *Stream {
	s := set.Attach(file, mode)
	if set.MayBeDropped {
		s.cleanup = runtime.AddCleanup(s, func(file *sys.File) { file.Close() }, file)
	}
	return s
}

// Attach makes a stream of a file that is already open.
func (set *Set) Attach(file *sys.File, mode Mode) *Stream {
	if sys.TranslatesText && mode&Binary == 0 {
		return set.add(&textDevice{device: fileDevice{file, set}}, mode)
	}
	return set.add(fileDevice{file, set}, mode)
}

// AttachReader makes a stream that reads from r and never closes it.
func (set *Set) AttachReader(r io.Reader) *Stream {
	return set.add(&hostDevice{reader: r}, Readable)
}

// AdoptReader makes a stream that reads from r and closes it.
func (set *Set) AdoptReader(r io.ReadCloser) *Stream {
	return set.add(&hostDevice{reader: r, closer: r}, Readable)
}

// AttachWriter makes a stream that writes to w and never closes it.
func (set *Set) AttachWriter(w io.Writer) *Stream {
	return set.add(&hostDevice{writer: w}, Writable)
}

// FlushOutput writes out what every stream holds, newest stream first.
func (set *Set) FlushOutput() {
	for s := set.newest; s != nil; s = s.older {
		s.drain()
	}
	set.flushStdio()
}

// FlushAll does what C's exit does: it writes out all output, and gives
// unread input back for the next process that shares the file.
func (set *Set) FlushAll() {
	for s := set.newest; s != nil; s = s.older {
		s.Flush()
	}
	set.flushStdio()
}

// CloseAll closes every stream that is still open, and waits for no command.
func (set *Set) CloseAll() {
	for set.newest != nil {
		set.newest.Flush()
		set.newest.Close()
	}
}

func (set *Set) showPrompt() {
	if s := set.Prompter; s != nil && s.buffering == Line {
		s.drain()
	} else if s != nil && s.stdio != nil && s.stdio.buffering == Line {
		s.Flush()
	}
}

func (set *Set) add(d device, mode Mode) *Stream {
	s := &Stream{device: d, mode: mode, offset: unknownOffset, set: set, older: set.newest}
	if s.older != nil {
		s.older.newer = s
	}
	set.newest = s
	return s
}

func (set *Set) remove(s *Stream) {
	if s.older != nil {
		s.older.newer = s.newer
	}
	if s.newer != nil {
		s.newer.older = s.older
	} else if set.newest == s {
		set.newest = s.older
	}
	s.newer, s.older = nil, nil
	if len(s.buffer) > len(set.spare) {
		set.spare = s.buffer
	}
}

// newBuffer returns at least size bytes.
func (set *Set) newBuffer(size int) []byte {
	if len(set.spare) < size {
		return make([]byte, size)
	}
	buffer := set.spare
	set.spare = nil
	return buffer
}
