package pretty

import (
	"regexp"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

var address = regexp.MustCompile(`0x[0-9a-f]+`)

// show returns what format makes of the value that a chunk returns.
func show(t *testing.T, chunk string, format func(*vm.State, vm.Value) string) (text string) {
	t.Helper()
	L, err := vm.New()
	if err != nil {
		t.Fatal(err)
	}
	defer L.Close()
	L.PushFunction(func(L *vm.State) int {
		stdlib.OpenAll(L, stdlib.NewHost())
		if err := L.Load(chunk, "=test", "t"); err != nil {
			L.Errorf("%v", err)
		}
		L.Call(0, 1)
		top := L.Top()
		if text = format(L, L.Get(-1)); L.Top() != top {
			L.Errorf("the stack has changed")
		}
		return 0
	})
	if L.PCall(0, 0, 0) != vm.OK {
		t.Fatalf("%s: %s", chunk, L.Get(-1).Text())
	}
	return address.ReplaceAllString(text, "ADDR")
}

func formatted(t *testing.T, chunk string, opts Options) string {
	t.Helper()
	return show(t, chunk, func(L *vm.State, v vm.Value) string { return Format(L, v, opts) })
}

func TestFormat(t *testing.T) {
	for _, c := range [][2]string{
		{`return nil`, `nil`},
		{`return {1, 2.0, "x", false, {}}`, `{ 1, 2.0, "x", false, {} }`},
		{`return "a\n\"\\\0\255é\u{200B}"`, `"a\n\"\\\x00\xFFé\u{200B}"`},
		{`return {b=1, a=2, ["end"]=3, [true]=4, [0]=5, [1.5]=6, 7, [3]=8}`,
			`{ 7, [3] = 8, [0] = 5, [1.5] = 6, a = 2, b = 1, ["end"] = 3, [true] = 4 }`},
		{`return {[{1}]=print}`, `{ [{ 1 }] = function: ADDR }`},
		{`local t = {a={}} t.a.up, t.me = t, t return t`, `<1> { a = { up = <cycle 1> }, me = <cycle 1> }`},
		{`local s = {1} return {s, s}`, `{ { 1 }, { 1 } }`},
		{`return {setmetatable({}, {__tostring=function() return "a\nb" end})}`, `{ a\nb }`},
		{`return setmetatable({}, {__tostring=function() return "a\nb" end})`, "a\nb"},
		{`return setmetatable({x=1}, {__name="Point", __pairs=error, __index=error})`, `Point { x = 1 }`},
		{`local m = {__tostring=function() error("no", 0) end} return {setmetatable({1}, m), setmetatable({2}, m)}`,
			`{ <error in __tostring: no> { 1 }, { 2 } }`},
		{`local t = {} t[1] = setmetatable({}, {__tostring=function() t[2] = nil collectgarbage() return "x" end})
		  t[2] = {("y"):rep(50)} return t`, `{ x, { "` + strings.Repeat("y", 50) + `" } }`},
	} {
		if got := formatted(t, c[0], Options{}); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestTablesBreakToFitTheWidth(t *testing.T) {
	got := formatted(t, `return {name="moon", at={x=1, y=2}, list={100,200,300,400,500,600}}`, Options{Width: 24})
	want := `{
  at = { x = 1, y = 2 },
  list = {
    100, 200, 300, 400,
    500, 600
  },
  name = "moon"
}`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestLargeValuesAreCutShort(t *testing.T) {
	for chunk, want := range map[string]string{
		`local t = {n=0} for i = 1, 1e4 do t[i] = i end return t`:                   "... 9900 more,\n  n = 0",
		`local t = {} for i = 1, 1e3 do t[i] = {a=i, b=i, c=i, d=i} end return t`:   "{ a = 30, b = 30, c = 30, d = 30 },\n  ... 970 more",
		`local t = {} for i = 1, 1e3 do t = {t} end return t`:                       "{...}",
		`local t = {} for i = 1, 60 do t = {t, t, t} end return t`:                  "{...}",
		`local t = {} for i = 1, 1e3 do t[("k%04d"):format(i)] = true end return t`: "k0100 = true,\n  ... 900 more",
		`return {("x"):rep(1e5)}`: `xx"...`,
		`return _G`:               "_G = <cycle 1>",
	} {
		if got := formatted(t, chunk, Options{}); !strings.Contains(got, want) || strings.Count(got, "\n") > maxEntries {
			t.Errorf("%s: want %q in a short text, got\n%s", chunk, want, got)
		}
	}
}

func TestColour(t *testing.T) {
	got := formatted(t, `return {1, k="s"}`, Options{Palette: true})
	if want := "{ \x1b[33m1\x1b[0m, k = \x1b[32m\"s\"\x1b[0m }"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShort(t *testing.T) {
	for _, c := range [][2]string{
		{`return 1 << 62`, `4611686018427387904`},
		{`return ("x"):rep(99)`, `"` + strings.Repeat("x", 25) + `"...`},
		{`return {1, {2, {3}}}`, `{ 1, { 2, {...} } }`},
		{`return {100, 200, 300, 400, 500, 600, 700}`, `{ 100, 200, 300, ... 4 more }`},
		{`return {[("k"):rep(40)] = 1}`, `{...}`},
		{`return setmetatable({1}, {__tostring=os.exit})`, `{ 1 }`},
		{`return io.stdout`, `FILE*: ADDR`},
	} {
		if got := show(t, c[0], func(L *vm.State, v vm.Value) string { return Short(L, v, 30) }); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}
