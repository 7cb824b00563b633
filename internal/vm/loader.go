package vm

import (
	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
)

// A loader makes the running form of a function and of those nested in it. Each
// is reachable before it is filled, since a large one may bring a collection.
type loader struct {
	*State
	long map[string]Value // equal long strings in a chunk are one object
}

func (ld *loader) allocate(source *code.Proto) *heap.Proto {
	numValues := len(source.Constants) + len(source.Children)
	if hasLongName(source) {
		numValues++
	}
	for _, i := range source.Code {
		if ld.CheckStop(); mayHaveTemplate(i) {
			numValues++
		}
	}
	p := ld.heap.NewProto(len(source.Code), numValues)
	p.Handle = ld.protos.Add(&ld.heap, p.Addr(), source, goBytes(source))
	p.ParamBytes, p.FrameBytes, p.Budget = scaled(source.NumParams), scaled(source.MaxStack), ld.callBudget
	return p
}

// About what the parts of a code.Proto take in Go's heap.
const (
	functionBytes    = 256
	instructionBytes = 5
	entryBytes       = 32
)

// goBytes returns about how much of Go's heap a function holds, without its
// children and a long chunk name.
func goBytes(p *code.Proto) int {
	n := functionBytes + len(p.Code)*instructionBytes + (len(p.Constants)+len(p.Locals)+len(p.Upvalues))*entryBytes
	for _, k := range p.Constants {
		n += len(k.Str())
	}
	for _, local := range p.Locals {
		n += len(local.Name)
	}
	for _, upvalue := range p.Upvalues {
		n += len(upvalue.Name)
	}
	return n
}

// leastLoadedBytes is loadedBytes for a chunk that is still being compiled.
func leastLoadedBytes(p code.Progress) int {
	return p.Functions*functionBytes + p.Instructions*heap.InstructionSize + p.Names*entryBytes
}

func hasLongName(p *code.Proto) bool { return len(p.Source) > functionBytes }

// countName has a long chunk name, which is often the whole source, count once for
// as long as any function that bears it lives. It returns the object that it is
// counted on, for the children. A proto keeps that as its last value.
func (ld *loader) countName(p *heap.Proto, source *code.Proto, owner Value) Value {
	if !hasLongName(source) {
		return heap.Nil()
	}
	if owner.IsNil() {
		u := ld.heap.NewUserdata(0, 0)
		u.Handle, owner = ld.hosted.Add(&ld.heap, u.Addr(), nil, handleBytes+len(source.Source)), u.Value()
	}
	p.Values()[len(p.Values())-1] = owner
	ld.heap.Touch(&p.Header)
	return owner
}

// loadedBytes returns about how much a function and its children take once loaded.
func loadedBytes(p *code.Proto) int {
	n := 2*goBytes(p) + len(p.Code)*heap.InstructionSize
	for _, child := range p.Children {
		n += loadedBytes(child)
	}
	return n
}

func (ld *loader) fill(p *heap.Proto, source *code.Proto, nameOwner Value) {
	ld.CheckStop()
	nameOwner = ld.countName(p, source, nameOwner)
	values := p.Values()
	for i, k := range source.Constants {
		values[i] = ld.constant(k)
		ld.heap.Touch(&p.Header)
		ld.CheckStop()
	}
	children := values[len(source.Constants):]
	for i, child := range source.Children {
		children[i] = ld.allocate(child).Value()
		ld.heap.Touch(&p.Header)
		if child.Source == source.Source {
			ld.fill(children[i].Proto(), child, nameOwner)
		} else {
			ld.fill(children[i].Proto(), child, heap.Nil())
		}
	}
	t := translator{source, p, ld.loopBudget, len(source.Constants) + len(source.Children)}
	t.run(ld.State)
}

func (ld *loader) constant(k code.Constant) Value {
	switch {
	case k.Kind == code.ConstNil:
		return heap.Nil()
	case k.Kind == code.ConstInt:
		return heap.Int(k.Int())
	case k.Kind == code.ConstFloat:
		return heap.Float(k.Float())
	case k.Kind != code.ConstString:
		return heap.Bool(k.Kind == code.ConstTrue)
	case k.IsShortString():
		return ld.heap.NewString(k.Str())
	}
	v, ok := ld.long[k.Str()]
	if !ok {
		if ld.long == nil {
			ld.long = make(map[string]Value)
		}
		v = ld.heap.NewString(k.Str())
		ld.long[k.Str()] = v
	}
	return v
}
