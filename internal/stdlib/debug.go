package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

var debugFunctions = []vm.Function{
	{Name: "debug", Func: debugDebug},
	{Name: "gethook", Func: debugGetHook},
	{Name: "getinfo", Func: debugGetInfo},
	{Name: "getlocal", Func: debugGetLocal},
	{Name: "getmetatable", Func: debugGetMetatable},
	{Name: "getregistry", Func: debugGetRegistry},
	{Name: "getupvalue", Func: debugGetUpvalue},
	{Name: "getuservalue", Func: debugGetUserValue},
	{Name: "setcstacklimit", Func: debugSetCStackLimit},
	{Name: "sethook", Func: debugSetHook},
	{Name: "setlocal", Func: debugSetLocal},
	{Name: "setmetatable", Func: debugSetMetatable},
	{Name: "setupvalue", Func: debugSetUpvalue},
	{Name: "setuservalue", Func: debugSetUserValue},
	{Name: "traceback", Func: debugTraceback},
	{Name: "upvalueid", Func: debugUpvalueID},
	{Name: "upvaluejoin", Func: debugUpvalueJoin},
}

// OpenDebug opens the debug library.
func OpenDebug(L *vm.State) int {
	newLibrary(L, debugFunctions, 0)
	return 1
}

// optionalThread returns the thread in argument 1 or else the running one, and
// the index of the argument after it.
func optionalThread(L *vm.State) (th *vm.Thread, next int) {
	if th := vm.ToThread(L.Arg(1)); th != nil {
		return th, 2
	}
	return L.Thread(), 1
}

// checkCInt returns an integer argument cut to 32 bits, as C Lua cuts it.
func checkCInt(L *vm.State, i int) int { return int(int32(L.CheckInt(i))) }

func optCInt(L *vm.State, i int, absent int) int { return int(int32(L.OptInt(i, int64(absent)))) }

func debugGetRegistry(L *vm.State) int {
	L.Push(L.Registry().Value())
	return 1
}

func debugGetMetatable(L *vm.State) int {
	if meta := L.Metatable(L.CheckAny(1)); meta != nil {
		L.Push(meta.Value())
	} else {
		L.PushNil()
	}
	return 1
}

func debugSetMetatable(L *vm.State) int {
	L.SetMetatable(L.Arg(1), checkMetatable(L, 2))
	L.SetTop(1)
	return 1
}

func debugGetUserValue(L *vm.State) int {
	n := optCInt(L, 2, 1)
	if L.Type(1) == heap.TypeUserdata {
		if v, ok := vm.UserValue(L.Arg(1).Userdata(), n); ok {
			L.PushAll([]vm.Value{v, heap.Bool(true)})
			return 2
		}
	}
	L.PushNil()
	return 1
}

func debugSetUserValue(L *vm.State) int {
	n := optCInt(L, 3, 1)
	if u := L.CheckType(1, heap.TypeUserdata); L.SetUserValue(u.Userdata(), n, L.CheckAny(2)) {
		L.Push(u)
	} else {
		L.PushNil()
	}
	return 1
}

func checkFrame(L *vm.State, th *vm.Thread, i int) vm.Frame {
	frame, ok := L.Frame(th, checkCInt(L, i))
	L.ArgCheck(ok, i, "level out of range")
	return frame
}

func pushNameOrNil(L *vm.State, name string) {
	if name == "" {
		L.PushNil()
	} else {
		L.PushString(name)
	}
}

func debugGetLocal(L *vm.State) int {
	th, arg := optionalThread(L)
	n := checkCInt(L, arg+1)
	if L.Arg(arg).IsFunction() {
		name := ""
		if p := L.ProtoOf(L.Arg(arg)); p != nil {
			name, _ = p.LocalName(n, 0)
		}
		pushNameOrNil(L, name)
		return 1
	}
	name, v := L.Local(checkFrame(L, th, arg), n)
	if pushNameOrNil(L, name); name == "" {
		return 1
	}
	L.Push(v)
	return 2
}

func debugSetLocal(L *vm.State) int {
	th, arg := optionalThread(L)
	L.CheckInt(arg)
	n := checkCInt(L, arg+1)
	pushNameOrNil(L, L.SetLocal(checkFrame(L, th, arg), n, L.CheckAny(arg+2)))
	return 1
}

func checkUpvalueOf(L *vm.State, i int) (function vm.Value, n int) {
	n = checkCInt(L, i+1)
	return L.CheckType(i, heap.TypeFunction), n
}

func debugGetUpvalue(L *vm.State) int {
	name, v, ok := L.UpvalueOf(checkUpvalueOf(L, 1))
	if !ok {
		return 0
	}
	L.PushString(name)
	L.Push(v)
	return 2
}

func debugSetUpvalue(L *vm.State) int {
	L.CheckAny(3)
	function, n := checkUpvalueOf(L, 1)
	name, ok := L.SetUpvalueOf(function, n, L.Get(-1))
	if !ok {
		return 0
	}
	L.PushString(name)
	return 1
}

func debugUpvalueID(L *vm.State) int {
	if id := vm.UpvalueID(checkUpvalueOf(L, 1)); id != 0 {
		L.Push(heap.LightUserdata(id))
	} else {
		L.PushNil()
	}
	return 1
}

func debugUpvalueJoin(L *vm.State) int {
	f, n := checkUpvalueOf(L, 1)
	L.ArgCheck(vm.UpvalueID(f, n) != 0, 2, "invalid upvalue index")
	g, m := checkUpvalueOf(L, 3)
	L.ArgCheck(vm.UpvalueID(g, m) != 0, 4, "invalid upvalue index")
	L.ArgCheck(L.ProtoOf(f) != nil, 1, "Lua function expected")
	L.ArgCheck(L.ProtoOf(g) != nil, 3, "Lua function expected")
	L.JoinUpvalues(f, n, g, m)
	return 0
}

func debugTraceback(L *vm.State) int {
	th, arg := optionalThread(L)
	message, isText := L.ToString(arg)
	if !isText && !L.Arg(arg).IsNil() {
		L.Push(L.Arg(arg))
		return 1
	}
	level := 0
	if th == L.Thread() {
		level = 1
	}
	level = optCInt(L, arg+1, level)
	text := L.NewBuffer()
	if isText {
		text.AddString(vm.CString(message))
		text.AddByte('\n')
	}
	text.AddString(L.Traceback(th, level))
	text.Push()
	return 1
}

// debugSetCStackLimit is kept, as in Lua 5.4.8, only so that old scripts run.
func debugSetCStackLimit(L *vm.State) int {
	L.CheckInt(1)
	L.PushInt(200)
	return 1
}

func debugDebug(L *vm.State) int {
	host := HostOf(L)
	for {
		_, _ = host.Stderr.WriteString("lua_debug> ")
		command := readCommand(host)
		if command == "" || command == "cont\n" {
			return 0
		}
		if err := L.Load(command, "=(debug command)", "bt"); err != nil {
			_, _ = host.Stderr.WriteString(err.Error() + "\n")
		} else if L.PCall(0, 0, 0) != vm.OK {
			_, _ = host.Stderr.WriteString(L.PushDisplay(L.Get(-1)) + "\n")
		}
		L.SetTop(0)
	}
}

// readCommand returns a line with its newline, or as much as C Lua reads at a time.
func readCommand(host *Host) string {
	const maxCommand = 249
	var line strings.Builder
	for line.Len() < maxCommand && !strings.HasSuffix(line.String(), "\n") {
		c, err := host.Stdin.ReadByte()
		if err != nil {
			break
		}
		line.WriteByte(c)
	}
	return line.String()
}
