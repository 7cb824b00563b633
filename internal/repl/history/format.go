package history

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// The file is a header line, and then a line for each entry, oldest first.
const (
	headerPrefix = "# perigee history "
	version      = 1
	header       = headerPrefix + "1\n"
)

// isNewer reports whether a file is in a format that a later release defines.
func isNewer(contents string) bool {
	line, _, _ := strings.Cut(contents, "\n")
	number, isHeader := strings.CutPrefix(line, headerPrefix)
	n, err := strconv.Atoi(strings.TrimSpace(number))
	return isHeader && err == nil && n > version
}

// encode makes an entry's line: a string in the notation that Lua and JSON share.
// The closing quote shows that the line was written whole.
func encode(entry string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`).Replace(entry) + "\"\n"
}

// decode returns the entries of the lines that are intact.
func decode(contents string) (entries []string) {
	for line := range strings.Lines(contents) {
		line = strings.TrimSpace(line)
		if entry, err := strconv.Unquote(line); err == nil && line[0] == '"' && utf8.ValidString(line) && isText(entry) {
			entries = append(entries, entry)
		}
	}
	return entries
}

// isText reports whether an entry is safe to show on a terminal.
func isText(entry string) bool {
	isControl := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	return entry != "" && utf8.ValidString(entry) && !strings.ContainsFunc(entry, isControl)
}
