// Package bridge lets the lua command reach inside a state of the public package,
// whose API shows no internal type. That package sets the variables here. They
// take and return any, since this package cannot import it.
package bridge

import (
	"github.com/perigee-lua/perigee/internal/jit"
	"github.com/perigee-lua/perigee/internal/stdlib"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Setup is what only a command, which owns its process, decides about a state.
type Setup struct {
	Host      *stdlib.Host
	JIT       jit.Options
	IgnoreEnv bool
}

var (
	// Option returns the lua.Option for a setup.
	Option func(Setup) any
	// VM returns the machine behind a *lua.State. Run code on it only inside a lua.Function.
	VM func(state any) *vm.State
)
