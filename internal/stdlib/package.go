package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Keys of the registry.
const (
	// PreloadKey names the table that package.preload starts as.
	PreloadKey = "_PRELOAD"
	// NoEnvKey, if true when the package library opens, has it ignore the environment.
	NoEnvKey = "LUA_NOENV"
)

var packageFunctions = []vm.Function{
	{Name: "loadlib", Func: packageLoadLib},
	{Name: "searchpath", Func: packageSearchPath},
}

// OpenPackage pushes the package library, and makes require a global.
func OpenPackage(L *vm.State) int {
	library := newLibrary(L, packageFunctions, 6)
	if HostOf(L).OpenSource != nil {
		L.RawSetField(library, "cpath", L.Heap().NewString(""))
		addRequire(L, library, sourcePath, searchPreload, searchLuaFile)
		return 1
	}
	L.RawSetField(library, "cpath", L.Heap().NewString(initialPath(L, "LUA_CPATH", sys.DefaultCPath())))
	addRequire(L, library, initialPath(L, "LUA_PATH", sys.DefaultPath()), searchPreload, searchLuaFile, searchCLibrary, searchCRoot)
	return 1
}

// sourcePath is package.path for a host that opens source files itself.
const sourcePath = "?.lua;?/init.lua"

// addRequire makes require a global, and gives the library what that uses.
func addRequire(L *vm.State, library *vm.Table, path string, searchFunctions ...vm.GoFunc) {
	set := func(name string, v vm.Value) { L.RawSetField(library, name, v) }
	set("path", L.Heap().NewString(path))
	set("config", L.Heap().NewString(packageConfig))
	set("loaded", registryTable(L, vm.LoadedKey).Value())
	set("preload", PreloadTable(L).Value())

	searchers := L.PushTable(len(searchFunctions), 0)
	for i, searcher := range searchFunctions {
		L.RawSet(searchers, heap.Int(int64(i+1)), closeOverPackage(L, searcher, library))
	}
	set("searchers", L.Pop())
	L.SetField(L.Globals(), "require", closeOverPackage(L, packageRequire, library))
}

// PreloadTable returns the table that package.preload starts as.
func PreloadTable(L *vm.State) *vm.Table { return registryTable(L, PreloadKey) }

// closeOverPackage gives f the library as its upvalue, so that it still works
// after a script has reused the global "package".
func closeOverPackage(L *vm.State, f vm.GoFunc, library *vm.Table) vm.Value {
	L.Push(library.Value())
	L.PushClosure(f, 1)
	return L.Pop()
}

func packageField(L *vm.State, name string) vm.Value { return L.Field(L.Upvalue(1), name) }

func packageRequire(L *vm.State) int {
	name := vm.CString(L.CheckString(1))
	L.SetTop(1)
	loaded := L.Field(L.Registry().Value(), vm.LoadedKey)
	L.Push(loaded)
	if module := L.Field(loaded, name); !module.IsFalsy() {
		L.Push(module)
		return 1
	}
	pushLoader(L, name)
	loader, data := L.Get(-2), L.Get(-1)
	L.PushAll([]vm.Value{loader, L.Arg(1), data})
	L.Call(2, 1)
	L.Push(recordModule(L, loaded, name, L.Pop()))
	L.Push(data)
	return 2
}

// recordModule stores a loader's result, and returns what require gives for the module.
func recordModule(L *vm.State, loaded vm.Value, name string, result vm.Value) vm.Value {
	if !result.IsNil() {
		L.SetField(loaded, name, result)
	}
	module := L.Field(loaded, name)
	if module.IsNil() {
		module = heap.Bool(true)
		L.SetField(loaded, name, module)
	}
	return module
}

// pushLoader asks each searcher in turn, and pushes the first loader and its data.
func pushLoader(L *vm.State, name string) {
	searchers := packageField(L, "searchers")
	if !searchers.IsTable() {
		L.Errorf("'package.searchers' must be a table")
	}
	L.Push(searchers)
	failure := L.NewBuffer()
	failure.AddString(L.Where(1) + "module '")
	failure.AddString(name)
	failure.AddString("' not found:")
	for i := int64(1); !searchers.Table().GetInt(i).IsNil(); i++ {
		L.Push(searchers.Table().GetInt(i))
		L.PushString(name)
		L.Call(1, 2)
		if L.Type(-2) == heap.TypeFunction {
			return
		}
		if reason, ok := L.ToString(-2); ok {
			failure.AddString("\n\t")
			failure.AddString(reason)
		}
		L.Drop(2)
	}
	failure.Push()
	L.Throw(L.Heap().NewString(vm.CString(L.Get(-1).Text())))
}
