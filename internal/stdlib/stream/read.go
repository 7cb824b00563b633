package stream

import (
	"bytes"
	"io"

	"github.com/perigee-lua/perigee/internal/sys"
)

// maxReadSize bounds how far a stream that is read straight through reads
// ahead. It starts with one block, which is all that random access wants.
const maxReadSize = 64 << 10

// Err returns the last failure to read since ClearErr. The end of the input
// is not a failure.
func (s *Stream) Err() error { return s.err }

// ClearErr forgets a failure and the end of the input, so that the next read
// asks the device again.
func (s *Stream) ClearErr() {
	s.atEnd = false
	if s.err != nil { // spares the usual call a write barrier
		s.err = nil
	}
}

// Peek returns unread input, reading some if there is none. It is empty only
// at the end or on a failure, and valid until the next operation but Discard.
func (s *Stream) Peek() []byte {
	if s.next == len(s.input) {
		s.fill()
	}
	return s.input[s.next:]
}

// Discard consumes n bytes of what Peek returned.
func (s *Stream) Discard(n int) { s.next += n }

// NextLinePiece consumes input up to and including a newline, or all that is
// buffered if that has none. The result is as transient as Peek's.
func (s *Stream) NextLinePiece() (piece []byte, complete bool) {
	if s.stdio != nil {
		s.fillLine()
	}
	piece = s.Peek()
	if i := bytes.IndexByte(piece, '\n'); i >= 0 {
		piece, complete = piece[:i+1], true
	}
	s.next += len(piece)
	return piece, complete
}

// ReadByte implements io.ByteReader.
func (s *Stream) ReadByte() (byte, error) {
	unread := s.Peek()
	if len(unread) == 0 {
		return 0, s.whyEmpty()
	}
	s.next++
	return unread[0], nil
}

// Read implements io.Reader.
func (s *Stream) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	n := s.readSome(p)
	if n == 0 {
		return 0, s.whyEmpty()
	}
	return n, nil
}

// ReadFull fills p, and falls short only at the end or on a failure.
func (s *Stream) ReadFull(p []byte) (done int) {
	for done < len(p) {
		n := s.readSome(p[done:])
		if n == 0 {
			break
		}
		done += n
	}
	return done
}

func (s *Stream) whyEmpty() error {
	if s.err != nil {
		return s.err
	}
	return io.EOF
}

// readSome lets a large read bypass the buffer.
func (s *Stream) readSome(p []byte) int {
	s.prepare()
	if s.next == len(s.input) && len(p) >= s.readSize {
		if !s.startReading() {
			return 0
		}
		return s.receive(p)
	}
	n := copy(p, s.Peek())
	s.next += n
	return n
}

func (s *Stream) fill() {
	if !s.startReading() {
		return
	}
	block := s.storage(s.readSize)
	s.input = block[:s.receive(block)]
	if len(s.input) == len(block) && s.blockSize > 1 {
		s.readSize = min(2*s.readSize, maxReadSize)
	}
}

// startReading gets a stream with no unread input ready to ask its device.
func (s *Stream) startReading() bool {
	s.input, s.next = nil, 0
	if s.atEnd {
		return false
	}
	if s.mode&Readable == 0 {
		s.err = sys.ErrBadFile
		return false
	}
	if err := s.stopWriting(); err != nil {
		s.err = err
		return false
	}
	s.prepare()
	if s.buffering != Full {
		s.set.showPrompt()
	}
	return true
}

func (s *Stream) receive(p []byte) int {
	n, err := s.device.Read(p)
	switch {
	case n > 0:
		if s.offset != unknownOffset {
			s.offset += int64(n)
		}
		return n
	case err == io.EOF:
		s.atEnd = true
	default:
		s.err = err
	}
	s.offset = unknownOffset
	return 0
}
