package main

import (
	"io"
	"strings"

	"github.com/perigee-lua/perigee/internal/source"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A reporter writes error messages. Nothing can be done if that fails.
type reporter struct {
	program string // starts each message, unless it is empty
	out     io.StringWriter
}

func (r *reporter) message(text string) {
	if r.program != "" {
		_, _ = r.out.WriteString(r.program + ": ")
	}
	_, _ = r.out.WriteString(vm.CString(text))
	_, _ = r.out.WriteString("\n")
}

// usage shows a mistake in the command line.
func (r *reporter) usage(err error) {
	r.message(err.Error())
	_, _ = r.out.WriteString(usage(r.program))
}

func (r *reporter) loadError(err error) {
	r.message(err.Error())
	if hint := source.Hint(err); hint != "" {
		r.message(hint)
	}
}

// thrown pops an error value and shows it.
func (r *reporter) thrown(L *vm.State) {
	text, ok := L.ToString(-1)
	if !ok {
		text = "(error message not a string)"
	}
	r.message(text)
	L.Drop(1)
}

// Warnings of one piece that switch the others on and off.
const (
	warningsOn  = "@on"
	warningsOff = "@off"
)

// A warner writes warnings once they have been switched on.
type warner struct {
	out        io.StringWriter
	on         bool
	unfinished bool // more pieces of a warning are to come
}

func (w *warner) warn(piece string, more bool) {
	piece = vm.CString(piece)
	if !more && !w.unfinished && strings.HasPrefix(piece, "@") {
		w.on = piece == warningsOn || w.on && piece != warningsOff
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
