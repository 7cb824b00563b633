package lua

import (
	"context"
	"reflect"
)

// Bind makes a [Function] of an ordinary Go function, and panics for anything else.
//
// Arguments are converted as [State.To] does, and a bad one raises the usual error.
// Missing arguments are nil, which a bool takes as false, and extra ones are
// dropped unless the function is variadic. A parameter of the type *State or
// context.Context takes no argument, and gets the calling thread or the state's
// context. Results are converted as [State.Push] does, except for a last one of the
// type error: unless that is nil, it is raised by [State.Errorf].
//
// A function that is a Function already is returned as it is.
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
	var failure *ConversionError
	if L.do(0, func() { failure = d.decode(v, to) }); failure == nil {
		return to
	}
	if !exists {
		L.TypeError(arg, luaNameFor(t))
	}
	L.ArgError(arg, failure.Error())
	return to
}

func (L *State) pushResults(signature reflect.Type, results []reflect.Value) int {
	if last := len(results) - 1; last >= 0 && signature.Out(last) == reflect.TypeFor[error]() {
		if err, _ := results[last].Interface().(error); err != nil {
			L.raiseResult(err)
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
