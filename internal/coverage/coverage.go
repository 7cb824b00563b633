// Package coverage counts how often the lines and functions of Lua files run.
//
// A line's count is the number of times that a line hook would be called for it.
// Counts belong to files, so a file that is loaded again adds to the same ones.
package coverage

import (
	"weak"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Recorder counts for one state.
type Recorder struct {
	byPath map[string]*file
	// Keys are weak, so that a program that keeps loading code can still free it.
	functions map[weak.Pointer[code.Proto]]*function
	recent    [64]lookup // by the line where a function starts
}

type lookup struct {
	proto    *code.Proto
	function *function // nil if it is from no file
}

type file struct {
	lines     map[int]*int64
	functions map[span]*function
}

// A span identifies a function in its file.
type span struct {
	first, last int
	rank        int // among those with the same lines
}

type function struct {
	span
	file  *file
	name  string
	calls int64
}

// Attach starts counting in a state that has not yet loaded any code.
func Attach(L *vm.State) *Recorder {
	r := &Recorder{byPath: make(map[string]*file), functions: make(map[weak.Pointer[code.Proto]]*function)}
	L.Watch(vm.Monitor{Loaded: r.loaded, Step: r.step})
	return r
}

func (r *Recorder) loaded(chunk *code.Proto) {
	path, ok := inspect.FileOf(chunk.ChunkName())
	if !ok || !chunk.HasLines() {
		return
	}
	if r.byPath[path] == nil {
		r.byPath[path] = &file{make(map[int]*int64), make(map[span]*function)}
	}
	ranks := make(map[span]int)
	for p, name := range inspect.Functions(chunk) {
		lines := span{first: p.LineDefined, last: p.LastLineDefined}
		r.functions[weak.Make(p)] = r.byPath[path].add(p, span{lines.first, lines.last, ranks[lines]}, name)
		ranks[lines]++
	}
}

func (f *file) add(p *code.Proto, where span, name string) *function {
	for _, line := range inspect.CodeLines(p) {
		if f.lines[line] == nil {
			f.lines[line] = new(int64)
		}
	}
	if f.functions[where] == nil {
		f.functions[where] = &function{span: where, file: f, name: name}
	}
	return f.functions[where]
}

func (r *Recorder) step(s vm.Step) {
	if !s.Entered && !s.NewLine {
		return
	}
	f := r.functionOf(s.Proto)
	if f == nil {
		return
	}
	if s.Entered {
		f.calls++
	}
	if s.NewLine {
		if count := f.file.lines[s.Proto.Line(s.PC)]; count != nil {
			*count++
		}
	}
}

func (r *Recorder) functionOf(p *code.Proto) *function {
	entry := &r.recent[uint(p.LineDefined)%uint(len(r.recent))]
	if entry.proto != p {
		*entry = lookup{p, r.functions[weak.Make(p)]}
	}
	return entry.function
}
