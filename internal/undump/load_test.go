package undump

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/parse"
)

const sampleSource = `
local t <close> = setmetatable({1.5, "a string of more than forty bytes is a long one", ...}, nil)
for i = 1, #t do t[i] = t.x == true and i + 1 or i * 2 end
for k, v in pairs(t) do t:put(k < v, function(a) t.n = a & 1; return k .. v end) end
return print(t[1], ...)`

func sampleChunk(t testing.TB, strip bool) string {
	p, err := parse.Compile(sampleSource, "@sample.lua", 0)
	if err != nil {
		t.Fatal(err)
	}
	return string(Dump(p, strip))
}

func loadError(chunk string) string {
	if _, err := Load(chunk, "=c"); err != nil {
		return err.Error()
	}
	return ""
}

func TestHeaderErrorsNameTheCause(t *testing.T) {
	good := sampleChunk(t, false)
	patch := func(at int, with string) string { return good[:at] + with + good[at+len(with):] }
	for _, test := range []struct{ chunk, reason, detail string }{
		{patch(1, "lua"), "not a binary chunk", ""},
		{"\x1bLJ\x02\x0a", "not a binary chunk", "LuaJIT"},
		{"\x1bLuaQ\x00\x01\x04", "version mismatch", "Lua 5.1"},
		{patch(4, "R"), "version mismatch", "Lua 5.2"},
		{patch(4, "S"), "version mismatch", "Lua 5.3"},
		{patch(4, "U"), "version mismatch", "Lua 5.5"},
		{patch(5, "\x01"), "format mismatch", "modified"},
		{strings.ReplaceAll(good, "\r\n", "\n"), "corrupted chunk", "line endings"},
		{strings.ReplaceAll(good, "\n", "\r\n"), "corrupted chunk", "line endings"},
		{strings.ToValidUTF8(good, "\uFFFD"), "corrupted chunk", "encoding"},
		{good[:strings.IndexByte(good, 0x1A)], "truncated chunk", "Ctrl-Z"},
		{patch(12, "\x08"), "Instruction size mismatch", "8 bytes"},
		{patch(13, "\x04"), "lua_Integer size mismatch", "4 bytes"},
		{patch(14, "\x04"), "lua_Number size mismatch", "4 bytes"},
		{patch(15, "\x00\x00\x00\x00\x00\x00\x56\x78"), "integer format mismatch", "big-endian"},
		{patch(23, "\x01"), "float format mismatch", ""},
		{patch(31, "\x02"), "corrupted chunk", "upvalues"},
		{patch(32, strings.Repeat("\x7f", 12)), "integer overflow", ""},
	} {
		detail, ok := strings.CutPrefix(loadError(test.chunk), "c: bad binary format ("+test.reason+")")
		if !ok || !strings.Contains(detail, test.detail) || (detail == "") != (test.detail == "") {
			t.Errorf("got %q, want %q and %q", loadError(test.chunk), test.reason, test.detail)
		}
	}
}

func TestErrorNamesChunk(t *testing.T) {
	for name, want := range map[string]string{"@a.luac": "a.luac", "plain": "plain", Signature: "binary string"} {
		if _, err := Load(Signature, name); err == nil || err.Error() != want+": bad binary format (truncated chunk)" {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestEveryPrefixIsTruncated(t *testing.T) {
	chunk := sampleChunk(t, false)
	for n := range len(chunk) {
		if got := loadError(chunk[:n]); !strings.Contains(got, "(truncated chunk)") {
			t.Errorf("%d bytes: %q", n, got)
		}
	}
	if got := loadError(chunk + "trailer"); got != "" {
		t.Errorf("with a trailer: %s", got)
	}
}

func TestSizesAreCheckedBeforeAllocation(t *testing.T) {
	const huge = "\x07\x7f\x7f\x7e\xff"
	chunk := sampleChunk(t, false)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for at := range len(chunk) {
		loadError(chunk[:at] + huge + chunk[at+1:])
	}
	runtime.ReadMemStats(&after)
	if perLoad := (after.TotalAlloc - before.TotalAlloc) / uint64(len(chunk)); perLoad > 64<<10 {
		t.Errorf("%d bytes allocated for each load", perLoad)
	}
}

func TestNestingLimit(t *testing.T) {
	p := function()
	for range maxNesting - 1 {
		parent := function()
		parent.Children[0] = p
		p = parent
	}
	// The innermost function has a child of its own.
	if got := loadError(string(Dump(p.Children[0], true))); got != "" {
		t.Errorf("at the limit: %s", got)
	}
	if got := loadError(string(Dump(p, true))); !strings.Contains(got, "nested too deeply") {
		t.Errorf("past the limit: %q", got)
	}
}

func TestSourceIsInheritedOrStripped(t *testing.T) {
	chunk := sampleChunk(t, false)
	p, _ := Load(chunk, "")
	if strings.Count(chunk, "sample.lua") != 1 || p.Children[0].ChunkName() != "@sample.lua" {
		t.Errorf("the child's source is %q", p.Children[0].ChunkName())
	}
	p, _ = Load(sampleChunk(t, true), "")
	if p.HasSource || p.HasLines() || p.Children[0].ChunkName() != "=?" || p.Upvalues[0].Name != "" {
		t.Errorf("not stripped: %+v", p)
	}
}

func TestEveryBitFlip(t *testing.T) {
	chunk := []byte(sampleChunk(t, false))
	for bit := range 8 * len(chunk) {
		chunk[bit/8] ^= 1 << (bit % 8)
		checkLoad(t, string(chunk))
		chunk[bit/8] ^= 1 << (bit % 8)
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(sampleChunk(f, false))
	f.Add(sampleChunk(f, true))
	f.Fuzz(checkLoad)
}

// checkLoad requires that an accepted chunk can be listed, which follows every
// index in it, that its debug information is usable, and that it dumps stably.
func checkLoad(t *testing.T, chunk string) {
	p, err := Load(chunk, "=c")
	if err != nil {
		return
	}
	if err := code.List(io.Discard, p, true); err != nil {
		t.Fatal(err)
	}
	checkDebugInfo(t, p)
	dump := Dump(p, false)
	if again, err := Load(string(dump), "=c"); err != nil || !bytes.Equal(dump, Dump(again, false)) {
		t.Fatalf("the dump does not load as itself: %v", err)
	}
}

func checkDebugInfo(t *testing.T, p *code.Proto) {
	for pc, line := range p.Lines() {
		if p.Line(pc) != line {
			t.Fatalf("pc %d is on line %d and on line %d", pc, line, p.Line(pc))
		}
	}
	for pc := range p.Code {
		if name, ok := p.LocalName(p.MaxStack+1, pc); ok {
			t.Fatalf("local %q is outside the frame", name)
		}
	}
	for _, child := range p.Children {
		checkDebugInfo(t, child)
	}
}
