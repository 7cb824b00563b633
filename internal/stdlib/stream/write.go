package stream

import (
	"errors"

	"github.com/perigee-lua/perigee/internal/sys"
)

type text interface{ string | []byte }

// Write implements io.Writer.
func (s *Stream) Write(p []byte) (int, error) {
	if len(p) > s.room {
		return write(s, p)
	}
	s.room -= len(p)
	s.output = append(s.output, p...)
	return len(p), nil
}

// WriteString implements io.StringWriter.
func (s *Stream) WriteString(p string) (int, error) {
	if len(p) > s.room {
		return write(s, p)
	}
	s.room -= len(p)
	s.output = append(s.output, p...)
	return len(p), nil
}

// WriteByte implements io.ByteWriter.
func (s *Stream) WriteByte(c byte) error {
	_, err := s.Write([]byte{c})
	return err
}

// write is the path for a stream that is not fully buffered, has not been
// writing, or has no room for p.
func write[T text](s *Stream, p T) (int, error) {
	if s.mode&Writable == 0 {
		return 0, sys.ErrBadFile
	}
	free := 0
	if s.writing && s.buffering != None {
		free = s.blockSize - len(s.output)
	}
	s.startWriting()
	var err error
	if len(p) > free {
		err = overflow(s, p, free)
	} else {
		err = hold(s, p)
	}
	if s.buffering == Full {
		s.room = s.blockSize - len(s.output)
	}
	if err != nil {
		return 0, err
	}
	return len(p), nil
}

// overflow tops up the buffer and writes it out, sends the whole blocks that
// remain after it, and holds the rest.
func overflow[T text](s *Stream, p T, free int) error {
	s.output = append(s.output, p[:free]...)
	if err := s.drain(); err != nil {
		return err
	}
	p = p[free:]
	whole := len(p) - len(p)%s.blockSize
	if err := sendCopy(s, p[:whole]); err != nil {
		return err
	}
	return hold(s, p[whole:])
}

// sendCopy passes p through the empty buffer. That serves strings without a
// conversion, and keeps callers' scratch space from escaping to Go's heap.
func sendCopy[T text](s *Stream, p T) error {
	for len(p) > 0 {
		block := s.storage(min(max(len(p), defaultBlockSize), maxReadSize))
		n := copy(block, p)
		s.output = block[:n]
		if err := s.drain(); err != nil {
			return err
		}
		if p = p[n:]; len(p) > 0 && s.set.Context().Err() != nil {
			return sys.ErrInterrupted
		}
	}
	return nil
}

// hold buffers p, which fits, except for lines that are due.
func hold[T text](s *Stream, p T) error {
	if due := lineEnd(p); s.buffering == Line && due > 0 {
		s.output = append(s.output, p[:due]...)
		if err := s.drain(); err != nil {
			return err
		}
		p = p[due:]
	}
	s.output = append(s.output, p...)
	return nil
}

// lineEnd returns the length of the complete lines in p.
func lineEnd[T text](p T) int {
	end := len(p)
	for end > 0 && p[end-1] != '\n' {
		end--
	}
	return end
}

func (s *Stream) startWriting() {
	if s.writing {
		return
	}
	s.prepare()
	s.returnInput()
	s.dropInput()
	s.output = s.storage(s.blockSize)[:0]
	s.writing = true
}

func (s *Stream) stopWriting() error {
	if !s.writing {
		return nil
	}
	err := s.drain()
	s.writing, s.room = false, 0
	return err
}

// drain hands the pending output to the device.
func (s *Stream) drain() error {
	if len(s.output) == 0 {
		return nil
	}
	_, err := s.device.Write(s.output)
	s.output = s.output[:0]
	if s.buffering == Full {
		s.room = s.blockSize
	}
	return s.noticeBrokenPipe(err)
}

func (s *Stream) noticeBrokenPipe(err error) error {
	if err != nil && s.set.OnBrokenPipe != nil && errors.Is(err, sys.ErrBrokenPipe) {
		s.set.OnBrokenPipe()
	}
	return err
}
