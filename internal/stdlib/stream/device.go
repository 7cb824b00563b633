package stream

import (
	"io"

	"github.com/perigee-lua/perigee/internal/sys"
)

// device is what a stream buffers. Read returns some bytes or an error,
// never both and never neither.
type device interface {
	io.ReadWriteSeeker
	io.Closer
	Inspect() (blockSize int, terminal bool)
}

// fileDevice is a file that waits only as long as its set's context lasts.
type fileDevice struct {
	*sys.File
	set *Set
}

func (d fileDevice) Read(p []byte) (int, error)  { return d.ReadContext(d.set.Context(), p) }
func (d fileDevice) Write(p []byte) (int, error) { return d.WriteContext(d.set.Context(), p) }

// hostDevice is a reader or a writer that the embedding program supplies.
type hostDevice struct {
	reader   io.Reader
	writer   io.Writer
	closer   io.Closer // nil if it stays open
	deferred error     // came from reader along with bytes
}

func (d *hostDevice) Read(p []byte) (int, error) {
	const patience = 100
	for range patience {
		if err := d.deferred; err != nil {
			d.deferred = nil
			return 0, err
		}
		var n int
		if n, d.deferred = d.reader.Read(p); n > 0 {
			return n, nil
		}
	}
	return 0, io.ErrNoProgress
}

func (d *hostDevice) Write(p []byte) (int, error) { return d.writer.Write(p) }

func (d *hostDevice) Seek(offset int64, whence int) (int64, error) {
	seeker, ok := d.reader.(io.Seeker)
	if !ok {
		seeker, ok = d.writer.(io.Seeker)
	}
	if !ok {
		return 0, sys.ErrNotSeekable
	}
	d.deferred = nil
	return seeker.Seek(offset, whence)
}

func (d *hostDevice) Close() error {
	if d.closer == nil {
		return nil
	}
	return d.closer.Close()
}

func (*hostDevice) Inspect() (blockSize int, terminal bool) { return defaultBlockSize, false }

// textDevice is the text mode of Windows: "\n" is stored as "\r\n".
type textDevice struct {
	device
	raw  []byte // the bytes behind the last Read, then those held back
	used int    // raw[used:] is held back: it followed a "\r" that ended a block
}

func (d *textDevice) Read(p []byte) (int, error) {
	if err := d.readRaw(len(p)); err != nil {
		return 0, err
	}
	n := 0
	for ; n < len(p) && d.used < len(d.raw); n++ {
		if d.raw[d.used] == '\r' && d.newlineFollows() {
			d.used++
		}
		p[n] = d.raw[d.used]
		d.used++
	}
	return n, nil
}

// readRaw starts raw afresh with the bytes held back, or else with new ones.
func (d *textDevice) readRaw(size int) error {
	d.raw, d.used = append(d.raw[:0], d.raw[d.used:]...), 0
	if len(d.raw) > 0 {
		return nil
	}
	return d.extend(min(size, maxReadSize))
}

func (d *textDevice) extend(size int) error {
	have := len(d.raw)
	d.raw = append(d.raw, make([]byte, size)...)
	n, err := d.device.Read(d.raw[have:])
	d.raw = d.raw[:have+n]
	return err
}

func (d *textDevice) newlineFollows() bool {
	if d.used+1 == len(d.raw) && d.extend(1) != nil {
		return false
	}
	return d.raw[d.used+1] == '\n'
}

// rawLength returns how far the file is past the point from which the last n
// bytes of the last Read came.
func (d *textDevice) rawLength(n int) int {
	i := d.used
	for ; n > 0; n-- {
		if i--; i > 0 && d.raw[i] == '\n' && d.raw[i-1] == '\r' {
			i--
		}
	}
	return len(d.raw) - i
}

func (d *textDevice) Write(p []byte) (int, error) {
	stored := d.raw[:0]
	for _, c := range p {
		if c == '\n' {
			stored = append(stored, '\r')
		}
		stored = append(stored, c)
	}
	d.raw, d.used = stored[:0], 0
	if _, err := d.device.Write(stored); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (d *textDevice) Seek(offset int64, whence int) (int64, error) {
	position, err := d.device.Seek(offset, whence)
	if err == nil {
		d.raw, d.used = d.raw[:0], 0
	}
	return position, err
}
