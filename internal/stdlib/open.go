package stdlib

import "github.com/perigee-lua/perigee/internal/vm"

// A Library is one of the standard modules. Open leaves its table on the stack.
type Library struct {
	Name string
	Open vm.GoFunc
}

// Libraries returns the standard libraries, in the order in which they are opened.
func Libraries() []Library {
	return []Library{
		{"_G", OpenBase},
		{"package", OpenPackage},
		{"coroutine", OpenCoroutine},
		{"table", OpenTable},
		{"io", OpenIO},
		{"os", OpenOS},
		{"string", OpenString},
		{"math", OpenMath},
		{"utf8", OpenUTF8},
		{"debug", OpenDebug},
	}
}

// OpenAll gives a state its host and every standard library.
func OpenAll(L *vm.State, host *Host) {
	L.Host = host
	for _, library := range Libraries() {
		Require(L, library)
	}
}

// Require opens a library, and stores it in package.loaded and as a global.
func Require(L *vm.State, library Library) {
	L.PushFunction(library.Open)
	L.PushString(library.Name)
	L.Call(1, 1)
	L.RawSetField(registryTable(L, vm.LoadedKey), library.Name, L.Get(-1))
	L.SetField(L.Globals(), library.Name, L.Get(-1))
	L.Drop(1)
}

// HostOf returns the host that OpenAll gave a state.
func HostOf(L *vm.State) *Host { return L.Host.(*Host) }

// registryTable returns the registry's table of that name, making it if there is none.
func registryTable(L *vm.State, name string) *vm.Table {
	if v := L.RawField(L.Registry(), name); v.IsTable() {
		return v.Table()
	}
	t := L.PushTable(0, 0)
	L.RawSetField(L.Registry(), name, L.Pop())
	return t
}

// newLibrary pushes a table of functions, with room for extra more fields.
func newLibrary(L *vm.State, functions []vm.Function, extra int) *vm.Table {
	t := L.PushTable(0, len(functions)+extra)
	L.SetFunctions(t, functions)
	return t
}
