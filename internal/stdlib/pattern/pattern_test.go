package pattern

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// engines returns text as an interpreted pattern and, if it can be, a compiled one.
func engines(text string) []Pattern {
	text, anchored := strings.CutPrefix(text, "^")
	patterns := []Pattern{{text, nil, anchored}}
	if p := compile(text); p != nil {
		patterns = append(patterns, Pattern{text, p, anchored})
	}
	return patterns
}

// find searches with the interpreter alone, unless p is compiled already.
func find(m *Matcher, p Pattern, subject string, from int) outcome {
	if p.program != nil || from > len(subject) {
		return m.outcome(m.Find(&p, subject, from))
	}
	if p.anchored {
		return m.outcome(m.interpret(p.text, subject, from, from))
	}
	return m.outcome(m.interpret(p.text, subject, from, len(subject)))
}

func (m *Matcher) outcome(start, end int, err error) outcome {
	if err != nil {
		return outcome{Fault: err.Error()}
	}
	return outcome{Start: start, End: end, Captures: m.Captures()}
}

func expect(t *testing.T, m *Matcher, text, subject string, from int, want string) {
	t.Helper()
	for _, p := range engines(text) {
		if got := find(m, p, subject, from).String(); got != want {
			t.Fatalf("%q in %q from %d (compiled: %t): got %s, want %s", text, subject, from, p.program != nil, got, want)
		}
	}
	p := New(text)
	if got := m.outcome(m.Find(&p, subject, from)).String(); got != want {
		t.Fatalf("%q in %q from %d, by way of the cache: got %s, want %s", text, subject, from, got, want)
	}
}

var examples = []struct{ text, subject, want string }{
	{"", "abc", "0 0 []"},
	{"$", "abc", "3 3 []"},
	{"a$b", "a$b", "0 3 []"},
	{"^b", "ab", "no match"},
	{"(%w+)=(%w+)", "x yy=zz", "2 7 [{2 4} {5 7}]"},
	{"^%s*(.-)%s*$", "  a b  ", "0 7 [{2 5}]"},
	{"(.*)/(.*)", "a/b/c", "0 5 [{0 3} {4 5}]"},
	{"a?ab", "ab", "0 2 []"},
	{"()b()", "abc", "1 2 [{1 -1} {2 -1}]"},
	{"(a+)b%1", "aaaba", "2 5 [{2 3}]"},
	{"()%1", "aa", "no match"},
	{"%b()", "((a)b", "1 4 []"},
	{"%bxx", "axbxcx", "1 4 []"},
	{"%f[%w]%w+%f[%W]", " hi", "1 3 []"},
	{"%f[%z]", "ab", "2 2 []"},
	{"[]-]+", "a]-b", "1 3 []"},
	{"[^]]", "]a", "1 2 []"},
	{"[a-%%]", "%]", "1 2 []"},
	{"(a", "a", "0 1 [{0 -2}]"},
	{"x[", "abc", "no match"},
	{"b[", "abc", "malformed pattern (missing ']')"},
	{"a%", "a", "malformed pattern (ends with '%')"},
	{"%b(", "", "malformed pattern (missing arguments to '%b')"},
	{"%fa", "", "missing '[' after '%f' in pattern"},
	{"(%1)", "", "invalid capture index %1"},
	{"%0", "", "invalid capture index %0"},
	{"a)", "a", "invalid pattern capture"},
	{strings.Repeat("()", 33), "", "too many captures"},
	{strings.Repeat("a?", 199), strings.Repeat("a", 199), "0 199 []"},
	{strings.Repeat("a?", 200), strings.Repeat("a", 200), "pattern too complex"},
	{strings.Repeat("a?", 300), "b", "0 0 []"},
}

func TestExamples(t *testing.T) {
	for _, e := range examples {
		expect(t, new(Matcher), e.text, e.subject, 0, e.want)
	}
}

func TestEscapes(t *testing.T) {
	for name := range 256 {
		e := escape(name)
		set := e.set()
		for c := range 256 {
			if want := modelEscape(byte(name), byte(c)); e.has(byte(c)) != want || set.has(byte(c)) != want {
				t.Fatalf("%%%c has %q: want %t", name, byte(c), want)
			}
		}
	}
}

var pieces = strings.Fields(`a a b b ab . . %a %d %s %S %A [ab] [^a] [^%s] [a-c] [%d(] * * + + - - ? ? ( ( ) ) () (.-) (a*)
	%1 %2 %b() %bab %f[a] %f[^a] %f[%z] $ ^ % [ ] %( 1`)

