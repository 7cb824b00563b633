package date

import (
	"cmp"
	"io"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/perigee-lua/perigee/internal/sys"
)

// LoadLocal returns the zone that the TZ variable names, or else the system's.
func LoadLocal() *Local {
	if tz, set := os.LookupEnv("TZ"); set {
		return Load(tz)
	}
	if runtime.GOOS == "windows" {
		return &Local{zone: goZone{time.Local}}
	}
	if z, ok := loadZoneFile("/etc/localtime"); ok {
		return &Local{zone: z}
	}
	return Load("")
}

// Load returns the zone for a value of TZ: the name of a zone file, or a rule
// such as "CET-1CEST,M3.5.0,M10.5.0/3". Any other value gives the time of UTC.
func Load(tz string) *Local {
	tz = strings.TrimPrefix(tz, ":")
	if tz == "" {
		return &Local{zone: Period{Name: "UTC"}}
	}
	if z, ok := loadZoneFile(zonePath(tz)); ok {
		return &Local{zone: z}
	}
	return &Local{zone: parseRule(tz)}
}

func zonePath(name string) string {
	if strings.HasPrefix(name, "/") {
		return name
	}
	return cmp.Or(os.Getenv("TZDIR"), "/usr/share/zoneinfo") + "/" + name
}

func loadZoneFile(path string) (zone, bool) {
	const sizeLimit = 1 << 20 // real ones are a few kilobytes
	file, err := sys.Open(path, os.O_RDONLY)
	if err != nil {
		return nil, false
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, sizeLimit))
	if err != nil {
		return nil, false
	}
	return parseHistory(data)
}

// goZone serves where the system keeps its zone in some other form.
type goZone struct{ location *time.Location }

func (z goZone) periodAt(instant int64) Period {
	t := time.Unix(instant, 0).In(z.location)
	name, offset := t.Zone()
	return Period{Name: name, Offset: int64(offset), DST: t.IsDST()}
}
