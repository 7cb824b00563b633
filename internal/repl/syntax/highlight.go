package syntax

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/style"
)

// Highlight colours text, which follows a text that has the given [Opener].
func Highlight(opener, text string, palette style.Palette) string {
	if !palette {
		return text
	}
	var out strings.Builder
	for _, t := range scan(opener + text) {
		out.WriteString(palette.Paint(t.style(), t.Text[len(opener):]))
		opener = ""
	}
	return out.String()
}

func (t Token) style() style.Style {
	switch {
	case t.Kind == Number, t.Text == "nil", t.Text == "true", t.Text == "false":
		return style.Constant
	case t.Kind == Keyword:
		return style.Keyword
	case t.Kind == String:
		return style.String
	case t.Kind == Comment:
		return style.Comment
	}
	return style.Plain
}
