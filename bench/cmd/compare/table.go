package main

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// A table prints Markdown row by row, so that a long run shows its progress.
type table struct {
	out    io.Writer
	widths []int
}

func (s *session) newTable(title, note string, headings ...string) table {
	t := table{out: s.out}
	rule := make([]string, len(headings))
	for i, heading := range headings {
		if i == 0 {
			t.widths = append(t.widths, 16)
			rule[i] = strings.Repeat("-", t.widths[i])
		} else {
			t.widths = append(t.widths, max(len(heading), 7))
			rule[i] = strings.Repeat("-", t.widths[i]-1) + ":"
		}
	}
	fmt.Fprintf(t.out, "### %s\n\n%s\n\n", title, note)
	t.row(headings...)
	t.row(rule...)
	return t
}

// row leaves the columns blank for which there is no cell.
func (t table) row(cells ...string) {
	cells = append(cells, make([]string, len(t.widths)-len(cells))...)
	fmt.Fprintf(t.out, "| %-*s |", t.widths[0], cells[0])
	for i := 1; i < len(cells); i++ {
		fmt.Fprintf(t.out, " %*s |", t.widths[i], cells[i])
	}
	fmt.Fprintln(t.out)
}

func (t table) end() { fmt.Fprintln(t.out) }

func figure(value float64, decimals int) string {
	if math.IsNaN(value) {
		return "n/a"
	}
	return fmt.Sprintf("%.*f", decimals, value)
}
