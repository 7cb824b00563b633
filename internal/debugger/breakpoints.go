package debugger

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/inspect"
)

// A Breakpoint stops the program before a line, in every file whose path ends in File.
type Breakpoint struct {
	ID        int
	File      string
	Line      int
	Condition string // a Lua expression, or empty
	Hits      int
	// Places is where it is in the files loaded so far.
	Places []Place
}

// A Place is the first line with code, from a breakpoint's line on.
type Place struct {
	Chunk string // its name, as debug.getinfo gives it
	Line  int
}

func (p Place) String() string { return fmt.Sprint(code.ChunkID(p.Chunk), ":", p.Line) }

type breakpoints struct {
	list   []*Breakpoint
	lastID int
	chunks map[string]*chunk // by name; not those that are named by their text

	// The chunk of the function last asked about, which may be nil.
	lastProto *code.Proto
	lastChunk *chunk
}

type chunk struct {
	name, path string
	lines      []int // those with code, in order
	sites      []site
}

type site struct {
	*Breakpoint
	line int
}

func newBreakpoints() breakpoints { return breakpoints{chunks: make(map[string]*chunk)} }

// Breakpoints returns them all, oldest first.
func (bs *breakpoints) Breakpoints() []*Breakpoint { return slices.Clone(bs.list) }

// Break sets a breakpoint. Its file need not have been loaded yet.
func (bs *breakpoints) Break(file string, line int, condition string) (*Breakpoint, error) {
	if condition != "" {
		if _, err := compile(nil, "return "+condition); err != nil {
			return nil, err
		}
	}
	b, matched := &Breakpoint{ID: bs.lastID + 1, File: file, Line: line, Condition: condition}, false
	for _, name := range slices.Sorted(maps.Keys(bs.chunks)) {
		if c := bs.chunks[name]; c.matches(file) {
			matched = true
			c.place(b)
		}
	}
	if matched && len(b.Places) == 0 {
		return nil, fmt.Errorf("%s has no code from line %d on", file, line)
	}
	bs.list, bs.lastID = append(bs.list, b), b.ID
	return b, nil
}

// Delete removes a breakpoint, and reports whether there was one with that ID.
func (bs *breakpoints) Delete(id int) bool {
	for _, c := range bs.chunks {
		c.sites = slices.DeleteFunc(c.sites, func(s site) bool { return s.ID == id })
	}
	before := len(bs.list)
	bs.list = slices.DeleteFunc(bs.list, func(b *Breakpoint) bool { return b.ID == id })
	return len(bs.list) < before
}

func (bs *breakpoints) sitesIn(p *code.Proto) []site {
	if p != bs.lastProto {
		bs.lastProto, bs.lastChunk = p, bs.chunks[p.Source]
	}
	if bs.lastChunk == nil {
		return nil
	}
	return bs.lastChunk.sites
}

func (bs *breakpoints) addChunk(main *code.Proto, placed func(*Breakpoint, Place)) {
	name := main.Source
	if !strings.HasPrefix(name, "@") && !strings.HasPrefix(name, "=") {
		return
	}
	c := bs.chunks[name]
	if c == nil {
		c = &chunk{name: name}
		c.path, _ = inspect.FileOf(name)
		bs.chunks[name] = c
	}
	for p := range inspect.Functions(main) {
		c.lines = slices.AppendSeq(c.lines, breakableLines(p))
	}
	slices.Sort(c.lines)
	c.lines = slices.Compact(c.lines)
	for _, b := range bs.list {
		if c.matches(b.File) && c.place(b) {
			placed(b, b.Places[len(b.Places)-1])
		}
	}
}

// place puts a breakpoint in the chunk, and reports false if it is there already or cannot be.
func (c *chunk) place(b *Breakpoint) bool {
	at, _ := slices.BinarySearch(c.lines, b.Line)
	if at == len(c.lines) || slices.ContainsFunc(c.sites, func(s site) bool { return s.Breakpoint == b }) {
		return false
	}
	c.sites, b.Places = append(c.sites, site{b, c.lines[at]}), append(b.Places, Place{c.name, c.lines[at]})
	return true
}

func (c *chunk) matches(file string) bool {
	if absolute, err := filepath.Abs(file); err == nil && absolute == c.path {
		return true
	}
	return endsIn(c.name[1:], file) || c.path != "" && endsIn(c.path, file)
}

// endsIn compares whole names of files and folders.
func endsIn(path, suffix string) bool {
	tidy := func(path string) string { return "/" + filepath.ToSlash(filepath.Clean(path)) }
	return strings.HasSuffix(tidy(path), tidy(suffix))
}

// ChunkNamed returns the name of a loaded chunk that a breakpoint's File would match,
// or else the name that the file would get.
func (bs *breakpoints) ChunkNamed(file string) string {
	for _, name := range slices.Sorted(maps.Keys(bs.chunks)) {
		if bs.chunks[name].matches(file) {
			return name
		}
	}
	return "@" + file
}
