package lex

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// An Error is a syntax error. None of its strings points into the source.
type Error struct {
	Chunk   string // the chunk ID, which the parser fills in
	Line    int
	Message string
	Near    string // the offending token as it is shown, or empty

	// Stray is set when the offending token is a byte that starts no token. It
	// holds that byte and a few more, enough to decode a character.
	Stray string
}

func (e *Error) Error() string {
	text := e.Chunk + ":" + strconv.Itoa(e.Line) + ": " + e.Message
	if e.Near != "" {
		text += " near " + e.Near
	}
	return text
}

// Fail raises an error that blames no token.
func (l *Lexer) Fail(message string) { l.failNear(message, "") }

// FailAtToken raises an error that blames the current token.
func (l *Lexer) FailAtToken(message string) { panic(l.ErrorAtToken(message)) }

// ErrorAtToken returns an error that blames the current token.
func (l *Lexer) ErrorAtToken(message string) *Error {
	err := l.newError(message, l.showToken())
	if l.Kind == Stray {
		err.Stray = strings.Clone(l.src[l.start:min(l.start+utf8.UTFMax, len(l.src))])
	}
	return err
}

func (l *Lexer) failNear(message, near string) { panic(l.newError(message, near)) }

func (l *Lexer) newError(message, near string) *Error {
	return &Error{Line: l.Line, Message: message, Near: near}
}

func (l *Lexer) showToken() string {
	switch l.Kind {
	case Name, Number:
		return quote(l.Text)
	case String:
		return quote(withDelimiters(l.Text, l.src[l.start:]))
	case Stray:
		return showByte(l.src[l.start])
	}
	return l.Kind.String()
}

// withDelimiters puts around value the delimiters of the literal that starts source.
func withDelimiters(value, source string) string {
	if source[0] != '[' {
		return source[:1] + value + source[:1]
	}
	equals, _, _ := strings.Cut(source[1:], "[")
	return "[" + equals + "[" + value + "]" + equals + "]"
}

func showByte(c byte) string {
	switch {
	case c == 0: // the reference takes it for "no token"
		return ""
	case c < ' ' || c > '~':
		return `'<\` + strconv.Itoa(int(c)) + `>'`
	}
	return "'" + string(rune(c)) + "'"
}

// quote stops at a zero byte, as a message made by the reference does.
func quote(text string) string {
	text, _, _ = strings.Cut(text, "\x00")
	return "'" + text + "'"
}
