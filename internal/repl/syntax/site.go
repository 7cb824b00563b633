package syntax

import "slices"

// A Site is a place where a word is being typed.
type Site struct {
	Typed     string // the word so far
	Separator string // "." or ":" before a field

	// Path leads to the object before a separator: a name or a string, and then
	// its keys. It is empty if the object is any other expression.
	Path []Token
	// Names are the variables that the text mentions earlier, if there is no separator.
	Names []string
}

// SiteAtEnd describes the end of text, and reports false unless that is in a
// word or just after a separator.
func SiteAtEnd(text string) (site Site, ok bool) {
	tokens := trail(scan(text))
	last := tokens.back(0)
	if last.Kind == Name || last.Kind == Keyword {
		site.Typed, tokens = last.Text, tokens.without(1)
	} else if !last.isSeparator() {
		return site, false
	}
	tokens = slices.DeleteFunc(tokens, func(t Token) bool { return t.Kind == Space || t.Kind == Comment })
	if tokens.back(0).isSeparator() {
		site.Separator, site.Path = tokens.back(0).Text, tokens.without(1).path()
	} else {
		site.Names = tokens.variables()
	}
	return site, true
}

func (t Token) isSeparator() bool { return t.Text == "." || t.Text == ":" }

// A trail is tokens that are read from the end.
type trail []Token

func (t trail) back(n int) Token {
	if n >= len(t) {
		return Token{}
	}
	return t[len(t)-1-n]
}

func (t trail) without(n int) trail { return t[:len(t)-n] }

// path ::= Name | '(' String ')' | path '.' Name | path '[' (String | Number) ']'
func (t trail) path() (path []Token) {
	for {
		last, inner := t.back(0), t.back(1)
		switch {
		case last.Kind == Name && inner.Text == ".":
			path, t = append(path, last), t.without(2)
		case last.Text == "]" && (inner.Kind == String || inner.Kind == Number) && t.back(2).Text == "[":
			path, t = append(path, inner), t.without(3)
		case last.Kind == Name && inner.Text != ":":
			return reversed(append(path, last))
		case last.Text == ")" && inner.Kind == String && t.back(2).Text == "(" && !t.back(3).canBeCalled():
			return reversed(append(path, inner))
		default:
			return nil
		}
	}
}

func (t Token) canBeCalled() bool { return t.Kind == Name || t.Text == ")" || t.Text == "]" }

func reversed(tokens []Token) []Token {
	slices.Reverse(tokens)
	return tokens
}

func (t trail) variables() (names []string) {
	for i, token := range t {
		if token.Kind == Name && !t[:i].back(0).isSeparator() {
			names = append(names, token.Text)
		}
	}
	return names
}
