package main

import (
	"io"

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
	r.hint(source.Hint(err))
}

func (r *reporter) hint(text string) {
	if text != "" {
		r.message(text)
	}
}

// thrown pops an error value and shows it.
func (r *reporter) thrown(L *vm.State) {
	text, ok := L.ToString(-1)
	if !ok {
		text = "(error message not a string)"
	}
	r.message(text)
	r.hint(hintForMessage(L, text))
	L.Drop(1)
}
