package lua

import (
	"context"
	"reflect"

	"github.com/perigee-lua/perigee/internal/vm"
)

// Bind makes a [Function] of an ordinary Go function, and panics for anything else.
//
// Arguments are converted as [State.To] does, and a bad one raises the usual error.
// Missing arguments are nil, which a bool takes as false, and extra ones are
// dropped unless the function is variadic. Some parameters have rules of their own:
//
//   - A string or a number takes the other, as in Lua's own libraries.
//   - A pointer to a struct takes only a userdata that holds one, so a script cannot
//     forge it or leave it nil. To take a table, take the struct by value.
//   - A [Ref] is the function's to release.
//   - A *State or a context.Context takes no argument, and gets the calling thread or
//     the state's context.
//
// Results are copied as [State.Push] does, and a Ref among them is not released. A
// last result that is an error is no result: unless it is nil, [State.Errorf] raises it.
//
// A function that is a Function already is returned as it is. Write one to return a
// userdata or any other new Lua value.
func Bind(function any) Function {
	f := reflect.ValueOf(function)
	if f.Kind() != reflect.Func || f.IsNil() {
		misuse("Bind needs a function that is not nil, and got a %T", function)
	}
	if plain := reflect.TypeFor[Function](); f.CanConvert(plain) {
		return f.Convert(plain).Interface().(Function)
	}
	return func(L *State) int { return L.pushResults(f.Type(), f.Call(L.arguments(f.Type()))) }
}

func (L *State) arguments(signature reflect.Type) []reflect.Value {
	values, d := make([]reflect.Value, 0, signature.NumIn()), L.world.newDecoder()
	arg, converted := 0, false
	defer func() {
		if !converted {
			d.undo()
		}
	}()
	for i := range signature.NumIn() {
		switch t := signature.In(i); {
		case t == reflect.TypeFor[*State]():
			values = append(values, reflect.ValueOf(L))
		case t == reflect.TypeFor[context.Context]():
			values = append(values, reflect.ValueOf(L.Context()))
		case signature.IsVariadic() && i == signature.NumIn()-1:
			for arg++; arg <= L.Top(); arg++ {
				values = append(values, L.argument(&d, arg, t.Elem()))
			}
		default:
			arg++
			values = append(values, L.argument(&d, arg, t))
		}
	}
	converted = true
	return values
}

func (L *State) argument(d *decoder, arg int, t reflect.Type) reflect.Value {
	v, exists := L.find(arg)
	to := reflect.New(t).Elem()
	if v.IsNil() && t.Kind() == reflect.Bool {
		return to
	}
	if isObjectType(t) && d.hostedAs(v, t) == nil {
		L.TypeError(arg, t.String())
	}
	var failure *ConversionError
	if L.do(0, func() { failure = d.decode(coerce(d.vm, v, t), to) }); failure == nil {
		return to
	}
	if !exists {
		L.TypeError(arg, luaNameFor(t))
	}
	L.ArgError(arg, failure.Error())
	return to
}

// coerce converts between a string and a number, if that suits a parameter better.
func coerce(m *vm.State, v vm.Value, t reflect.Type) vm.Value {
	switch {
	case v.IsNumber() && luaNameFor(t) == "string":
		return m.NumberToString(v)
	case v.IsString() && luaNameFor(t) == "number" && !unmarshalsText(t):
		if n, ok := m.ToNumber(v); ok {
			return n
		}
	}
	return v
}

// isErrorType leaves out the types that cannot be nil, which are values like any other.
func isErrorType(t reflect.Type) bool {
	return (t.Kind() == reflect.Interface || t.Kind() == reflect.Pointer) && t.Implements(reflect.TypeFor[error]())
}

func (L *State) pushResults(signature reflect.Type, results []reflect.Value) int {
	if last := len(results) - 1; last >= 0 && isErrorType(signature.Out(last)) {
		if !results[last].IsNil() {
			L.raiseResult(results[last].Interface().(error))
		}
		results = results[:last]
	}
	for i, result := range results {
		var failure *ConversionError
		L.check()
		if L.do(0, func() { failure = L.world.pushReflected(result) }); failure != nil {
			L.Errorf("bad result #%d (%w)", i+1, failure)
		}
	}
	return len(results)
}

// raiseResult passes a Lua error on unchanged, and gives any other a position.
func (L *State) raiseResult(err error) {
	if e, ok := err.(*Error); ok {
		L.Raise(e)
	}
	L.Errorf("%w", err)
}
