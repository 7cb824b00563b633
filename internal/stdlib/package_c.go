package stdlib

import (
	"errors"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/stream"
	"github.com/perigee-lua/perigee/internal/vm"
)

// CModules is what the package and io libraries need to work with compiled modules.
type CModules interface {
	// Load pushes a function of a shared library. For the name "*" it pushes true,
	// and lets the libraries loaded later use this one's symbols.
	Load(L *vm.State, file, function string) error
	// Stdio returns the FILE of a userdata that is a luaL_Stream, or nil if it is closed.
	Stdio(u *heap.Userdata) stream.Stdio
	// CloseStream pushes what that luaL_Stream's closing function returns.
	CloseStream(L *vm.State, u *heap.Userdata) (results int)
}

// A MissingFunction is the error of a library that loads but lacks the function.
type MissingFunction string

func (e MissingFunction) Error() string { return string(e) }

const noCModules = "this build of Perigee cannot load C modules; " +
	"for a lua that can, run 'make build' on Linux or macOS with a C compiler installed"

func loadCFunction(L *vm.State, file, function string) error {
	if c := HostOf(L).C; c != nil {
		return c.Load(L, file, function)
	}
	return errors.New(noCModules)
}

// pushOpener pushes a module's luaopen function. For "a.b-c" that is luaopen_a_b,
// or else luaopen_c.
func pushOpener(L *vm.State, file, module string) error {
	name, rest, hasRest := strings.Cut(strings.ReplaceAll(module, ".", "_"), "-")
	err := loadCFunction(L, file, "luaopen_"+name)
	if _, missing := err.(MissingFunction); missing && hasRest {
		return loadCFunction(L, file, "luaopen_"+rest)
	}
	return err
}

func searchCLibrary(L *vm.State) int {
	name := vm.CString(L.CheckString(1))
	file, found := pushModuleFile(L, name, "cpath")
	if !found {
		return 1
	}
	return returnOpener(L, name, file, pushOpener(L, file, name))
}

// searchCRoot looks for a.b.c in the library of a.
func searchCRoot(L *vm.State) int {
	name := vm.CString(L.CheckString(1))
	root, _, isSubmodule := strings.Cut(name, ".")
	if !isSubmodule {
		return 0
	}
	file, found := pushModuleFile(L, root, "cpath")
	if !found {
		return 1
	}
	err := pushOpener(L, file, name)
	if _, missing := err.(MissingFunction); missing {
		L.PushString("no module '" + name + "' in file '" + file + "'")
		return 1
	}
	return returnOpener(L, name, file, err)
}

func returnOpener(L *vm.State, name, file string, err error) int {
	if err != nil {
		return unusableModule(L, name, file, err.Error())
	}
	L.Insert(-2)
	return 2
}

func packageLoadLib(L *vm.State) int {
	file := vm.CString(L.CheckString(1))
	err := loadCFunction(L, file, vm.CString(L.CheckString(2)))
	if err == nil {
		return 1
	}
	stage := "open"
	if _, missing := err.(MissingFunction); missing {
		stage = "init"
	} else if HostOf(L).C == nil {
		stage = "absent"
	}
	L.PushNil()
	L.PushString(err.Error())
	L.PushString(stage)
	return 3
}
