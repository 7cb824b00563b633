// Package emulation tells tests whether they run under qemu-user, where a binary
// that is built as they were cannot be started directly.
package emulation

import (
	"os/exec"
	"runtime"
	"strings"
)

// Command returns the emulator that is running this process, or nothing. It asks a
// native program, since qemu can hang in a child whose exec has failed.
func Command() string {
	own := map[string]string{"arm64": "aarch64", "amd64": "x86_64"}[runtime.GOARCH]
	if runtime.GOOS != "linux" || own == "" {
		return ""
	}
	if native, err := exec.Command("uname", "-m").Output(); err != nil || strings.TrimSpace(string(native)) == own {
		return ""
	}
	return "qemu-" + own
}
