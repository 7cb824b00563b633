package langtest

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/emulation"
)

const moduleRoot = "../.."

// builtWith returns the value of a flag that this test was built with.
func builtWith(flag string) string {
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == flag {
			return setting.Value
		}
	}
	return ""
}

// buildLua builds cmd/lua as this test was built, and returns what to execute.
func buildLua(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "lua")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	build := exec.Command("go", "build", "-buildvcs=false", "-tags", builtWith("-tags"), "-gcflags", builtWith("-gcflags"), "-o", path, "./cmd/lua")
	build.Dir = moduleRoot
	build.Env = append(os.Environ(), "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("building cmd/lua: %v\n%s", err, output)
	}
	if emulator := emulation.Command(); emulator != "" {
		return emulated(t, emulator, path)
	}
	return path
}

// emulated wraps a binary for another processor in a script that runs it under
// qemu-user. The script passes as arg[-1], so a test can start it again.
func emulated(t *testing.T, emulator, binary string) string {
	path := filepath.Join(t.TempDir(), "lua")
	script := fmt.Sprintf("#!/bin/sh\nexec %s -0 \"$0\" '%s' \"$@\"\n", emulator, binary)
	if err := os.WriteFile(path, []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

// dependOnSources lists the module's folders. go test reuses a result until
// something that the test itself looked at changes, and it cannot see what the
// build and the scripts read.
func dependOnSources(t *testing.T) {
	err := filepath.WalkDir(moduleRoot, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != moduleRoot && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}
