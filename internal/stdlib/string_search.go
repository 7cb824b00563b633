package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/pattern"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A searcher is one state's share of the functions that take patterns. They use
// a match's captures before they run any Lua code, which may match again.
type searcher struct {
	pattern.Matcher
	iterator vm.GoFunc // gmatchStep, bound once
}

func newSearcher(L *vm.State) *searcher {
	s := new(searcher)
	s.Poll, s.iterator = L.Poll, s.gmatchStep
	return s
}

func (s *searcher) functions() []vm.Function {
	return []vm.Function{
		{Name: "find", Func: s.find},
		{Name: "gmatch", Func: s.gmatch},
		{Name: "gsub", Func: s.gsub},
		{Name: "match", Func: s.match},
	}
}

// noMatch raises the error that ended a search, or else returns fail.
func noMatch(L *vm.State, err error) int {
	raiseIf(L, err)
	L.PushNil()
	return 1
}

func raiseIf(L *vm.State, err error) {
	if err != nil {
		L.Errorf("%v", err)
	}
}

func (s *searcher) find(L *vm.State) int {
	subject, text := L.CheckString(1), L.CheckString(2)
	from := optStart(L, 3, subject)
	if !L.Arg(4).IsFalsy() || s.IsPlain(text) {
		return s.findPlain(L, subject, text, from)
	}
	p := pattern.New(text)
	start, end, err := s.Find(&p, subject, from)
	if end < 0 {
		return noMatch(L, err)
	}
	L.PushInt(int64(start + 1))
	L.PushInt(int64(end))
	return 2 + s.pushCaptures(L, subject)
}

func (s *searcher) findPlain(L *vm.State, subject, text string, from int) int {
	start := s.Index(subject, text, from)
	if start < 0 {
		return noMatch(L, nil)
	}
	L.PushInt(int64(start + 1))
	L.PushInt(int64(start + len(text)))
	return 2
}

func (s *searcher) match(L *vm.State) int {
	subject, p := L.CheckString(1), pattern.New(L.CheckString(2))
	start, end, err := s.Find(&p, subject, optStart(L, 3, subject))
	if end < 0 {
		return noMatch(L, err)
	}
	return s.pushMatch(L, subject, start, end)
}

// The upvalues of gmatch's iterator.
const (
	gmatchSubject = iota + 1
	gmatchPattern
	gmatchCursor // where the last match ended; before any, the complement of where to start
)

func (s *searcher) gmatch(L *vm.State) int {
	subject := L.CheckString(1)
	L.CheckString(2)
	from := optStart(L, 3, subject)
	L.SetTop(2)
	L.PushInt(^int64(from))
	L.PushClosure(s.iterator, gmatchCursor)
	return 1
}

func (s *searcher) gmatchStep(L *vm.State) int {
	subject, text, cursor := L.Upvalue(gmatchSubject), L.Upvalue(gmatchPattern), L.Upvalue(gmatchCursor)
	if !subject.IsString() || !text.IsString() || !cursor.IsInt() {
		L.Errorf("invalid state for 'gmatch'")
	}
	L.Push(subject) // code run by a poll could replace the upvalues
	L.Push(text)
	p, from := pattern.NewUnanchored(text.Text()), int(cursor.Int())
	start, end, err := s.FindNext(&p, subject.Text(), max(from, ^from), from >= 0)
	if end < 0 {
		raiseIf(L, err)
		return 0
	}
	L.SetUpvalue(gmatchCursor, heap.Int(int64(end)))
	return s.pushMatch(L, subject.Text(), start, end)
}

// pushMatch pushes the captures, or the whole match if there are none.
func (s *searcher) pushMatch(L *vm.State, subject string, start, end int) int {
	if len(s.Captures()) == 0 {
		L.PushString(subject[start:end])
		return 1
	}
	return s.pushCaptures(L, subject)
}

func (s *searcher) pushCaptures(L *vm.State, subject string) int {
	captures := s.Captures()
	L.NeedStack(len(captures), "too many captures")
	for _, c := range captures {
		L.Push(captureValue(L, subject, c))
	}
	return len(captures)
}

func captureValue(L *vm.State, subject string, c pattern.Capture) vm.Value {
	if c.IsPosition() {
		return heap.Int(int64(c.Start + 1))
	}
	return L.Heap().NewString(captureText(L, subject, c))
}

func captureText(L *vm.State, subject string, c pattern.Capture) string {
	if c.IsUnfinished() {
		L.Errorf("unfinished capture")
	}
	return subject[c.Start:c.End]
}
