// Package date converts between instants and calendar dates and formats them,
// as gmtime, localtime, mktime and strftime do in glibc's C locale.
//
// An instant is a count of seconds since 1970 in UTC, with no leap seconds.
// The calendar is the Gregorian one, extended to every year that fits in C's
// struct tm.
package date

import "math"

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour

	daysInEra = 146097 // the calendar repeats every 400 years

	// epochInEra counts the days to 1970 from 1 March of year 0.
	epochInEra = 719468

	minYear = math.MinInt32 + 1900
	maxYear = math.MaxInt32 + 1900
)

// Civil is the reading of a calendar and a clock. Months and days count from 1.
type Civil struct {
	Year, Month, Day, Hour, Minute, Second int64
}

// Date is an instant as it is known in some zone.
type Date struct {
	Civil
	Weekday int64 // Sunday is 0
	YearDay int64 // 1 January is 0
	Period
}

// Period is a way in which a zone sets its clocks.
type Period struct {
	Name   string
	Offset int64 // seconds east of UTC
	DST    bool
}

// UTC returns the date of an instant in UTC, unless its year is out of range.
func UTC(instant int64) (Date, bool) { return dateIn(Period{Name: "GMT"}, instant) }

func dateIn(p Period, instant int64) (Date, bool) {
	if !isPlausible(instant) {
		return Date{}, false
	}
	days, seconds := floorDivMod(instant+p.Offset, day)
	d := Date{Civil: civilFromDays(days), Weekday: weekday(days), Period: p}
	d.Hour, d.Minute, d.Second = seconds/hour, seconds%hour/minute, seconds%minute
	d.YearDay = days - firstOfMonth(d.Year, 1)
	return d, minYear <= d.Year && d.Year <= maxYear
}

// isPlausible admits all the years in range, and no instant so large that
// arithmetic on it could overflow.
func isPlausible(instant int64) bool { return -1<<60 < instant && instant < 1<<60 }

// seconds returns the instant that c would be in UTC. Fields out of their
// ranges carry into larger ones.
func (c Civil) seconds() int64 {
	return (firstOfMonth(c.Year, c.Month)+c.Day-1)*day + c.Hour*hour + c.Minute*minute + c.Second
}

// firstOfMonth returns the days from 1970 to the start of a month. It counts
// years from March, which puts the leap day last.
func firstOfMonth(year, month int64) int64 {
	carry, fromMarch := floorDivMod(month-3, 12)
	era, years := floorDivMod(year+carry, 400)
	return era*daysInEra + daysInYears(years) + daysInMonths(fromMarch) - epochInEra
}

func daysInYears(years int64) int64      { return years*365 + years/4 - years/100 + years/400 }
func daysInMonths(fromMarch int64) int64 { return (153*fromMarch + 2) / 5 }

func civilFromDays(days int64) Civil {
	era, days := floorDivMod(days+epochInEra, daysInEra)
	years := days / 365
	if daysInYears(years) > days {
		years--
	}
	days -= daysInYears(years)
	fromMarch := (5*days + 2) / 153
	carry, month := floorDivMod(fromMarch+2, 12)
	return Civil{Year: era*400 + years + carry, Month: month + 1, Day: days - daysInMonths(fromMarch) + 1}
}

func weekday(days int64) int64 {
	const thursday = 4 // 1 January 1970
	return floorMod(days+thursday, 7)
}

func yearLength(year int64) int64 { return firstOfMonth(year+1, 1) - firstOfMonth(year, 1) }

// floorDivMod needs a positive divisor.
func floorDivMod(a, b int64) (quotient, remainder int64) {
	if quotient, remainder = a/b, a%b; remainder < 0 {
		return quotient - 1, remainder + b
	}
	return quotient, remainder
}

func floorMod(a, b int64) int64 {
	_, remainder := floorDivMod(a, b)
	return remainder
}
