package pretty

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// limits say how much of a value is shown.
type limits struct {
	depth  int // of tables that are opened
	items  int // of a table's positive integer keys
	fields int // of its other keys
	text   int // characters of a string
}

const (
	// maxEntries bounds the entries shown in all.
	maxEntries = 400
	minText    = 8
)

// ladder goes from showing everything to showing the top level alone. Long tables
// are cut before deep ones, since a few whole records say more than many "{...}".
var ladder = [...]limits{
	{12, 100, 100, 400}, {12, 30, 60, 200}, {8, 10, 60, 200}, {4, 10, 60, 200},
	{3, 10, 60, 100}, {2, 10, 60, 100}, {3, 5, 20, 100}, {2, 5, 20, 100}, {1, 100, 100, 100},
}

// limitsFor returns the most generous limits that keep v within maxEntries.
func limitsFor(L *vm.State, v vm.Value) limits {
	for _, lim := range ladder {
		c := census{state: L, limits: lim}
		if c.visit(v); c.entries <= maxEntries {
			return lim
		}
	}
	return ladder[len(ladder)-1]
}

// tighter is the next step towards a table of which nothing is shown.
func (lim limits) tighter() limits {
	switch {
	case lim.text > 2*minText:
		lim.text = 2 * minText
	case lim.depth > 1 || lim.items == 1:
		lim.depth--
	default:
		lim.items--
		lim.fields--
	}
	return lim
}

// A census estimates how many entries some limits would show.
type census struct {
	state *vm.State
	limits
	open    []*vm.Table
	entries int
}

func (c *census) visit(v vm.Value) {
	if !v.IsTable() || len(c.open) == c.depth || slices.Contains(c.open, v.Table()) || hasToString(c.state, v) {
		return
	}
	c.open = append(c.open, v.Table())
	items, fields := c.items, c.fields
	for key, value := range v.Table().All {
		room := &fields
		if isItem(key) {
			room = &items
		}
		if *room--; *room < -maxEntries || c.entries > maxEntries {
			break // a sample is enough
		} else if *room >= 0 {
			c.entries++
			c.visit(key)
			c.visit(value)
		}
	}
	c.open = c.open[:len(c.open)-1]
}

func hasToString(L *vm.State, v vm.Value) bool {
	return v.Type() != heap.TypeString && !rawMetafield(L, v, "__tostring").IsNil()
}
