package parse_test

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// Each golden file is what Lua 5.4.8 makes of the source beside it: the output of
// "luac -l -l", addresses aside, then the SHA-256 of the plain and stripped chunks.
func TestGolden(t *testing.T) {
	for _, path := range samplePaths(t) {
		name := filepath.Base(path)
		t.Run(name, func(t *testing.T) {
			p, err := parse.Compile(readFile(t, path), "@"+name, 0)
			if err != nil {
				t.Fatal(err)
			}
			checkRoundTrip(t, p)
			checkGolden(t, path+".golden", listing(t, p)+checksums(p))
		})
	}
}

func listing(t testing.TB, p *code.Proto) string {
	var out strings.Builder
	if err := code.List(&out, p, true); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func checksums(p *code.Proto) string {
	return fmt.Sprintf("\n%x\n%x\n", sha256.Sum256(undump.Dump(p, false)), sha256.Sum256(undump.Dump(p, true)))
}

func checkGolden(t *testing.T, path, got string) {
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want := strings.ReplaceAll(readFile(t, path), "\r\n", "\n") // as a checkout may have it
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", path, diff)
	}
}

func samplePaths(t testing.TB) []string {
	paths, err := filepath.Glob("testdata/*.lua")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no samples: %v", err)
	}
	return paths
}

func readFile(t testing.TB, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
