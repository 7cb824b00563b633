// Package pretty shows Lua values to people.
//
// A value is first described as a tree of nodes, within limits that keep the
// tree small whatever the value's size, and the tree is then laid out. Tables are
// read raw, so __index and __pairs play no part, and nothing about them changes.
package pretty

import (
	"github.com/perigee-lua/perigee/internal/style"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Options say how Format lays a value out.
type Options struct {
	Width   int // in columns; zero means 80
	Palette style.Palette
}

const usualWidth = 80

// Format shows v in as many lines as it needs, without a final newline. It calls
// __tostring metamethods in protected mode, so it is a point where the collector
// may run, and the caller must keep v reachable.
func Format(L *vm.State, v vm.Value, opts Options) string {
	if opts.Width <= 0 {
		opts.Width = usualWidth
	}
	d := describer{state: L, limits: limitsFor(L, v), callsToString: true}
	out := layout{Options: opts}
	out.node(d.describe(v), 0)
	return out.String()
}

// Short shows v in one line of about width columns at most, though a number or an
// address is never cut. It runs no Lua code and allocates nothing in Lua's heap or
// stack, so it is safe in a hook or a message handler.
func Short(L *vm.State, v vm.Value, width int) string {
	// A string is cut to the room between its quotes; other limits shrink until the text fits.
	lim := limits{depth: 2, items: 8, fields: 8, text: max(width-len(`""...`), minText)}
	for {
		d := describer{state: L, limits: lim}
		root := d.describe(v)
		if root.width <= width || !v.IsTable() || lim.depth == 0 {
			var out layout
			out.flat(root)
			return out.String()
		}
		lim = lim.tighter()
	}
}
