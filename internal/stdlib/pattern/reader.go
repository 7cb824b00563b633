package pattern

import (
	"errors"
	"math/bits"
	"strconv"
)

// A syntaxError is a fault in a pattern.
type syntaxError string

func (e syntaxError) Error() string { return string(e) }

const (
	errEndsWithEscape  syntaxError = "malformed pattern (ends with '%')"
	errMissingBracket  syntaxError = "malformed pattern (missing ']')"
	errBalanceArgs     syntaxError = "malformed pattern (missing arguments to '%b')"
	errFrontierSet     syntaxError = "missing '[' after '%f' in pattern"
	errNothingToClose  syntaxError = "invalid pattern capture"
	errTooManyCaptures syntaxError = "too many captures"
	errTooComplex      syntaxError = "pattern too complex"
)

type itemKind uint8

const (
	itemOne      itemKind = iota // class
	itemOptional                 // class?
	itemStar                     // class*
	itemPlus                     // class+
	itemLazy                     // class-
	itemOpen                     // (
	itemClose                    // )
	itemPosition                 // ()
	itemCopy                     // %1
	itemBalanced                 // %bxy
	itemFrontier                 // %f[set]
	itemEnd                      // $
)

// An item is one element of a pattern.
type item struct {
	kind    itemKind
	capture uint8 // the index of the capture that it writes or copies
	class   class // for itemBalanced, the two delimiters
}

// A reader splits a pattern into items. A copy of it resumes from the same place.
type reader struct {
	rest     string
	captures uint8    // how many have begun
	unclosed uint32   // a bit for each of them that is still open
	poller   *Matcher // may be nil for text shorter than pollInterval
}

// next reads an item. There must be text left.
func (r *reader) next() (item, error) {
	switch text := r.rest; text[0] {
	case '(':
		return r.open()
	case ')':
		return r.close()
	case '$':
		if len(text) == 1 {
			r.rest = ""
			return item{kind: itemEnd}, nil
		}
	case '%':
		switch {
		case len(text) == 1:
			return item{}, errEndsWithEscape
		case text[1] == 'b':
			return r.balanced()
		case text[1] == 'f':
			return r.frontier()
		case text[1]-'0' <= 9:
			return r.copy(text[1] - '0')
		}
		return r.repetition(2), nil
	case '[':
		size := r.bracketSize(text)
		if size == 0 {
			return item{}, errMissingBracket
		}
		return r.repetition(size), nil
	}
	return r.repetition(1), nil
}

// take consumes and returns the next n bytes.
func (r *reader) take(n int) class {
	text := r.rest[:n]
	r.rest = r.rest[n:]
	return class(text)
}

// repetition reads a class of a known size, and its suffix if it has one.
func (r *reader) repetition(size int) item {
	it := item{class: r.take(size)}
	if r.rest != "" {
		if it.kind = suffixKind(r.rest[0]); it.kind != itemOne {
			r.take(1)
		}
	}
	return it
}

func suffixKind(c byte) itemKind {
	switch c {
	case '?':
		return itemOptional
	case '*':
		return itemStar
	case '+':
		return itemPlus
	case '-':
		return itemLazy
	}
	return itemOne
}

// bracketSize measures the "[...]" that text starts with, giving 0 if it has no
// end. Its first member may be a ']'.
func (r *reader) bracketSize(text string) int {
	first := 1
	if len(text) > 1 && text[1] == '^' {
		first = 2
	}
	for i := first; i < len(text); i++ {
		if text[i] == '%' {
			i++
		} else if text[i] == ']' && i > first {
			return i + 1
		}
		if i%pollInterval >= pollInterval-escapeSize {
			r.poller.poll()
		}
	}
	return 0
}

func (r *reader) open() (item, error) {
	index := r.captures
	if index == MaxCaptures {
		return item{}, errTooManyCaptures
	}
	r.captures++
	if len(r.rest) > 1 && r.rest[1] == ')' {
		r.take(2)
		return item{kind: itemPosition, capture: index}, nil
	}
	r.take(1)
	r.unclosed |= 1 << index
	return item{kind: itemOpen, capture: index}, nil
}

func (r *reader) close() (item, error) {
	if r.unclosed == 0 {
		return item{}, errNothingToClose
	}
	r.take(1)
	index := uint8(bits.Len32(r.unclosed) - 1)
	r.unclosed &^= 1 << index
	return item{kind: itemClose, capture: index}, nil
}

func (r *reader) copy(number uint8) (item, error) {
	index := number - 1
	if index >= r.captures || r.unclosed&(1<<index) != 0 {
		return item{}, errors.New("invalid capture index %" + strconv.Itoa(int(number)))
	}
	r.take(2)
	return item{kind: itemCopy, capture: index}, nil
}

func (r *reader) balanced() (item, error) {
	if len(r.rest) < len("%bxy") {
		return item{}, errBalanceArgs
	}
	r.take(2)
	return item{kind: itemBalanced, class: r.take(2)}, nil
}

func (r *reader) frontier() (item, error) {
	r.take(2)
	if r.rest == "" || r.rest[0] != '[' {
		return item{}, errFrontierSet
	}
	size := r.bracketSize(r.rest)
	if size == 0 {
		return item{}, errMissingBracket
	}
	return item{kind: itemFrontier, class: r.take(size)}, nil
}
