package pattern

import "strings"

type opcode uint8

const (
	opByte     opcode = iota // the byte text[0]
	opText                   // the bytes of text
	opOne                    // a byte of set
	opTake                   // a byte of set if there is one, never given back
	opSpan                   // all the bytes of set, no fewer than least, never given back
	opOptional               // a byte of set, or else none
	opLongest                // as many bytes of set as the rest allows, no fewer than least
	opShortest               // as few bytes of set as the rest allows
	opOpen                   // start the capture
	opClose                  // end the capture
	opPosition               // capture the position
	opCopy                   // the text of the capture
	opBalanced               // from text[0] to its text[1]
	opFrontier               // a boundary from outside set to inside it
	opEnd                    // the end of the subject
)

// A step is one instruction of a program.
type step struct {
	op      opcode
	capture uint8
	least   uint8
	text    string
	set     spanner
	// futile holds bytes before which the following steps cannot match. For
	// opShortest it holds only those that are also in set.
	futile spanner
}

// A program is a compiled pattern. It is immutable.
type program struct {
	text     string // the source, in memory of our own
	steps    []step
	captures int

	prefix string  // what every match starts with, if that is several bytes
	futile spanner // bytes at which no match starts
	// lead is the set that the pattern begins by repeating, if a failure at the
	// start of a run of it means failure throughout the run.
	lead *spanner
}

// A spanner is a set together with the quickest way over a run of its members.
type spanner struct {
	byteSet
	method spanMethod
	stop   byte
}

type spanMethod uint8

const (
	spanByTesting spanMethod = iota
	spanToStop               // only one byte is not a member
	spanToEnd                // every byte is a member
)

func newSpanner(set byteSet) spanner {
	if set == allBytes {
		return spanner{byteSet: set, method: spanToEnd}
	}
	if stop, ok := set.complement().only(); ok {
		return spanner{set, spanToStop, stop}
	}
	return spanner{byteSet: set}
}

// span returns the end of the run of a set's members that starts at subject[at].
func (m *Matcher) span(s *spanner, subject string, at int) int {
	for s.method != spanToEnd && len(subject)-at > pollInterval {
		end := at + pollInterval
		if at = s.span(subject[:end], at); at < end {
			return at
		}
		m.poll()
	}
	return s.span(subject, at)
}

func (s *spanner) span(subject string, at int) int {
	if s.method == spanByTesting {
		for uint(at) < uint(len(subject)) && s.has(subject[at]) {
			at++
		}
		return at
	}
	if s.method == spanToStop {
		if n := strings.IndexByte(subject[at:], s.stop); n >= 0 {
			return at + n
		}
	}
	return len(subject)
}

func (s *spanner) accepts(subject string, at int) bool {
	return uint(at) < uint(len(subject)) && s.has(subject[at])
}

// search finds the first match of p at or after from.
func (m *Matcher) search(p *program, subject string, from int) (start, end int) {
	for start = from; start <= len(subject); start++ {
		if p.prefix == "" {
			start = m.span(&p.futile, subject, start)
		} else if start = m.Index(subject, p.prefix, start); start < 0 {
			break
		}
		if end = m.run(p.steps, subject, start); end != failed {
			return start, end
		}
		if p.lead != nil {
			start = m.span(p.lead, subject, start)
		}
		m.retry()
	}
	return from, failed
}

const shortRun = 256

// run matches steps at subject[at:], and returns where the match ends.
func (m *Matcher) run(steps []step, subject string, at int) int {
	for i := range steps {
		switch s := &steps[i]; s.op {
		case opByte:
			if uint(at) >= uint(len(subject)) || subject[at] != s.text[0] {
				return failed
			}
			at++
		case opText:
			if !strings.HasPrefix(subject[at:], s.text) {
				return failed
			}
			at += len(s.text)
		case opOne:
			if !s.set.accepts(subject, at) {
				return failed
			}
			at++
		case opTake:
			if s.set.accepts(subject, at) {
				at++
			}
		case opSpan:
			start := at
			if s.set.method == spanByTesting { // usually a short run, which is not worth a call
				for near := subject[:min(at+shortRun, len(subject))]; s.set.accepts(near, at); {
					at++
				}
			}
			if s.set.method != spanByTesting || at-start == shortRun {
				at = m.span(&s.set, subject, at)
			}
			if at-start < int(s.least) {
				return failed
			}
			m.work += at - start
		case opOptional:
			if s.set.accepts(subject, at) {
				if end := m.run(steps[i+1:], subject, at+1); end != failed {
					return end
				}
				m.retry()
			}
		case opLongest:
			return m.runLongest(s, steps[i+1:], subject, at)
		case opShortest:
			return m.runShortest(s, steps[i+1:], subject, at)
		case opOpen:
			m.captures[s.capture%MaxCaptures].Start = at
		case opClose:
			m.captures[s.capture%MaxCaptures].End = at
		case opPosition:
			m.captures[s.capture%MaxCaptures] = Capture{at, endOfPosition}
		case opCopy:
			if at = m.matchCopy(subject, at, s.capture); at == failed {
				return failed
			}
		case opBalanced:
			if at = m.matchBalanced(subject, at, s.text[0], s.text[1]); at == failed {
				return failed
			}
		case opFrontier:
			if before, after := around(subject, at); s.set.has(before) || !s.set.has(after) {
				return failed
			}
		case opEnd:
			if at != len(subject) {
				return failed
			}
		}
	}
	return at
}

func (m *Matcher) runLongest(s *step, rest []step, subject string, start int) int {
	at := m.span(&s.set, subject, start)
	m.work += at - start
	for least := start + int(s.least); at >= least; at-- {
		if s.futile.accepts(subject, at) {
			if at%pollInterval == pollInterval-1 {
				m.poll()
			}
			continue
		}
		if end := m.run(rest, subject, at); end != failed {
			return end
		}
		m.retry()
	}
	return failed
}

func (m *Matcher) runShortest(s *step, rest []step, subject string, start int) int {
	for {
		at := m.span(&s.futile, subject, start)
		m.work += at - start
		if end := m.run(rest, subject, at); end != failed || !s.set.accepts(subject, at) {
			return end
		}
		m.retry()
		start = at + 1
	}
}
