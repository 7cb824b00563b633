package stream

import "strings"

// MaxNumeral is the length of the longest numeral that can be read.
const MaxNumeral = 200

const (
	spaces    = " \t\n\v\f\r"
	signs     = "+-"
	digits    = "0123456789"
	hexDigits = "0123456789abcdefABCDEF"
)

// ReadNumeral skips spaces, then consumes the longest text that could begin a
// numeral, with one byte of look-ahead. The result lies in space, and is empty
// if the text is too long. Whether it is a whole numeral is for the caller to
// find out.
func (s *Stream) ReadNumeral(space *[MaxNumeral]byte) []byte {
	n := numeralScanner{stream: s, text: space}
	for n.look(); n.at(spaces); n.look() {
		s.next++
	}
	n.scan()
	if n.tooLong {
		return nil
	}
	return space[:n.length]
}

type numeralScanner struct {
	stream  *Stream
	text    *[MaxNumeral]byte
	length  int
	ahead   byte // the next byte, or 0, which no numeral has, if there is none
	tooLong bool
}

// numeral ::= [sign] ["0x"] {digit} ["." {digit}] [marker [sign] {digit}]
func (n *numeralScanner) scan() {
	n.accept(signs)
	mantissa, marker := digits, "eE"
	sawDigit := n.accept("0")
	if sawDigit && n.accept("xX") {
		mantissa, marker, sawDigit = hexDigits, "pP", false
	}
	sawDigit = n.acceptRun(mantissa) || sawDigit
	if n.accept(".") {
		sawDigit = n.acceptRun(mantissa) || sawDigit
	}
	if sawDigit && n.accept(marker) {
		n.accept(signs)
		n.acceptRun(digits)
	}
}

func (n *numeralScanner) look() {
	n.ahead = 0
	if unread := n.stream.Peek(); len(unread) > 0 {
		n.ahead = unread[0]
	}
}

func (n *numeralScanner) at(set string) bool { return strings.IndexByte(set, n.ahead) >= 0 }

func (n *numeralScanner) accept(set string) bool {
	if !n.at(set) {
		return false
	}
	if n.length == MaxNumeral {
		n.tooLong = true
		return false
	}
	n.text[n.length] = n.ahead
	n.length++
	n.stream.next++
	n.look()
	return true
}

func (n *numeralScanner) acceptRun(set string) (some bool) {
	for n.accept(set) {
		some = true
	}
	return some
}
