package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/explain"
)

func list(w io.Writer, main *code.Proto, opts *options, texts sources) error {
	if opts.asJSON {
		return listJSON(w, main, opts, texts)
	}
	return code.ListWith(w, main, opts.listLevel > 1, func(p *code.Proto, lines []string) []string {
		if opts.withEffects {
			addEffects(p, lines)
		}
		if opts.withSource {
			return withSourceLines(p, lines, texts)
		}
		return lines
	})
}

// effectColumn leaves room for the usual comment.
const effectColumn = 64

func addEffects(p *code.Proto, lines []string) {
	for pc, effect := range explain.Effects(p) {
		lines[pc] += strings.Repeat(" ", max(effectColumn-columns(lines[pc]), 2)) + "-- " + effect
	}
}

func columns(line string) (n int) {
	const tabStop = 8
	for _, r := range line {
		if n++; r == '\t' {
			n = (n + tabStop - 1) / tabStop * tabStop
		}
	}
	return n
}

// withSourceLines shows a source line each time that the instructions come to it.
func withSourceLines(p *code.Proto, listed []string, texts sources) (lines []string) {
	text, err := texts.of(p)
	if err != nil {
		return append([]string{"(no source: " + printable(err.Error()) + ")"}, listed...)
	}
	previous := 0
	for pc, line := range p.Lines() {
		if line != previous {
			lines = append(lines, strings.TrimRight(fmt.Sprintf("%5d | %s", line, printable(text.line(line))), " \t"))
		}
		lines, previous = append(lines, listed[pc]), line
	}
	return lines
}

// printable keeps a source's control characters from acting on the terminal.
func printable(text string) string {
	safe := []byte(text)
	for i, c := range safe {
		if c < ' ' && c != '\t' || c == 0x7f {
			safe[i] = '?'
		}
	}
	return string(safe)
}
