//go:build unix

package main

import (
	"io/fs"
	"os"
	"syscall"
)

// hasLinksOrOtherOwner reports whether a new file could not stand in for this one.
func hasLinksOrOtherOwner(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && (stat.Nlink > 1 || int(stat.Uid) != os.Geteuid())
}
