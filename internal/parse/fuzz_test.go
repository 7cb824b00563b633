package parse_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/lex"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
)

func FuzzCompile(f *testing.F) {
	for _, path := range samplePaths(f) {
		f.Add(readFile(f, path))
	}
	for _, test := range syntaxErrors {
		f.Add(test.src)
	}
	f.Fuzz(func(t *testing.T, src string) { checkCompile(t, src) })
}

// Putting one word of a sample in place of another often leaves a valid program.
func TestShuffledSamples(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	compiled := 0
	for _, path := range samplePaths(t) {
		sample := strings.Split(readFile(t, path), " ")
		for range 500 {
			words := slices.Clone(sample)
			words[random.IntN(len(words))] = words[random.IntN(len(words))]
			if checkCompile(t, strings.Join(words, " ")) {
				compiled++
			}
		}
	}
	if compiled < 500 {
		t.Errorf("only %d variants compiled", compiled)
	}
}

// checkCompile requires either a proper error or a function that survives a round trip.
func checkCompile(t *testing.T, src string) (compiled bool) {
	p, err := parse.Compile(src, "=test", 0)
	switch err.(type) {
	case nil:
		checkRoundTrip(t, p)
	case *lex.Error, code.LimitError:
	default:
		t.Fatalf("error of type %T: %v", err, err)
	}
	return err == nil
}

func checkRoundTrip(t *testing.T, p *code.Proto) {
	loaded, err := undump.Load(string(undump.Dump(p, false)), "=test")
	if err != nil {
		t.Fatalf("%v\n%s", err, listing(t, p))
	}
	if !reflect.DeepEqual(p, loaded) {
		t.Fatalf("compiled:\n%s\nloaded:\n%s", listing(t, p), listing(t, loaded))
	}
	stripped := undump.Dump(p, true)
	if loaded, err = undump.Load(string(stripped), "=test"); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(stripped, undump.Dump(loaded, true)) {
		t.Fatal("a stripped chunk changed on the way through Load")
	}
}
