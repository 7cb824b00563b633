package profiler

import (
	"cmp"
	"fmt"
	"path/filepath"
	"weak"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/inspect"
	"github.com/perigee-lua/perigee/internal/vm"
)

// These count from 1, as in a pprof file.
type (
	functionID int
	locationID int
)

type function struct {
	name, file string
	line       int
}

type location struct {
	function functionID
	line     int
}

// symbols numbers the functions and lines that samples have met.
type symbols struct {
	L *vm.State
	// Keys are weak, so that a program that keeps loading code can still free it.
	names     map[weak.Pointer[code.Proto]]string
	byProto   map[*code.Proto]functionID
	library   map[heap.Addr]string
	functions numbering[function, functionID]
	locations numbering[location, locationID]
}

func newSymbols(L *vm.State) symbols {
	return symbols{
		L: L, names: make(map[weak.Pointer[code.Proto]]string),
		byProto: make(map[*code.Proto]functionID), library: make(map[heap.Addr]string),
	}
}

func (s *symbols) learnNames(chunk *code.Proto) {
	for p, name := range inspect.Functions(chunk) {
		if name != "" {
			s.names[weak.Make(p)] = name
		}
	}
}

func (s *symbols) inFrame(f vm.Frame) locationID {
	if at := s.L.FramePosition(f); at.Proto != nil {
		return s.inLua(at)
	}
	return s.labelled(s.libraryName(f))
}

func (s *symbols) inLua(at vm.Position) locationID {
	id := s.byProto[at.Proto]
	if id == 0 {
		id = s.functions.number(s.describe(at.Proto))
		s.byProto[at.Proto] = id
	}
	return s.locations.number(location{id, max(at.Proto.Line(at.PC), 0)})
}

// describe puts a function's place in its name, since pprof merges equal names.
func (s *symbols) describe(p *code.Proto) function {
	place := code.ChunkID(p.ChunkName())
	file, isFile := inspect.FileOf(p.ChunkName())
	if isFile {
		place = filepath.Base(file)
	}
	if p.LineDefined == 0 {
		return function{fmt.Sprintf("main chunk (%s)", place), file, 1}
	}
	name := cmp.Or(s.names[weak.Make(p)], "anonymous")
	return function{fmt.Sprintf("%s (%s:%d)", name, place, p.LineDefined), file, p.LineDefined}
}

// libraryName names a Go function as a module does, or else as its caller does.
func (s *symbols) libraryName(f vm.Frame) string {
	if _, v, _ := s.L.UpvalueOf(f.Function(), 1); vm.ToThread(v) != nil {
		return "coroutine.wrap"
	}
	name, known := s.library[f.Function().Addr()]
	if !known {
		name = s.L.LoadedName(f.Function())
		s.library[f.Function().Addr()] = name
	}
	if name != "" {
		return name
	}
	return cmp.Or(s.L.FrameName(f).Text, "?") + " [C]"
}

func (s *symbols) labelled(name string) locationID {
	return s.locations.number(location{function: s.functions.number(function{name: name})})
}

// A numbering gives each distinct item a number, from 1.
type numbering[T comparable, ID ~int] struct {
	items   []T
	numbers map[T]ID
}

func (n *numbering[T, ID]) number(item T) ID {
	if n.numbers == nil {
		n.numbers = make(map[T]ID)
	}
	if n.numbers[item] == 0 {
		n.items = append(n.items, item)
		n.numbers[item] = ID(len(n.items))
	}
	return n.numbers[item]
}

func (n *numbering[T, ID]) item(id ID) T { return n.items[id-1] }
