//go:build cgo && (linux || darwin) && (amd64 || arm64)

package capi

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

var mustRun = flag.Bool("must-run", false, "fail, rather than skip, without Lua's headers")

// hangLimit only ends a test that is stuck.
const hangLimit = 2 * time.Minute

func mustSucceed(t *testing.T, name string, args ...string) {
	t.Helper()
	if output, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", name, err, output)
	}
}

func findHeaders(t *testing.T) string {
	for _, dir := range []string{os.Getenv("LUA_INCDIR"), "/usr/include/lua5.4", "/opt/homebrew/include/lua5.4"} {
		if _, err := os.Stat(filepath.Join(dir, "lauxlib.h")); err == nil {
			return dir
		}
	}
	const advice = "install liblua5.4-dev, or set LUA_INCDIR"
	if *mustRun {
		t.Fatal(advice)
	}
	t.Skip(advice)
	return ""
}

// buildProbe compiles testdata/probe.c, and returns a package.cpath that finds it.
func buildProbe(t *testing.T) string {
	dir := t.TempDir()
	args := []string{"-shared", "-fPIC", "-I", findHeaders(t), "-o", filepath.Join(dir, "probe.so"), "testdata/probe.c"}
	if runtime.GOOS == "darwin" {
		args = append(args, "-undefined", "dynamic_lookup")
	}
	mustSucceed(t, "cc", args...)
	return filepath.Join(dir, "?.so")
}

// An interpreter is a build of the lua command that can find the probe.
type interpreter struct{ path, cpath string }

func buildLua(t *testing.T, tags, cpath string) interpreter {
	path := filepath.Join(t.TempDir(), "lua")
	mustSucceed(t, "go", "build", "-trimpath", "-buildvcs=false", "-tags", tags, "-o", path, "../../cmd/lua")
	return interpreter{path, cpath}
}

// run runs a shell command in testdata, with the interpreter as $0.
func (lua interpreter) run(t *testing.T, command string) (string, error) {
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", command, lua.path)
	cmd.Dir, cmd.Env = "testdata", []string{"PATH=" + os.Getenv("PATH"), "LUA_CPATH=" + lua.cpath}
	output, err := cmd.CombinedOutput()
	return string(output), err
}

// checkScripts compares what each script prints with what it does under Lua 5.4.8.
func (lua interpreter) checkScripts(t *testing.T, name, options string) {
	expected, _ := filepath.Glob("testdata/*.out")
	if len(expected) == 0 {
		t.Fatal("no scripts")
	}
	for _, file := range expected {
		script := strings.TrimSuffix(filepath.Base(file), ".out")
		t.Run(name+"/"+script, func(t *testing.T) {
			want, _ := os.ReadFile(file)
			got, err := lua.run(t, fmt.Sprintf(`exec "$0" %s %s.lua`, options, script))
			if diff := cmp.Diff(string(want), got); diff != "" || err != nil {
				t.Errorf("%v (-want +got):\n%s", err, diff)
			}
		})
	}
}

func TestModules(t *testing.T) {
	cpath := buildProbe(t)
	lua := buildLua(t, "", cpath)
	for _, mode := range []string{"on", "off", "eager"} {
		lua.checkScripts(t, mode, "--jit="+mode)
	}
	t.Run("unprotected error", lua.checkUnprotectedError)
	t.Run("out of memory", lua.checkOutOfMemory)
	// The checking build recomputes what C keeps up to date: layouts, marks and the bytes in use.
	for _, tags := range []string{"gcstress,jitstress", "gccheck"} {
		buildLua(t, tags, cpath).checkScripts(t, tags, "")
	}
}

func (lua interpreter) checkUnprotectedError(t *testing.T) {
	got, err := lua.run(t, `ulimit -c 0; exec "$0" -l probe -e 'pcall(probe.unprotected)'`)
	if want := "PANIC: unprotected error in call to Lua API (nobody catches this)\n"; got != want || err == nil {
		t.Errorf("got %q, %v; want %q and an abort", got, err, want)
	}
}

func (lua interpreter) checkOutOfMemory(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux applies the limit to mappings")
	}
	got, err := lua.run(t, `ulimit -d 80000 && exec "$0" memory.lua`)
	if want := strings.Repeat("false\tnot enough memory\n", 4) + "went on\n"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
