package jit

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// TestSystemRefusesExecutableMemory has the kernel refuse it, once code is running.
// That cannot be undone, so it happens in a process of its own.
func TestSystemRefusesExecutableMemory(t *testing.T) {
	const variable = "PERIGEE_TEST_REFUSAL"
	f := newFixture(t, Eager)
	if os.Getenv(variable) == "" {
		cmd := exec.Command(os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
		cmd.Env = append(os.Environ(), variable+"=1")
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, output)
		} else if strings.Contains(string(output), "--- SKIP") {
			t.Skip("the kernel is older than Linux 6.3")
		}
		return
	}
	f.run("function Outer(f) f() probe() end Outer(function() end)")
	if err := unix.Prctl(unix.PR_SET_MDWE, unix.PR_MDWE_REFUSE_EXEC_GAIN, 0, 0, 0); err != nil {
		t.Skip(err)
	}
	f.native = 0
	f.run("Outer(function() end)")
	f.checkFellBack()
	newFixture(t, On).checkFellBack()
}
