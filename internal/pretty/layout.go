package pretty

import (
	"slices"
	"strings"

	"github.com/perigee-lua/perigee/internal/style"
)

type piece struct {
	style style.Style
	text  string
}

// A node is some text, followed in a table by the entries between braces.
type node struct {
	head     []piece
	children []*node
	width    int // when it is all on one line
	hasKey   bool
}

func leaf(s style.Style, text string) *node { return new(node).withPrefix(s, text) }

func branch(children []*node) *node {
	n := &node{children: children, width: len("{  }") + len(", ")*(len(children)-1)}
	for _, child := range children {
		n.width += child.width
	}
	return n
}

func (n *node) withPrefix(s style.Style, text string) *node {
	n.head = slices.Insert(n.head, 0, piece{s, text})
	n.width += style.Width(text)
	return n
}

func (n *node) withKey(key []piece) *node {
	for _, p := range slices.Backward(key) {
		n.withPrefix(p.style, p.text)
	}
	n.hasKey = true
	return n
}

// pieces returns the node on one line.
func (n *node) pieces() []piece {
	all, separator := slices.Clone(n.head), "{ "
	for _, child := range n.children {
		all = append(append(all, piece{style.Plain, separator}), child.pieces()...)
		separator = ", "
	}
	if n.children != nil {
		all = append(all, piece{style.Plain, " }"})
	}
	return all
}

// isWord reports whether the node can share a line with its like in a broken table.
func (n *node) isWord() bool { return !n.hasKey && n.children == nil }

// A layout writes nodes, breaking each table that does not fit in what is left of its line.
type layout struct {
	Options
	strings.Builder
}

const indentStep = 2

func (l *layout) write(pieces []piece) {
	for _, p := range pieces {
		l.WriteString(l.Palette.Paint(p.style, p.text))
	}
}

func (l *layout) flat(n *node) { l.write(n.pieces()) }

func (l *layout) node(n *node, indent int) {
	if n.children == nil || l.fits(indent, n) {
		l.flat(n)
		return
	}
	l.write(n.head)
	l.WriteString("{")
	l.entries(n.children, indent+indentStep)
	l.newLine(indent)
	l.WriteString("}")
}

// fits leaves room for a comma.
func (l *layout) fits(column int, n *node) bool { return column+n.width < l.Width }

func (l *layout) entries(children []*node, indent int) {
	column := indent
	for i, child := range children {
		if i > 0 && children[i-1].isWord() && child.isWord() && l.fits(column, child) {
			l.WriteString(" ")
		} else {
			l.newLine(indent)
			column = indent
		}
		l.node(child, indent)
		if column += child.width + len(", "); i < len(children)-1 {
			l.WriteString(",")
		}
	}
}

func (l *layout) newLine(indent int) { l.WriteString("\n" + strings.Repeat(" ", indent)) }
