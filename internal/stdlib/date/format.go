package date

import (
	"strconv"
	"strings"
	"time"
)

// CutConversion parses what follows a '%'. It accepts the conversions of C99,
// and drops their modifiers, which mean nothing in the C locale.
func CutConversion(text string) (verb byte, rest string, ok bool) {
	verbs := "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%"
	if after, found := strings.CutPrefix(text, "E"); found {
		text, verbs = after, "cCxXyY"
	} else if after, found := strings.CutPrefix(text, "O"); found {
		text, verbs = after, "deHImMSuUVwWy"
	}
	if text == "" || strings.IndexByte(verbs, text[0]) < 0 {
		return 0, "", false
	}
	return text[0], text[1:], true
}

// Append appends what strftime makes of a verb from CutConversion.
func (d *Date) Append(dst []byte, verb byte) []byte {
	switch verb {
	case 'a':
		return append(dst, time.Weekday(d.Weekday).String()[:3]...)
	case 'A':
		return append(dst, time.Weekday(d.Weekday).String()...)
	case 'b', 'h':
		return append(dst, time.Month(d.Month).String()[:3]...)
	case 'B':
		return append(dst, time.Month(d.Month).String()...)
	case 'c':
		return d.appendEach(dst, "a b e H:M:S Y")
	case 'C':
		century, _ := floorDivMod(wrapYear(d.Year), 100)
		return strconv.AppendInt(dst, century, 10)
	case 'd':
		return appendPadded(dst, d.Day, 2, '0')
	case 'D', 'x':
		return d.appendEach(dst, "m/d/y")
	case 'e':
		return appendPadded(dst, d.Day, 2, ' ')
	case 'F':
		return d.appendEach(dst, "Y-m-d")
	case 'g':
		year, _ := d.isoWeek()
		return appendPadded(dst, floorMod(year, 100), 2, '0')
	case 'G':
		year, _ := d.isoWeek()
		return strconv.AppendInt(dst, year, 10)
	case 'H':
		return appendPadded(dst, d.Hour, 2, '0')
	case 'I':
		return appendPadded(dst, (d.Hour+11)%12+1, 2, '0')
	case 'j':
		return appendPadded(dst, d.YearDay+1, 3, '0')
	case 'm':
		return appendPadded(dst, d.Month, 2, '0')
	case 'M':
		return appendPadded(dst, d.Minute, 2, '0')
	case 'n':
		return append(dst, '\n')
	case 'p':
		return append(dst, "AP"[d.Hour/12], 'M')
	case 'r':
		return d.appendEach(dst, "I:M:S p")
	case 'R':
		return d.appendEach(dst, "H:M")
	case 'S':
		return appendPadded(dst, d.Second, 2, '0')
	case 't':
		return append(dst, '\t')
	case 'T', 'X':
		return d.appendEach(dst, "H:M:S")
	case 'u':
		return strconv.AppendInt(dst, d.daysSinceMonday()+1, 10)
	case 'U':
		return appendPadded(dst, (d.YearDay-d.Weekday+7)/7, 2, '0')
	case 'V':
		_, week := d.isoWeek()
		return appendPadded(dst, week, 2, '0')
	case 'w':
		return strconv.AppendInt(dst, d.Weekday, 10)
	case 'W':
		return appendPadded(dst, (d.YearDay-d.daysSinceMonday()+7)/7, 2, '0')
	case 'y':
		return appendPadded(dst, floorMod(d.Year, 100), 2, '0')
	case 'Y':
		return strconv.AppendInt(dst, wrapYear(d.Year), 10)
	case 'z':
		return appendOffset(dst, d.Offset)
	case 'Z':
		return append(dst, d.Name...)
	}
	return append(dst, verb) // '%', and the punctuation of appendEach
}

func (d *Date) appendEach(dst []byte, verbs string) []byte {
	for i := range len(verbs) {
		dst = d.Append(dst, verbs[i])
	}
	return dst
}

// wrapYear overflows as glibc's int does in the last 1900 years of the range.
func wrapYear(year int64) int64 { return int64(int32(year)) }

func (d *Date) daysSinceMonday() int64 { return (d.Weekday + 6) % 7 }

// isoWeek numbers the week by its Thursday, as ISO 8601 does.
func (d *Date) isoWeek() (year, week int64) {
	year, thursday := wrapYear(d.Year), d.YearDay-d.daysSinceMonday()+3
	if thursday < 0 {
		year, thursday = year-1, thursday+yearLength(year-1)
	} else if thursday >= yearLength(year) {
		year, thursday = year+1, 0
	}
	return wrapYear(year), thursday/7 + 1
}

func appendOffset(dst []byte, offset int64) []byte {
	sign := byte('+')
	if offset < 0 {
		sign, offset = '-', -offset
	}
	return appendPadded(append(dst, sign), offset/hour*100+offset%hour/minute, 4, '0')
}

// appendPadded appends n, which is not negative, in at least width bytes.
func appendPadded(dst []byte, n int64, width int, pad byte) []byte {
	for limit := int64(10); width > 1; limit, width = 10*limit, width-1 {
		if n < limit {
			dst = append(dst, pad)
		}
	}
	return strconv.AppendInt(dst, n, 10)
}
