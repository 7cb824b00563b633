package coverage

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

// Write writes the counts so far as an LCOV tracefile. The state may have been closed.
func (r *Recorder) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, path := range slices.Sorted(maps.Keys(r.byPath)) {
		fmt.Fprintf(out, "TN:\nSF:%s\n", path)
		r.byPath[path].writeFunctions(out)
		r.byPath[path].writeLines(out)
		fmt.Fprintln(out, "end_of_record")
	}
	return out.Flush()
}

func (f *file) writeFunctions(out io.Writer) {
	functions := slices.SortedFunc(maps.Values(f.functions), func(a, b *function) int {
		return cmp.Or(a.first-b.first, b.last-a.last, a.rank-b.rank)
	})
	functions = slices.DeleteFunc(functions, func(f *function) bool { return f.first == 0 }) // the main chunk
	names, hit := uniqueNames(functions), 0
	for i, function := range functions {
		fmt.Fprintf(out, "FN:%d,%s\n", function.first, names[i])
	}
	for i, function := range functions {
		fmt.Fprintf(out, "FNDA:%d,%s\n", function.calls, names[i])
		hit += int(min(function.calls, 1))
	}
	fmt.Fprintf(out, "FNF:%d\nFNH:%d\n", len(functions), hit)
}

// uniqueNames adds lines to the names that need them, as LCOV knows a function by its name alone.
func uniqueNames(functions []*function) (names []string) {
	uses := make(map[string]int)
	for _, f := range functions {
		uses[f.name]++
	}
	for _, f := range functions {
		name := strings.Map(withinField, f.name)
		if name == "" || name != f.name || uses[name] > 1 {
			name = fmt.Sprint(cmp.Or(name, "anonymous"), "@", f.first)
			if uses[name]++; uses[name] > 1 {
				name = fmt.Sprint(name, ".", uses[name])
			}
		}
		names = append(names, name)
	}
	return names
}

// withinField replaces what would end a field. A function can be stored under any key.
func withinField(r rune) rune {
	if r == ',' || r < ' ' {
		return '_'
	}
	return r
}

func (f *file) writeLines(out io.Writer) {
	hit := 0
	for _, line := range slices.Sorted(maps.Keys(f.lines)) {
		fmt.Fprintf(out, "DA:%d,%d\n", line, *f.lines[line])
		hit += int(min(*f.lines[line], 1))
	}
	fmt.Fprintf(out, "LF:%d\nLH:%d\n", len(f.lines), hit)
}
