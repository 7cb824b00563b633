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
	depth, checkStop := L.depth, L.CheckStop
	if L.detaches(len(chunk)) {
		isOwnName := chunkName == chunk
		if chunk, checkStop = L.copyToGo(chunk), L.endDetached; isOwnName {
			chunkName = chunk
		} else {
			chunkName = L.copyToGo(chunkName)
		}
	}
	most, capped := L.heap.Cap()
	limits := parse.Limits{Apart: capped, Poll: func(p code.Progress) {
		if checkStop(); int64(leastLoadedBytes(p)) > most {
			panic(errTooLarge)
		}
	}}
	o := detach(L, len(chunk), func() (o outcome) {
		if undump.IsBinary(chunk) {
			o.p, o.err = undump.Load(chunk, chunkName)
		} else {
			o.p, o.err = parse.CompileWithin(chunk, chunkName, depth, limits)
		}
		return o
	})
	if o.err == errTooLarge {
		return nil, ErrNoMemory
	}
	return o.p, o.err
}

const errTooLarge code.LimitError = noMemoryMessage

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
		L.heap.MakeRoom(loadedBytes(p) + len(p.Source))
	}
	h, ld := &L.heap, loader{State: L}
	defer func() { L.loading = heap.Nil() }()
	L.loading = ld.allocate(p).Value()
	ld.fill(L.loading.Proto(), p, heap.Nil())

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
