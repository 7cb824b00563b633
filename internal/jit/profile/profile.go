// Package profile records what a warm function's instructions operate on.
//
// The interpreter pays nothing for it. An instruction is sampled by putting a
// trap in its place, which is taken out after a few runs; so one that has never
// run keeps its trap, and is seen when it first does.
package profile

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A Function is the profile of one proto.
type Function struct {
	Proto  *heap.Proto
	Source *code.Proto
	Sites  []Site

	watchesUnseen bool
}

// A Profiler samples the functions of one state.
type Profiler struct {
	State *vm.State

	// An instruction runs only while its trap is out, so the trap goes back in
	// when the next one is sprung.
	last struct {
		function *Function
		pc       int
	}
	samples []sampleRef // those that hold an object, oldest first
	old     int         // how many of them have survived a collection
}

type sampleRef struct {
	sample *Sample
	owner  *heap.Proto
}

// NewFunction returns an empty profile.
func NewFunction(p *heap.Proto, source *code.Proto) *Function {
	return &Function{Proto: p, Source: source, Sites: make([]Site, len(source.Code))}
}

// Sample asks for n samples of each instruction from one up to another.
func (f *Function) Sample(from, to, n int) {
	for pc := from; pc < to; pc++ {
		f.Sites[pc].wanted = uint8(n)
		f.setTrap(pc)
	}
}

func (f *Function) setTrap(pc int) {
	if s := &f.Sites[pc]; !s.trapped {
		s.trap, s.trapped = vm.SetTrap(f.Proto, pc), true
	}
}

func (f *Function) removeTrap(pc int) {
	if s := &f.Sites[pc]; s.trapped {
		s.trap.Remove(f.Proto, pc)
		s.trapped = false
	}
}

// Trapped samples an instruction that is about to run, in the frame at base.
func (p *Profiler) Trapped(f *Function, pc int, base heap.Addr) {
	if last := p.last; last.function != nil && (last.function != f || last.pc != pc) {
		last.function.setTrap(last.pc)
	}
	p.last.function = nil
	f.removeTrap(pc)
	s := &f.Sites[pc]
	if s.wanted > 1 {
		s.wanted--
		p.last.function, p.last.pc = f, pc
	}
	before := s.Seen
	r := recorder{p, f, &s.Seen, base}
	if r.record(f.Source.Code[pc]); s.Seen != before {
		s.Version++
	}
}

// Template returns the template of the NEWTABLE at pc, or nil.
func (p *Profiler) Template(f *Function, pc int) *heap.Table {
	if f.Sites[pc].trapped {
		f.removeTrap(pc)
		defer f.setTrap(pc)
	}
	return p.State.Template(f.Proto, pc)
}

// DropUnmarked forgets the objects that are about to be freed.
func (p *Profiler) DropUnmarked() {
	if f := p.last.function; f != nil && !heap.IsMarked(f.Proto.Addr()) {
		p.last.function = nil
	}
	if !p.State.Heap().Minor() {
		p.old = 0
	}
	kept := p.samples[:p.old]
	for _, ref := range p.samples[p.old:] {
		switch object, ok := ref.sample.Object(); {
		case !ok || !heap.IsMarked(ref.owner.Addr()):
		case heap.IsMarked(object):
			kept = append(kept, ref)
		default:
			*ref.sample = Many
		}
	}
	clear(p.samples[len(kept):])
	p.samples, p.old = kept, len(kept)
}

// SampleUnseen makes sure that instructions which have never run are sampled when they do.
func (f *Function) SampleUnseen(n int) {
	if f.watchesUnseen {
		return
	}
	f.watchesUnseen = true
	for pc := range f.Sites {
		if !f.Sites[pc].Has(Ran) {
			f.Sample(pc, pc+1, n)
		}
	}
}
