package date

// zone tells how the clocks of some place are set at each instant.
type zone interface {
	periodAt(instant int64) Period
}

func (p Period) periodAt(int64) Period { return p }

// Local converts to and from the time of one zone.
type Local struct {
	zone zone

	// lastOffset is where Instant starts its search. As in glibc, it decides
	// which way an hour that occurs twice is taken.
	lastOffset int64
}

// Date returns the local date of an instant, unless its year is out of range.
func (l *Local) Date(instant int64) (Date, bool) {
	if !isPlausible(instant) {
		return Date{}, false
	}
	return dateIn(l.zone.periodAt(instant), instant)
}

// Season says whether a time is meant as daylight saving time.
type Season int8

// The meanings of an absent, a false and a true isdst.
const (
	AnySeason Season = iota
	Standard
	Daylight
)

func (s Season) contradicts(p Period) bool { return s != AnySeason && (s == Daylight) != p.DST }

// Instant returns when the local clocks read c. Each field of c may have any
// value that fits in about 32 bits.
func (l *Local) Instant(c Civil, season Season) int64 {
	// Surplus seconds are elapsed time, whatever the clocks do meanwhile.
	surplus := c.Second - min(max(c.Second, 0), 59)
	reading := c.seconds() - surplus
	l.lastOffset = l.offsetFor(reading, season)
	return reading - l.lastOffset + surplus
}

// offsetFor looks for an offset that is in force at the instant it implies.
func (l *Local) offsetFor(reading int64, season Season) int64 {
	const attempts = 4
	previous, current := Period{}, Period{Offset: l.lastOffset}
	for range attempts {
		instant := reading - current.Offset
		previous, current = current, l.zone.periodAt(instant)
		if current.Offset != previous.Offset {
			continue
		}
		if season.contradicts(current) {
			return l.offsetInSeason(instant, season)
		}
		return current.Offset
	}
	return offsetInGap(previous, current, season)
}

// offsetInGap chooses for a reading that the clocks skipped, going between
// periods a and b. It is standard time unless the season says otherwise.
func offsetInGap(a, b Period, season Season) int64 {
	if a.DST == b.DST || a.DST == (season == Daylight) {
		return a.Offset
	}
	return b.Offset
}

// offsetInSeason returns the offset of the nearest period that is in season.
// Failing that, it takes daylight saving time to be one hour ahead.
func (l *Local) offsetInSeason(instant int64, season Season) int64 {
	const (
		stride = 7*day - hour         // the shortest period on record
		reach  = 457243200/2 + stride // half of the longest with odd neighbours
	)
	for distance := int64(stride); distance < reach; distance += stride {
		for _, probe := range [...]int64{instant - distance, instant + distance} {
			if p := l.zone.periodAt(probe); !season.contradicts(p) {
				return p.Offset
			}
		}
	}
	if season == Daylight {
		return l.zone.periodAt(instant).Offset + hour
	}
	return l.zone.periodAt(instant).Offset - hour
}
