package code

import (
	"slices"
	"strconv"
)

// A Unit is what the functions of one chunk share while they are compiled.
// Call Reset before each chunk; the buffers carry over.
type Unit struct {
	// Line is the line to which new instructions are attributed.
	Line int

	source string
	names  nameTable
	slots  slotCache

	functions, instructions int
}

// Reset forgets the previous chunk and starts one with the given chunk name.
func (u *Unit) Reset(source string) {
	u.Line, u.source, u.functions, u.instructions = 1, source, 0, 0
	u.names.reset()
	u.slots.reset()
}

// KeepTextsApart has no two texts of this chunk share memory, so that a function
// holds on to none but its own.
func (u *Unit) KeepTextsApart() { u.names.apart = true }

// Progress is how much of a chunk has been compiled.
type Progress struct{ Functions, Instructions, Names int }

func (u *Unit) Progress() Progress { return Progress{u.functions, u.instructions, len(u.names.texts)} }

// Intern returns the Name of text, which it copies.
func (u *Unit) Intern(text string) Name { return u.names.intern(text) }

// Text returns the text of a Name.
func (u *Unit) Text(name Name) string { return u.names.texts[name] }

// A TooComplex is what an Emitter panics with when an operand does not fit its
// field. The parser reports it as a syntax error at the current token.
type TooComplex string

// A LimitError says that a table of the compiler is full or that its nesting is
// too deep. The reference raises these without a position and as run-time errors,
// so they pass through the message handler.
type LimitError string

func (e LimitError) Error() string { return string(e) }

// CheckRoom panics with a LimitError if a table of count entries is at its limit.
func CheckRoom(count, limit int, what string) {
	if count >= limit {
		panic(tableFull(limit, what))
	}
}

func tableFull(limit int, what string) LimitError {
	return LimitError("too many " + what + " (limit is " + strconv.Itoa(limit) + ")")
}

// push is append that always doubles. The gentler growth of append copies a
// very large function about five times over.
func push[T any](s []T, item T) []T {
	if len(s) == cap(s) {
		s = append(make([]T, 0, max(2*len(s), 16)), s...)
	}
	return append(s, item)
}

// harvest returns the contents of a buffer for keeps, or nil if it is empty. A
// small buffer is copied, to be used again. A large one is given up.
func harvest[T any](buffer *[]T) []T {
	const large = 1 << 16
	s := *buffer
	switch {
	case len(s) == 0:
		return nil
	case len(s) >= large && len(s) >= cap(s)/2:
		*buffer = nil
		return slices.Clip(s)
	}
	kept := make([]T, len(s))
	copy(kept, s)
	return kept
}
