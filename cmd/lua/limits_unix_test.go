//go:build unix

package main

import (
	"strings"
	"testing"
)

// Each command would hold the output open, and so the test, for an hour.
func TestTimeoutEndsCommands(t *testing.T) {
	for _, script := range []string{
		`os.execute("exec sleep 3600")`,
		`io.popen("exec sleep 3600"):read()`,
		`io.popen("exec sleep 3600"):close()`,
		`io.popen("exec sleep 3600", "w"):write(("x"):rep(1 << 20))`,
	} {
		got := finish(t, command(t, "--timeout=300ms", "-e", script+` print("escaped")`))
		if got.Status != exitFailure || got.Stdout != "" || !strings.Contains(got.Stderr, ":1: timeout after 300ms\nstack traceback:") {
			t.Errorf("%s: %+v", script, got)
		}
	}
}
