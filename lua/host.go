package lua

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"

	"github.com/perigee-lua/perigee/internal/stdlib"
)

func (w *world) newHost(s *settings) *stdlib.Host {
	host := stdlib.NewEmbeddedHost(
		w.newStdin(cmp.Or[io.Reader](s.stdin, os.Stdin)),
		guardedWriter{w, cmp.Or[io.Writer](s.stdout, os.Stdout)},
		guardedWriter{w, cmp.Or[io.Writer](s.stderr, os.Stderr)})
	host.Exit = func(code int) {
		w.stopCall(&ExitError{code})
		w.vm.CheckStop()
	}
	if files := s.files; files != nil {
		host.OpenSource = func(name string) (io.ReadCloser, error) { return w.openSource(files, name) }
	}
	return host
}

func (w *world) warner(warn func(piece string, more bool)) func(piece string, more bool) {
	if warn == nil {
		return stdlib.NewWarner(w.host.Stderr)
	}
	return func(piece string, more bool) {
		defer w.stopAtPanic(new(error))
		warn(copyOf(piece), more)
	}
}

// stopAtPanic is deferred around the host's code that a library calls. That is
// no place to raise an error, so a panic stops the script at its next poll.
func (w *world) stopAtPanic(err *error) {
	if value := recover(); value != nil {
		*err = newPanicError(value)
		w.stopCall(*err)
	}
}

func (w *world) openSource(files fs.FS, name string) (source io.ReadCloser, err error) {
	defer w.stopAtPanic(&err)
	if name = path.Clean(filepath.ToSlash(name)); !fs.ValidPath(name) {
		return nil, fs.ErrNotExist
	}
	file, err := files.Open(name)
	if about, ok := errors.AsType[*fs.PathError](err); ok {
		err = about.Err // Lua's message has the name already
	}
	return guardedFile{guardedReader{w, file}, file}, err
}

type guardedReader struct {
	world  *world
	reader io.Reader
}

func (r guardedReader) Read(p []byte) (n int, err error) {
	defer r.world.stopAtPanic(&err)
	return r.reader.Read(p)
}

type guardedWriter struct {
	world  *world
	writer io.Writer
}

func (w guardedWriter) Write(p []byte) (n int, err error) {
	defer w.world.stopAtPanic(&err)
	return w.writer.Write(p)
}

type guardedFile struct {
	guardedReader
	file io.Closer
}

func (f guardedFile) Close() (err error) {
	defer f.world.stopAtPanic(&err)
	return f.file.Close()
}
