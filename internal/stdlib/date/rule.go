package date

import "strings"

// rule is a zone that changes its clocks on the same two days of every year.
type rule struct {
	standard, daylight Period
	start, end         change
}

func (r *rule) periodAt(instant int64) Period {
	days, _ := floorDivMod(instant, day)
	year := civilFromDays(days).Year
	start, end := r.start.reading(year)-r.standard.Offset, r.end.reading(year)-r.daylight.Offset
	southern := start > end
	if start <= instant && instant < end || southern && (instant < end || start <= instant) {
		return r.daylight
	}
	return r.standard
}

type dayForm uint8

const (
	dayOfYear       dayForm = iota // n: from 0, counting 29 February
	dayOfCommonYear                // Jn: from 1, never counting 29 February
	weekdayOfMonth                 // Mm.w.d: week 5 is the last
)

// change is a moment of the year, on the clock that is about to be changed.
type change struct {
	form             dayForm
	month, week, day int64
	time             int64
}

// reading returns the change's Civil.seconds in a year. As in glibc, the
// changes of all years before 1970 fall in 1970.
func (c change) reading(year int64) int64 {
	return (firstOfMonth(max(year, 1970), 1)+c.yearDay(year))*day + c.time
}

func (c change) yearDay(year int64) int64 {
	const firstOfMarch = 60
	switch c.form {
	case dayOfYear:
		return c.day
	case dayOfCommonYear:
		if c.day >= firstOfMarch && yearLength(year) == 366 {
			return c.day
		}
		return c.day - 1
	}
	first := firstOfMonth(year, c.month)
	days := first + floorMod(c.day-weekday(first), 7) + 7*(c.week-1)
	if days >= firstOfMonth(year, c.month+1) {
		days -= 7
	}
	return days - firstOfMonth(year, 1)
}

// ruleParser reads the POSIX form of TZ from the front of its text.
type ruleParser struct{ text string }

// parseRule makes what it can of text: a zone that stays on standard time if
// the rest is malformed, and at worst a nameless UTC.
//
// rule ::= name offset [name [offset] ["," change "," change]]
func parseRule(text string) zone {
	p := ruleParser{text}
	var r rule
	if !p.name(&r.standard) || !p.offset(&r.standard) || !p.name(&r.daylight) {
		return r.standard
	}
	r.daylight.Offset, r.daylight.DST = r.standard.Offset+hour, true
	p.offset(&r.daylight)
	if p.text == "" || p.text == "," {
		p.text = ",M3.2.0,M11.1.0" // the United States
	}
	if !p.change(&r.start) || !p.change(&r.end) {
		return r.standard
	}
	return &r
}

// name ::= letter letter letter {letter} | "<" three or more of letter, digit, sign ">"
func (p *ruleParser) name(period *Period) bool {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	name := p.span(letters)
	if name == "" && p.accept("<") {
		if name = p.span(letters + "0123456789+-"); !p.accept(">") {
			return false
		}
	}
	if len(name) < 3 {
		return false
	}
	period.Name = name
	return true
}

// offset ::= time, counted westward
func (p *ruleParser) offset(period *Period) bool {
	west, ok := p.time(24)
	if ok {
		period.Offset = -west
	}
	return ok
}

// change ::= "," (number | "J" number | "M" number "." number "." number) ["/" time]
func (p *ruleParser) change(c *change) (ok bool) {
	p.accept(",")
	switch {
	case p.accept("M"):
		c.form = weekdayOfMonth
		ok = p.numberIn(&c.month, 1, 12) && p.accept(".") && p.numberIn(&c.week, 1, 5) &&
			p.accept(".") && p.numberIn(&c.day, 0, 6)
	case p.accept("J"):
		c.form = dayOfCommonYear
		ok = p.numberIn(&c.day, 1, 365)
	default:
		ok = p.numberIn(&c.day, 0, 365)
	}
	c.time = 2 * hour
	if ok && p.accept("/") {
		c.time, ok = p.time(maxNumber)
	}
	return ok
}

// time ::= [sign] number [":" number [":" number]]
func (p *ruleParser) time(maxHours int64) (seconds int64, ok bool) {
	sign := int64(1)
	if !p.accept("+") && p.accept("-") {
		sign = -1
	}
	hours, ok := p.number()
	seconds = min(hours, maxHours) * hour
	for unit := int64(minute); unit > 0 && p.accept(":"); unit /= 60 {
		n, _ := p.number()
		seconds += min(n, 59) * unit
	}
	return sign * seconds, ok
}

const maxNumber = 1<<16 - 1

func (p *ruleParser) number() (n int64, ok bool) {
	digits := p.span("0123456789")
	for _, digit := range digits {
		n = min(10*n+int64(digit-'0'), maxNumber)
	}
	return n, digits != ""
}

func (p *ruleParser) numberIn(n *int64, low, high int64) (ok bool) {
	*n, ok = p.number()
	return ok && low <= *n && *n <= high
}

func (p *ruleParser) span(set string) string {
	rest := strings.TrimLeft(p.text, set)
	taken := p.text[:len(p.text)-len(rest)]
	p.text = rest
	return taken
}

func (p *ruleParser) accept(prefix string) (found bool) {
	p.text, found = strings.CutPrefix(p.text, prefix)
	return found
}
