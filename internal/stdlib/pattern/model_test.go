package pattern

import (
	"fmt"
	"slices"
	"strings"
)

// A model matches patterns as the manual describes them, with no regard for
// speed and nothing shared with the engines.
type model struct {
	subject string
	budget  int // of calls, since some patterns take for ever
}

type (
	modelFault     string
	modelExhausted struct{}
)

// An outcome is the result of a search, from an engine or the model.
type outcome struct {
	Start, End int
	Captures   []Capture
	Fault      string
}

func (o outcome) String() string {
	switch {
	case o.Fault != "":
		return o.Fault
	case o.End < 0:
		return "no match"
	}
	return fmt.Sprint(o.Start, o.End, o.Captures)
}

// modelFind reports false if the search takes too long.
func modelFind(text, subject string, from int) (o outcome, ok bool) {
	defer func() {
		switch r := recover().(type) {
		case modelFault:
			o, ok = outcome{Fault: string(r)}, true
		case modelExhausted, nil:
		default:
			panic(r)
		}
	}()
	m := model{subject, 50_000}
	text, anchored := strings.CutPrefix(text, "^")
	for start := from; start <= len(subject) && (start == from || !anchored); start++ {
		if o := m.match(text, start, nil, 1); o != nil {
			o.Start = start
			return *o, true
		}
	}
	return outcome{End: failed}, true
}

func (m *model) match(p string, at int, caps []Capture, depth int) *outcome {
	if m.budget--; m.budget < 0 {
		panic(modelExhausted{})
	}
	if depth > 200 {
		panic(modelFault("pattern too complex"))
	}
	switch {
	case p == "":
		return &outcome{End: at, Captures: caps}
	case p == "$" && at < len(m.subject):
		return nil
	case p == "$":
		return m.match("", at, caps, depth)
	case p[0] == '(' || p[0] == ')':
		p, caps = modelCapture(p, at, slices.Clone(caps))
		return m.match(p, at, caps, depth+1)
	case len(p) > 1 && p[0] == '%' && strings.Contains("bf0123456789", p[1:2]):
		if p, at = m.special(p, at, caps); at < 0 {
			return nil
		}
		return m.match(p, at, caps, depth)
	}
	return m.repetition(p, at, caps, depth)
}

func modelCapture(p string, at int, caps []Capture) (string, []Capture) {
	if p[0] == ')' {
		for i, c := range slices.Backward(caps) {
			if c.IsUnfinished() {
				caps[i].End = at
				return p[1:], caps
			}
		}
		panic(modelFault("invalid pattern capture"))
	}
	if len(caps) == 32 {
		panic(modelFault("too many captures"))
	}
	if strings.HasPrefix(p, "()") {
		return p[2:], append(caps, Capture{at, endOfPosition})
	}
	return p[1:], append(caps, Capture{at, endOfUnfinished})
}

func (m *model) special(p string, at int, caps []Capture) (rest string, end int) {
	switch p[1] {
	case 'b':
		if len(p) < 4 {
			panic(modelFault("malformed pattern (missing arguments to '%b')"))
		}
		return p[4:], m.balanced(at, p[2:3], p[3:4])
	case 'f':
		if !strings.HasPrefix(p[2:], "[") {
			panic(modelFault("missing '[' after '%f' in pattern"))
		}
		in, rest := modelClass(p[2:])
		if padded := "\x00" + m.subject + "\x00"; in(padded[at]) || !in(padded[at+1]) {
			return "", failed
		}
		return rest, at
	}
	n := int(p[1] - '0')
	if n == 0 || n > len(caps) || caps[n-1].IsUnfinished() {
		panic(modelFault("invalid capture index " + p[:2]))
	}
	c := caps[n-1]
	if c.IsPosition() || !strings.HasPrefix(m.subject[at:], m.subject[c.Start:c.End]) {
		return "", failed
	}
	return p[2:], at + c.End - c.Start
}

func (m *model) balanced(at int, opener, closer string) int {
	for end := at + 2; end <= len(m.subject) && m.subject[at:at+1] == opener; end++ {
		inside := m.subject[at+1 : end]
		if closers := strings.Count(inside, closer); closers > strings.Count(inside, opener) || opener == closer && closers > 0 {
			return end
		}
	}
	return failed
}

func (m *model) repetition(p string, at int, caps []Capture, depth int) *outcome {
	in, p := modelClass(p)
	suffix, run := "", 0
	if p != "" && strings.Contains("*+-?", p[:1]) {
		suffix, p = p[:1], p[1:]
	}
	for at+run < len(m.subject) && in(m.subject[at+run]) {
		run++
	}
	for _, n := range modelChoices(suffix, run) {
		// The reference nests for a choice only when there is one to come back to.
		nested := depth
		if suffix != "" && run > 0 && (suffix != "?" || n == 1) {
			nested++
		}
		if o := m.match(p, at+n, caps, nested); o != nil {
			return o
		}
	}
	return nil
}

// modelChoices lists the numbers of repetitions in the order they are tried.
func modelChoices(suffix string, run int) (choices []int) {
	for n := range run + 1 {
		if (n > 0 || suffix != "" && suffix != "+") && (n < 2 || suffix != "" && suffix != "?") {
			choices = append(choices, n)
		}
	}
	if suffix != "-" {
		slices.Reverse(choices)
	}
	return choices
}

func modelClass(p string) (in func(byte) bool, rest string) {
	switch {
	case p == "%":
		panic(modelFault("malformed pattern (ends with '%')"))
	case p[0] == '%':
		return func(c byte) bool { return modelEscape(p[1], c) }, p[2:]
	case p[0] != '[':
		return func(c byte) bool { return p[0] == '.' || p[0] == c }, p[1:]
	}
	body, negated := strings.CutPrefix(p[1:], "^")
	for i, escaped := 0, false; i < len(body); i++ {
		if i > 0 && !escaped && body[i] == ']' {
			return func(c byte) bool { return modelMembers(body[:i+1], c) != negated }, body[i+1:]
		}
		escaped = !escaped && body[i] == '%'
	}
	panic(modelFault("malformed pattern (missing ']')"))
}

// modelMembers tests c against the members of a set and its closing bracket.
func modelMembers(s string, c byte) bool {
	switch {
	case len(s) <= 1:
		return false
	case s[0] == '%':
		return modelEscape(s[1], c) || modelMembers(s[2:], c)
	case len(s) > 3 && s[1] == '-':
		return s[0] <= c && c <= s[2] || modelMembers(s[3:], c)
	}
	return s[0] == c || modelMembers(s[1:], c)
}

// modelRanges gives each named class as pairs of first and last bytes.
var modelRanges = map[byte]string{
	'a': "azAZ", 'c': "\x00\x1f\x7f\x7f", 'd': "09", 'g': "!~", 'l': "az", 'p': "!/:@[`{~",
	's': "\t\r  ", 'u': "AZ", 'w': "azAZ09", 'x': "09afAF", 'z': "\x00\x00",
}

func modelEscape(name, c byte) bool {
	if 'A' <= name && name <= 'Z' && modelRanges[name+'a'-'A'] != "" {
		return !modelEscape(name+'a'-'A', c)
	}
	for r := modelRanges[name]; r != ""; r = r[2:] {
		if r[0] <= c && c <= r[1] {
			return true
		}
	}
	return modelRanges[name] == "" && name == c
}
