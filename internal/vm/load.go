package vm

import (
	"errors"
	"fmt"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
)

// ErrNoMemory is the error of a state or a chunk that there is no room for.
var ErrNoMemory = errors.New(noMemoryMessage)

// Load compiles source text or reads a binary chunk, as mode ("b", "t" or both)
// allows, and pushes it as a function. After an error it pushes nothing.
func (L *State) Load(chunk, chunkName, mode string) error {
	kind := "text"
	if undump.IsBinary(chunk) {
		kind = "binary"
	}
	if L.Sandboxed && kind == "binary" {
		mode = "t"
	}
	if mode = L.quotable(mode); !strings.Contains(mode, kind[:1]) {
		return fmt.Errorf("attempt to load a %s chunk (mode is '%s')", kind, mode)
	}
	if most, _ := L.heap.Cap(); int64(len(chunk)) > most/2 ||
		!L.heap.CanSpare(len(chunk)*compilerBytesPerByte+len(chunkName)) {
		return ErrNoMemory
	}
	p, err := L.compile(chunk, chunkName)
	if err != nil {
		return err
	}
	if kind == "binary" && L.tier != nil {
		L.tier.Loaded(p)
	}
	L.PushProto(p)
	return nil
}

func (L *State) compile(chunk, chunkName string) (*code.Proto, error) {
	type outcome struct {
		p   *code.Proto
		err error
	}
	depth, poll := L.depth, L.CheckStop
	if L.detaches(len(chunk)) {
		chunkName, poll = L.copyToGo(chunkName), L.endDetached
	}
	o := detachText(L, chunk, func(chunk string) (o outcome) {
		if undump.IsBinary(chunk) {
			o.p, o.err = undump.Load(chunk, chunkName)
		} else {
			o.p, o.err = parse.CompilePolling(chunk, chunkName, depth, poll)
		}
		return o
	})
	return o.p, o.err
}

// Dump returns a function as a binary chunk.
func (L *State) Dump(p *code.Proto, strip bool) []byte {
	return detach(L, loadedBytes(p), func() []byte { return undump.Dump(p, strip) })
}

// compilerBytesPerByte is a generous guess at the Go memory that compiling takes.
// Go cannot survive running out, so a chunk too big for the process is refused.
const compilerBytesPerByte = 12

// PushProto pushes a closure of a compiled function. Its first upvalue is the
// table of globals, and any others are nil.
func (L *State) PushProto(p *code.Proto) {
	L.reserve(1)
	if _, capped := L.heap.Cap(); capped {
		L.heap.MakeRoom(loadedBytes(p))
	}
	h, ld := &L.heap, loader{State: L}
	defer func() { L.loading = heap.Nil() }()
	L.loading = ld.allocate(p).Value()
	ld.fill(L.loading.Proto(), p)

	closure, first := h.NewClosure(L.loading.Proto(), len(p.Upvalues)), L.Globals()
	for i := range p.Upvalues {
		closure.SetUpvalue(i, h.NewUpvalue(first))
		first = heap.Nil()
	}
	L.th.Push(closure.Value())
	for _, loaded := range L.monitors.loaded {
		loaded(p)
	}
}

// ProtoOf returns the compiled form of a Lua function, or nil for any other value.
func (L *State) ProtoOf(v Value) *code.Proto {
	if v.Tag() != heap.TagLuaFunction {
		return nil
	}
	return L.protos.Get(v.Closure().Proto().Handle)
}

// A loader makes the running form of a function and of those nested in it. Each
// is reachable before it is filled, since a large one may bring a collection.
type loader struct {
	*State
	long map[string]Value // equal long strings in a chunk are one object
}

func (ld *loader) allocate(source *code.Proto) *heap.Proto {
	numValues := len(source.Constants) + len(source.Children)
	for _, i := range source.Code {
		if mayHaveTemplate(i) {
			numValues++
		}
	}
	p := ld.heap.NewProto(len(source.Code), numValues)
	p.Handle = ld.protos.Add(&ld.heap, p.Addr(), source, goBytes(source))
	p.ParamBytes, p.FrameBytes, p.Budget = scaled(source.NumParams), scaled(source.MaxStack), ld.callBudget
	return p
}

// goBytes returns about how much of Go's heap a function holds, without its children.
func goBytes(p *code.Proto) int {
	n := 256 + len(p.Code)*4 + len(p.LineDeltas) + (len(p.Constants)+len(p.Locals)+len(p.Upvalues))*32
	for _, k := range p.Constants {
		n += len(k.Str())
	}
	if p.LineDefined == 0 {
		n += len(p.Source)
	}
	return n
}

// loadedBytes returns about how much a function and its children take once loaded.
func loadedBytes(p *code.Proto) int {
	n := 2*goBytes(p) + len(p.Code)*heap.InstructionSize
	for _, child := range p.Children {
		n += loadedBytes(child)
	}
	return n
}

func (ld *loader) fill(p *heap.Proto, source *code.Proto) {
	ld.CheckStop()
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
		ld.fill(children[i].Proto(), child)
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
