// Package syntax reads Lua text that is still being typed. Unlike the compiler's
// lexer, it keeps spaces and comments, and takes any text at all.
package syntax

import (
	"strings"
	"unicode/utf8"

	"github.com/perigee-lua/perigee/internal/lex"
)

// A Kind classifies a token.
type Kind uint8

// The kinds of token.
const (
	Space Kind = iota
	Comment
	Name
	Keyword
	Number
	String
	Symbol
)

// A Token is a piece of the text, as it was written.
type Token struct {
	Kind Kind
	Text string

	// opener is set if the text ends inside the token. Followed by more text, it scans as the token would.
	opener string
}

// scan divides all of text into tokens.
func scan(text string) (tokens []Token) {
	for text != "" {
		t := firstToken(text)
		tokens, text = append(tokens, t), text[len(t.Text):]
	}
	return tokens
}

// Opener returns what starts the string or comment that text ends in, if any.
func Opener(text string) string {
	if tokens := scan(text); len(tokens) > 0 {
		return tokens[len(tokens)-1].opener
	}
	return ""
}

const spaces = " \t\n\r\v\f"

func firstToken(text string) Token {
	switch c := text[0]; {
	case strings.IndexByte(spaces, c) >= 0:
		return Token{Kind: Space, Text: text[:len(text)-len(strings.TrimLeft(text, spaces))]}
	case strings.HasPrefix(text, "--"):
		return comment(text)
	case c == '"' || c == '\'':
		return shortString(text)
	case longBracket(text) != "":
		return longText(String, text, 0)
	case isDigit(c) || c == '.' && len(text) > 1 && isDigit(text[1]):
		return numeral(text)
	case lex.IsWordByte(c):
		return word(text)
	}
	return symbol(text)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func comment(text string) Token {
	if longBracket(text[2:]) != "" {
		return longText(Comment, text, 2)
	}
	if line, _, ended := strings.Cut(text, "\n"); ended {
		return Token{Kind: Comment, Text: line}
	}
	return Token{Comment, text, "-- "}
}

// longBracket returns the opening long bracket that text starts with, if any.
func longBracket(text string) string {
	if rest, ok := strings.CutPrefix(text, "["); ok {
		if rest = strings.TrimLeft(rest, "="); strings.HasPrefix(rest, "[") {
			return text[:len(text)-len(rest)+1]
		}
	}
	return ""
}

func longText(kind Kind, text string, bracketAt int) Token {
	bracket := longBracket(text[bracketAt:])
	body := bracketAt + len(bracket)
	if end := strings.Index(text[body:], strings.ReplaceAll(bracket, "[", "]")); end >= 0 {
		return Token{Kind: kind, Text: text[:body+end+len(bracket)]}
	}
	return Token{kind, text, text[:body]}
}

func shortString(text string) Token {
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == text[0]:
			return Token{Kind: String, Text: text[:i+1]}
		case text[i] == '\n':
			return Token{Kind: String, Text: text[:i]}
		case strings.HasPrefix(text[i:], `\z`):
			i = len(text) - len(strings.TrimLeft(text[i+2:], spaces)) - 1
		case text[i] == '\\':
			i++
		}
	}
	return Token{String, text, text[:1]}
}

func numeral(text string) Token {
	exponents := "eE"
	if strings.HasPrefix(text, "0x") || strings.HasPrefix(text, "0X") {
		exponents = "pP"
	}
	end := 1
	for ; end < len(text); end++ {
		c := text[end]
		isSign := (c == '+' || c == '-') && strings.IndexByte(exponents, text[end-1]) >= 0
		if !isSign && c != '.' && !lex.IsWordByte(c) {
			break
		}
	}
	return Token{Kind: Number, Text: text[:end]}
}

func word(text string) Token {
	end := 1
	for end < len(text) && lex.IsWordByte(text[end]) {
		end++
	}
	if lex.IsKeyword(text[:end]) {
		return Token{Kind: Keyword, Text: text[:end]}
	}
	return Token{Kind: Name, Text: text[:end]}
}

// symbol joins only the characters that must not pass for a field's separator.
func symbol(text string) Token {
	for _, long := range [...]string{"...", "..", "::"} {
		if strings.HasPrefix(text, long) {
			return Token{Kind: Symbol, Text: long}
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return Token{Kind: Symbol, Text: text[:size]}
}
