package vm

import (
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
)

// A long traceback shows this many levels at each end.
const (
	innerLevels = 10
	outerLevels = 11
)

// Traceback describes a thread's calls from a level outwards, starting with the
// words "stack traceback:".
func (L *State) Traceback(th *Thread, level int) string {
	return "stack traceback:" + L.TracebackLevels(th, level, L.DescribeFrame)
}

// TracebackLevels is Traceback without its heading, and with any description of a frame.
func (L *State) TracebackLevels(th *Thread, level int, describe func(Frame) string) string {
	var b strings.Builder
	last, gap := th.FrameIndex()-1, -1
	if last-level > innerLevels+outerLevels {
		gap = level + innerLevels
	}
	for ; level >= 0 && level <= last; level++ {
		if level == gap {
			skipped := last - level - outerLevels
			fmt.Fprintf(&b, "\n\t...\t(skipping %d levels)", skipped)
			level += skipped
			continue
		}
		f, _ := L.Frame(th, level)
		if b.WriteString("\n\t" + describe(f)); f.IsTailCall() {
			b.WriteString("\n\t(...tail calls...)")
		}
	}
	return b.String()
}

// DescribeFrame returns a frame's line of a traceback.
func (L *State) DescribeFrame(f Frame) string {
	b := new(strings.Builder)
	p, source := L.ProtoOf(f.Function()), "[C]"
	if p != nil {
		source = code.ChunkID(p.ChunkName())
	}
	b.WriteString(source)
	if line := L.FrameLine(f); line > 0 {
		fmt.Fprintf(b, ":%d", line)
	}
	b.WriteString(": in ")
	switch loaded, name := L.LoadedName(f.Function()), L.FrameName(f); {
	case loaded != "":
		fmt.Fprintf(b, "function '%s'", L.clipName(loaded))
	case name.Kind != "":
		fmt.Fprintf(b, "%s '%s'", name.Kind, L.clipName(name.Text))
	case p == nil:
		b.WriteString(unknownName)
	case p.LineDefined == 0:
		b.WriteString("main chunk")
	default:
		fmt.Fprintf(b, "function <%s:%d>", source, p.LineDefined)
	}
	return b.String()
}

// clipName keeps a script's long name, which each level may repeat, from getting
// round a limit on memory or time.
func (L *State) clipName(name string) string {
	const longest = 1 << 10
	if _, capped := L.heap.Cap(); len(name) > longest && (capped || L.Stopped()) {
		return name[:longest] + "..."
	}
	return name
}

// LoadedName returns the name, such as "string.rep" or "print", by which a
// function is a loaded module or a field of one.
func (L *State) LoadedName(function Value) string {
	loaded := L.RawField(L.Registry(), LoadedKey)
	s := valueSearch{state: L, target: function}
	return CString(strings.TrimPrefix(s.find(loaded, 2), "_G."))
}

type valueSearch struct {
	state   *State
	target  Value
	visited int
}

// stoppedSearchLimit is how many entries a name is worth in a state that is stopped.
const stoppedSearchLimit = 4 << 10

// find returns the path of string keys, at most depth long, from table to the target.
func (s *valueSearch) find(table Value, depth int) string {
	if depth == 0 || !table.IsTable() {
		return ""
	}
	for key, v := range table.Table().All {
		if s.visited++; s.visited > stoppedSearchLimit && s.state.Stopped() {
			break
		}
		if !key.IsString() {
			continue
		}
		if v.Tag() == s.target.Tag() && v.Bits() == s.target.Bits() {
			return strings.Clone(key.Text())
		}
		if path := s.find(v, depth-1); path != "" {
			return key.Text() + "." + path
		}
	}
	return ""
}
