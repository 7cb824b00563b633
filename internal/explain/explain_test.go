package explain

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
)

var update = flag.Bool("update", false, "rewrite the golden file")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func functions(p *code.Proto) []*code.Proto {
	all := []*code.Proto{p}
	for _, child := range p.Children {
		all = append(all, functions(child)...)
	}
	return all
}

func compileFile(name string) (*code.Proto, error) {
	return parse.Compile(string(must(os.ReadFile(name))), "@"+name, 0)
}

func TestTour(t *testing.T) {
	var got strings.Builder
	for _, p := range functions(must(compileFile("testdata/tour.lua"))) {
		for pc, effect := range Effects(p) {
			fmt.Fprintf(&got, "%3d  %-20v %s\n", pc+1, p.Code[pc], effect)
		}
	}
	const golden = "testdata/tour.golden"
	if *update {
		must(0, os.WriteFile(golden, []byte(got.String()), 0o666))
	}
	if diff := cmp.Diff(string(must(os.ReadFile(golden))), got.String()); diff != "" {
		t.Error(diff)
	}
}

func TestStrippedFunctionGoesByRegisters(t *testing.T) {
	p := must(parse.Compile("local a = 1 while x do a = a + 1 end", "", 0))
	got := Effects(must(undump.Load(string(undump.Dump(p, true)), "")))
	if want := []string{"R0 = 1", "R1 = U0.x", "if not R1 then goto 9"}; !slices.Equal(got[1:4], want) || got[5] != "R0 = R0 + 1" {
		t.Errorf("got %q", got)
	}
}

func TestEveryInstructionOfRealProgramsHasAnEffect(t *testing.T) {
	names := must(filepath.Glob("../../bench/*.lua"))
	if len(names) == 0 {
		t.Fatal("no programs")
	}
	for _, name := range names {
		for _, p := range functions(must(compileFile(name))) {
			if pc := slices.Index(Effects(p), ""); pc >= 0 {
				t.Errorf("%s: nothing for %v", name, p.Code[pc])
			}
		}
	}
}

// Whatever the loader accepts can be explained.
func TestDamagedChunks(t *testing.T) {
	chunk, accepted := undump.Dump(must(compileFile("testdata/tour.lua")), false), 0
	for bit := range 8 * len(chunk) {
		damaged := slices.Clone(chunk)
		damaged[bit/8] ^= 1 << (bit % 8)
		if main, err := undump.Load(string(damaged), ""); err == nil && (bit%3 == 0 || !testing.Short()) {
			accepted++
			for _, p := range functions(main) {
				Effects(p)
			}
		}
	}
	if accepted == 0 {
		t.Error("no chunk was accepted")
	}
}
