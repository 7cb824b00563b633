package lua_test

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/lua"
)

var monkeySeeds = flag.Uint64("seeds", 100, "how many sequences of random calls to try")

// Each of these goes back to Go, as f, from another place in the VM.
var monkeyScripts = []string{
	`return {}, f, coroutine.wrap(f), ("x"):rep(99)`, `f(coroutine.yield(f))`, `local a, b = {} a.b.c = f()`, `x =`,
	`return pcall(f, {})`, `return xpcall(f, f, {})`, `xpcall(coroutine.yield, f) coroutine.yield() error{}`,
	`local _ <close> = setmetatable({}, {__close = f}) f() coroutine.yield() return {}`,
	`return setmetatable({}, {__index = f, __newindex = f, __call = f, __close = f, __len = f, __lt = f, __tostring = f})`,
	`return setmetatable({}, {__close = error})`, `setmetatable({}, {__gc = f}) collectgarbage()`,
	`local co = coroutine.create(f) return co, coroutine.resume(co, {})`, `table.sort({3, 2, 1}, f)`,
	`error(setmetatable({}, {__tostring = f}))`, `for i = 1, 20 do all = {all, ("x"):rep(2000) .. i} end`, `all = nil`,
	`local function deep(n) return n == 0 and f() or (deep(n - 1)) end deep(40)`, `os.exit()`, `return coroutine.running()`,
}

// A monkey calls methods at random, with arguments that are often wrong.
type monkey struct {
	*rand.Rand
	t       *testing.T
	seed    uint64
	threads []*lua.State
	refs    []lua.Ref
	depth   int
	fuel    int
}

func pick[T any](m *monkey, from ...T) T { return from[m.IntN(len(from))] }

func (m *monkey) argument(L *lua.State, t reflect.Type) any {
	switch t {
	case reflect.TypeFor[string]():
		return pick(m, "x", "t", "__gc", "__close", pick(m, monkeyScripts...), pick(m, monkeyScripts...))
	case reflect.TypeFor[*lua.State]():
		return pick(m, m.threads...)
	case reflect.TypeFor[lua.Ref]():
		return pick(m, m.refs...)
	case reflect.TypeFor[lua.Function]():
		return m.function
	case reflect.TypeFor[lua.Hook]():
		return m.hook
	case reflect.TypeFor[func(*lua.State, error) int]():
		return func(L *lua.State, err error) int { m.see(err); return m.function(L) }
	case reflect.TypeFor[func()]():
		return func() { m.play(L) }
	case reflect.TypeFor[error]():
		return io.EOF
	case reflect.TypeFor[any]():
		return pick[any](m, new(any), new([]lua.Ref), &map[string]any{"a": []int{1}, "b": m.function})
	case reflect.TypeFor[context.Context]():
		ctx, cancel := context.WithCancel(context.Background())
		if m.t.Cleanup(cancel); m.IntN(4) == 0 {
			cancel()
		}
		return ctx
	}
	if zero := reflect.Zero(t); !zero.CanInt() {
		return zero.Interface()
	}
	if m.IntN(12) == 0 {
		return pick(m, lua.RegistryIndex, lua.UpvalueIndex(1), math.MinInt, 300)
	}
	return m.IntN(8) - 3
}

// see fails the test for an error that the package should never have let happen.
func (m *monkey) see(problem any) {
	err, _ := problem.(error)
	if _, isBug := errors.AsType[runtime.Error](err); isBug || err != nil && strings.Contains(err.Error(), "abandoned") {
		m.t.Errorf("seed %d: %v", m.seed, err)
	}
}

func (m *monkey) call(L *lua.State, name string) {
	defer func() { m.see(recover()) }()
	method := reflect.ValueOf(L).MethodByName(name)
	var args []reflect.Value
	for t := range method.Type().Ins() {
		args = append(args, reflect.ValueOf(m.argument(L, t)).Convert(t))
	}
	if method.Type().IsVariadic() {
		args = args[:len(args)-1]
	}
	for _, result := range method.Call(args) {
		switch v := result.Interface().(type) {
		case *lua.State:
			if v != nil {
				m.threads = append(m.threads[:min(len(m.threads), 4)], v)
			}
		case lua.Ref:
			m.refs = append(m.refs, v)
		default:
			m.see(v)
		}
	}
}

