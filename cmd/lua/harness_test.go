package main

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/internal/emulation"
	"github.com/perigee-lua/perigee/internal/version"
)

// hangLimit only ends a test that is stuck; it allows for emulation.
const hangLimit = time.Minute

const banner = version.Banner + "\n"

// The command under test, and what runs it if it is for another processor.
var binary, emulator string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "lua")
	if err == nil {
		defer os.RemoveAll(dir)
		err = build(dir)
	}
	if err != nil {
		panic(err)
	}
	m.Run()
}

func build(dir string) error {
	binary = filepath.Join(dir, "lua.exe")
	cmd := exec.Command("go", "build", "-buildvcs=false", "-o", binary, ".")
	cmd.Env = append(os.Environ(), "GOOS="+runtime.GOOS, "GOARCH="+runtime.GOARCH)
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, output)
	}
	emulator = emulation.Command()
	return nil
}

// command prepares a run under the name "lua", in an empty folder and without Lua's variables.
func command(t *testing.T, args ...string) *exec.Cmd { return commandNamed(t, "lua", args...) }

func commandNamed(t *testing.T, name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, binary, args...)
	if cmd.Args[0] = name; emulator != "" {
		cmd = exec.CommandContext(ctx, emulator, append([]string{"-0", name, binary}, args...)...)
	}
	cmd.Dir = t.TempDir()
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "LUA_") })
	cmd.Env = append(cmd.Env, "XDG_STATE_HOME="+cmd.Dir, "NO_COLOR=") // never the user's history
	return cmd
}

type outcome struct {
	Stdout, Stderr string
	Status         int
}

func prints(stdout string) outcome { return outcome{Stdout: stdout} }
func fails(stderr string) outcome  { return outcome{Stderr: stderr, Status: exitFailure} }

// traceback lists levels above the command's own.
func traceback(levels ...string) string {
	return "stack traceback:\n\t" + strings.Join(append(levels, "[C]: in ?\n"), "\n\t")
}

// finish runs cmd, and collects whichever outputs the test has not redirected.
func finish(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if cmd.Stdout == nil {
		cmd.Stdout = &stdout
	}
	cmd.Stderr = &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	text := func(b *bytes.Buffer) string {
		if runtime.GOOS == "windows" {
			return strings.ReplaceAll(b.String(), "\r\n", "\n")
		}
		return b.String()
	}
	return outcome{text(&stdout), text(&stderr), cmd.ProcessState.ExitCode()}
}

func check[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("(-want +got):\n%s", cmp.Diff(want, got))
	}
}

// A scenario is one run of the command, and how it should end.
type scenario struct {
	name  string
	args  words
	env   words
	files files
	stdin string
	want  outcome
}

type (
	words []string
	files map[string]string
)

func runScenarios(t *testing.T, scenarios []scenario) {
	for _, s := range scenarios {
		t.Run(s.name, func(t *testing.T) {
			cmd := command(t, s.args...)
			cmd.Env, cmd.Stdin = append(cmd.Env, s.env...), strings.NewReader(s.stdin)
			for name, contents := range s.files {
				if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(contents), 0o644); err != nil {
					t.Fatal(err)
				}
			}
			check(t, finish(t, cmd), s.want)
		})
	}
}
