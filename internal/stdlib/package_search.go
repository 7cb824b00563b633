package stdlib

import (
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A searcher takes a module's name. It returns a loader and a value for it, or a
// string that says where it looked. A file that is there but unusable is an error.

func searchPreload(L *vm.State) int {
	name := vm.CString(L.CheckString(1))
	L.Push(L.Field(L.Registry().Value(), PreloadKey))
	if loader := L.Field(L.Get(-1), name); !loader.IsNil() {
		L.Push(loader)
		L.PushString(":preload:")
		return 2
	}
	L.PushString("no field package.preload['")
	L.PushString(name)
	L.PushString("']")
	L.Concat(3)
	return 1
}

func searchLuaFile(L *vm.State) int {
	name := vm.CString(L.CheckString(1))
	file, found := pushModuleFile(L, name, "path")
	if !found {
		return 1
	}
	if err := LoadFile(L, file, "bt"); err != nil {
		return unusableModule(L, name, file, err.Error())
	}
	L.Insert(-2)
	return 2
}

func unusableModule(L *vm.State, name, file, reason string) int {
	return L.Errorf("error loading module '%s' from file '%s':\n\t%s", name, file, reason)
}

// pushModuleFile is pushFoundFile along package.path or package.cpath.
func pushModuleFile(L *vm.State, name, field string) (file string, found bool) {
	L.Push(packageField(L, field))
	path, ok := L.ToString(-1)
	if !ok {
		L.Errorf("'package.%s' must be a string", field)
	}
	return pushFoundFile(L, name, vm.CString(path), ".", sys.DirSeparator)
}
