// Package stream provides buffered files that behave as C's stdio does in
// glibc, since scripts can tell: by the order in which their output and their
// children's appears, by which call reports a full disk, and by how much input
// is left for the next process.
//
// Invariants:
//   - A stream holds unread input or unwritten output, never both.
//   - The device is ahead of the stream's position by the unread input, and
//     behind it by the unwritten output.
//   - Output that the device refuses is dropped, so each failure is reported once.
//
// A Set and its streams belong to one goroutine at a time.
package stream

import (
	"io"
	"runtime"

	"github.com/perigee-lua/perigee/internal/sys"
)

// Buffering tells when output is handed to the device.
type Buffering uint8

// The three modes of setvbuf.
const (
	Full Buffering = iota // when the buffer overflows
	Line                  // also at each newline
	None                  // at once; and no input is read ahead
)

const (
	defaultBlockSize = 8192 // also the largest
	unknownOffset    = -1
)

// Stream is a buffered file.
type Stream struct {
	input  []byte // the last block read from the device
	next   int    // input[next:] is unread
	output []byte // unwritten
	room   int    // how many more bytes may join output with no further thought

	device    device
	mode      Mode
	buffering Buffering
	blockSize int    // 0 until the first use
	readSize  int    // how much the next read asks for
	buffer    []byte // storage for input and output
	writing   bool   // the last operation was a write or a flush after one
	offset    int64  // the device's position, if a seek has told it
	atEnd     bool   // the device has reported the end since ClearErr
	err       error  // the last failure to read since ClearErr

	set          *Set
	newer, older *Stream // neighbours in set
	cleanup      runtime.Cleanup
	process      *sys.Process // the command at the other end, if any
	stdio        *stdioDevice // the device, if C does the buffering
}

// prepare settles the block size and the buffering on first use.
func (s *Stream) prepare() {
	if s.blockSize != 0 {
		return
	}
	size, terminal := s.device.Inspect()
	if size <= 0 || size > defaultBlockSize {
		size = defaultBlockSize
	}
	if s.buffering == None {
		size = 1
	} else if terminal {
		s.buffering = Line
	}
	s.blockSize, s.readSize = size, size
}

// storage returns size bytes of buffer, which must be holding nothing.
func (s *Stream) storage(size int) []byte {
	if len(s.buffer) < size {
		s.buffer = s.set.newBuffer(size)
	}
	return s.buffer[:size]
}

// StartUnbuffered makes a new stream unbuffered by default, as standard error
// is: SetBuffering before its first use still gets it a real buffer.
func (s *Stream) StartUnbuffered() { s.buffering = None }

// SetBuffering changes the mode. As in glibc, a stream that was once
// unbuffered does not get a real buffer back.
func (s *Stream) SetBuffering(mode Buffering) error {
	if s.stdio != nil {
		return s.stdio.setBuffering(mode)
	}
	s.room = 0
	s.buffering = mode
	s.prepare()
	s.buffering = mode
	if mode != None {
		return nil
	}
	s.blockSize, s.readSize = 1, 1
	err := s.Flush()
	s.writing = false
	return err
}

// Flush writes out pending output, or gives unread input back to a device
// that can take it.
func (s *Stream) Flush() error {
	s.offset = unknownOffset
	if s.stdio != nil {
		return s.noticeBrokenPipe(s.stdio.Flush())
	}
	if len(s.output) > 0 {
		return s.drain()
	}
	s.returnInput()
	return nil
}

// HasOutput reports whether there is output that the device has yet to get.
func (s *Stream) HasOutput() bool { return len(s.output) > 0 }

// returnInput moves the device back over the unread input, if it can seek.
func (s *Stream) returnInput() {
	if ahead := s.readAhead(); ahead > 0 {
		if _, err := s.device.Seek(-ahead, io.SeekCurrent); err == nil {
			s.dropInput()
		}
	}
}

// readAhead returns how far the device is past the stream's position.
func (s *Stream) readAhead() int64 {
	unread := len(s.input) - s.next
	if text, ok := s.device.(*textDevice); ok {
		unread = text.rawLength(unread)
	}
	return int64(unread)
}

func (s *Stream) dropInput() {
	s.input, s.next = nil, 0
	s.readSize = s.blockSize
	s.offset = unknownOffset
}

// Seek implements io.Seeker.
func (s *Stream) Seek(offset int64, whence int) (int64, error) {
	if err := s.stopWriting(); err != nil {
		return 0, err
	}
	s.atEnd = false
	if position, ok := s.seekWithinInput(offset, whence); ok {
		return position, nil
	}
	if whence == io.SeekCurrent {
		offset -= s.readAhead()
	}
	position, err := s.device.Seek(offset, whence)
	if err != nil {
		return 0, err
	}
	s.dropInput()
	if _, translated := s.device.(*textDevice); !translated {
		s.offset = position
	}
	return position, nil
}

// seekWithinInput spares a parser that keeps looking back from reading the
// same block again.
func (s *Stream) seekWithinInput(offset int64, whence int) (position int64, ok bool) {
	if s.offset == unknownOffset || whence == io.SeekEnd {
		return 0, false
	}
	start := s.offset - int64(len(s.input))
	if whence == io.SeekCurrent {
		offset += start + int64(s.next)
	}
	if offset < start || offset >= s.offset {
		return 0, false
	}
	s.next = int(offset - start)
	return offset, true
}

// Close flushes the stream and releases its device. The stream must not be
// used again, except to Wait.
func (s *Stream) Close() error {
	flushErr := s.stopWriting()
	s.set.remove(s)
	s.cleanup.Stop()
	s.input, s.next, s.output, s.buffer, s.mode = nil, 0, nil, nil, 0
	if err := s.device.Close(); err != nil {
		return err
	}
	return flushErr
}

// IsCommand reports whether the stream came from Set.Command.
func (s *Stream) IsCommand() bool { return s.process != nil }

// Wait waits for the command of a closed stream to end.
func (s *Stream) Wait() (sys.ExitStatus, error) { return s.process.Wait(s.set.Context()) }
