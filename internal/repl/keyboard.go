package repl

import (
	"io"
	"strings"
	"sync/atomic"
)

// What keys send.
const (
	escape = "\x1b"

	keyHome      = "\x01" // Ctrl-A
	keyEndOfFile = "\x04" // Ctrl-D, which deletes a character if there is any text
	keyEnd       = "\x05" // Ctrl-E
	keyClear     = "\x0c" // Ctrl-L
	keyKillFront = "\x15" // Ctrl-U
	keySuspend   = "\x1a" // Ctrl-Z
	keyBackspace = "\x7f"
	keyDelete    = escape + "[3~"
	keyWordLeft  = escape + "b"
	keyWordRight = escape + "f"

	pasteStart = escape + "[200~"
	pasteEnd   = escape + "[201~"

	// redraw is two keys that leave the text as it was.
	redraw = " " + keyBackspace
)

// Keys of the keyboard's own, which the editor serves. They are noncharacters.
const (
	keyComplete = '\uFDD1'
	keyInsert   = '\uFDD2' // the text is in keyboard.insertions
)

// A console is what a keyboard needs of a terminal.
type console interface {
	io.ByteReader
	hasInput() bool
	clear()
	suspend()
}

// A keyboard is the readline library's input. It hands over one key at a time, so
// that the library cannot read past the end of a line, and only keys that the
// library treats well. It never fails, since the library would stop for good.
type keyboard struct {
	console console
	unread  string // the rest of the current key
	ahead   string // a key that has been read, but not served
	pasting bool

	// Pasted text goes round the library, which would draw the row again for each character.
	insertions chan string

	// The library waits after the keys that these describe, so they stay true to it.
	pastedLineEnd atomic.Bool
	pressedDelete atomic.Bool
}

func newKeyboard(console console) *keyboard {
	return &keyboard{console: console, insertions: make(chan string, 1)}
}

func (k *keyboard) Read(p []byte) (int, error) {
	for k.unread == "" {
		k.unread = k.next()
	}
	n := copy(p, k.unread)
	k.unread = k.unread[n:]
	return n, nil
}

// next waits for a key, and returns what the library should get for it.
func (k *keyboard) next() string {
	key, err := k.take()
	k.pressedDelete.Store(key == keyDelete)
	k.pastedLineEnd.Store(k.pasting && isLineEnd(key))
	switch {
	case err != nil: // the terminal is gone: do not run half a line
		return keyEnd + keyKillFront + keyEndOfFile
	case key == pasteStart || key == pasteEnd:
		k.pasting = key == pasteStart
		return ""
	case k.pasting && !isText(key):
		return ""
	case k.pasting && !isLineEnd(key):
		return k.pastedText(key)
	case key == "\t":
		return k.tabs()
	case key == keyClear:
		k.console.clear()
		return redraw
	case key == keySuspend:
		k.console.suspend()
		return redraw
	}
	return translate(key)
}

func (k *keyboard) take() (key string, err error) {
	if key, k.ahead = k.ahead, ""; key != "" {
		return key, nil
	}
	return readKey(k.console)
}

// pastedText reads on from a pasted key to the end of its line. A short text is
// typed, so that it can go into a search.
func (k *keyboard) pastedText(key string) string {
	var text strings.Builder
	for key != "" && isText(key) && !isLineEnd(key) {
		text.WriteString(key)
		key, _ = readKey(k.console) // the next read fails too
	}
	const short = 32
	if k.ahead = key; text.Len() <= short {
		return text.String()
	}
	k.insertions <- text.String()
	return string(keyInsert)
}

// tabs serves a Tab. Nobody types as fast as a terminal pastes, so it is text if
// something other than more Tabs has already arrived, even in an unmarked paste.
func (k *keyboard) tabs() string {
	count := 1
	for ; k.console.hasInput(); count++ {
		if key, _ := readKey(k.console); key != "\t" {
			k.ahead = key
			return strings.Repeat("\t", count)
		}
	}
	return strings.Repeat(string(keyComplete), count)
}

func isLineEnd(key string) bool { return key == "\n" || key == "\r" }

// isText reports whether a key stands for itself. A byte of a longer character does.
func isText(key string) bool {
	return key[0] >= ' ' && key != keyBackspace || key == "\t" || isLineEnd(key)
}

// readKey reads one byte, or a whole escape sequence.
func readKey(in io.ByteReader) (string, error) {
	var key []byte
	for !isWholeKey(key) {
		c, err := in.ReadByte()
		if err != nil {
			return "", err
		}
		key = append(key, c)
	}
	return string(key), nil
}

// isWholeKey follows the grammar of ECMA-48:
//
//	key ::= byte | ESC byte | ESC 'O' byte | ESC '[' {parameter} byte
func isWholeKey(key []byte) bool {
	switch {
	case len(key) == 0:
		return false
	case key[0] != escape[0]:
		return true
	case len(key) <= 2:
		return len(key) == 2 && key[1] != '[' && key[1] != 'O'
	}
	last := key[len(key)-1]
	return last < ' ' || last > '?'
}

// translate gives a key in the library's terms, or nothing if it has no use.
func translate(key string) string {
	sequence, isEscape := strings.CutPrefix(key, escape)
	if !isEscape {
		if isText(key) || strings.Contains(controlKeys, key) {
			return key
		}
		return ""
	}
	switch sequence {
	case "[1~", "[7~":
		return keyHome
	case "[4~", "[8~":
		return keyEnd
	case "[1;5D", "[1;3D": // an arrow with Ctrl or Alt
		return keyWordLeft
	case "[1;5C", "[1;3C":
		return keyWordRight
	case "[A", "[B", "[C", "[D", "[H", "[F", "OA", "OB", "OC", "OD", "OH", "OF", "[3~", "b", "f", "d", keyBackspace:
		return key
	case "\n", "\r":
		return sequence
	}
	return ""
}

// controlKeys are those that the library has a command for. It would take
// Ctrl-Space for the end of the input, and insert the others.
const controlKeys = "\x01\x02\x03\x04\x05\x06\x07\x08\x0b\x0e\x10\x12\x13\x14\x15\x17\x19" + keyBackspace
