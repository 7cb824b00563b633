//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/perigee-lua/perigee/internal/emulation"
)

func TestOutputKeepsPermissions(t *testing.T) {
	inWorkspace(t)
	write(t, "out", "old")
	must(t, os.Chmod("out", 0o751))
	succeed(t, "-o", "out", "a.lua")
	expectFile(t, "out", chunkOf(t, "@a.lua"))
	if info, _ := os.Stat("out"); info.Mode() != 0o751 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestOutputGoesThroughLinks(t *testing.T) {
	inWorkspace(t)
	must(t, os.Mkdir("dir", 0o777))
	write(t, "existing", "old")
	write(t, "shared", strings.Repeat("old", 1000))
	must(t, os.Symlink("../existing", "dir/soft"))
	must(t, os.Symlink("missing", "dangling"))
	must(t, os.Link("shared", "hard"))
	for link, target := range map[string]string{"dir/soft": "existing", "dangling": "missing", "hard": "shared"} {
		succeed(t, "-o", link, "a.lua")
		expectFile(t, target, chunkOf(t, "@a.lua"))
	}
}

func TestOutputToPipe(t *testing.T) {
	inWorkspace(t)
	must(t, syscall.Mkfifo("pipe", 0o600))
	pipe, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer pipe.Close()
	succeed(t, "-o", "pipe", "a.lua")
	if got, err := io.ReadAll(pipe); string(got) != chunkOf(t, "@a.lua") {
		t.Errorf("got %q, %v", got, err)
	}
}

// This is "-o /dev/stdout > file": the chunk must reach the file that is open.
func TestOutputToDescriptor(t *testing.T) {
	inWorkspace(t)
	file, err := os.Create("open")
	must(t, err)
	defer file.Close()
	descriptor := fmt.Sprint("/dev/fd/", file.Fd())
	if _, err := os.Stat(descriptor); err != nil {
		t.Skip("this system does not name descriptors:", err)
	}
	must(t, os.Symlink(descriptor, "stdout"))
	succeed(t, "-o", "stdout", "a.lua")
	if got, err := io.ReadAll(io.NewSectionReader(file, 0, 1<<20)); string(got) != chunkOf(t, "@a.lua") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFailedWriteKeepsOutput(t *testing.T) {
	inWorkspace(t)
	write(t, "plain", "old")
	write(t, "shared", "old")
	must(t, os.Link("shared", "hard"))
	for _, name := range []string{"plain", "hard", "new"} {
		r := luacOnFullDisk(t, "-o", name, "a.lua")
		if want := (result{1, "", "luac: cannot close " + name + ": File too large\n"}); r != want {
			t.Errorf("got %+v, want %+v", r, want)
		}
	}
	expectFile(t, "plain", "old")
	expectFile(t, "hard", "old")
	if entries, _ := os.ReadDir("."); len(entries) != 5 {
		t.Errorf("files were left behind: %v", entries)
	}
}

// A limit on file size stands in for a disk that fills up partway through a chunk.
// It applies to a whole process, so the test binary runs again as luac.
const fullDiskVariable = "LUAC_TEST_FULL_DISK"

func TestMain(m *testing.M) {
	if os.Getenv(fullDiskVariable) == "" {
		os.Exit(m.Run())
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 50, Max: 50}); err != nil {
		panic(err)
	}
	syscall.Exit(run(os.Args, os.Stdin, os.Stdout, os.Stderr)) // os.Exit would write coverage data
}

func luacOnFullDisk(t *testing.T, args ...string) result {
	if emulation.Command() != "" {
		t.Skip("under emulation the test binary cannot start itself")
	}
	self, err := os.Executable()
	must(t, err)
	cmd := exec.Command(self, args...)
	cmd.Args[0], cmd.Env = "luac", append(os.Environ(), fullDiskVariable+"=1")
	output, _ := cmd.CombinedOutput()
	return result{status: cmd.ProcessState.ExitCode(), stderr: string(output)}
}
