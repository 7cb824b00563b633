package style

import (
	"unicode"
	"unicode/utf8"
)

// Width returns how many columns text fills. Escape sequences fill none.
func Width(text string) (columns int) {
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == '\x1b' {
			size = sequenceLen(text)
		}
		columns += RuneWidth(r)
		text = text[size:]
	}
	return columns
}

// sequenceLen measures the escape sequence that text starts with.
func sequenceLen(text string) int {
	if len(text) < 2 || text[1] != '[' && text[1] != ']' {
		return min(len(text), 2)
	}
	for i := 2; i < len(text); i++ {
		endsControl := text[1] == '[' && text[i] >= '@'
		endsTitle := text[i] == '\a' || text[i-1:i+1] == "\x1b\\"
		if endsControl || endsTitle {
			return i + 1
		}
	}
	return len(text)
}

// RuneWidth returns how many columns a character fills.
func RuneWidth(r rune) int {
	switch {
	case ' ' <= r && r <= '~':
		return 1
	case unicode.In(r, unicode.Cc, unicode.Mn, unicode.Me, unicode.Cf):
		return 0
	}
	for _, span := range wide {
		if span.first <= r && r <= span.last {
			return 2
		}
	}
	return 1
}

// wide has the East Asian scripts and the common emoji.
var wide = [...]struct{ first, last rune }{
	{0x1100, 0x115F}, {0x231A, 0x231B}, {0x2614, 0x2615}, {0x26A1, 0x26A1}, {0x2705, 0x2705},
	{0x2728, 0x2728}, {0x274C, 0x274C}, {0x2753, 0x2755}, {0x2B50, 0x2B50}, {0x2E80, 0x303E},
	{0x3041, 0x4DBF}, {0x4E00, 0xA4CF}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF}, {0xFE30, 0xFE6F},
	{0xFF01, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1F64F}, {0x1F680, 0x1F6FF}, {0x1F7E0, 0x1F7EB},
	{0x1F90C, 0x1F9FF}, {0x1FA70, 0x1FAFF}, {0x20000, 0x3FFFD},
}
