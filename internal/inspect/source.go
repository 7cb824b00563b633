package inspect

import (
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/undump"
)

// FileOf returns the absolute path of the regular file that a chunk name stands for.
func FileOf(chunkName string) (path string, ok bool) {
	name, ok := strings.CutPrefix(chunkName, "@")
	if !ok {
		return "", false
	}
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	path, err := filepath.Abs(name)
	return path, err == nil
}

// SourceLines returns the text of a chunk, if it can be found. A chunk that load
// has made from a string has that as its name.
func SourceLines(chunkName string) []string {
	text := chunkName
	if strings.HasPrefix(chunkName, "@") || strings.HasPrefix(chunkName, "=") {
		text = readSource(chunkName)
	}
	if text == "" || undump.IsBinary(text) {
		return nil
	}
	text = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n").Replace(text)
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

func readSource(chunkName string) string {
	path, ok := FileOf(chunkName)
	if !ok {
		return ""
	}
	data, _ := os.ReadFile(path)
	return source.Decode(data)
}

// Printable makes a line of source fit to show: of a readable length, and with no
// control character but tabs.
func Printable(line string) string {
	const maxLength = 160
	var out strings.Builder
	length := 0
	for _, r := range strings.TrimRight(line, " \t") {
		if length++; length > maxLength {
			return out.String() + "..."
		}
		if unicode.IsControl(r) && r != '\t' {
			r = unicode.ReplacementChar
		}
		out.WriteRune(r)
	}
	return out.String()
}
