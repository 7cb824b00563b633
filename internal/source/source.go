// Package source turns a file, as people save it, into a chunk.
package source

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/perigee-lua/perigee/internal/undump"
)

// Byte order marks.
const (
	markUTF8    = "\xEF\xBB\xBF"
	markUTF16LE = "\xFF\xFE"
	markUTF16BE = "\xFE\xFF"
)

// Decode is DecodeString for a byte slice. The result does not point into data.
func Decode(data []byte) string { return DecodeString(string(data)) }

// DecodeString returns the chunk in the contents of a file, which is text or binary.
// It drops a byte order mark, converts UTF-16 that has one to UTF-8, and blanks
// a first line that starts with '#'. All other bytes pass unchanged.
func DecodeString(contents string) string { return skipCommentLine(toUTF8(contents)) }

func toUTF8(contents string) string {
	if rest, ok := strings.CutPrefix(contents, markUTF16LE); ok {
		return fromUTF16(rest, 1)
	}
	if rest, ok := strings.CutPrefix(contents, markUTF16BE); ok {
		return fromUTF16(rest, 0)
	}
	return strings.TrimPrefix(contents, markUTF8)
}

// fromUTF16 converts units whose high byte is at the given offset. Half a
// surrogate pair or half a unit becomes U+FFFD.
func fromUTF16(text string, high int) string {
	unit := func() rune {
		r := rune(text[high])<<8 | rune(text[1-high])
		text = text[2:]
		return r
	}
	var out strings.Builder
	out.Grow(len(text) / 2)
	for len(text) >= 2 {
		r := unit()
		if afterFirst := text; utf16.IsSurrogate(r) && len(text) >= 2 {
			if r = utf16.DecodeRune(r, unit()); r == utf8.RuneError {
				text = afterFirst
			}
		}
		out.WriteRune(r)
	}
	if text != "" {
		out.WriteRune(utf8.RuneError)
	}
	return out.String()
}

// skipCommentLine keeps the line's "\n", and with it the line numbers, unless a
// binary chunk follows.
func skipCommentLine(text string) string {
	if !strings.HasPrefix(text, "#") {
		return text
	}
	end := commentEnd(text)
	if end < 0 {
		return "\n"
	}
	if undump.IsBinary(text[end+1:]) {
		return text[end+1:]
	}
	return text[end:]
}

// commentEnd finds the end of the first line. That is a "\n", as it is to the
// system that reads "#!", unless the file has none and ends its lines with "\r".
func commentEnd(text string) int {
	if end := strings.IndexByte(text, '\n'); end >= 0 {
		return end
	}
	return strings.IndexByte(text, '\r')
}
