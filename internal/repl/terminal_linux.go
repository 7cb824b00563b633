package repl

import "golang.org/x/sys/unix"

const (
	getTermios = unix.TCGETS
	setTermios = unix.TCSETS
)

// moveToFreshRow starts a new row unless the cursor is at the start of one. The
// kernel follows the column, whichever process writes, and can be told to drop a
// carriage return in the first column and to make it a line feed in any other.
func (t *terminal) moveToFreshRow() {
	usual := settingsOf(unix.Stdout)
	conditional := usual
	conditional.Oflag |= unix.OPOST | unix.ONOCR | unix.OCRNL
	apply(unix.Stdout, conditional)
	t.send("\r")
	apply(unix.Stdout, usual)
}
