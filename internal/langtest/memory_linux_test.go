package langtest

import (
	"context"
	"debug/elf"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"testing"
)

// TestRunningOutOfMemory checks that a script gets an error and can go on, and that
// the Go runtime does not die first.
func TestRunningOutOfMemory(t *testing.T) {
	if builtWith("-tags") != "" {
		t.Skip("too slow in a build that checks the collector")
	}
	dependOnSources(t)
	lua := buildLua(t)
	if binary, err := elf.Open(lua); err != nil {
		t.Skip("a limit would apply to the emulator")
	} else {
		binary.Close()
	}
	limits := []struct {
		option, field, mode, jit string
		megabytes                int // beyond what the process starts with
	}{
		{"-d", "VmData", "generational", "on", 32},
		{"-d", "VmData", "incremental", "eager", 40},
		// At a random moment the Go runtime may take 64 MB of this for another arena.
		{"-v", "VmSize", "generational", "on", 220},
	}
	ways := strings.Fields(`tables strings long_strings closures coroutines finalizable weak iterators
		loads nested_loads recursion huge_string doubling buffer array table_array hash ephemeron_chain
		huge_source huge_message garbage stubborn scattered`)
	for _, limit := range limits {
		kilobytes := startingKilobytes(t, lua, limit.field) + limit.megabytes<<10
		shell := fmt.Sprintf(`ulimit %s %d && exec "$@"`, limit.option, kilobytes)
		for _, way := range ways {
			if way == "garbage" && limit.option == "-v" {
				continue // it needs the room that it has measured to stay the same
			}
			t.Run(limit.field+"/"+limit.mode+"/"+way, func(t *testing.T) {
				t.Parallel()
				ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
				defer cancel()
				jit := limit.jit
				if way == "garbage" {
					jit = "on" // its margin has no room for compiling every chunk that it loads
				}
				cmd := exec.CommandContext(ctx, "sh", "-c", shell, "sh", lua, "-E", "--jit="+jit, "testdata/memory.lua", way, limit.mode)
				if output, err := cmd.CombinedOutput(); err != nil || string(output) != "went on\n" {
					t.Errorf("%v\n%.2000s", err, output)
				}
			})
		}
	}
}

// startingKilobytes returns the least of a few readings of a field of the process's
// status. The Go runtime starts at a random address, and so may map more.
func startingKilobytes(t *testing.T, lua, field string) int {
	script := fmt.Sprintf(`io.write(io.open("/proc/self/status"):read("a"):match("%s:%%s*(%%d+)"))`, field)
	var least int
	for i := range 3 {
		output, err := exec.Command(lua, "-E", "-e", script).Output()
		n, _ := strconv.Atoi(string(output))
		if err != nil || n == 0 {
			t.Fatalf("reading %s: %q, %v", field, output, err)
		}
		if i == 0 || n < least {
			least = n
		}
	}
	return least
}
