package stream

import "io"

// A Stdio is a FILE of the C library. A stream over one keeps nothing between
// operations, so it can take turns with C code that uses the same FILE.
type Stdio interface {
	// Read returns some bytes or an error, never both and never neither.
	io.ReadWriteSeeker
	io.Closer
	// ReadLine is Read that stops after a newline.
	ReadLine(p []byte) (int, error)
	// Unread puts p back in front of the input.
	Unread(p []byte)
	Flush() error
	SetBuffering(Buffering) error
}

type stdioDevice struct {
	Stdio
	buffering Buffering
	byLine    bool
}

func (*stdioDevice) Inspect() (blockSize int, terminal bool) { return 1, false }

func (d *stdioDevice) Read(p []byte) (int, error) {
	if d.byLine {
		return d.ReadLine(p)
	}
	return d.Stdio.Read(p)
}

func (d *stdioDevice) setBuffering(mode Buffering) error {
	d.buffering = mode
	return d.SetBuffering(mode)
}

// Borrow makes a stream of a FILE that C has opened.
func (set *Set) Borrow(stdio Stdio) *Stream {
	s := &Stream{mode: Readable | Writable, set: set}
	s.use(stdio, Full)
	return s
}

func (s *Stream) use(stdio Stdio, buffering Buffering) {
	s.stdio = &stdioDevice{Stdio: stdio, buffering: buffering}
	s.device, s.buffering, s.blockSize, s.room = s.stdio, None, 1, 0
	s.dropInput()
}

// Mode returns how the stream was opened.
func (s *Stream) Mode() Mode { return s.mode }

// Stdio returns the FILE that the stream has been handed over to, or nil.
func (s *Stream) Stdio() Stdio {
	if s.stdio == nil {
		return nil
	}
	return s.stdio.Stdio
}

// Descriptor returns the number of a file that has not been handed over.
func (s *Stream) Descriptor() (fd int, ok bool) {
	if file, ok := s.device.(interface{ Descriptor() int }); ok {
		return file.Descriptor(), true
	}
	return 0, false
}

// HandOver leaves the buffering, and whatever is buffered, to a FILE that has the
// stream's descriptor and will close it.
func (s *Stream) HandOver(stdio Stdio) {
	s.prepare()
	if s.buffering != Full {
		stdio.SetBuffering(s.buffering)
	}
	s.returnInput()
	stdio.Unread(s.input[s.next:])
	s.use(stdio, s.buffering)
	s.drain()
	s.set.remove(s)
	s.buffer, s.output, s.writing = nil, nil, false
}

// fillLine has the next Peek return more than a byte, without reading past a line.
func (s *Stream) fillLine() {
	const longestPiece = 512
	s.stdio.byLine, s.readSize = true, longestPiece
	s.Peek()
	s.stdio.byLine, s.readSize = false, 1
}

// EndRead gives a Stdio back what has been peeked at.
func (s *Stream) EndRead() {
	if s.stdio != nil {
		s.stdio.Unread(s.input[s.next:])
		s.dropInput()
	}
}

func (set *Set) flushStdio() {
	if set.FlushStdio != nil {
		set.FlushStdio()
	}
}
