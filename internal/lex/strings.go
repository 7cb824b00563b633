package lex

import (
	"strconv"
	"strings"
)

// bracket reads what starts with '[': that token, or a long string.
func (l *Lexer) bracket(t *Token) Kind {
	level := l.skipEqualSigns()
	if l.accept('[') {
		t.Text = l.normalizeNewlines(l.longBody(level, "string"))
		return String
	}
	if level > 0 {
		l.failNear("invalid long string delimiter", quote(l.src[t.start:l.pos]))
	}
	return LeftBracket
}

func (l *Lexer) skipEqualSigns() (count int) {
	for l.accept('=') {
		count++
	}
	return count
}

// longBody reads past the closing bracket of the given level and returns the
// text before it, less a line break at the very start.
func (l *Lexer) longBody(level int, what string) string {
	firstLine := l.Line
	if c := l.current(); isNewline(c) {
		l.pos++
		l.endLine(c)
	}
	for start := l.pos; l.skipUntil(']', ']'); {
		end, c := l.pos, l.src[l.pos]
		l.pos++
		if c != ']' {
			l.endLine(c)
		} else if l.skipEqualSigns() == level && l.accept(']') {
			return l.src[start:end]
		}
	}
	panic(l.newError("unfinished long "+what+" (starting at line "+strconv.Itoa(firstLine)+")", EOF.String()))
}

// skipUntil stops at a, b or a line break, and reports whether it found one.
func (l *Lexer) skipUntil(a, b byte) bool {
	src, i := l.src, l.pos
	for i < len(src) && src[i] != a && src[i] != b && !isNewline(src[i]) {
		i++
	}
	l.pos = i
	return i < len(src)
}

// normalizeNewlines turns every kind of line break into "\n".
func (l *Lexer) normalizeNewlines(text string) string {
	if strings.IndexByte(text, '\r') < 0 {
		return text
	}
	l.buf = l.buf[:0]
	for i := 0; i < len(text); i++ {
		c := text[i]
		if isNewline(c) {
			if i+1 < len(text) && isNewline(text[i+1]) && text[i+1] != c {
				i++
			}
			c = '\n'
		}
		l.buf = append(l.buf, c)
	}
	return string(l.buf)
}

// shortString reads a quoted string whose opening quote has been read.
func (l *Lexer) shortString(delimiter byte) string {
	start := l.pos
	if l.skipUntil(delimiter, '\\'); l.accept(delimiter) {
		return l.src[start : l.pos-1]
	}
	// The opening quote is in the buffer for the sake of error messages.
	l.buf = append(l.buf[:0], l.src[start-1:l.pos]...)
	for l.accept('\\') {
		l.escape()
		start = l.pos
		l.skipUntil(delimiter, '\\')
		l.buf = append(l.buf, l.src[start:l.pos]...)
	}
	if l.pos == len(l.src) {
		l.failNear("unfinished string", EOF.String())
	}
	if !l.accept(delimiter) {
		l.failNear("unfinished string", quote(string(l.buf)))
	}
	return string(l.buf[1:])
}

var simpleEscapes = [256]byte{
	'a': '\a', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t', 'v': '\v',
	'\\': '\\', '"': '"', '\'': '\'',
}

// escape decodes an escape sequence whose backslash has been read.
func (l *Lexer) escape() {
	start := l.pos - 1
	switch c := l.current(); {
	case simpleEscapes[c] != 0:
		l.pos++
		l.buf = append(l.buf, simpleEscapes[c])
	case isDigit(c):
		l.buf = append(l.buf, l.decimalEscape(start))
	case isNewline(c):
		l.pos++
		l.endLine(c)
		l.buf = append(l.buf, '\n')
	case l.accept('x'):
		l.buf = append(l.buf, l.hexDigit(start)<<4|l.hexDigit(start))
	case l.accept('u'):
		l.buf = appendUTF8(l.buf, l.unicodeEscape(start))
	case l.accept('z'):
		l.skipSpace()
	case l.pos < len(l.src):
		l.failEscape("invalid escape sequence", start)
	}
}

func (l *Lexer) decimalEscape(start int) byte {
	value := 0
	for n := 0; n < 3 && isDigit(l.current()); n++ {
		value = value*10 + int(l.current()-'0')
		l.pos++
	}
	if value > 0xFF {
		l.failEscape("decimal escape too large", start)
	}
	return byte(value)
}

func (l *Lexer) hexDigit(start int) byte {
	c := l.current()
	if !isHexDigit(c) {
		l.failEscape("hexadecimal digit expected", start)
	}
	l.pos++
	if isDigit(c) {
		return c - '0'
	}
	return lower(c) - 'a' + 10
}

func (l *Lexer) unicodeEscape(start int) uint32 {
	if !l.accept('{') {
		l.failEscape("missing '{'", start)
	}
	value := uint32(l.hexDigit(start))
	for isHexDigit(l.current()) {
		if value >= 1<<(31-4) {
			l.failEscape("UTF-8 value too large", start)
		}
		value = value<<4 | uint32(l.hexDigit(start))
	}
	if !l.accept('}') {
		l.failEscape("missing '}'", start)
	}
	return value
}

func (l *Lexer) skipSpace() {
	for c := l.current(); isSpace(c); c = l.current() {
		if l.pos++; isNewline(c) {
			l.endLine(c)
		}
	}
}

// failEscape shows the string as decoded so far, then the escape sequence from
// start up to and including the offending byte.
func (l *Lexer) failEscape(message string, start int) {
	l.failNear(message, quote(string(l.buf)+l.src[start:min(l.pos+1, len(l.src))]))
}

// appendUTF8 uses the original UTF-8, which covers surrogates and all of 31 bits.
func appendUTF8(dst []byte, r uint32) []byte {
	if r < 0x80 {
		return append(dst, byte(r))
	}
	tail := 1 // continuation bytes; each adds 6 bits and takes 1 from the first byte
	for r>>(5*tail+6) != 0 {
		tail++
	}
	dst = append(dst, byte(uint32(0xFF)<<(7-tail)|r>>(6*tail)))
	for tail--; tail >= 0; tail-- {
		dst = append(dst, 0x80|byte(r>>(6*tail))&0x3F)
	}
	return dst
}
