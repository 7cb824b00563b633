package source

import (
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/perigee-lua/perigee/internal/lex"
)

// Hint returns a line that names the character if err is a syntax error at a
// curly quote or a no-break space, and otherwise "". Word processors and web
// pages put these in, and the error itself shows only their first byte.
func Hint(err error) string {
	syntax, ok := errors.AsType[*lex.Error](err)
	if !ok || syntax.Stray == "" {
		return ""
	}
	r := firstCharacter(syntax.Stray)
	name, advice := describe(r)
	if name == "" {
		return ""
	}
	return fmt.Sprintf("line %d has a %s (%U); use %s instead", syntax.Line, name, r, advice)
}

// firstCharacter decodes UTF-8, or failing that Windows-1252 as far as Hint cares.
func firstCharacter(text string) rune {
	if r, _ := utf8.DecodeRuneInString(text); r != utf8.RuneError {
		return r
	}
	switch b := text[0]; b {
	case 0x82:
		return '‚'
	case 0x84:
		return '„'
	case 0x91, 0x92:
		return '‘' + rune(b-0x91)
	case 0x93, 0x94:
		return '“' + rune(b-0x93)
	default:
		return rune(b)
	}
}

func describe(r rune) (name, advice string) {
	const single, double, space = "a straight quote (')", `a straight quote (")`, "an ordinary space"
	switch r {
	case '‘':
		return "left curly single quote", single
	case '’':
		return "right curly single quote", single
	case '‚':
		return "low curly single quote", single
	case '“':
		return "left curly double quote", double
	case '”':
		return "right curly double quote", double
	case '„':
		return "low curly double quote", double
	case '\u00A0':
		return "no-break space", space
	case '\u202F':
		return "narrow no-break space", space
	case '\uFEFF':
		return "zero-width no-break space", space
	}
	return "", ""
}
