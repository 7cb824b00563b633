package source

import (
	"encoding/binary"
	"errors"
	"fmt"
	"testing"
	"unicode/utf16"

	"github.com/perigee-lua/perigee/internal/parse"
)

func TestDecode(t *testing.T) {
	for file, want := range map[string]string{
		"":                            "",
		"x = '\xe9\x00'\r\n":          "x = '\xe9\x00'\r\n",
		markUTF8 + "x":                "x",
		"\xEF\xBBx":                   "\xEF\xBBx",
		"#!lua\nx":                    "\nx",
		"#!lua\r\nx":                  "\nx",
		"#!lua\rx\ry":                 "\rx\ry",
		"#!lua\rx\ny":                 "\ny",
		"# nothing else":              "\n",
		" #x":                         " #x",
		markUTF8 + "#!lua\n\x1bLua":   "\x1bLua",
		markUTF16LE + "x\x00y":        "x\uFFFD",
		markUTF16BE + "\xD8\x00\x00x": "\uFFFDx",
		markUTF16BE + "\x00x\xD8\x00": "x\uFFFD",
	} {
		if got := Decode([]byte(file)); got != want {
			t.Errorf("Decode(%q) = %q, want %q", file, got, want)
		}
	}
}

func TestDecodeUTF16(t *testing.T) {
	const text = "\nprint('é€😀')\r\n"
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		var file []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF#!lua" + text)) {
			file = order.AppendUint16(file, unit)
		}
		if got := Decode(file); got != text {
			t.Errorf("%v: got %q", order, got)
		}
	}
}

func TestHint(t *testing.T) {
	for src, want := range map[string]string{
		"\nprint(“a”)":  `line 2 has a left curly double quote (U+201C); use a straight quote (") instead`,
		"f(a’":          `line 1 has a right curly single quote (U+2019); use a straight quote (') instead`,
		"x = \x94":      `line 1 has a right curly double quote (U+201D); use a straight quote (") instead`,
		"local\u00a0x":  "line 1 has a no-break space (U+00A0); use an ordinary space instead",
		"x =\xa01":      "line 1 has a no-break space (U+00A0); use an ordinary space instead",
		"x = é":         "",
		"x = = '“'":     "",
		"x = '“' -- ok": "",
	} {
		_, err := parse.Compile(src, "=test", 0)
		if got := Hint(err); got != want {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
		if got := Hint(fmt.Errorf("wrapped: %w", errors.Join(err))); got != want {
			t.Errorf("%q, wrapped: got %q", src, got)
		}
	}
}
