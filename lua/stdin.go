package lua

import (
	"io"

	"github.com/perigee-lua/perigee/internal/sys"
)

// A patientReader reads on another goroutine if the state has a context, so that a
// cancellation need not wait. What that read then gets is kept for the next.
type patientReader struct {
	world   *world
	reader  io.Reader
	pending chan readResult // not nil while a read is under way
	unread  readResult
}

type readResult struct {
	data  []byte
	err   error
	fault *PanicError
}

func (w *world) newStdin(r io.Reader) io.Reader {
	if _, inMemory := r.(interface{ Len() int }); inMemory {
		return guardedReader{w, r}
	}
	return &patientReader{world: w, reader: r}
}

func (r *patientReader) Read(p []byte) (n int, err error) {
	if len(r.unread.data) == 0 {
		stopped := r.world.host.Streams.Context().Done()
		if r.pending == nil && stopped == nil {
			return guardedReader{r.world, r.reader}.Read(p)
		}
		if r.pending == nil {
			r.pending = make(chan readResult, 1)
			go readInto(r.pending, r.reader, len(p))
		}
		select {
		case <-stopped:
			return 0, sys.ErrInterrupted
		case r.unread = <-r.pending:
			r.pending = nil
		}
	}
	if fault := r.unread.fault; fault != nil {
		r.world.stopCall(fault)
		return 0, fault
	}
	n = copy(p, r.unread.data)
	if r.unread.data = r.unread.data[n:]; len(r.unread.data) > 0 {
		return n, nil
	}
	return n, r.unread.err
}

func readInto(results chan<- readResult, r io.Reader, size int) {
	result, buffer := readResult{err: io.ErrNoProgress}, make([]byte, size) // that error is for runtime.Goexit
	defer func() {
		if value := recover(); value != nil {
			result = readResult{fault: newPanicError(value)}
		}
		results <- result
	}()
	n, err := r.Read(buffer)
	result = readResult{data: buffer[:n], err: err}
}
