package lua

import (
	"reflect"
	"slices"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// To copies the value at an index into what target points to. It is the reverse of
// [State.Push], and runs no Lua code: tables are read raw.
//
// A number must fit its target exactly, though a float may be rounded, and strings
// and numbers do not stand in for each other. nil clears a pointer, a slice, a map
// or an interface. A table's keys match a struct's fields by name, or else in any
// case; other keys are ignored, and other fields keep their values. A userdata
// gives its Go value. A [Ref] takes any value, for the caller to release. A
// time.Duration takes seconds, or a string such as "1m30s". An
// encoding.TextUnmarshaler takes a string.
//
// An empty interface gets nil, a bool, an int64, a float64, a string, a userdata's
// Go value, or for a table a []any, a map[string]any or a map[any]any.
//
// The error is a [*ConversionError], lack of memory, or in a [Function] a cancellation.
func (L *State) To(index int, target any) error {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		misuse("To needs a pointer that is not nil, and got a %T", target)
	}
	var failure *ConversionError
	w, v := L.world, L.peek(index)
	d := w.newDecoder()
	if status, problem := w.try(L.th, 0, 0, func() { failure = d.decode(v, pointer.Elem()) }); status != vm.OK {
		d.undo()
		return w.caughtError(status, problem)
	}
	if failure != nil {
		d.undo()
		return failure
	}
	return nil
}

// A decoder copies values out of Lua.
type decoder struct {
	*world
	depth int
	steps int
	// budget is how many more bytes may be copied. A table that is shared is
	// copied each time, so a small script could otherwise fill Go's heap.
	budget  int64
	long    map[heap.Addr]string // the copies of long strings
	refs    []Ref
	lenient bool // nothing is raised, and what has no Go form becomes nil
}

func (w *world) newDecoder() decoder {
	const spare = 256 << 20
	limit, _ := w.vm.Heap().Cap()
	return decoder{world: w, budget: 4*w.vm.Heap().InUse() + min(limit, spare)}
}

// snapshot copies an error's value, if it is small.
func (w *world) snapshot(v vm.Value) any {
	d := decoder{world: w, budget: 1 << 20, lenient: true}
	value, _ := d.decodeAny(v)
	return value
}

// undo releases the references of a conversion that has failed.
func (d *decoder) undo() {
	for _, ref := range d.refs {
		d.release(ref)
	}
}

// step lets a cancellation end the copy of a large value that a script has passed.
func (d *decoder) step() {
	if d.steps++; d.steps%heap.LongList == 0 && d.callbacks > 0 && !d.lenient {
		d.vm.CheckStop()
	}
}

func (d *decoder) spend(bytes int64) *ConversionError {
	if d.budget -= bytes; d.budget < 0 {
		return cannotConvert("too large to copy")
	}
	return nil
}

func (d *decoder) text(v vm.Value) string {
	if v.Tag() == heap.TagShortString {
		d.budget -= int64(v.Str().Len())
		return copyOf(v.Text())
	}
	if d.long == nil {
		d.long = make(map[heap.Addr]string)
	}
	if d.long[v.Addr()] == "" {
		d.long[v.Addr()] = copyOf(v.Text())
	}
	return d.long[v.Addr()]
}

func (d *decoder) decode(v vm.Value, to reflect.Value) *ConversionError {
	t := to.Type()
	if d.depth++; d.depth > maxNesting {
		return tooDeep()
	}
	defer func() { d.depth-- }()
	d.step()
	if t == reflect.TypeFor[Ref]() {
		ref := d.newRef(v)
		if to.Set(reflect.ValueOf(ref)); ref != (Ref{}) {
			d.refs = append(d.refs, ref)
		}
		return nil
	}
	if value := d.hostedAs(v, t); value != nil {
		to.Set(reflect.ValueOf(value))
		return nil
	}
	switch kind := t.Kind(); {
	case v.IsNil() && slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map}, kind):
		to.SetZero()
	case kind == reflect.Interface && t.NumMethod() == 0:
		value, failure := d.decodeAny(v)
		if to.SetZero(); value != nil {
			to.Set(reflect.ValueOf(value))
		}
		return failure
	case kind == reflect.Pointer:
		return d.decodePointer(v, to)
	case isDuration(t):
		return decodeDuration(v, to)
	case v.IsString() && unmarshalsText(t):
		return d.decodeText(v, to)
	case v.IsTable():
		return d.decodeTable(v.Table(), to)
	default:
		return d.decodeScalar(v, to)
	}
	return nil
}

