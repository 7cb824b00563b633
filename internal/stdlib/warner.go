package stdlib

import (
	"io"
	"strings"

	"github.com/perigee-lua/perigee/internal/vm"
)

// Warnings of one piece that switch the others on and off.
const (
	WarningsOn  = "@on"
	warningsOff = "@off"
)

// NewWarner returns the standard function for vm.State.SetWarn.
func NewWarner(out io.StringWriter) func(piece string, more bool) { return (&warner{out: out}).warn }

// A warner writes warnings once they have been switched on.
type warner struct {
	out        io.StringWriter
	on         bool
	unfinished bool // more pieces of a warning are to come
}

func (w *warner) warn(piece string, more bool) {
	piece = vm.CString(piece)
	if !more && !w.unfinished && strings.HasPrefix(piece, "@") {
		w.on = piece == WarningsOn || w.on && piece != warningsOff
		return
	}
	if !w.on {
		return
	}
	if !w.unfinished {
		_, _ = w.out.WriteString("Lua warning: ")
	}
	_, _ = w.out.WriteString(piece)
	if w.unfinished = more; !more {
		_, _ = w.out.WriteString("\n")
	}
}
