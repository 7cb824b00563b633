package stdlib

import (
	"io"
	"os"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
)

// Host is the world outside one Lua state: what C keeps for a whole process.
// Hosts share nothing, so their states can run in different goroutines.
//
// Whoever ends a state or the process calls FlushAll last. For Ctrl-C to end
// a waiting read and to spare os.execute, catch it with sys.CatchInterrupt.
type Host struct {
	Stdin, Stdout, Stderr *stream.Stream

	// Streams holds every open stream, the three above included.
	Streams stream.Set

	// Exit is the end of os.exit, after FlushAll. It must not return.
	Exit func(status int)

	// C is nil unless C modules can be loaded.
	C CModules
	// Embedded says that closing the state is not os.exit's to do.
	Embedded bool

	// OpenSource, if set, opens the files of require, loadfile and dofile.
	OpenSource func(name string) (io.ReadCloser, error)
}

// NewHost returns a host that owns the process: it uses the standard
// descriptors, and dies of SIGPIPE on writing to a pipe that nobody reads.
func NewHost() *Host {
	h := &Host{Exit: os.Exit}
	h.Streams.OnBrokenPipe = sys.DieOfBrokenPipe
	h.Stdin = h.Streams.Attach(sys.Stdin(), stream.Readable)
	h.Stdout = h.Streams.Attach(sys.Stdout(), stream.Writable)
	h.Stderr = h.Streams.Attach(sys.Stderr(), stream.Writable)
	return h.withStandardBuffering()
}

// NewEmbeddedHost returns a host with the given standard streams, for which
// a broken pipe is an error like any other.
func NewEmbeddedHost(stdin io.Reader, stdout, stderr io.Writer) *Host {
	h := &Host{Exit: os.Exit, Embedded: true}
	h.Streams.MayBeDropped = true
	h.Stdin = h.Streams.AttachReader(stdin)
	h.Stdout = h.Streams.AttachWriter(stdout)
	h.Stderr = h.Streams.AttachWriter(stderr)
	return h.withStandardBuffering()
}

func (h *Host) withStandardBuffering() *Host {
	h.Streams.Prompter = h.Stdout
	h.Stderr.StartUnbuffered()
	return h
}

// FlushAll writes out what every open stream holds, as C's exit does.
func (h *Host) FlushAll() { h.Streams.FlushAll() }
