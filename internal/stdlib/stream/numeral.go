package stream

// MaxNumeral is the length of the longest numeral that can be read.
const MaxNumeral = 200

// byteClass is a set of the roles that a byte can have in a numeral.
type byteClass uint16

const (
	space byteClass = 1 << iota
	sign
	zero
	digit
	hexDigit
	hexMarker
	point
	decimalExponent
	binaryExponent

	anyDigit = digit | hexDigit
)

var classOf = [256]byteClass{
	' ': space, '\t': space, '\n': space, '\v': space, '\f': space, '\r': space,
	'+': sign, '-': sign, '.': point, 'x': hexMarker, 'X': hexMarker, 'p': binaryExponent, 'P': binaryExponent,
	'0': anyDigit | zero, '1': anyDigit, '2': anyDigit, '3': anyDigit, '4': anyDigit,
	'5': anyDigit, '6': anyDigit, '7': anyDigit, '8': anyDigit, '9': anyDigit,
	'a': hexDigit, 'b': hexDigit, 'c': hexDigit, 'd': hexDigit, 'e': hexDigit | decimalExponent, 'f': hexDigit,
	'A': hexDigit, 'B': hexDigit, 'C': hexDigit, 'D': hexDigit, 'E': hexDigit | decimalExponent, 'F': hexDigit,
}

// ReadNumeral skips spaces, then consumes the longest text that could begin a
// numeral, with one byte of look-ahead. The result lies in text, and is empty
// if the text is too long. Whether it is a whole numeral is for the caller to
// find out.
func (s *Stream) ReadNumeral(text *[MaxNumeral]byte) []byte {
	n := numeralScanner{stream: s, text: text}
	for n.look(); n.at(space); n.look() {
		s.next++
	}
	n.scan()
	if n.tooLong {
		return nil
	}
	return text[:n.length]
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
	n.accept(sign)
	mantissa, marker := digit, decimalExponent
	sawDigit := n.accept(zero)
	if sawDigit && n.accept(hexMarker) {
		mantissa, marker, sawDigit = hexDigit, binaryExponent, false
	}
	sawDigit = n.acceptRun(mantissa) || sawDigit
	if n.accept(point) {
		sawDigit = n.acceptRun(mantissa) || sawDigit
	}
	if sawDigit && n.accept(marker) {
		n.accept(sign)
		n.acceptRun(digit)
	}
}

func (n *numeralScanner) look() {
	n.ahead = 0
	if unread := n.stream.Peek(); len(unread) > 0 {
		n.ahead = unread[0]
	}
}

func (n *numeralScanner) at(class byteClass) bool { return classOf[n.ahead]&class != 0 }

func (n *numeralScanner) accept(class byteClass) bool { return n.at(class) && n.take(1) }

// take consumes count buffered bytes, or as many of them as fit.
func (n *numeralScanner) take(count int) (fitted bool) {
	s := n.stream
	taken := copy(n.text[n.length:], s.input[s.next:s.next+count])
	n.length += taken
	s.next += taken
	n.look()
	n.tooLong = n.tooLong || taken < count
	return !n.tooLong
}

func (n *numeralScanner) acceptRun(class byteClass) (some bool) {
	for n.at(class) && n.take(runLength(n.stream.Peek(), class)) {
		some = true
	}
	return some
}

func runLength(text []byte, class byteClass) int {
	for i, c := range text {
		if classOf[c]&class == 0 {
			return i
		}
	}
	return len(text)
}
