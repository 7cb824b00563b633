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
	const hardwarePoison = 133 // newer than that table
	text := errno.Error()
	number, unknown := strings.CutPrefix(text, "errno ")
	switch {
	case !unknown:
		return strings.ToUpper(text[:1]) + text[1:]
	case runtime.GOOS != "linux":
		return "Unknown error: " + number
	case errno == hardwarePoison:
		return "Memory page has hardware error"
	}
	return "Unknown error " + number
}
