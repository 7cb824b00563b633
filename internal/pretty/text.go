package pretty

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// quote spells up to limit characters of a string as a Lua literal.
func quote(text string, limit int) string {
	body, isCut := escape(text, limit, `"\`)
	if isCut {
		return `"` + body + `"...`
	}
	return `"` + body + `"`
}

// printable makes text safe to show within a line.
func printable(text string, limit int) string {
	body, isCut := escape(text, limit, "")
	if isCut {
		return body + "..."
	}
	return body
}

// escape spells text until it has about limit characters. Those in special get a backslash.
func escape(text string, limit int, special string) (body string, isCut bool) {
	var out strings.Builder
	for count := 0; text != "" && count < limit; {
		r, size := utf8.DecodeRuneInString(text)
		spelling := spell(r, text[:size], special)
		out.WriteString(spelling)
		count += utf8.RuneCountInString(spelling)
		text = text[size:]
	}
	return out.String(), text != ""
}

func spell(r rune, encoded, special string) string {
	const controls, letters = "\a\b\f\n\r\t\v", "abfnrtv"
	switch i := strings.IndexRune(controls, r); {
	case i >= 0:
		return `\` + letters[i:i+1]
	case strings.ContainsRune(special, r):
		return `\` + encoded
	case len(encoded) == 1 && (r < ' ' || r > '~'):
		return fmt.Sprintf(`\x%02X`, encoded[0])
	case !unicode.IsPrint(r):
		return fmt.Sprintf(`\u{%X}`, r)
	}
	return encoded
}
