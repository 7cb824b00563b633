// Package style colours and measures text for a terminal.
package style

import "os"

// A Style is what a piece of text means. It decides the colour.
type Style uint8

// The styles.
const (
	Plain Style = iota
	Keyword
	Constant // nil, true, false and numbers
	String
	Comment // and anything else that is less important than its surroundings
	Object  // a function, a thread or a userdata
	Error
)

// sequences use the basic colours only, which the user's theme keeps readable.
var sequences = [...]string{
	Keyword: "\x1b[35m", Constant: "\x1b[33m", String: "\x1b[32m",
	Comment: "\x1b[2m", Object: "\x1b[36m", Error: "\x1b[31m",
}

const reset = "\x1b[0m"

// A Palette says whether text is coloured. The zero Palette leaves it alone.
type Palette bool

// PaletteFor colours output that goes to a terminal, unless NO_COLOR or TERM says not to.
func PaletteFor(isTerminal bool) Palette {
	return Palette(isTerminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb")
}

// Paint returns text in a style.
func (p Palette) Paint(s Style, text string) string {
	if !p || s == Plain || text == "" {
		return text
	}
	return sequences[s] + text + reset
}
