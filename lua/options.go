package lua

import (
	"context"
	"io"
	"io/fs"

	"github.com/perigee-lua/perigee/internal/bridge"
	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/vm"
)

// An Option configures a state that [New] makes.
type Option func(*settings)

type settings struct {
	bridge.Setup
	ctx            context.Context
	maxMemory      int64
	sandbox        bool
	libraries      []string // nil for all
	files          fs.FS
	stdin          io.Reader
	stdout, stderr io.Writer
	warn           func(piece string, more bool)
}

func init() {
	bridge.Option = func(setup bridge.Setup) any { return Option(func(s *settings) { s.Setup = setup }) }
	bridge.VM = func(state any) *vm.State { return state.(*State).world.vm }
}

// WithContext gives the state its first context. See [State.SetContext].
func WithContext(ctx context.Context) Option { return func(s *settings) { s.ctx = ctx } }

// WithMaxMemory caps what [State.MemoryInUse] and collectgarbage("count") report:
// they never pass bytes. A script that needs more, even after its garbage has been
// collected, gets the error "not enough memory", which matches [ErrMemory]. Zero
// means no cap.
func WithMaxMemory(bytes int64) Option { return func(s *settings) { s.maxMemory = bytes } }

// WithSandbox keeps scripts from files, processes, the environment, the debug
// library, binary chunks and C modules. There is no io, and os has only clock,
// date, difftime and time. require finds preloaded modules; with [WithFS], it and
// loadfile and dofile also read that file system. Time and memory are limited by
// [WithContext] and [WithMaxMemory].
func WithSandbox() Option { return func(s *settings) { s.sandbox = true } }

// WithLibraries opens only the named standard libraries, of "_G" (the basic
// functions), "package", "coroutine", "table", "io", "os", "string", "math",
// "utf8" and "debug". With no names it opens none.
func WithLibraries(names ...string) Option {
	return func(s *settings) { s.libraries = append([]string{}, names...) }
}

// WithFS has require, loadfile, dofile, [State.LoadFile] and [State.DoFile] read
// from files, and sets package.path to "?.lua;?/init.lua". The io library still
// uses the operating system's files.
func WithFS(files fs.FS) Option { return func(s *settings) { s.files = files } }

// WithStdin replaces [os.Stdin] as io.stdin. It is read ahead. While the state has a
// context, a reader with no Len method is read on another goroutine. A cancellation
// leaves that read waiting, and what it gets is the state's next input.
func WithStdin(r io.Reader) Option { return func(s *settings) { s.stdin = r } }

// WithStdout replaces [os.Stdout] for print and io.stdout. Output is flushed
// whenever control passes to the host. Commands that a script starts still inherit
// the process's own streams.
func WithStdout(w io.Writer) Option { return func(s *settings) { s.stdout = w } }

// WithStderr replaces [os.Stderr] for warnings and io.stderr.
func WithStderr(w io.Writer) Option { return func(s *settings) { s.stderr = w } }

// WithWarnings has warn get every warning, piece by piece, with more set for all
// but a warning's last. It must not use the state. Without this option, warnings
// go to the standard error once a script has called warn("@on").
func WithWarnings(warn func(piece string, more bool)) Option {
	return func(s *settings) { s.warn = warn }
}

// WithoutNativeCode has the interpreter run everything, so that the state never
// asks for executable memory.
func WithoutNativeCode() Option { return func(s *settings) { s.JIT.Mode = jit.Off } }