func randomText(r *rand.Rand, pieces []string, most int) (text string) {
	for range r.IntN(most + 1) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}

func TestAgreesWithModel(t *testing.T) {
	r, m := rand.New(rand.NewPCG(3, 4)), new(Matcher)
	letters := strings.Split("aaabbc1 ()\x00", "")
	for range 60_000 {
		text, subject := randomText(r, pieces, 7), randomText(r, letters, 12)
		from := r.IntN(3)
		if want, ok := modelFind(text, subject, from); ok {
			expect(t, m, text, subject, from, want.String())
		}
	}
}

func FuzzFind(f *testing.F) {
	for _, e := range examples {
		f.Add(e.text, e.subject, uint8(0))
	}
	m := new(Matcher)
	f.Fuzz(func(t *testing.T, text, subject string, from uint8) {
		subject = subject[:min(len(subject), 300)]
		if want, ok := modelFind(text, subject, int(from)); ok {
			expect(t, m, text, subject, int(from), want.String())
		}
	})
}

func TestLongMatchesPoll(t *testing.T) {
	many := strings.Repeat("a", 100_000)
	for _, text := range []string{
		strings.Repeat("a?", 60) + "b", "a*a*a*a*b", "a-a-a-a-b", ".a*b", "%bab", "(a*)%1b", many[:50_000] + "b", "%a" + many[:500] + "b",
	} {
		for _, p := range engines(text) {
			if !interrupts(p, many) {
				t.Errorf("%.20q (compiled: %t) ran to its end", text, p.program != nil)
			}
		}
	}
}

func interrupts(p Pattern, subject string) (stopped bool) {
	defer func() { stopped = recover() == "stop" }()
	m := Matcher{Poll: func() { panic("stop") }}
	find(&m, p, subject, 0)
	return false
}

func TestPollMayMatch(t *testing.T) {
	m, polls := new(Matcher), 0
	m.Poll = func() {
		polls++
		find(m, New("..(.)(.)"), "wxyz", 0)
	}
	expect(t, m, "(x)(.*)y.z", "xay.z"+strings.Repeat("y", 200_000), 0, "0 5 [{0 1} {1 2}]")
	if polls == 0 {
		t.Error("Poll was not called")
	}
}

func TestCache(t *testing.T) {
	m := new(Matcher)
	use := func(text, subject string) *program {
		p := New(text)
		m.Find(&p, subject, 0)
		return p.program
	}
	for range missesPerCompilation - 1 {
		if use("%d+", "short") != nil {
			t.Fatal("a pattern was compiled early")
		}
	}
	held := use("%d+", "short")
	if held == nil || use("^%d+", "") != held {
		t.Fatal("a recurring pattern was not compiled and kept")
	}
	m.cache.latest = nil
	for i, long := 0, strings.Repeat(" ", 2*coldStarts); i < 3000; i++ {
		if use(strconv.Itoa(i), long) == nil {
			t.Fatal("a long search was not compiled")
		}
	}
	if got := find(m, Pattern{program: held}, "ab12", 0).String(); got != "2 4 []" || use("%d+", "") == held {
		t.Errorf("a pattern was not evicted, or then gave %s", got)
	}
}

func TestSearchChangesEngine(t *testing.T) {
	for at := coldStarts - 2; at < coldStarts+3; at++ {
		for _, text := range []string{"ab", "(ab"} {
			subject := strings.Repeat(" ", at) + "ab"
			want, _ := modelFind(text, subject, 0)
			expect(t, new(Matcher), text, subject, 0, want.String())
		}
	}
}

func TestNoAllocation(t *testing.T) {
	m := new(Matcher)
	for _, p := range engines("(%a+)%s*=%s*(.-);") {
		if n := testing.AllocsPerRun(10, func() { find(m, p, "  key = value;", 0) }); n != 0 {
			t.Errorf("%v allocations (compiled: %t)", n, p.program != nil)
		}
	}
}

func BenchmarkFind(b *testing.B) {
	const line = "  2024-03-09 the quick brown fox: name = some value;  "
	for _, text := range []string{"^%s*(.-)%s*$", "(%w+)%s*=%s*(.-);", "(%d+)-(%d+)-(%d+)", "fox:"} {
		for _, p := range engines(text) {
			b.Run(text+"/compiled="+strconv.FormatBool(p.program != nil), func(b *testing.B) {
				for m := new(Matcher); b.Loop(); {
					find(m, p, line, 0)
				}
			})
		}
	}
}
