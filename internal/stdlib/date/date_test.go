package date

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"
)

const newYork = "EST5EDT,M3.2.0,M11.1.0"

func format(d Date, verbs string) string { return string(d.appendEach(nil, verbs)) }

func TestCalendarAgreesWithPackageTime(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20000 {
		instant := r.Int64() >> (10 + r.IntN(30)) * int64(1-2*r.IntN(2))
		want := time.Unix(instant, 0).UTC()
		got, ok := UTC(instant)
		isoYear, isoWeek := want.ISOWeek()
		year, week := got.isoWeek()
		if !ok || got.Year != int64(want.Year()) || format(got, "a b e T j") != want.Format("Mon Jan _2 15:04:05 002") ||
			year != int64(isoYear) || week != int64(isoWeek) || got.seconds() != instant {
			t.Fatalf("UTC(%d) = %+v, want %v", instant, got, want)
		}
	}
}

func TestYearsOutOfRange(t *testing.T) {
	const first, last = -67768040609740800, 67768036191676799
	for instant, want := range map[int64]bool{
		first: true, first - 1: false, last: true, last + 1: false, math.MinInt64: false, math.MaxInt64: false,
	} {
		if _, ok := UTC(instant); ok != want {
			t.Errorf("UTC(%d) succeeds = %v", instant, ok)
		}
	}
}

func TestRules(t *testing.T) {
	const january, july = 1704110400, 1719835200 // noon UTC on the first, in 2024
	for _, c := range []struct{ tz, january, july string }{
		{"", "12:00 +0000 UTC", "12:00 +0000 UTC"},
		{"UTC+3", "09:00 -0300 UTC", "09:00 -0300 UTC"},
		{"<+0545>-5:45", "17:45 +0545 +0545", "17:45 +0545 +0545"},
		{"AAA5BBB", "07:00 -0500 AAA", "08:00 -0400 BBB"},
		{"CET-1CEST,M3.5.0,M10.5.0/3", "13:00 +0100 CET", "14:00 +0200 CEST"},
		{"NZST-12NZDT,M9.5.0,M4.1.0/3", "01:00 +1300 NZDT", "00:00 +1200 NZST"},
		{"AAA0BBB-2,J182/12,300", "12:00 +0000 AAA", "14:00 +0200 BBB"},
		{"AAA0BBB-2,J182/12:00:01,300", "12:00 +0000 AAA", "12:00 +0000 AAA"},
		{"Nowhere/Land", "12:00 +0000 Nowhere", "12:00 +0000 Nowhere"},
		{"x", "12:00 +0000 ", "12:00 +0000 "},
	} {
		for instant, want := range map[int64]string{january: c.january, july: c.july} {
			if d, _ := Load(c.tz).Date(instant); format(d, "R z Z") != want {
				t.Errorf("TZ=%s at %d: got %q, want %q", c.tz, instant, format(d, "R z Z"), want)
			}
		}
	}
}

func TestInstant(t *testing.T) {
	local := Load(newYork)
	for _, c := range []struct {
		why    string
		civil  Civil
		season Season
		want   string
	}{
		{"carries", Civil{2023, 14, 31, -1, 61, 0}, AnySeason, "2024-03-02 00:01:00 EST"},
		{"skipped hour", Civil{2024, 3, 10, 2, 30, 0}, AnySeason, "2024-03-10 03:30:00 EDT"},
		{"skipped hour as daylight", Civil{2024, 3, 10, 2, 30, 0}, Daylight, "2024-03-10 01:30:00 EST"},
		{"standard in summer", Civil{2024, 7, 1, 12, 0, 0}, Standard, "2024-07-01 13:00:00 EDT"},
		{"repeated hour after standard", Civil{2024, 11, 3, 1, 30, 0}, AnySeason, "2024-11-03 01:30:00 EST"},
		{"daylight in winter", Civil{2024, 1, 1, 12, 0, 0}, Daylight, "2024-01-01 11:00:00 EST"},
		{"repeated hour after daylight", Civil{2024, 11, 3, 1, 30, 0}, AnySeason, "2024-11-03 01:30:00 EDT"},
		{"seconds elapse", Civil{2024, 3, 10, 0, 0, 4 * hour}, AnySeason, "2024-03-10 05:00:00 EDT"},
	} {
		instant, _ := local.Instant(c.civil, c.season)
		if d, _ := local.Date(instant); format(d, "F T Z") != c.want {
			t.Errorf("%s: got %s, want %s", c.why, format(d, "F T Z"), c.want)
		}
	}
}

func TestGapBetweenStandardTimes(t *testing.T) {
	local := Local{zone: &history{changes: []int64{0}, after: []byte{1}, periods: []Period{{}, {Offset: hour}}}}
	skipped := Civil{1970, 1, 1, 0, 30, 0}
	if instant, ok := local.Instant(skipped, AnySeason); !ok || instant != 30*minute {
		t.Errorf("in any season: %d, %v", instant, ok)
	}
	if instant, ok := local.Instant(skipped, Standard); ok {
		t.Errorf("as standard time: %d", instant)
	}
}

// zoneFile has local mean time until instant 0, then OLD until 1000, then newYork.
func zoneFile() []byte {
	header := func(counts ...uint32) []byte {
		data, _ := binary.Append(append([]byte("TZif2"), make([]byte, 15)...), binary.BigEndian, counts)
		return data
	}
	data := append(header(0, 0, 0, 0, 0, 0), header(0, 0, 0, 2, 2, 8)...)
	data, _ = binary.Append(data, binary.BigEndian, []int64{0, 1000})
	return append(data, "\x01\x01"+"\xff\xff\xff\xc4\x00\x00"+"\x00\x00\x0e\x10\x01\x04"+"LMT\x00OLD\x00"+"\n"+newYork+"\n"...)
}

func TestZoneFile(t *testing.T) {
	t.Setenv("TZDIR", t.TempDir())
	t.Setenv("TZ", ":Town")
	if err := os.WriteFile(filepath.Join(os.Getenv("TZDIR"), "Town"), zoneFile(), 0o666); err != nil {
		t.Fatal(err)
	}
	for instant, want := range map[int64]Period{
		-1: {"LMT", -minute, false}, 0: {"OLD", hour, true}, 999: {"OLD", hour, true},
		1000: {"EST", -5 * hour, false}, 200 * day: {"EDT", -4 * hour, true},
	} {
		if d, _ := LoadLocal().Date(instant); d.Period != want {
			t.Errorf("at %d: got %v, want %v", instant, d.Period, want)
		}
	}
}

func FuzzZone(f *testing.F) {
	for i := range zoneFile() {
		damaged := zoneFile()
		damaged[i] ^= 0x81
		f.Add(damaged)
		f.Add(damaged[:i])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		z, ok := parseHistory(data)
		if !ok {
			z = parseRule(string(data))
		}
		local := Local{zone: z}
		instant, _ := local.Instant(Civil{Year: 1970, Month: 1, Day: 1}, Daylight)
		if _, ok := local.Date(instant); !ok {
			t.Error("1970 is out of range")
		}
	})
}
