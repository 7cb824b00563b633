package stream

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/perigee-lua/perigee/internal/sys"
)

// recorder is a device that notes each write.
type recorder struct {
	hostDevice
	terminal bool
	writes   []string
	failure  error
}

func (r *recorder) Inspect() (int, bool) { return 8, r.terminal }

func (r *recorder) Write(p []byte) (int, error) {
	if r.failure != nil {
		return 0, r.failure
	}
	r.writes = append(r.writes, string(p))
	return len(p), nil
}

func TestWhenOutputIsWritten(t *testing.T) {
	for _, c := range []struct {
		name         string
		buffering    Buffering
		pieces, want []string
	}{
		{"a full buffer waits", Full, []string{"abc\n", "defg"}, nil},
		{"overflow tops it up", Full, []string{"abcde", "fghij"}, []string{"abcdefgh"}},
		{"a first whole block goes at once", Full, []string{"abcdefgh"}, []string{"abcdefgh"}},
		{"whole blocks follow", Full, []string{"a", "bcdefghABCDEFGHxy"}, []string{"abcdefgh", "ABCDEFGH"}},
		{"lines", Line, []string{"a", "b\nc\nd", "e"}, []string{"ab\nc\n"}},
		{"no buffer", None, []string{"a", "", "bc"}, []string{"a", "bc"}},
	} {
		device := new(recorder)
		s := new(Set).add(device, Writable)
		s.SetBuffering(c.buffering)
		for _, piece := range c.pieces {
			s.WriteString(piece)
		}
		if !slices.Equal(device.writes, c.want) {
			t.Errorf("%s: wrote %q, want %q", c.name, device.writes, c.want)
		}
	}
}

func TestPromptShowsBeforeReadingTerminal(t *testing.T) {
	for _, terminal := range []bool{false, true} {
		var set Set
		screen := &recorder{terminal: true}
		set.Prompter = set.add(screen, Writable)
		set.Prompter.WriteString("? ")
		set.add(&recorder{hostDevice: hostDevice{reader: strings.NewReader("y")}, terminal: terminal}, Readable).Peek()
		if shown := len(screen.writes) == 1; shown != terminal {
			t.Errorf("input is a terminal = %v, but prompt shown = %v", terminal, shown)
		}
	}
}

func TestFailedOutputIsReportedOnce(t *testing.T) {
	broken := 0
	set := Set{OnBrokenPipe: func() { broken++ }}
	s := set.add(&recorder{failure: sys.ErrBrokenPipe}, Writable)
	_, writeErr := s.WriteString("a")
	flushErr, closeErr := s.Flush(), s.Close()
	if writeErr != nil || flushErr != sys.ErrBrokenPipe || closeErr != nil || broken != 1 {
		t.Errorf("write: %v, flush: %v, close: %v, broken pipes: %d", writeErr, flushErr, closeErr, broken)
	}
}

func TestFlushAllGoesNewestFirst(t *testing.T) {
	var set Set
	var out bytes.Buffer
	var streams []*Stream
	for _, name := range "abcde" {
		s := set.AttachWriter(&out)
		s.WriteByte(byte(name))
		streams = append(streams, s)
	}
	streams[2].Close()
	streams[4].Close()
	streams[0].Close()
	if set.FlushAll(); out.String() != "ceadb" {
		t.Errorf("got %q", &out)
	}
}

func TestUnreadInputGoesBack(t *testing.T) {
	var set Set
	source := strings.NewReader("one\ntwo\n")
	set.AttachReader(source).NextLinePiece()
	if set.FlushAll(); source.Len() != len("two\n") {
		t.Errorf("%d bytes are left", source.Len())
	}
}

func TestHostReaders(t *testing.T) {
	content := bytes.Repeat([]byte("0123456789"), 3000)
	if err := iotest.TestReader(new(Set).AttachReader(bytes.NewReader(content)), content); err != nil {
		t.Error(err)
	}
	failure := errors.New("unplugged")
	s := new(Set).AttachReader(iotest.DataErrReader(io.MultiReader(strings.NewReader("ab"), iotest.ErrReader(failure))))
	if n := s.ReadFull(make([]byte, 5)); n != 2 || s.Err() != failure {
		t.Errorf("read %d bytes, then %v", n, s.Err())
	}
}

