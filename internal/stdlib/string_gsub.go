package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/pattern"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A substitution is a call of gsub in progress. The subject is copied only up to
// each actual change, so a call that changes nothing copies nothing.
type substitution struct {
	*searcher
	subject     string
	replacement vm.Value
	literal     bool // the replacement is a string without escapes

	out     vm.Buffer
	copied  int // how much of the subject out accounts for
	changed bool
}

func (s *searcher) gsub(L *vm.State) int {
	subject, p := L.CheckString(1), pattern.New(L.CheckString(2))
	limit := L.OptInt(4, int64(len(subject))+1)
	if p.Anchored() {
		limit = min(limit, 1)
	}
	sub := substitution{searcher: s, subject: subject, replacement: checkReplacement(L), out: L.NewBuffer()}
	sub.literal = sub.replacement.IsString() && strings.IndexByte(sub.replacement.Text(), '%') < 0
	count := sub.replaceAll(L, &p, limit)
	if sub.changed {
		sub.out.AddString(subject[sub.copied:])
		sub.out.Push()
	} else {
		L.Push(L.Arg(1))
	}
	L.PushInt(count)
	return 2
}

func checkReplacement(L *vm.State) vm.Value {
	if v := L.Arg(3); v.IsString() || v.IsTable() || v.IsFunction() {
		return v
	}
	if _, ok := L.ToString(3); !ok {
		L.TypeError(3, "string/function/table")
	}
	return L.Arg(3)
}

func (s *substitution) replaceAll(L *vm.State, p *pattern.Pattern, limit int64) (count int64) {
	for from := 0; count < limit; count++ {
		start, end, err := s.FindNext(p, s.subject, from, count > 0)
		if end < 0 {
			raiseIf(L, err)
			break
		}
		s.replace(L, start, end)
		from = end
		L.Poll()
	}
	return count
}

func (s *substitution) replace(L *vm.State, start, end int) {
	switch {
	case s.literal:
		s.omit(start, end)
		s.out.AddString(s.replacement.Text())
	case s.replacement.IsString():
		s.omit(start, end)
		s.expand(L, pattern.Capture{Start: start, End: end})
	case s.replacement.IsTable():
		L.Push(s.lookUp(L, pattern.Capture{Start: start, End: end}))
		s.replaceByTop(L, start, end)
		L.CheckGC() // the keys are garbage
	default:
		L.Push(s.replacement)
		L.Call(s.pushMatch(L, s.subject, start, end), 1)
		s.replaceByTop(L, start, end)
	}
}

// omit brings the result up to a match, and leaves the match out.
func (s *substitution) omit(start, end int) {
	if s.copied < start {
		s.out.AddString(s.subject[s.copied:start])
	}
	s.copied, s.changed = end, true
}

func (s *substitution) lookUp(L *vm.State, whole pattern.Capture) vm.Value {
	key, t := captureValue(L, s.subject, s.capture(L, 1, whole)), s.replacement.Table()
	if v := t.Get(key); !v.IsNil() || !t.HasMetatable() {
		return v
	}
	return L.Index(s.replacement, key)
}

// replaceByTop pops a replacement value. False or nil keeps the match.
func (s *substitution) replaceByTop(L *vm.State, start, end int) {
	if v := L.Get(-1); v.IsString() || v.IsNumber() {
		s.omit(start, end)
		s.out.AddValue(v)
	} else if !v.IsFalsy() {
		L.Errorf("invalid replacement value (a %s)", v.Type())
	}
	L.Drop(1)
}

// expand adds the replacement string, with its escapes filled in.
func (s *substitution) expand(L *vm.State, whole pattern.Capture) {
	for rest := s.replacement.Text(); rest != ""; {
		size := 1
		switch {
		case rest[0] != '%':
			for size < min(len(rest), heap.LongWork) && rest[size] != '%' {
				size++
			}
			s.out.AddString(rest[:size])
		case len(rest) > 1 && rest[1] == '%':
			s.out.AddByte('%')
			size++
		case len(rest) > 1 && rest[1]-'0' <= 9:
			s.addCapture(L, s.capture(L, int(rest[1]-'0'), whole))
			size++
		default:
			L.Errorf("invalid use of '%%' in replacement string")
		}
		rest = rest[size:]
		L.CheckStop()
	}
}

// capture returns what %n refers to.
func (s *substitution) capture(L *vm.State, n int, whole pattern.Capture) pattern.Capture {
	if captures := s.Captures(); 0 < n && n <= len(captures) {
		return captures[n-1]
	}
	if n > 1 {
		L.Errorf("invalid capture index %%%d", n)
	}
	return whole
}

func (s *substitution) addCapture(L *vm.State, c pattern.Capture) {
	if c.IsPosition() {
		s.out.AddValue(heap.Int(int64(c.Start + 1)))
	} else {
		s.out.AddString(captureText(L, s.subject, c))
	}
}
