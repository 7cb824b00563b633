package stdlib

import (
	"math"
	"strings"
	"time"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/date"
	"github.com/perigee-lua/perigee/internal/vm"
)

// osCalendar holds a state's time zone, which is loaded on first use.
type osCalendar struct{ zone *date.Local }

func (c *osCalendar) local() *date.Local {
	if c.zone == nil {
		c.zone = date.LoadLocal()
	}
	return c.zone
}

func (c *osCalendar) date(L *vm.State) int {
	format, inUTC := strings.CutPrefix(L.OptString(1, "%c"), "!")
	dateAt := date.UTC
	if !inUTC {
		dateAt = c.local().Date
	}
	d, ok := dateAt(L.OptInt(2, time.Now().Unix()))
	switch {
	case !ok:
		L.Errorf("date result cannot be represented in this installation")
	case vm.CString(format) == "*t":
		setDateFields(L, L.PushTable(0, 9).Value(), &d)
	default:
		pushFormattedDate(L, format, &d)
	}
	return 1
}

func pushFormattedDate(L *vm.State, format string, d *date.Date) {
	var space [64]byte
	b := L.NewBuffer()
	for {
		literal, conversion, found := strings.Cut(format, "%")
		if b.AddString(literal); !found {
			break
		}
		verb, rest, ok := date.CutConversion(conversion)
		if !ok {
			L.ArgError(1, "invalid conversion specifier '%"+vm.CString(conversion)+"'")
		}
		b.AddBytes(d.Append(space[:0], verb))
		format = rest
		L.CheckStop()
	}
	b.Push()
}

// setDateFields fills a table that is on the stack.
func setDateFields(L *vm.State, table vm.Value, d *date.Date) {
	L.SetField(table, "year", heap.Int(d.Year))
	L.SetField(table, "month", heap.Int(d.Month))
	L.SetField(table, "day", heap.Int(d.Day))
	L.SetField(table, "hour", heap.Int(d.Hour))
	L.SetField(table, "min", heap.Int(d.Minute))
	L.SetField(table, "sec", heap.Int(d.Second))
	L.SetField(table, "yday", heap.Int(d.YearDay+1))
	L.SetField(table, "wday", heap.Int(d.Weekday+1))
	L.SetField(table, "isdst", heap.Bool(d.DST))
}

func (c *osCalendar) time(L *vm.State) int {
	if L.Arg(1).IsNil() {
		L.PushInt(time.Now().Unix())
		return 1
	}
	table := L.CheckTable(1).Value()
	instant, exists := c.local().Instant(civilFields(L, table), seasonField(L, table))
	if d, inRange := c.local().Date(instant); exists && inRange {
		setDateFields(L, table, &d)
		if instant != -1 { // which C cannot tell from a failure
			L.PushInt(instant)
			return 1
		}
	}
	return L.Errorf("time result cannot be represented in this installation")
}

const requiredDateField = -1

func civilFields(L *vm.State, table vm.Value) date.Civil {
	return date.Civil{
		Year:   dateField(L, table, "year", requiredDateField, 1900),
		Month:  dateField(L, table, "month", requiredDateField, 1),
		Day:    dateField(L, table, "day", requiredDateField, 0),
		Hour:   dateField(L, table, "hour", 12, 0),
		Minute: dateField(L, table, "min", 0, 0),
		Second: dateField(L, table, "sec", 0, 0),
	}
}

// dateField returns a field, which must fit in a C int when counted from origin.
func dateField(L *vm.State, table vm.Value, name string, absent, origin int64) int64 {
	v := L.Field(table, name)
	n, isInt := L.ToInt(v)
	switch {
	case v.IsNil() && absent == requiredDateField:
		L.Errorf("field '%s' missing in date table", name)
	case v.IsNil():
		return absent
	case !isInt:
		L.Errorf("field '%s' is not an integer", name)
	case n < origin+math.MinInt32 || n > origin+math.MaxInt32:
		L.Errorf("field '%s' is out-of-bound", name)
	}
	return n
}

func seasonField(L *vm.State, table vm.Value) date.Season {
	switch isDST := L.Field(table, "isdst"); {
	case isDST.IsNil():
		return date.AnySeason
	case isDST.IsFalsy():
		return date.Standard
	}
	return date.Daylight
}

// osDiffTime subtracts before it rounds, in the order that cannot overflow.
func osDiffTime(L *vm.State) int {
	if a, b := L.CheckInt(1), L.CheckInt(2); a >= b {
		L.PushFloat(float64(uint64(a - b)))
	} else {
		L.PushFloat(-float64(uint64(b - a)))
	}
	return 1
}