// A stream must be indistinguishable from a slice with a position.
func TestAgainstModel(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, modeText := range slices.Repeat([]string{"w+b", "a+b"}, 10) {
		name := filepath.Join(t.TempDir(), "file")
		mode, _ := ParseMode(modeText)
		s, err := new(Set).Open(name, mode)
		if err != nil {
			t.Fatal(err)
		}
		m := model{appending: mode&Append != 0}
		for range 400 {
			m.step(t, r, s)
		}
		s.Close()
		if got, _ := os.ReadFile(name); !bytes.Equal(got, m.content) {
			t.Fatalf("mode %s: the file differs from the model", modeText)
		}
	}
}

type model struct {
	content   []byte
	position  int
	appending bool
}

func (m *model) step(t *testing.T, r *rand.Rand, s *Stream) {
	data := make([]byte, 1+r.IntN(1<<r.IntN(16)))
	switch action := r.IntN(100); {
	case action < 30:
		for i := range data {
			data[i] = byte(r.Uint32())
		}
		s.Write(data)
		m.write(data)
	case action < 65:
		s.ClearErr()
		got, want := data[:s.ReadFull(data)], m.content[m.position:min(m.position+len(data), len(m.content))]
		if m.position += len(want); !bytes.Equal(got, want) {
			t.Fatalf("wrong bytes before position %d", m.position)
		}
	case action < 95:
		target, whence := min(max(m.position+len(data)*(r.IntN(3)-1), 0), len(m.content)), r.IntN(3)
		origin := [...]int{io.SeekStart: 0, io.SeekCurrent: m.position, io.SeekEnd: len(m.content)}[whence]
		if got, err := s.Seek(int64(target-origin), whence); err != nil || got != int64(target) {
			t.Fatalf("seek to %d: %d, %v", target, got, err)
		}
		m.position = target
	case action < 99:
		s.Flush()
	default:
		s.SetBuffering(Buffering(r.IntN(3)))
	}
}

func (m *model) write(data []byte) {
	if m.appending {
		m.position = len(m.content)
	}
	overwritten := copy(m.content[m.position:], data)
	m.content = append(m.content, data[overwritten:]...)
	m.position += len(data)
}

func TestTextMode(t *testing.T) {
	const stored, seen = "a\r\nbcde\r\nf\r\r\n\rghijk\r\rl\n\r", "a\nbcde\nf\r\n\rghijk\r\rl\n\r"
	for n := range len(seen) + 1 {
		s := new(Set).add(&textDevice{device: &recorder{hostDevice: hostDevice{reader: strings.NewReader(stored)}}}, Readable)
		head := make([]byte, n)
		s.ReadFull(head)
		position, _ := s.Seek(0, io.SeekCurrent)
		tail, _ := io.ReadAll(s)
		if string(head)+string(tail) != seen || strings.ReplaceAll(stored[:position], "\r\n", "\n") != string(head) {
			t.Errorf("read %q, was at %d, then read %q", head, position, tail)
		}
	}
	device := new(recorder)
	s := new(Set).add(&textDevice{device: device}, Writable)
	s.WriteString("a\nb\n")
	if s.Close(); !slices.Equal(device.writes, []string{"a\r\nb\r\n"}) {
		t.Errorf("wrote %q", device.writes)
	}
}

func TestLinesDoNotAllocate(t *testing.T) {
	var set Set
	in, out := set.AttachReader(strings.NewReader(strings.Repeat("a line\n", 50000))), set.AttachWriter(io.Discard)
	perLine := testing.AllocsPerRun(40000, func() {
		line, _ := in.NextLinePiece()
		out.Write(line)
		out.WriteByte('.')
	})
	if perLine != 0 {
		t.Errorf("%v allocations for each line", perLine)
	}
}
