package vm

import "github.com/perigee-lua/perigee/internal/heap"

// bufferSpace is the block of the Lua heap in which strings are built. Buffers
// lie in it one above another, as the functions that own them do on the stack.
type bufferSpace struct {
	block heap.Addr
	size  int
	top   int
	small heap.Addr // the first block, kept to fall back on
}

const (
	smallBufferSpace = 1 << 10
	// Up to this much survives a minor collection while idle.
	warmBufferSpace = 1 << 20
)

func (s *bufferSpace) init(h *heap.Heap) {
	s.small = h.Alloc(smallBufferSpace)
	s.block, s.size = s.small, smallBufferSpace
}

func (s *bufferSpace) mark(h *heap.Heap) {
	if s.top == 0 && (!h.Minor() || s.size > warmBufferSpace) {
		s.block, s.size = s.small, smallBufferSpace
	}
	h.MarkPart(s.small)
	h.MarkPart(s.block)
}

func (s *bufferSpace) grow(h *heap.Heap, used, more int) {
	const limit = 1 << 60
	size := max(s.size+min(s.size, max(s.size/2, 1<<20)), used+min(more, limit))
	block := h.Alloc(size)
	h.CopyBytes(block.Bytes(used), s.block.Bytes(used))
	if s.block != s.small {
		h.Free(s.block, s.size)
	}
	s.block, s.size = block, size
}

// A Buffer builds a string of any size; running out of memory is a Lua error. Lua
// may be called while one is in use, and one may be abandoned. Of two in the same
// function, the older must wait until the newer is finished.
type Buffer struct {
	state      *State
	start, end int
}

// NewBuffer returns an empty buffer.
func (L *State) NewBuffer() Buffer { return Buffer{L, L.buffer.top, L.buffer.top} }

func (b *Buffer) Len() int { return b.end - b.start }

// Reserve returns an empty slice with room for at least n bytes at the end of the
// buffer. Append to it within its capacity, then call Commit before anything else.
func (b *Buffer) Reserve(n int) []byte {
	s := &b.state.buffer
	if n > s.size-b.end {
		s.grow(&b.state.heap, b.end, n)
	}
	return (s.block + heap.Addr(b.end)).Bytes(s.size - b.end)[:0]
}

// Commit adds n bytes that were written into Reserve's slice, or drops the last -n.
func (b *Buffer) Commit(n int) {
	b.end += n
	b.state.buffer.top = b.end
}

func (b *Buffer) AddString(s string) { b.Commit(b.state.heap.Copy(b.Reserve(len(s))[:len(s)], s)) }
func (b *Buffer) AddBytes(p []byte)  { b.Commit(copy(b.Reserve(len(p))[:len(p)], p)) }

func (b *Buffer) AddZeros(n int) {
	if n > 0 {
		b.state.heap.Clear(b.Reserve(n)[:n])
		b.Commit(n)
	}
}

func (b *Buffer) AddByte(c byte) {
	b.Reserve(1)[:1][0] = c
	b.Commit(1)
}

// AddValue adds a string or a number.
func (b *Buffer) AddValue(v Value) {
	if v.IsString() {
		b.AddString(v.Text())
	} else {
		b.Commit(len(AppendNumber(b.Reserve(2*maxNumberText), v)))
	}
}

// Bytes returns the contents, which are valid until the buffer or Lua next runs.
func (b *Buffer) Bytes() []byte { return (b.state.buffer.block + heap.Addr(b.start)).Bytes(b.Len()) }

// Push pushes the contents as a string, and empties the buffer.
func (b *Buffer) Push() {
	b.state.PushBytes(b.Bytes())
	b.Commit(-b.Len())
}
