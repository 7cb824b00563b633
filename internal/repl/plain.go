package repl

import (
	"errors"
	"io"
	"strings"

	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/sys"
)

// A plainReader takes lines as they are, from the stream that io.read uses too.
// It echoes those that no terminal has echoed, so that the output is a transcript.
type plainReader struct {
	in, out *stream.Stream
	typed   bool // the input is a terminal
}

func (r *plainReader) ReadLine(prompt string) (string, error) {
	if r.typed {
		sys.CatchInterrupt(func() {}) // catching it is enough to end the read
		defer sys.ReleaseInterrupt()
	}
	r.show(withoutMarkers(prompt))
	line := r.nextLine()
	switch {
	case errors.Is(r.in.Err(), sys.ErrInterrupted):
		r.show("\n")
		return "", ErrCanceled
	case line == "":
		return "", io.EOF
	}
	line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
	if !r.typed {
		r.show(line + "\n")
	}
	return line, nil
}

// nextLine returns a line with its end, or nothing at the end of the input.
func (r *plainReader) nextLine() string {
	var line strings.Builder
	r.in.ClearErr()
	for {
		piece, complete := r.in.NextLinePiece()
		if line.Write(piece); complete || len(piece) == 0 {
			return line.String()
		}
	}
}

func (r *plainReader) IsTyped() bool { return r.typed }

func (r *plainReader) Remember(string) {}

func (r *plainReader) Finish() { r.show("\n") }

func (r *plainReader) show(text string) {
	_, _ = r.out.WriteString(text)
	_ = r.out.Flush()
}
