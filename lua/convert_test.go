package lua_test

import (
	"context"
	"fmt"
	"io/fs"
	"math"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/perigee-lua/perigee/lua"
)

type Base struct{ ID int64 }

type record struct {
	*Base
	Name    string `lua:"title"`
	Note    string `lua:"note,omitempty"`
	Secret  string `lua:"-"`
	Data    []byte
	Pair    [2]float32
	Weights map[int]uint8
	Next    *record
	Extra   any
}

func TestValuesComeBackAsTheyWent(t *testing.T) {
	L := newState(t)
	want := record{
		Base: &Base{7}, Name: "a", Data: []byte{0, 255}, Pair: [2]float32{1.5, 2}, Weights: map[int]uint8{-1: 9},
		Next:  &record{Data: []byte{}, Weights: map[int]uint8{}},
		Extra: map[string]any{"list": []any{int64(1), 2.5, true}, "mixed": map[any]any{int64(2): "b", "c": false}},
	}
	check(t, L.Push(want), nil)
	var got record
	check(t, L.To(-1, &got), nil)
	check(t, got, want)
	L.SetGlobal("r")
	run(t, L, `assert(r.ID == 7 and r.title == "a" and r.note == nil and r.Secret == nil and r.Data == "\0\255")`)
}

func TestConversionErrorsGiveThePath(t *testing.T) {
	L := newState(t, lua.WithMaxMemory(1<<20))
	for value, want := range map[string]string{
		`5`:                             "table expected, got number",
		`{next = {NEXT = {title = 1}}}`: "next.NEXT.title: string expected, got number",
		`{pair = {1, "2"}}`:             "pair[2]: number expected, got string",
		`{pair = {1}}`:                  "pair: list of 2 expected, got 1",
		`{pair = {x = 1}}`:              "pair: list expected, got a table with other keys",
		`{weights = {[3] = 256}}`:       "weights[3]: 256 is out of range for uint8",
		`{weights = {x = 1}}`:           "weights.x: bad key (number expected, got string)",
		`{id = 1.5}`:                    "id: number has no integer representation",
		`{extra = {["a b"] = {print}}}`: `extra["a b"][1]: a function can only be kept in a lua.Ref`,
		`{extra = {[{}] = 1}}`:          "extra[table]: bad key (Go cannot compare it)",
		`{data = {[1 << 40] = 1}}`:      "data: too large to copy",
		`(function() local t = {} t.next = t return t end)()`:                                "nested too deeply, or cyclic",
		`(function() local t = {} for _ = 1, 60 do t = {t, t} end return {extra = t} end)()`: "too large to copy",
	} {
		run(t, L, "return "+value)
		if err := L.To(-1, new(record)); err == nil || err.Error() != want && !(value[0] == '(' && strings.HasSuffix(err.Error(), want)) {
			t.Errorf("%s: got %v, want %s", value, err, want)
		}
	}
	L.SetTop(0)
	cyclic := new(record)
	cyclic.Next = cyclic
	for want, value := range map[string]any{
		"Extra[2]: Lua has no value for a chan int": record{Extra: []any{1, make(chan int)}},
		"at: Lua has no value for a sync.Mutex":     map[string]*sync.Mutex{"at": {}},
		"is too large for a Lua integer":            uint64(math.MaxUint64),
		"a key cannot be nil or NaN":                map[float64]int{math.NaN(): 1},
		"nested too deeply, or cyclic":              cyclic,
		"not enough memory":                         make([]int, 1<<20),
	} {
		if err := L.Push(value); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	checkStack(t, L, "")
}

func TestBind(t *testing.T) {
	L := newState(t, lua.WithContext(t.Context()))
	L.Register("sprintf", lua.Bind(fmt.Sprintf))
	L.Register("cut", lua.Bind(strings.Cut))
	L.Register("write", lua.Bind((*strings.Builder).WriteString))
	L.Register("given", lua.Bind(func(ctx context.Context, n *int, running *lua.State, flag bool) bool {
		return ctx == t.Context() && running == L && n == nil && !flag
	}))
	var builder strings.Builder
	L.NewUserdata(&builder, 0)
	L.SetGlobal("builder")
	run(t, L, `return sprintf("%v %v", 1, {"a"}), given(), write(builder, "abc"), cut("k=v", "=", "ignored")`)
	checkStack(t, L, "1 [a] true 3 k v true")
	check(t, builder.String(), "abc")
	check(t, do(L, `cut("a")`).Error(), "test:1: bad argument #2 to 'cut' (string expected, got no value)")
	check(t, do(L, `write({})`).Error(), "test:1: bad argument #1 to 'write' (*strings.Builder expected, got table)")
	checkPanic(t, "Bind needs a function", func() { lua.Bind(1) })
}

func TestDurationsAndText(t *testing.T) {
	type settings struct {
		Short, Long time.Duration
		Address     netip.Addr
		Since       *time.Time
		Tags        []string `lua:"tags,other,omitempty"`
	}
	L := newState(t)
	var got settings
	run(t, L, `return {short = 0.25, long = "1m30s", address = "::1", since = "2020-01-02T03:04:05Z", tags = {}}`)
	check(t, L.To(-1, &got), nil)
	check(t, []time.Duration{got.Short, got.Long}, []time.Duration{250 * time.Millisecond, 90 * time.Second})
	check(t, L.Push(got), nil)
	L.SetGlobal("s")
	run(t, L, `return s.Long, s.Address, s.Since, s.tags`)
	L.Remove(1)
	checkStack(t, L, "90.0 ::1 2020-01-02T03:04:05Z nil")
	for value, want := range map[string]string{
		`{long = 1e10}`:    "long: 1e+10 is out of range for time.Duration",
		`{long = "soon"}`:  `long: time: invalid duration "soon"`,
		`{address = "x"}`:  `address: ParseAddr("x"): unable to parse IP`,
		`{address = true}`: "address: string expected, got boolean",
	} {
		run(t, L, "return "+value)
		check(t, L.To(-1, &got).Error(), want)
	}
}

func TestBoundParameters(t *testing.T) {
	type player struct{ Admin bool }
	L := newState(t, lua.WithMaxMemory(8<<20))
	L.Register("is_admin", lua.Bind(func(p *player) bool { return p.Admin }))
	L.Register("rep", lua.Bind(strings.Repeat))
	L.Register("open", lua.Bind(func(name string) (bool, *fs.PathError) {
		if name == "there" {
			return true, nil
		}
		return false, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}))
	L.Register("store", lua.Bind(func([][512]int64) {}))
	L.NewUserdata(&player{true}, 0)
	L.SetGlobal("me")
	run(t, L, `return is_admin(me), rep(12, "2"), open("there")`)
	checkStack(t, L, "true 1212 true")
	checkIs(t, do(L, `open("gone")`), fs.ErrNotExist)
	for script, want := range map[string]string{
		`is_admin{admin = true}`: "(*lua_test.player expected, got table)",
		`is_admin()`:             "(*lua_test.player expected, got no value)",
		`rep("a", "twice")`:      "(number expected, got string)",
		`store{[500000] = {}}`:   "(too large to copy)",
	} {
		if err := do(L, script); err == nil || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
}
