package difftest

import (
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/parse"
)

// maxCut is the longest run of lines that is tried at every position.
const maxCut = 12

// reduce removes lines from source for as long as it compiles and still fails.
func reduce(source string, fails func(string) bool) string {
	r := reducer{strings.Split(source, "\n"), fails}
	for before := 0; before != len(r.lines); {
		before = len(r.lines)
		for size := len(r.lines) / 2; size > maxCut; size /= 2 {
			r.cutRuns(size, size)
		}
		for size := maxCut; size > 0; size-- {
			r.cutRuns(size, 1)
		}
		r.unwrapBlocks()
	}
	return strings.Join(r.lines, "\n")
}

type reducer struct {
	lines []string
	fails func(string) bool
}

// accept keeps a candidate that still fails. Most do not even compile, and that
// is much cheaper to find out here than by starting two processes.
func (r *reducer) accept(pieces ...[]string) bool {
	lines := slices.Concat(pieces...)
	source := strings.Join(lines, "\n")
	if _, err := parse.Compile(source, "=case", 0); err != nil || !r.fails(source) {
		return false
	}
	r.lines = lines
	return true
}

func (r *reducer) cutRuns(size, stride int) {
	for i := 0; i+size <= len(r.lines); {
		if !r.accept(r.lines[:i], r.lines[i+size:]) {
			i += stride
		}
	}
}

// unwrapBlocks drops the first and last line of indented blocks.
func (r *reducer) unwrapBlocks() {
	for first := 0; first < len(r.lines); first++ {
		last := first + 1
		for last < len(r.lines) && indentation(r.lines[last]) > indentation(r.lines[first]) {
			last++
		}
		if last < len(r.lines) {
			r.accept(r.lines[:first], r.lines[first+1:last], r.lines[last+1:])
		}
	}
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
