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
// value that fits in about 32 bits. It fails only for a reading that was skipped
// between two periods that are both in the season asked for.
func (l *Local) Instant(c Civil, season Season) (instant int64, ok bool) {
	// Surplus seconds are elapsed time, whatever the clocks do meanwhile.
	surplus := c.Second - min(max(c.Second, 0), 59)
	reading := c.seconds() - surplus
	offset, ok := l.offsetFor(reading, season)
	if ok {
		l.lastOffset = offset
	}
	return reading - offset + surplus, ok
}

// offsetFor looks for an offset that is in force at the instant it implies.
func (l *Local) offsetFor(reading int64, season Season) (offset int64, ok bool) {
	const attempts = 4
	previous, current := Period{}, Period{Offset: l.lastOffset}
	for range attempts {
		instant := reading - current.Offset
		previous, current = current, l.zone.periodAt(instant)
		if current.Offset != previous.Offset {
			continue
		}
		if season.contradicts(current) {
			return l.offsetInSeason(instant, season), true
		}
		return current.Offset, true
	}
	return l.offsetInGap(previous, current, season)
}

// offsetInGap chooses for a reading that the clocks skipped, going between
// periods a and b. It is standard time unless the season says otherwise.
func (l *Local) offsetInGap(a, b Period, season Season) (offset int64, ok bool) {
	preferA := a.DST == (season == Daylight)
	if a.DST == b.DST {
		if season != AnySeason && !season.contradicts(a) {
			return 0, false
		}
		preferA = b.Offset != l.lastOffset
	}
	if preferA {
		return a.Offset, true
	}
	return b.Offset, true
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
