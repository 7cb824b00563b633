// Package lex splits Lua source text into tokens.
//
// The source is bytes, in no particular encoding. A line ends at "\n", "\r",
// "\r\n" or "\n\r". A mistake ends the scan with a panic of type *Error, which
// the parser recovers together with its own.
package lex

import (
	"math"

	"github.com/perigee-lua/perigee/internal/number"
)

// A Lexer reads one source text.
type Lexer struct {
	// Token is the current token.
	Token

	// Line is the line on which the scan stands: where the current token ends,
	// or after Peek the next one.
	Line int

	src      string
	pos      int
	ahead    Token
	hasAhead bool
	buf      []byte // a string literal being decoded
}

// Reset starts on src. The first token is current after a call of Next.
func (l *Lexer) Reset(src string) { *l = Lexer{src: src, Line: 1, buf: l.buf} }

// Next moves to the next token.
func (l *Lexer) Next() {
	if l.hasAhead {
		l.Token, l.hasAhead = l.ahead, false
		return
	}
	l.Kind = l.scan(&l.Token)
}

// Peek returns the kind of the token after the current one.
func (l *Lexer) Peek() Kind {
	if !l.hasAhead {
		l.ahead.Kind, l.hasAhead = l.scan(&l.ahead), true
	}
	return l.ahead.Kind
}

// scan reads a token, leaving all but its kind in t.
func (l *Lexer) scan(t *Token) Kind {
	for l.pos < len(l.src) {
		c := l.src[l.pos]
		t.start = l.pos
		l.pos++
		switch c {
		case ' ', '\t', '\v', '\f':
			l.skipBlanks()
		case '\n', '\r':
			l.endLine(c)
		case '-':
			if !l.accept('-') {
				return Minus
			}
			l.skipComment()
		case '"', '\'':
			t.Text = l.shortString(c)
			return String
		case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
			return l.numeral(t)
		case '[':
			return l.bracket(t)
		case '.':
			return l.dots(t)
		case '=':
			return l.either('=', Equal, Assign)
		case '~':
			return l.either('=', NotEqual, Tilde)
		case '/':
			return l.either('/', DoubleSlash, Slash)
		case ':':
			return l.either(':', DoubleColon, Colon)
		case '<':
			if l.accept('<') {
				return ShiftLeft
			}
			return l.either('=', LessEqual, Less)
		case '>':
			if l.accept('>') {
				return ShiftRight
			}
			return l.either('=', GreaterEqual, Greater)
		default:
			if isLetter(c) {
				return l.word(t)
			}
			if kind := singles[c]; kind != EOF {
				return kind
			}
			return Stray
		}
	}
	return EOF
}

// singles has the tokens of one byte that start no longer token.
var singles = [256]Kind{
	'+': Plus, '*': Star, '%': Percent, '^': Caret, '#': Hash, '&': Ampersand, '|': Pipe,
	'(': LeftParen, ')': RightParen, '{': LeftBrace, '}': RightBrace, ']': RightBracket,
	';': Semicolon, ',': Comma,
}

// current returns the byte about to be read, or 0 at the end.
func (l *Lexer) current() byte {
	if l.pos < len(l.src) {
		return l.src[l.pos]
	}
	return 0
}

func (l *Lexer) accept(c byte) bool {
	if l.current() == c {
		l.pos++
		return true
	}
	return false
}

func (l *Lexer) either(second byte, long, short Kind) Kind {
	if l.accept(second) {
		return long
	}
	return short
}

func (l *Lexer) skipBlanks() {
	src, i := l.src, l.pos
	for i < len(src) && (src[i] == ' ' || src[i] == '\t') {
		i++
	}
	l.pos = i
}

// endLine counts a line break whose first byte has been read.
func (l *Lexer) endLine(first byte) {
	l.accept(first ^ '\n' ^ '\r')
	if l.Line++; l.Line >= math.MaxInt32 {
		l.Fail("chunk has too many lines")
	}
}

func (l *Lexer) skipComment() {
	if l.accept('[') {
		if level := l.skipEqualSigns(); l.accept('[') {
			l.longBody(level, "comment")
			return
		}
	}
	src, i := l.src, l.pos
	for i < len(src) && !isNewline(src[i]) {
		i++
	}
	l.pos = i
}

func (l *Lexer) word(t *Token) Kind {
	src, i := l.src, l.pos
	for i < len(src) && (isLetter(src[i]) || isDigit(src[i])) {
		i++
	}
	l.pos, t.Text = i, src[t.start:i]
	return wordKind(t.Text)
}

func (l *Lexer) dots(t *Token) Kind {
	if l.accept('.') {
		return l.either('.', Ellipsis, Concat)
	}
	if isDigit(l.current()) {
		return l.numeral(t)
	}
	return Dot
}

// numeral takes everything that could belong to a numeral and only then judges
// it, so that "1..2" and "3x" are malformed rather than two tokens.
func (l *Lexer) numeral(t *Token) Kind {
	l.pos = t.start
	l.accept('.')
	exponent := byte('e')
	if l.accept('0') && (l.accept('x') || l.accept('X')) {
		exponent = 'p'
	}
	l.skipNumeral(exponent)
	t.Text = l.src[t.start:l.pos]
	var ok bool
	if t.Value, ok = number.Parse(t.Text); !ok {
		l.failNear("malformed number", quote(t.Text))
	}
	return Number
}

func (l *Lexer) skipNumeral(exponent byte) {
	for {
		switch c := l.current(); {
		case isDigit(c) || c == '.':
			l.pos++
		case lower(c) == exponent:
			l.pos++
			_ = l.accept('+') || l.accept('-')
		case isHexDigit(c):
			l.pos++
		case isLetter(c):
			l.pos++
			return
		default:
			return
		}
	}
}

// The character classes are those of ASCII, whatever the locale.

func lower(c byte) byte      { return c | 0x20 }
func isLetter(c byte) bool   { return lower(c)-'a' < 26 || c == '_' }
func isDigit(c byte) bool    { return c-'0' < 10 }
func isHexDigit(c byte) bool { return isDigit(c) || lower(c)-'a' < 6 }
func isNewline(c byte) bool  { return c == '\n' || c == '\r' }
func isSpace(c byte) bool    { return c == ' ' || '\t' <= c && c <= '\r' }
