package pattern

// maxDepth is how many captures' ends and open choices one attempt may pass.
// It is the reference's limit on recursion, and it bounds ours.
const maxDepth = 199

// An interpreter matches one subject straight from the text of a pattern.
type interpreter struct {
	*Matcher
	subject string
	fault   error // why the attempt was aborted
}

// interpret finds the first match that starts between from and last.
func (m *Matcher) interpret(text, subject string, from, last int) (start, end int, err error) {
	in := interpreter{Matcher: m, subject: subject}
	for start = from; ; start++ {
		end = in.match(reader{rest: text, poller: m}, start, 0)
		if end != failed || start == last {
			return start, end, in.fault
		}
		m.retry()
	}
}

// match matches what is left in r at subject[at:], and returns where it ends.
func (in *interpreter) match(r reader, at, depth int) int {
	for depth <= maxDepth {
		size := len(r.rest)
		if r.rest, at = in.matchOrdinary(r.rest, at); at == failed {
			in.work += size - len(r.rest)
			return failed
		}
		if r.rest == "" {
			in.count = int(r.captures)
			return at
		}
		it, err := r.next()
		if err != nil {
			return in.abort(err)
		}
		in.work += size - len(r.rest)
		in.retry()
		switch it.kind {
		case itemOptional, itemStar, itemPlus, itemLazy:
			if in.accepts(it.class, at) {
				if end := in.repeat(it, r, at, depth+1); end != failed || it.kind != itemOptional {
					return end
				}
			} else if it.kind == itemPlus {
				return failed
			}
		case itemOpen, itemClose, itemPosition:
			in.capture(it, at)
			depth++
		default:
			if at = in.matchFixed(it, at); at == failed {
				return failed
			}
		}
	}
	return in.abort(errTooComplex)
}

// matchOrdinary matches the leading bytes of text that plainly stand for
// themselves, which is much quicker than reading them as items.
func (in *interpreter) matchOrdinary(text string, at int) (rest string, end int) {
	for subject := in.subject; text != "" && !specials.has(text[0]) && text[0] != ')'; {
		if len(text) > 1 && suffixKind(text[1]) != itemOne {
			break
		}
		if at == len(subject) || subject[at] != text[0] {
			return text, failed
		}
		if text, at = text[1:], at+1; at%pollInterval == 0 {
			in.poll()
		}
	}
	return text, at
}

func (in *interpreter) abort(err error) int {
	in.fault = err
	return aborted
}

func (in *interpreter) accepts(cl class, at int) bool {
	return at < len(in.subject) && in.has(cl, in.subject[at])
}

func (in *interpreter) has(cl class, c byte) bool {
	switch cl[0] {
	case '.':
		return true
	case '%':
		return escape(cl[1]).has(c)
	case '[':
		return in.bracketHas(cl, c)
	}
	return cl[0] == c
}

func (in *interpreter) bracketHas(cl class, c byte) bool {
	at, negated := cl.firstMember()
	for at < len(cl)-1 {
		lo, hi, size := cl.member(at)
		if size == escapeSize && escape(hi).has(c) || size != escapeSize && lo <= c && c <= hi {
			return !negated
		}
		if at += size; at%pollInterval < size {
			in.poll()
		}
	}
	return negated
}

func (in *interpreter) capture(it item, at int) {
	switch c := &in.captures[it.capture]; it.kind {
	case itemOpen:
		*c = Capture{at, endOfUnfinished}
	case itemPosition:
		*c = Capture{at, endOfPosition}
	default:
		c.End = at
	}
}

// matchFixed matches an item that leaves no choice.
func (in *interpreter) matchFixed(it item, at int) int {
	switch it.kind {
	case itemOne:
		if in.accepts(it.class, at) {
			return at + 1
		}
	case itemCopy:
		return in.matchCopy(in.subject, at, it.capture)
	case itemBalanced:
		return in.matchBalanced(in.subject, at, it.class[0], it.class[1])
	case itemFrontier:
		if before, after := around(in.subject, at); !in.has(it.class, before) && in.has(it.class, after) {
			return at
		}
	case itemEnd:
		if at == len(in.subject) {
			return at
		}
	}
	return failed
}

// repeat matches a repetition whose class accepts subject[at], and then the rest.
// The choice of leaving out an optional byte is the caller's to try.
func (in *interpreter) repeat(it item, rest reader, at, depth int) int {
	switch it.kind {
	case itemStar:
		return in.longest(it.class, rest, at, depth)
	case itemPlus:
		return in.longest(it.class, rest, at+1, depth)
	case itemLazy:
		return in.shortest(it.class, rest, at, depth)
	}
	in.retry()
	return in.match(rest, at+1, depth)
}

func (in *interpreter) longest(cl class, rest reader, least, depth int) int {
	at := least
	for ; in.accepts(cl, at); at++ {
		in.work += len(cl)
		in.retry()
	}
	for ; at >= least; at-- {
		if end := in.match(rest, at, depth); end != failed {
			return end
		}
		in.retry()
	}
	return failed
}

func (in *interpreter) shortest(cl class, rest reader, at, depth int) int {
	for ; ; at++ {
		if end := in.match(rest, at, depth); end != failed || !in.accepts(cl, at) {
			return end
		}
		in.work += len(cl)
		in.retry()
	}
}