// hostedAs returns the Go value of a userdata if it suits t, and otherwise nil.
func (d *decoder) hostedAs(v vm.Value, t reflect.Type) any {
	if value, _ := d.hostedIn(v); value != nil && reflect.TypeOf(value).AssignableTo(t) {
		return value
	}
	return nil
}

func (d *decoder) decodePointer(v vm.Value, to reflect.Value) *ConversionError {
	target := to.Type().Elem()
	if isObjectType(to.Type()) && isOpaque(target) {
		return mismatch(v, to.Type())
	}
	if to.IsNil() {
		if failure := d.spend(int64(target.Size())); failure != nil {
			return failure
		}
		to.Set(reflect.New(target))
	}
	return d.decode(v, to.Elem())
}

// isObjectType reports whether t is the usual type of a userdata's value.
func isObjectType(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && isStruct(t) && !unmarshalsText(t.Elem())
}

func (d *decoder) decodeScalar(v vm.Value, to reflect.Value) *ConversionError {
	switch {
	case v.Type() == heap.TypeBoolean && to.Kind() == reflect.Bool:
		to.SetBool(!v.IsFalsy())
	case v.IsString() && to.Kind() == reflect.String:
		to.SetString(d.text(v))
	case v.IsString() && isBytes(to.Type()):
		to.SetBytes([]byte(v.Text()))
		return d.spend(int64(to.Len()))
	case v.IsNumber() && to.CanFloat():
		if f := v.Number(); to.OverflowFloat(f) {
			return cannotConvert("%v is out of range for %s", f, to.Type())
		}
		to.SetFloat(v.Number())
	case v.IsNumber() && (to.CanInt() || to.CanUint()):
		return decodeInteger(v, to)
	default:
		return mismatch(v, to.Type())
	}
	return nil
}

func decodeInteger(v vm.Value, to reflect.Value) *ConversionError {
	switch n, exact := vm.ToInt(v); {
	case !exact:
		return cannotConvert("number has no integer representation")
	case to.CanInt() && !to.OverflowInt(n):
		to.SetInt(n)
	case to.CanUint() && n >= 0 && !to.OverflowUint(uint64(n)):
		to.SetUint(uint64(n))
	default:
		return cannotConvert("%d is out of range for %s", n, to.Type())
	}
	return nil
}

func mismatch(v vm.Value, t reflect.Type) *ConversionError {
	return cannotConvert("%s expected, got %s", luaNameFor(t), v.Type())
}

func luaNameFor(t reflect.Type) string {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return "boolean"
	case kind == reflect.Struct && unmarshalsText(t):
		return "string"
	case reflect.Int <= kind && kind <= reflect.Float64:
		return "number"
	case kind == reflect.String, isBytes(t):
		return "string"
	case kind == reflect.Slice, kind == reflect.Array, kind == reflect.Map, kind == reflect.Struct && !isOpaque(t):
		return "table"
	}
	return t.String()
}

func (d *decoder) decodeAny(v vm.Value) (any, *ConversionError) {
	value, isHosted := d.hostedIn(v)
	switch {
	case v.IsString():
		return d.text(v), nil
	case v.IsTable():
		return d.decodeAnyTable(v.Table())
	case isHosted:
		return value, nil
	}
	if value = scalarOf(v); value == nil && !v.IsNil() && !d.lenient {
		return nil, cannotConvert("a %s can only be kept in a lua.Ref", v.Type())
	}
	return value, nil
}

// scalarOf returns a boolean or a number as a Go value, and anything else as nil.
func scalarOf(v vm.Value) any {
	switch {
	case v.IsInt():
		return v.Int()
	case v.IsFloat():
		return v.Float()
	case v.Type() == heap.TypeBoolean:
		return !v.IsFalsy()
	}
	return nil
}

func keyForPath(key vm.Value) any {
	if key.IsString() {
		return copyOf(key.Text()[:min(len(key.Text()), maxPath)])
	}
	if scalar := scalarOf(key); scalar != nil {
		return scalar
	}
	return key.Type()
}