// start runs a script in a new thread, which may be left to be collected.
func (m *monkey) start(L *lua.State) {
	defer func() { m.see(recover()) }()
	co := L.NewThread()
	if m.threads = append(m.threads[:min(len(m.threads), 4)], co); m.IntN(4) > 0 {
		L.Ref()
	}
	m.see(co.LoadString(pick(m, monkeyScripts...)))
	_, _, err := co.Resume(0)
	m.see(err)
}

func (m *monkey) play(L *lua.State) {
	m.depth++
	defer func() { m.depth-- }()
	methods := reflect.TypeOf(L)
	for n := m.IntN(max(9-2*m.depth, 1)); n > 0 && m.fuel > 0; n, m.fuel = n-1, m.fuel-1 {
		on, name := pick(m, L, L, pick(m, m.threads...)), methods.Method(m.IntN(methods.NumMethod())).Name
		switch name = pick(m, name, name, name, "DoString", pick(m, "", "Resume", "Collect", "ToClose", "Protect", "Pop", "SetHook", "CloseThread")); {
		case name == "":
			m.start(on)
		case !slices.Contains([]string{"Close", "DoFile", "LoadFile", "SetLocal"}, name): // the last can make a loop endless
			m.call(on, name)
		}
	}
}

func (m *monkey) function(L *lua.State) int {
	if m.fuel--; m.fuel < 0 {
		return 0
	}
	m.play(L)
	switch n := m.IntN(L.Top() + 1); m.IntN(12) {
	case 0:
		panic("monkey")
	case 1:
		return L.Raise(io.EOF)
	case 2:
		return L.YieldK(n, pick(m, nil, m.function))
	case 3:
		m.see(L.LoadString(pick(m, monkeyScripts...)))
		return L.CallK(0, m.IntN(3)-1, m.function)
	case 4:
		m.see(L.LoadString(pick(m, monkeyScripts...)))
		return L.PCallK(0, m.IntN(3)-1, 0, func(L *lua.State, err error) int { m.see(err); return m.function(L) })
	default:
		return n
	}
}

func (m *monkey) hook(L *lua.State, _ lua.Event, _ int) {
	if m.fuel <= 0 || m.IntN(3) > 0 {
		return
	}
	if m.play(L); m.IntN(4) == 0 {
		L.Yield(0)
	} else if m.IntN(8) == 0 {
		panic("monkey")
	}
}

func TestRandomCallsNeverCrash(t *testing.T) {
	seeds := *monkeySeeds
	if testing.Short() {
		seeds /= 10
	}
	for seed := range seeds {
		m := &monkey{Rand: rand.New(rand.NewPCG(seed, 1)), t: t, seed: seed, refs: []lua.Ref{{}}, fuel: 300}
		limit := pick(m, 0, 50+m.Int64N(50)) << 10
		L := newState(t, lua.WithLibraries("_G", "coroutine", "string", "table", "os"), lua.WithMaxMemory(limit), lua.WithStdout(io.Discard))
		L.Register("f", m.function)
		for m.threads = []*lua.State{L}; m.fuel > 0; {
			if m.play(L); L.Top() < 0 || limit > 0 && L.MemoryInUse() > limit {
				t.Fatalf("seed %d: the top is %d, and %d bytes are in use", seed, L.Top(), L.MemoryInUse())
			}
		}
		L.SetContext(t.Context())
		if err := L.DoString("return 6 * 7"); err == nil {
			check(t, L.CheckInteger(-1), 42)
		} else if _, exited := errors.AsType[*lua.ExitError](err); !exited && !errors.Is(err, lua.ErrMemory) {
			t.Errorf("seed %d: the state is unusable: %v", seed, err)
		}
		L.Close()
		for method := range reflect.TypeOf(L).Methods() {
			m.call(L, method.Name)
		}
	}
}
