//go:build !unix

package main

import "io/fs"

// hasLinksOrOtherOwner has nothing to go on here: a FileInfo holds neither.
func hasLinksOrOtherOwner(fs.FileInfo) bool { return false }
