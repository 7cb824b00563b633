package pattern

import (
	"slices"
	"strings"
)

// Limits on what is compiled. They bound the cache's memory, and keep a program
// clear of maxDepth, as each step adds at most one to the depth.
const (
	maxProgramText = 1024
	maxSteps       = 96
)

// compile returns the program for text, or nil if it must be interpreted.
func compile(text string) *program {
	if len(text) > maxProgramText {
		return nil
	}
	steps := make([]step, 0, 16)
	text = strings.Clone(text)
	r := reader{rest: text}
	for r.rest != "" {
		it, err := r.next()
		if err != nil || len(steps) == maxSteps {
			return nil
		}
		if s := translate(it); s.op == opByte {
			steps = append(steps, r.extendText(s))
		} else {
			steps = append(steps, s)
		}
	}
	if r.unclosed != 0 {
		return nil
	}
	p := &program{text: text, steps: slices.Clone(steps), captures: int(r.captures)}
	p.futile = newSpanner(prune(p.steps).first.complement())
	p.planSearch()
	return p
}

// translate returns the step that does an item in the most general way.
func translate(it item) step {
	switch it.kind {
	case itemOpen:
		return step{op: opOpen, capture: it.capture}
	case itemClose:
		return step{op: opClose, capture: it.capture}
	case itemPosition:
		return step{op: opPosition, capture: it.capture}
	case itemCopy:
		return step{op: opCopy, capture: it.capture}
	case itemBalanced:
		return step{op: opBalanced, text: string(it.class)}
	case itemEnd:
		return step{op: opEnd}
	}
	s := step{op: opOne, set: newSpanner(it.class.set())}
	switch it.kind {
	case itemOptional:
		s.op = opOptional
	case itemStar:
		s.op = opLongest
	case itemPlus:
		s.op, s.least = opLongest, 1
	case itemLazy:
		s.op = opShortest
	case itemFrontier:
		s.op = opFrontier
	default:
		if c, ok := it.literal(); ok {
			s.op, s.text = opByte, string([]byte{c})
		}
	}
	return s
}

// literal returns the byte of an item that matches just that.
func (it item) literal() (c byte, ok bool) {
	if it.kind != itemOne {
		return 0, false
	}
	return it.class.set().only()
}

// extendText adds to an opByte step the literal bytes that come next.
func (r *reader) extendText(s step) step {
	text := append(make([]byte, 0, 64), s.text...)
	for ahead := *r; ahead.rest != ""; *r = ahead {
		it, err := ahead.next()
		if err != nil {
			break
		}
		c, ok := it.literal()
		if !ok {
			break
		}
		text = append(text, c)
	}
	if len(text) > 1 {
		s.op, s.text = opText, string(text)
	}
	return s
}

// An outlook is what is known about a tail of a program.
type outlook struct {
	first   byteSet // it can match only before these bytes, or at the subject's end
	certain bool    // it matches anywhere
}

// prune removes the choices that cannot change the result, and returns the
// outlook of the whole.
func prune(steps []step) outlook {
	rest := outlook{first: allBytes, certain: true}
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i].prune(rest)
		rest = steps[i].precede(rest)
	}
	return rest
}

// prune settles a repetition's choice if it can. Stopping short of the longest
// run leaves a byte of the set next, which is no use if the rest cannot start so.
func (s *step) prune(rest outlook) {
	ambiguous := s.set.overlaps(rest.first)
	switch {
	case s.op == opOptional && (rest.certain || !ambiguous):
		s.op = opTake
	case s.op == opLongest && (rest.certain || !ambiguous), s.op == opShortest && !ambiguous:
		s.op = opSpan
	case s.op == opLongest:
		s.futile = newSpanner(rest.first.complement())
	case s.op == opShortest:
		s.futile = newSpanner(rest.first.complement().intersect(s.set.byteSet))
	}
}

// precede returns the outlook of s followed by rest.
func (s *step) precede(rest outlook) outlook {
	switch s.op {
	case opByte, opText, opBalanced:
		return outlook{first: rangeSet(s.text[0], s.text[0])}
	case opOpen, opClose, opPosition:
		return rest
	case opCopy:
		return outlook{first: allBytes}
	case opFrontier:
		return outlook{first: s.set.intersect(rest.first)}
	case opEnd:
		return outlook{}
	}
	if s.op == opOne || s.least > 0 {
		return outlook{first: s.set.byteSet}
	}
	return outlook{s.set.union(rest.first), rest.certain}
}

// planSearch looks at the first step that matches anything for ways to rule out
// starting positions.
func (p *program) planSearch() {
	for i := range p.steps {
		switch s := &p.steps[i]; s.op {
		case opOpen, opClose, opPosition:
			continue
		case opText:
			p.prefix = s.text
		case opSpan, opLongest, opShortest:
			// Starting later in the run offers the rest only positions that it
			// has already refused, unless it depends on what was captured.
			// A leading ".*" keeps C Lua's quadratic search all the same: the official
			// test suite needs one to be still running after a second.
			if (s.op != opLongest || s.set.method != spanToEnd) &&
				!slices.ContainsFunc(p.steps, func(s step) bool { return s.op == opCopy }) {
				p.lead = &s.set
			}
		}
		return
	}
}
