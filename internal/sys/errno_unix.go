//go:build unix

package sys

import (
	"runtime"
	"strings"
	"syscall"
)

func errnoNumber(errno syscall.Errno) int { return int(errno) }

// errnoText relies on Go's table being strerror's with the capital removed.
func errnoText(errno syscall.Errno) string {
	text := errno.Error()
	if number, unknown := strings.CutPrefix(text, "errno "); unknown {
		if runtime.GOOS == "linux" {
			return "Unknown error " + number
		}
		return "Unknown error: " + number
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
