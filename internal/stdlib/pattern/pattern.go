// Package pattern matches Lua patterns.
//
// There are two engines. The interpreter works straight from the text, needs no
// memory and no preparation, and defines the behaviour: a fault in a pattern is
// an error only when matching reaches it, and nesting is limited as it is in
// the reference. A pattern that keeps coming back is compiled to a program,
// provided it is well formed and of modest size. A program therefore cannot
// fail, and is free to skip whatever work cannot lead to a match.
//
// Both lean on one fact: a pattern has no alternation and repeats only single
// bytes, so every match passes through all of its items in order. The number
// of each capture is known from the text alone, and backtracking has nothing to
// undo, since a retry overwrites whatever the failed attempt wrote.
//
// Nothing here keeps a caller's string beyond the call that received it, other
// than the Pattern value which the caller itself holds.
package pattern

import "strings"

// MaxCaptures is the most captures that a pattern may have.
const MaxCaptures = 32

// pollInterval is roughly how many bytes are examined between calls of Poll.
const pollInterval = 1 << 16

// coldStarts is how many starting positions are worth a compilation.
const coldStarts = 256

// Results of an attempt that are not the end of a match.
const (
	failed  = -1
	aborted = -2 // the pattern is at fault
)

// A Capture is the range of the subject that a pair of parentheses matched.
type Capture struct {
	Start, End int
}

// Values of Capture.End that are not offsets.
const (
	endOfPosition   = -1
	endOfUnfinished = -2
)

// IsPosition reports whether c is a "()", which has only a Start.
func (c Capture) IsPosition() bool { return c.End == endOfPosition }

// IsUnfinished reports whether the pattern ended before c was closed.
func (c Capture) IsUnfinished() bool { return c.End == endOfUnfinished }

// A Pattern is a pattern ready for Find. It stays valid whatever else a Matcher
// is used for meanwhile.
type Pattern struct {
	text     string   // without the anchor
	program  *program // nil until Find has one
	anchored bool
}

// New returns the pattern for text, which a leading '^' anchors.
func New(text string) Pattern {
	if text != "" && text[0] == '^' {
		return Pattern{text: text[1:], anchored: true}
	}
	return Pattern{text: text}
}

// NewUnanchored is New for gmatch, where a leading '^' is an ordinary byte.
func NewUnanchored(text string) Pattern { return Pattern{text: text} }

// Anchored reports whether p matches only where the search starts.
func (p *Pattern) Anchored() bool { return p.anchored }

// A Matcher holds compiled patterns and the captures of the latest match. The
// zero value is ready for use.
type Matcher struct {
	// Poll, if set, is called now and then during a long match, which it may end
	// by panicking. It may use the Matcher.
	Poll func()

	work     int // done since the last poll
	count    int
	captures [MaxCaptures]Capture
	cache    cache
}

// Find returns the range of the first match of p that starts at or after from.
// The end is negative if there is none, or if there is an error.
func (m *Matcher) Find(p *Pattern, subject string, from int) (start, end int, err error) {
	if from > len(subject) {
		return from, failed, nil
	}
	if p.program == nil {
		if p.program = m.cache.lookup(p.text); p.program == nil {
			return m.findCold(p, subject, from)
		}
	}
	if p.anchored {
		start, end = from, m.run(p.program.steps, subject, from)
	} else {
		start, end = m.search(p.program, subject, from)
	}
	m.count = p.program.captures
	return start, end, nil
}

// findCold interprets a pattern, and compiles it after all if the search is long.
func (m *Matcher) findCold(p *Pattern, subject string, from int) (start, end int, err error) {
	if p.anchored {
		return m.interpret(p.text, subject, from, from)
	}
	last := min(from+coldStarts, len(subject))
	if start, end, err = m.interpret(p.text, subject, from, last); end != failed || last == len(subject) {
		return start, end, err
	}
	if p.program = m.cache.admit(p.text); p.program == nil {
		return m.interpret(p.text, subject, last+1, len(subject))
	}
	return m.Find(p, subject, last+1)
}

// FindNext is Find for a series of matches. If an earlier one ended at from, an
// empty match there does not count.
func (m *Matcher) FindNext(p *Pattern, subject string, from int, afterMatch bool) (start, end int, err error) {
	start, end, err = m.Find(p, subject, from)
	if afterMatch && end == from {
		return m.Find(p, subject, from+1)
	}
	return start, end, err
}

// Captures returns the captures of the latest match. The next search overwrites them.
func (m *Matcher) Captures() []Capture { return m.captures[:m.count] }

// retry is called before each further attempt after a failed one.
func (m *Matcher) retry() {
	if m.work++; m.work > pollInterval {
		m.poll()
	}
}

func (m *Matcher) poll() {
	m.work = 0
	if m.Poll != nil {
		saved := m.captures
		m.Poll()
		m.captures = saved
	}
}

// matchBalanced matches "%b" with its two delimiters at subject[at:].
func (m *Matcher) matchBalanced(subject string, at int, opener, closer byte) int {
	if at >= len(subject) || subject[at] != opener {
		return failed
	}
	depth := 1
	for i := at + 1; i < len(subject); i++ {
		switch subject[i] {
		case closer:
			if depth--; depth == 0 {
				m.work += i - at
				return i + 1
			}
		case opener:
			depth++
		}
		if i%pollInterval == 0 {
			m.poll()
		}
	}
	m.work += len(subject) - at
	return failed
}

// matchCopy matches the text of a closed capture at subject[at:].
func (m *Matcher) matchCopy(subject string, at int, index uint8) int {
	c := m.captures[index]
	if c.IsPosition() {
		return failed
	}
	m.work += c.End - c.Start
	if !strings.HasPrefix(subject[at:], subject[c.Start:c.End]) {
		return failed
	}
	return at + c.End - c.Start
}

// around returns the bytes on each side of a position, as a frontier sees them.
func around(subject string, at int) (before, after byte) {
	if at > 0 {
		before = subject[at-1]
	}
	if at < len(subject) {
		after = subject[at]
	}
	return before, after
}
