package code

import (
	"bufio"
	"strings"
)

// ListingLine returns an instruction as List shows it, without indentation or a line end.
func ListingLine(p *Proto, pc int) string {
	var text strings.Builder
	l := lister{out: bufio.NewWriter(&text), numbers: map[*Proto]int{}}
	l.number(p)
	l.instruction(p, pc)
	_ = l.out.Flush() // a Builder cannot fail
	return strings.TrimSpace(text.String())
}
