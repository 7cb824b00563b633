package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/code"
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// SandboxLibraries returns the libraries that reach no file, process or
// environment variable, and cannot look inside the VM.
func SandboxLibraries() []Library {
	return []Library{
		{"_G", openSandboxedBase},
		{"package", openSandboxedPackage},
		{"coroutine", OpenCoroutine},
		{"table", OpenTable},
		{"os", openSandboxedOS},
		{"string", openSandboxedString},
		{"math", OpenMath},
		{"utf8", OpenUTF8},
	}
}

func openSandboxedBase(L *vm.State) int {
	OpenBase(L)
	globals := L.Get(-1).Table()
	if L.SetFunctions(globals, []vm.Function{{Name: "load", Func: sandboxedLoad}}); HostOf(L).OpenSource == nil {
		L.RawSetField(globals, "dofile", heap.Nil())
		L.RawSetField(globals, "loadfile", heap.Nil())
	} else {
		L.SetFunctions(globals, []vm.Function{
			{Name: "dofile", Func: needingName(baseDoFile)},
			{Name: "loadfile", Func: needingName(baseLoadFile)},
		})
	}
	return 1
}

// sandboxedLoad does not let a chunk claim to be a file, which tools would then
// read. Messages show the name as before.
func sandboxedLoad(L *vm.State) int {
	if name := L.Arg(2); name.IsString() && strings.HasPrefix(name.Text(), "@") {
		L.Set(2, L.Heap().NewString("="+code.ChunkID(vm.CString(name.Text()))))
	}
	return baseLoad(L)
}

// needingName keeps a loading function from the standard input.
func needingName(load vm.GoFunc) vm.GoFunc {
	return func(L *vm.State) int {
		L.CheckString(1)
		return load(L)
	}
}

func openSandboxedPackage(L *vm.State) int {
	library := L.PushTable(0, 5)
	if HostOf(L).OpenSource == nil {
		addRequire(L, library, "", searchPreload)
	} else {
		addRequire(L, library, sourcePath, searchPreload, searchLuaFile)
	}
	return 1
}

func openSandboxedOS(L *vm.State) int {
	calendar := new(osCalendar)
	newLibrary(L, []vm.Function{
		{Name: "clock", Func: osClock},
		{Name: "date", Func: calendar.date},
		{Name: "difftime", Func: osDiffTime},
		{Name: "time", Func: calendar.time},
	}, 0)
	return 1
}

func openSandboxedString(L *vm.State) int {
	OpenString(L)
	L.RawSetField(L.Get(-1).Table(), "dump", heap.Nil())
	return 1
}
