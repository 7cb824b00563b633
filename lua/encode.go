package lua

import (
	"math"
	"reflect"
	"time"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// Push pushes a copy of a Go value:
//
//	nil, a nil pointer or function   nil
//	bool, integers, floats           boolean, integer, float
//	string, []byte                   string
//	time.Duration                    seconds, as a float
//	encoding.TextMarshaler           its text
//	slice, array                     list
//	map                              table
//	struct                           table of its exported fields
//	pointer, interface               what it holds
//	function                         function, by [Bind]
//	[Ref]                            its value
//
// A field's tag may give it another name, as `lua:"name"`; `lua:"name,omitempty"`
// leaves out its zero value or an empty slice or map, and `lua:"-"` the field.
// To pass a Go value itself, use [State.NewUserdata].
//
// After an error, which is a [*ConversionError] or lack of memory, it pushes nothing.
func (L *State) Push(value any) error {
	var failure *ConversionError
	w := L.world
	L.check()
	if status, problem := w.try(L.th, 0, 0, func() { failure = w.pushCopy(value) }); status != vm.OK {
		return w.caughtError(status, problem)
	}
	if L.settle(); failure != nil {
		return failure
	}
	return nil
}

func (w *world) pushCopy(value any) *ConversionError { return w.pushReflected(reflect.ValueOf(value)) }

// pushReflected pushes a value on the running thread, or else nothing.
func (w *world) pushReflected(v reflect.Value) *ConversionError {
	top := w.vm.Top()
	failure := w.encode(v, 0)
	if failure != nil {
		w.vm.SetTop(top)
	}
	return failure
}

func (w *world) encode(v reflect.Value, depth int) *ConversionError {
	if depth > maxNesting {
		return tooDeep()
	}
	if !v.IsValid() || v.Kind() == reflect.Func && v.IsNil() {
		w.vm.PushNil()
		return nil
	}
	if marshaler, ok := marshalerOf(v); ok {
		return w.encodeText(marshaler)
	}
	return w.encodeByKind(v, depth)
}

func (w *world) encodeByKind(v reflect.Value, depth int) *ConversionError {
	switch m, kind := w.vm, v.Kind(); {
	case isDuration(v.Type()):
		m.PushFloat(time.Duration(v.Int()).Seconds())
	case kind == reflect.Bool:
		m.PushBool(v.Bool())
	case v.CanInt():
		m.PushInt(v.Int())
	case v.CanUint():
		if v.Uint() > math.MaxInt64 {
			return cannotConvert("%d is too large for a Lua integer", v.Uint())
		}
		m.PushInt(int64(v.Uint()))
	case v.CanFloat():
		m.PushFloat(v.Float())
	case kind == reflect.String:
		m.PushString(v.String())
	case isBytes(v.Type()):
		m.PushBytes(v.Bytes())
	case kind == reflect.Pointer, kind == reflect.Interface:
		return w.encode(v.Elem(), depth+1)
	case kind == reflect.Slice, kind == reflect.Array:
		return w.encodeList(v, depth+1)
	case kind == reflect.Map:
		return w.encodeMap(v, depth+1)
	case kind == reflect.Func:
		m.PushFunction(w.adapt(Bind(v.Interface())))
	case v.Type() == reflect.TypeFor[Ref]():
		value, problem := w.resolve(v.Interface().(Ref))
		if problem != "" {
			return cannotConvert("%s", problem)
		}
		m.Push(value)
	case kind == reflect.Struct && !isOpaque(v.Type()):
		return w.encodeStruct(v, depth+1)
	default:
		return cannotConvert("Lua has no value for a %s", v.Type())
	}
	return nil
}

func (w *world) encodeList(v reflect.Value, depth int) *ConversionError {
	m := w.vm
	t := m.PushTable(v.Len(), 0)
	for i := range v.Len() {
		if failure := w.encode(v.Index(i), depth); failure != nil {
			return failure.under(i + 1)
		}
		m.RawSet(t, heap.Int(int64(i+1)), m.Pop())
	}
	return nil
}

func (w *world) encodeMap(v reflect.Value, depth int) *ConversionError {
	m := w.vm
	t := m.PushTable(0, v.Len())
	for key, value := range v.Seq2() {
		if failure := w.encode(key, depth); failure != nil {
			return cannotConvert("bad key (%v)", failure)
		}
		luaKey := m.Get(-1)
		if luaKey.IsNil() || luaKey.IsFloat() && math.IsNaN(luaKey.Float()) {
			return cannotConvert("a key cannot be nil or NaN")
		}
		if failure := w.encode(value, depth); failure != nil {
			return failure.under(keyForPath(luaKey))
		}
		m.RawSet(t, luaKey, m.Get(-1))
		m.Drop(2)
	}
	return nil
}

func (w *world) encodeStruct(v reflect.Value, depth int) *ConversionError {
	m, fields := w.vm, fieldsOf(v.Type())
	t := m.PushTable(0, len(fields))
	for _, f := range fields {
		value, err := v.FieldByIndexErr(f.index)
		if err != nil || f.omitEmpty && isEmpty(value) { // the error is an embedded nil pointer
			continue
		}
		if failure := w.encode(value, depth); failure != nil {
			return failure.under(f.name)
		}
		m.RawSetField(t, f.name, m.Pop())
	}
	return nil
}

func isEmpty(v reflect.Value) bool {
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}
