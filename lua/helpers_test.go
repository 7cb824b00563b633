package lua_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/perigee-lua/perigee/lua"
)

func newState(t testing.TB, options ...lua.Option) *lua.State {
	t.Helper()
	L, err := lua.New(options...)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	return L
}

// do runs a chunk named "test".
func do(L *lua.State, script string) error {
	if err := L.Load(script, "=test", "t"); err != nil {
		return err
	}
	return L.PCall(0, lua.AllResults, 0)
}

// run is do for a script that must not fail.
func run(t testing.TB, L *lua.State, script string) {
	t.Helper()
	if err := do(L, script); err != nil {
		t.Fatal(err)
	}
}

func check[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func checkIs(t testing.TB, err, target error) {
	t.Helper()
	if !errors.Is(err, target) {
		t.Errorf("got %v, want an error that matches %v", err, target)
	}
}

// checkStack compares the values, as tostring shows them, and empties the stack.
func checkStack(t testing.TB, L *lua.State, want string) {
	t.Helper()
	var values []string
	for i := range L.Top() {
		values = append(values, L.Display(i+1))
	}
	check(t, strings.Join(values, " "), want)
	L.SetTop(0)
}

func checkPanic(t testing.TB, want string, f func()) {
	t.Helper()
	defer func() {
		t.Helper()
		if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
			t.Errorf("got the panic %q, want %q", got, want)
		}
	}()
	f()
}

func luaError(t testing.TB, err error) *lua.Error {
	t.Helper()
	e, ok := errors.AsType[*lua.Error](err)
	if !ok {
		t.Fatalf("got %v, want a Lua error", err)
	}
	return e
}
