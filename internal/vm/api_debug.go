package vm

import (
	"strconv"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stack"
)

// A Frame is an active call. It is valid until that call ends.
type Frame struct {
	thread *Thread
	index  int
}

// Frame returns a thread's call at a level, where 0 is the innermost.
func (L *State) Frame(th *Thread, level int) (Frame, bool) {
	index := th.FrameIndex() - level
	return Frame{th, index}, level >= 0 && index > 0
}

func (f Frame) info() *stack.CallInfo { return f.thread.FrameAt(f.index) }

func (f Frame) Function() Value  { return f.info().Function() }
func (f Frame) IsTailCall() bool { return f.info().Flags&stack.Tail != 0 }

// Thread returns the frame's thread, and Index its place there, counting from 1 at the outermost.
func (f Frame) Thread() *Thread { return f.thread }
func (f Frame) Index() int      { return f.index }

// FramePosition returns the instruction that a frame is at. A Go frame has no Proto.
func (L *State) FramePosition(f Frame) Position {
	if ci := f.info(); ci.IsLua() {
		return Position{L.protoOf(ci), pcOf(ci)}
	}
	return Position{}
}

// FrameLine returns the line that a frame is at, or -1.
func (L *State) FrameLine(f Frame) int {
	if ci := f.info(); ci.IsLua() {
		return L.protoOf(ci).Line(pcOf(ci))
	}
	return noLine
}

// FrameName returns how a frame's caller refers to its function.
func (L *State) FrameName(f Frame) Name {
	if f.IsTailCall() {
		return Name{}
	}
	return L.calleeName(f.thread.FrameAt(f.index - 1))
}

// FrameTransfer returns which locals are the arguments or the results that a
// running call or return hook is about.
func (L *State) FrameTransfer(f Frame) (first, count int) {
	if t := L.transfer; t.frame == f && t.count > 0 && f.info().Flags&stack.Hooked != 0 {
		return t.first, t.count
	}
	return 0, 0
}

// Where returns "source:line: " for a level of the running thread, or nothing.
func (L *State) Where(level int) string {
	if f, ok := L.Frame(L.th, level); ok {
		if line := L.FrameLine(f); line > 0 {
			return code.ChunkID(L.protoOf(f.info()).ChunkName()) + ":" + strconv.Itoa(line) + ": "
		}
	}
	return ""
}

// findLocal returns the name and slot of a frame's local n, or of its extra
// argument -n. The name is empty if there is none.
func (L *State) findLocal(f Frame, n int) (string, heap.Addr) {
	th, ci := f.thread, f.info()
	base, end := th.Slot(ci.Base), th.Top
	if f.index < th.FrameIndex() {
		end = th.Slot(th.FrameAt(f.index + 1).Base).Plus(-1)
	}
	temporary := "(C temporary)"
	if ci.IsLua() {
		if first, count := ci.Varargs(); n < 0 && -n <= count {
			return "(vararg)", th.Slot(first).Plus(-n - 1)
		}
		if name, ok := L.protoOf(ci).LocalName(n, pcOf(ci)); n > 0 && ok && name != "" {
			return name, base.Plus(n - 1)
		}
		temporary = "(temporary)"
	}
	if n < 1 || n > end.Since(base) {
		return "", 0
	}
	return temporary, base.Plus(n - 1)
}

// Local returns a frame's local n, or its extra argument -n. The name is empty if there is none.
func (L *State) Local(f Frame, n int) (name string, v Value) {
	name, slot := L.findLocal(f, n)
	if name != "" {
		v = *slot.Slot()
	}
	return name, v
}

// SetLocal assigns to what Local returns. The slots of a Go function are left as
// they are (see the fourth invariant), except from its call or return hook.
func (L *State) SetLocal(f Frame, n int, v Value) (name string) {
	name, slot := L.findLocal(f, n)
	if name != "" && L.canSetLocal(f, n, slot) {
		if u := f.thread.UpvalueAt(slot); u != nil {
			L.heap.NoteVariation(&u.Header)
		}
		f.thread.Deoptimize()
		slot.Slot().Set(v)
		L.heap.Touch(&f.thread.Header)
	}
	return name
}

func (L *State) canSetLocal(f Frame, n int, slot heap.Addr) bool {
	if !f.info().IsLua() {
		first, count := L.FrameTransfer(f)
		return first <= n && n < first+count
	}
	// Hand-made debug information can put a name on a slot of the callee.
	th := f.thread
	return f.index == th.FrameIndex() || th.Offset(slot) < th.FrameAt(f.index+1).Base
}

// NumUpvaluesOf returns how many upvalues a function has.
func NumUpvaluesOf(function Value) int {
	switch function.Tag() {
	case heap.TagLuaFunction:
		return function.Closure().NumUpvalues()
	case heap.TagGoFunction:
		return len(function.GoFunction().Upvalues())
	}
	return 0
}

func hasUpvalue(function Value, n int) bool { return 1 <= n && n <= NumUpvaluesOf(function) }

// UpvalueOf returns a function's upvalue n, counting from 1.
func (L *State) UpvalueOf(function Value, n int) (name string, v Value, ok bool) {
	switch p := L.ProtoOf(function); {
	case !hasUpvalue(function, n):
		return "", v, false
	case p == nil:
		return "", function.GoFunction().Upvalues()[n-1], true
	default:
		if name = p.Upvalues[n-1].Name; name == "" {
			name = "(no name)"
		}
		return name, function.Closure().Upvalue(n - 1).Get(), true
	}
}

// SetUpvalueOf assigns to what UpvalueOf returns.
func (L *State) SetUpvalueOf(function Value, n int, v Value) (name string, ok bool) {
	name, _, ok = L.UpvalueOf(function, n)
	switch {
	case !ok:
	case function.Tag() == heap.TagLuaFunction:
		L.heap.SetUpvalue(function.Closure().Upvalue(n-1), v)
	default:
		function.GoFunction().Upvalues()[n-1].Set(v)
		L.heap.Barrier(&function.GoFunction().Header, v)
	}
	return name, ok
}

// UpvalueID returns an address that identifies a function's upvalue n, or zero.
func UpvalueID(function Value, n int) uintptr {
	switch {
	case !hasUpvalue(function, n):
		return 0
	case function.Tag() == heap.TagLuaFunction:
		return uintptr(function.Closure().Upvalue(n - 1).Addr())
	}
	return uintptr(function.Addr().Plus(n))
}

// JoinUpvalues makes upvalue n of the Lua function f be upvalue m of the Lua function g.
func (L *State) JoinUpvalues(f Value, n int, g Value, m int) {
	// Native code may have taken f's upvalues for constants, or have checked them once.
	if L.heap.NoteVariation(&f.Closure().Proto().Header); L.tier != nil {
		L.tier.Changed(f.Addr(), 0)
		L.DiscardedCode()
	}
	f.Closure().SetUpvalue(n-1, g.Closure().Upvalue(m-1))
	L.heap.Touch(&f.Closure().Header)
}
