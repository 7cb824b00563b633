package langtest

import (
	"bytes"
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

var (
	update  = flag.Bool("update", false, "rewrite the .out files with what is printed")
	luaFlag = flag.String("lua", "", "run this interpreter (an absolute `path`, or a name in PATH) instead of building cmd/lua")
	modes   = flag.String("modes", "on,off,eager", "run each test with each of these `values` of PERIGEE_JIT")
)

// hangLimit only ends a script that is stuck; it allows for emulation and stress builds.
const hangLimit = 4 * time.Minute

func TestScripts(t *testing.T) {
	dependOnSources(t)
	lua := *luaFlag
	if lua == "" {
		lua = buildLua(t)
	}
	goldens, _ := filepath.Glob(filepath.Join(moduleRoot, "testdata", "*", "*.out"))
	if len(goldens) == 0 {
		t.Fatal("found no tests")
	}
	stress := slices.Contains(strings.Split(builtWith("-tags"), ","), "gcstress")
	for _, golden := range goldens {
		dir, name := filepath.Dir(golden), strings.TrimSuffix(filepath.Base(golden), ".out")
		area := filepath.Base(dir)
		t.Run(area+"/"+name, func(t *testing.T) {
			if stress && area == "heavy" {
				t.Skip("too slow with a collection at every safe point")
			}
			t.Parallel()
			for _, mode := range tierModes() {
				t.Run(mode, func(t *testing.T) { checkGolden(t, golden, runScript(t, lua, mode, dir, name+".lua")) })
			}
		})
	}
}

func tierModes() []string {
	all := strings.Split(*modes, ",")
	if runtime.GOARCH != "amd64" || *update { // there is no back end, or no tier at all
		return all[:1]
	}
	return all
}

func runScript(t *testing.T, lua, mode, dir, script string) string {
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, lua, script)
	cmd.Dir = dir
	inherited := slices.DeleteFunc(cmd.Environ(), func(v string) bool { return strings.HasPrefix(v, "LUA_") })
	cmd.Env = append(inherited, "TZ=UTC", "LC_ALL=C", "PERIGEE_JIT="+mode)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Errorf("%v\n%.4000s", err, &stderr)
	}
	return string(stdout)
}

func checkGolden(t *testing.T, path, got string) {
	if *update && !t.Failed() {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(want), got); diff != "" {
		t.Errorf("output differs (-want +got):\n%s", diff)
	}
}
