// Package tooltest runs scripts for the tests of the developer tools.
package tooltest

import (
	"os"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Files maps names to contents.
type Files map[string]string

// Run writes files into a new working directory, and runs main.lua in a state that
// attach has prepared. It returns what that prints, followed by any uncaught error.
func Run(t *testing.T, files Files, attach func(*vm.State)) string {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, contents := range files {
		if err := os.WriteFile(name, []byte(contents), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	L, err := vm.New()
	if err != nil {
		t.Fatal(err)
	}
	defer L.Close()
	var out strings.Builder
	host := stdlib.NewEmbeddedHost(strings.NewReader(""), &out, &out)
	attach(L)
	L.PushFunction(func(L *vm.State) int {
		stdlib.OpenAll(L, host)
		if err := stdlib.LoadFile(L, "main.lua", "t"); err != nil {
			L.Errorf("%v", err)
		}
		L.Call(0, 0)
		return 0
	})
	status := L.PCall(0, 0, 0)
	if host.FlushAll(); status != vm.OK {
		out.WriteString(L.PushDisplay(L.Get(-1)))
	}
	return out.String()
}
