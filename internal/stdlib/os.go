package stdlib

import (
	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/sys"
	"github.com/perigee-lua/perigee/internal/vm"
)

var osFunctions = []vm.Function{
	{Name: "clock", Func: osClock},
	{Name: "difftime", Func: osDiffTime},
	{Name: "execute", Func: osExecute},
	{Name: "exit", Func: osExit},
	{Name: "getenv", Func: osGetEnv},
	{Name: "remove", Func: osRemove},
	{Name: "rename", Func: osRename},
	{Name: "tmpname", Func: osTmpName},
}

// OpenOS pushes the os library.
func OpenOS(L *vm.State) int {
	calendar := new(osCalendar)
	stateful := []vm.Function{
		{Name: "date", Func: calendar.date},
		{Name: "time", Func: calendar.time},
		{Name: "setlocale", Func: new(osLocale).setLocale},
	}
	L.SetFunctions(newLibrary(L, osFunctions, len(stateful)), stateful)
	return 1
}

// systemResult returns true, or else nil, a message and an error number.
func systemResult(L *vm.State, err error) int {
	if err == nil {
		L.PushBool(true)
		return 1
	}
	return systemFailure(L, sys.Strerror(err), err)
}

func systemFailureAbout(L *vm.State, name string, err error) int {
	return systemFailure(L, vm.CString(name)+": "+sys.Strerror(err), err)
}

func systemFailure(L *vm.State, message string, err error) int {
	L.CheckStop() // which may be the cause
	L.PushNil()
	L.PushString(message)
	L.PushInt(int64(sys.Errno(err)))
	return 3
}

// commandResult returns true or nil, "exit" or "signal", and a number.
func commandResult(L *vm.State, status sys.ExitStatus, err error) int {
	if L.CheckStop(); err != nil { // a stop kills the command
		return systemResult(L, err)
	}
	if status.Success() {
		L.PushBool(true)
	} else {
		L.PushNil()
	}
	if status.Signaled {
		L.PushString("signal")
	} else {
		L.PushString("exit")
	}
	L.PushInt(int64(status.Code))
	return 3
}

// osExecute flushes nothing first, as in C.
func osExecute(L *vm.State) int {
	if L.Arg(1).IsNil() {
		L.PushBool(sys.HasShell())
		return 1
	}
	status, err := sys.Execute(HostOf(L).Streams.Context(), L.CheckString(1))
	return commandResult(L, status, err)
}

func osExit(L *vm.State) int {
	var status int
	switch v := L.Arg(1); {
	case v.Type() != heap.TypeBoolean:
		status = optCInt(L, 1, 0)
	case v.IsFalsy():
		status = 1
	}
	host := HostOf(L)
	if !L.Arg(2).IsFalsy() && !host.Embedded {
		L.Close()
	}
	host.FlushAll()
	host.Exit(status)
	panic("stdlib: Host.Exit returned")
}

func osClock(L *vm.State) int {
	L.PushFloat(float64(sys.Clock().Microseconds()) / 1e6)
	return 1
}

func osGetEnv(L *vm.State) int {
	value, set := sys.Getenv(L.CheckString(1))
	return stringOrNil(L, value, set)
}

func stringOrNil(L *vm.State, s string, ok bool) int {
	if ok {
		L.PushString(s)
	} else {
		L.PushNil()
	}
	return 1
}

func osRemove(L *vm.State) int {
	name := L.CheckString(1)
	if err := sys.Remove(name); err != nil {
		return systemFailureAbout(L, name, err)
	}
	return systemResult(L, nil)
}

func osRename(L *vm.State) int {
	return systemResult(L, sys.Rename(L.CheckString(1), L.CheckString(2)))
}

func osTmpName(L *vm.State) int {
	name, err := sys.TempName()
	if err != nil {
		return L.Errorf("unable to generate a unique filename")
	}
	L.PushString(name)
	return 1
}
