package lua

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/vm"
)

// ArgError raises "bad argument #arg to 'name' (problem)". It never returns.
func (L *State) ArgError(arg int, problem string) int {
	if L.check(); arg < 0 {
		arg = L.AbsIndex(arg)
	}
	L.do(0, func() { L.world.vm.ArgError(arg, problem) })
	return 0
}

// ArgCheck calls [State.ArgError] unless ok.
func (L *State) ArgCheck(ok bool, arg int, problem string) {
	if !ok {
		L.ArgError(arg, problem)
	}
}

// TypeError raises an error that an argument is not of the type expected. It never returns.
func (L *State) TypeError(arg int, expected string) int {
	got := L.Type(arg).String()
	if v := L.peek(arg); L.Type(arg) == TypeLightUserdata {
		got = "light userdata"
	} else if !v.IsNil() {
		L.do(0, func() { got = copyOf(L.world.vm.TypeName(v)) })
	}
	return L.ArgError(arg, expected+" expected, got "+got)
}

// CheckAny raises an error unless an argument was passed.
func (L *State) CheckAny(arg int) { L.ArgCheck(!L.IsNone(arg), arg, "value expected") }

// CheckType raises an error unless an argument has a type.
func (L *State) CheckType(arg int, t Type) {
	if L.Type(arg) != t {
		L.TypeError(arg, t.String())
	}
}

// CheckInteger is [State.ToInteger], but raises an error about the argument in place of false.
func (L *State) CheckInteger(arg int) int64 {
	n, ok := L.ToInteger(arg)
	if !ok {
		L.CheckNumber(arg)
		L.ArgError(arg, "number has no integer representation")
	}
	return n
}

// CheckNumber is [State.ToNumber], but raises an error about the argument in place of false.
func (L *State) CheckNumber(arg int) float64 {
	n, ok := L.ToNumber(arg)
	if !ok {
		L.TypeError(arg, "number")
	}
	return n
}

// CheckString is [State.ToString], but raises an error about the argument in place of false.
func (L *State) CheckString(arg int) string {
	s, ok := L.ToString(arg)
	if !ok {
		L.TypeError(arg, "string")
	}
	return s
}

// CheckOption returns which of options a string argument is. Unless absent is
// empty, it stands in for nil or a missing argument.
func (L *State) CheckOption(arg int, absent string, options ...string) int {
	name := absent
	if absent == "" || !L.IsNoneOrNil(arg) {
		name = L.CheckString(arg)
	}
	which := slices.Index(options, name)
	if which < 0 {
		L.ArgError(arg, "invalid option '"+vm.CString(name)+"'")
	}
	return which
}

// OptInteger is [State.CheckInteger], but returns absent for nil or a missing argument.
func (L *State) OptInteger(arg int, absent int64) int64 {
	if L.IsNoneOrNil(arg) {
		return absent
	}
	return L.CheckInteger(arg)
}

// OptNumber is [State.CheckNumber], but returns absent for nil or a missing argument.
func (L *State) OptNumber(arg int, absent float64) float64 {
	if L.IsNoneOrNil(arg) {
		return absent
	}
	return L.CheckNumber(arg)
}

// OptString is [State.CheckString], but returns absent for nil or a missing argument.
func (L *State) OptString(arg int, absent string) string {
	if L.IsNoneOrNil(arg) {
		return absent
	}
	return L.CheckString(arg)
}
