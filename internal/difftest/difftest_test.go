package difftest

import (
	"slices"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/parse"
)

func TestCasesCompileAndRepeat(t *testing.T) {
	for _, conservative := range []bool{false, true} {
		g, err := NewGenerator(conservative)
		if err != nil {
			t.Fatal(err)
		}
		for _, kind := range Kinds {
			cases := g.Batch(kind, 1)
			if !slices.Equal(cases, g.Batch(kind, 1)) || cases[0].Source == g.Batch(kind, 2)[0].Source {
				t.Errorf("%s cases are not a function of the seed", kind.Name)
			}
			for _, c := range cases {
				if _, err := parse.Compile(c.Source, "=case", 0); err != nil {
					t.Fatalf("%s: %v\n%s", c.Name(), err, c.Source)
				}
			}
		}
	}
}

func TestReduce(t *testing.T) {
	source := "a()\nif x then\n  b()\n  while y do\n    culprit()\n  end\nend\nc()\naccomplice()"
	got := reduce(source, func(s string) bool { return strings.Contains(s, "culprit") && strings.Contains(s, "accomplice") })
	if want := "    culprit()\naccomplice()"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDifference(t *testing.T) {
	a := outcome{"same\nleft\nmore\n", "", "exit status 0"}
	b := outcome{"same\nlest\n", "", "exit status 1"}
	want := "stdout a: left\nstdout b: lest\nstatus a: exit status 0\nstatus b: exit status 1\n"
	if got := difference(a, b); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
