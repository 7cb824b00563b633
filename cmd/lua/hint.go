package main

import (
	"os"
	"strings"

	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// strayByte is how a syntax error shows a byte outside ASCII.
const strayByte = ` near '<\`

// hintForMessage is source.Hint for a syntax error that has become a Lua string,
// as those of require and dofile do. It compiles the file again to see the
// character, and says nothing unless that gives the same error.
func hintForMessage(L *vm.State, message string) (hint string) {
	line, file, ok := findStrayByteError(message)
	if !ok || L.Sandboxed || !isRegularFile(file) {
		return ""
	}
	defer L.SetTop(L.Top())
	L.Protect(func() {
		if err := stdlib.LoadFile(L, file, "t"); err != nil && err.Error() == line {
			hint = source.Hint(err)
		}
	})
	return hint
}

// findStrayByteError finds a line of the form "file:line: problem near '<\226>'".
func findStrayByteError(message string) (line, file string, ok bool) {
	for line := range strings.Lines(message) {
		if line = strings.Trim(line, "\t\n"); strings.Contains(line, strayByte) {
			position := line[:max(strings.LastIndex(line, ": "), 0)]
			return line, position[:max(strings.LastIndexByte(position, ':'), 0)], true
		}
	}
	return "", "", false
}

func isRegularFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}
