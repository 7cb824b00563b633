package pack

import (
	"math"
	"strings"
	"testing"
)

func field(t *testing.T, format string) (f Field) {
	t.Helper()
	for l := NewLayout(format); l.More(); {
		var err error
		if f, err = l.Next(0); err != nil {
			t.Fatalf("%q: %v", format, err)
		}
	}
	return f
}

func TestSize(t *testing.T) {
	for format, want := range map[string]int{
		"": 0, "bhi": 7, "!bhi": 8, "!2bd": 10, "!bXi16": 8, "!4bc3x": 5, "j\x00?": 8, "<i3 >I16 =T": 27,
	} {
		if got, err := Size(format, func() {}); got != want || err != nil {
			t.Errorf("Size(%q) = %d, %v; want %d", format, got, err, want)
		}
	}
}

func TestBadFormats(t *testing.T) {
	for format, want := range map[string]string{
		"y":                      "invalid format option 'y'",
		"i0":                     "integral size (0) out of limits [1,16]",
		"!17":                    "integral size (17) out of limits [1,16]",
		"c":                      "missing size for format option 'c'",
		"c2147483647":            "invalid format option '7'",
		"X":                      string(errAlignTarget),
		"XXi":                    string(errAlignTarget),
		"Xc1":                    string(errAlignTarget),
		"!4i3":                   string(errAlignment),
		"z":                      string(errVariableSize),
		"c2000000000c2000000000": string(errTooLarge),
	} {
		if _, err := Size(format, func() {}); err == nil || err.Error() != want {
			t.Errorf("Size(%q): got %v, want %s", format, err, want)
		}
	}
}

func TestIntegers(t *testing.T) {
	for _, c := range []struct {
		format string
		n      int64
		want   string
	}{
		{"b", -128, "\x80"},
		{">I3", 0x010203, "\x01\x02\x03"},
		{"<i9", -2, "\xfe" + strings.Repeat("\xff", 8)},
		{">I9", -1, "\x00" + strings.Repeat("\xff", 8)},
		{"b", 128, string(errIntOverflow)},
		{"H", -1, string(errUintOverflow)},
	} {
		got, err := field(t, c.format).AppendInt(nil, c.n)
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != c.want {
			t.Errorf("%q of %d: got %q, want %q", c.format, c.n, got, c.want)
		}
	}
}

// FuzzRoundTrip checks that every field of a format is aligned, gives back what
// was put in it, and decodes arbitrary data to something that encodes the same.
func FuzzRoundTrip(f *testing.F) {
	for _, format := range []string{"bBhHlLjJT", "<i3>I11", "!4bi8Xdf", "zs1s>s16c20", "x=n d", "i17"} {
		f.Add(format, int64(-5), 1.5, "\x02some data to be decoded\x00")
	}
	f.Fuzz(func(t *testing.T, format string, n int64, x float64, text string) {
		offset := 0
		for l := NewLayout(format); l.More(); {
			f, err := l.Next(offset)
			if err != nil || f.Size > 1<<12 {
				return
			}
			if offset += f.Padding; f.Padding < 0 || f.Padding >= l.alignment || f.Padding > 0 && offset%2 != 0 {
				t.Fatalf("%+v is placed at %d", f, offset)
			}
			if !roundTrips(f, n, x, text) || len(text) >= f.Size && !decodes(f, text) {
				t.Fatalf("%+v mangles %d, %x or %q", f, n, x, text)
			}
			offset += f.Size
		}
	})
}

func roundTrips(f Field, n int64, x float64, text string) bool {
	switch f.Kind {
	case Filler:
		return f.Size <= 1
	case Int, Uint:
		data, err := f.AppendInt(make([]byte, 0, n&15), n) // with and without room for a whole word
		if err != nil {
			return f.Size < wordSize && (n < 0 && f.Kind == Uint || math.Abs(float64(n)) >= math.Ldexp(1, 8*f.Size-1))
		}
		back, err := f.Int(string(data))
		return back == n && err == nil && len(data) == f.Size
	case Float:
		back := f.Float(string(f.AppendFloat(nil, x)))
		return back == x || f.Size == 4 && back == float64(float32(x)) || math.IsNaN(back) && math.IsNaN(x)
	}
	data, err := encodeText(f, text)
	if err != nil {
		return len(text) > f.Size
	}
	back, size, err := f.Text(data)
	return err == nil && size == len(data) && (back == text || f.Kind == Fixed && back == data)
}

func encodeText(f Field, text string) (string, error) {
	header, zeros, err := f.AppendHeader(nil, text)
	return string(header) + text + strings.Repeat("\x00", zeros), err
}

func decodes(f Field, data string) bool {
	switch f.Kind {
	case Int, Uint:
		n, err := f.Int(data)
		again, _ := f.AppendInt(nil, n)
		return err != nil && f.Size > wordSize || string(again) == data[:f.Size]
	case Fixed, Counted, Terminated:
		text, size, err := f.Text(data)
		again, _ := encodeText(f, text)
		return err != nil || again == data[:size]
	}
	return true
}
