package vm

import (
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
)

// Errorf raises a message that starts with the position of the running function's
// caller. Like the other errors here it does not return; its result is for the
// sake of a return statement.
func (L *State) Errorf(format string, args ...any) int {
	L.Throw(L.heap.NewString(L.Where(1) + L.sprintf(format, args)))
	return 0
}

// ArgError raises an error about argument i.
func (L *State) ArgError(i int, problem string) int {
	frame, ok := L.Frame(L.th, 0)
	if !ok {
		L.Errorf("bad argument #%d (%s)", i, problem)
	}
	name := L.FrameName(frame)
	if name.Kind == "method" {
		if i--; i == 0 {
			L.Errorf("calling '%s' on bad self (%s)", name.Text, problem)
		}
	}
	if name.Kind == "" {
		if name.Text = L.LoadedName(frame.Function()); name.Text == "" {
			name.Text = unknownName
		}
	}
	return L.Errorf("bad argument #%d to '%s' (%s)", i, name.Text, problem)
}

// TypeError raises an error that argument i is not what was expected.
func (L *State) TypeError(i int, expected string) int {
	got := L.Type(i).String()
	if name := L.Metafield(L.Arg(i), "__name"); name.IsString() {
		got = L.quotable(name.Text())
	} else if L.Type(i) == heap.TypeLightUserdata {
		got = "light userdata"
	}
	return L.ArgError(i, expected+" expected, got "+got)
}

// ArgCheck raises an error about argument i unless ok.
func (L *State) ArgCheck(ok bool, i int, problem string) {
	if !ok {
		L.ArgError(i, problem)
	}
}

// NeedStack makes room for n more values, or raises an error that says why.
func (L *State) NeedStack(n int, why string) {
	if !L.CheckStack(n) {
		L.Errorf("stack overflow (%s)", why)
	}
}

// CheckAny returns argument i, which must have been passed.
func (L *State) CheckAny(i int) Value {
	if i > L.Top() {
		L.ArgError(i, "value expected")
	}
	return L.Arg(i)
}

// CheckType returns argument i, which must have a type.
func (L *State) CheckType(i int, t heap.Type) Value {
	if L.Type(i) != t {
		L.TypeError(i, t.String())
	}
	return L.Arg(i)
}

func (L *State) CheckTable(i int) *Table {
	v := L.Arg(i)
	if !v.IsTable() {
		L.TypeError(i, "table")
	}
	return v.Table()
}

// CheckNumber returns argument i as an integer or a float.
func (L *State) CheckNumber(i int) Value {
	v := L.Arg(i)
	if v.IsNumber() {
		return v
	}
	v, ok := L.ToNumber(v)
	if !ok {
		L.TypeError(i, "number")
	}
	return v
}

func (L *State) CheckFloat(i int) float64 { return L.CheckNumber(i).Number() }

func (L *State) CheckInt(i int) int64 {
	if v := L.Arg(i); v.IsInt() {
		return v.Int()
	}
	n, ok := exactInt(L.CheckNumber(i))
	if !ok {
		L.ArgError(i, "number has no integer representation")
	}
	return n
}

// CheckString returns argument i as ToString does: without copying it.
func (L *State) CheckString(i int) string {
	if v := L.Arg(i); v.IsString() {
		return v.Text()
	}
	s, ok := L.ToString(i)
	if !ok {
		L.TypeError(i, "string")
	}
	return s
}

func (L *State) OptInt(i int, absent int64) int64 {
	if v := L.Arg(i); v.IsNil() {
		return absent
	} else if v.IsInt() {
		return v.Int()
	}
	return L.CheckInt(i)
}

func (L *State) OptFloat(i int, absent float64) float64 {
	if L.Arg(i).IsNil() {
		return absent
	}
	return L.CheckFloat(i)
}

func (L *State) OptString(i int, absent string) string {
	if L.Arg(i).IsNil() {
		return absent
	}
	return L.CheckString(i)
}

// CheckOption returns which of options argument i is. Unless absent is empty, it
// stands in for a missing argument.
func (L *State) CheckOption(i int, absent string, options ...string) int {
	name := absent
	if absent == "" || !L.Arg(i).IsNil() {
		name = CString(L.CheckString(i))
	}
	which := slices.Index(options, name)
	if which < 0 {
		L.ArgError(i, "invalid option '"+L.quotable(name)+"'")
	}
	return which
}
