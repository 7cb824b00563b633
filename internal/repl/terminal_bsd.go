//go:build unix && !linux

package repl

import (
	"strings"

	"golang.org/x/sys/unix"
)

const (
	getTermios = unix.TIOCGETA
	setTermios = unix.TIOCSETA
)

// moveToFreshRow starts a new row unless the cursor is at the start of one: a
// row's worth of spaces wraps only if there was something before it.
func (t *terminal) moveToFreshRow() { t.send(strings.Repeat(" ", screenWidth()) + "\r") }
