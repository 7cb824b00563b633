package stream

import (
	"os"
	"strings"

	"github.com/perigee-lua/perigee/internal/sys"
)

// Mode tells how a file is opened.
type Mode uint8

// The parts of a Mode.
const (
	Readable Mode = 1 << iota
	Writable
	Truncate // create the file or empty it
	Append   // create the file if need be, and always write at its end
	Binary   // leave line ends alone, where the system would translate them
)

// ParseMode parses one of fopen's modes: [rwa] ["+"] {"b"}.
func ParseMode(text string) (mode Mode, ok bool) {
	if trimmed := strings.TrimRight(text, "b"); trimmed != text {
		text, mode = trimmed, Binary
	}
	if trimmed, update := strings.CutSuffix(text, "+"); update {
		text, mode = trimmed, mode|Readable|Writable
	}
	switch text {
	case "r":
		return mode | Readable, true
	case "w":
		return mode | Writable | Truncate, true
	case "a":
		return mode | Writable | Append, true
	}
	return 0, false
}

func (m Mode) openFlags() int {
	flags := os.O_RDONLY
	switch m & (Readable | Writable) {
	case Writable:
		flags = os.O_WRONLY
	case Readable | Writable:
		flags = os.O_RDWR
	}
	if m&Truncate != 0 {
		flags |= os.O_CREATE | os.O_TRUNC
	}
	if m&Append != 0 {
		flags |= os.O_CREATE | os.O_APPEND
	}
	return flags
}

// ParseCommandMode parses one of popen's modes: "r" or "w", and on Windows
// either of those followed by "b" or "t".
func ParseCommandMode(text string) (mode Mode, ok bool) {
	if sys.TranslatesText && len(text) == 2 && (text[1] == 'b' || text[1] == 't') {
		if text[1] == 'b' {
			mode = Binary
		}
		text = text[:1]
	}
	switch text {
	case "r":
		return mode | Readable, true
	case "w":
		return mode | Writable, true
	}
	return 0, false
}
