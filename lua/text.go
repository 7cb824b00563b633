package lua

import (
	"encoding"
	"math"
	"reflect"
	"time"

	"github.com/perigee-lua/perigee/internal/vm"
)

// These are the Go types whose Lua form is not that of their kind.

func isDuration(t reflect.Type) bool { return t == reflect.TypeFor[time.Duration]() }

func unmarshalsText(t reflect.Type) bool {
	return t.Kind() != reflect.Interface && reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextUnmarshaler]())
}

// marshalerOf returns v as a marshaler, if it or a pointer to it is one.
func marshalerOf(v reflect.Value) (encoding.TextMarshaler, bool) {
	t, marshaler := v.Type(), reflect.TypeFor[encoding.TextMarshaler]()
	if t.PkgPath() == "" || t.Kind() == reflect.Interface || !v.CanInterface() || !reflect.PointerTo(t).Implements(marshaler) {
		return nil, false
	}
	if !v.CanAddr() {
		copied := reflect.New(t).Elem()
		copied.Set(v)
		v = copied
	}
	return reflect.TypeAssert[encoding.TextMarshaler](v.Addr())
}

// convertBy runs a method of the host's, whose panic must not cross the VM's frames.
func convertBy(method func() error) (failure *ConversionError) {
	defer func() {
		if value := recover(); value != nil {
			failure = failedBecause(newPanicError(value))
		}
	}()
	if err := method(); err != nil {
		return failedBecause(err)
	}
	return nil
}

func failedBecause(err error) *ConversionError {
	return &ConversionError{Problem: err.Error(), cause: err}
}

func (w *world) encodeText(m encoding.TextMarshaler) *ConversionError {
	var text []byte
	failure := convertBy(func() (err error) {
		text, err = m.MarshalText()
		return err
	})
	if failure == nil {
		w.vm.PushBytes(text)
	}
	return failure
}

func (d *decoder) decodeText(v vm.Value, to reflect.Value) *ConversionError {
	if failure := d.spend(int64(v.Str().Len())); failure != nil {
		return failure
	}
	text := []byte(v.Text())
	return convertBy(func() error { return to.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText(text) })
}

// decodeDuration takes seconds, or text such as "1m30s".
func decodeDuration(v vm.Value, to reflect.Value) *ConversionError {
	switch {
	case v.IsString():
		d, err := time.ParseDuration(copyOf(v.Text()[:min(v.Str().Len(), maxPath)]))
		if err != nil {
			return failedBecause(err)
		}
		to.SetInt(int64(d))
	case !v.IsNumber():
		return mismatch(v, to.Type())
	case !(math.Abs(v.Number()) < time.Duration(math.MaxInt64).Seconds()):
		return cannotConvert("%v is out of range for %s", v.Number(), to.Type())
	default:
		whole, fraction := math.Modf(v.Number())
		to.SetInt(int64(whole)*int64(time.Second) + int64(math.Round(fraction*float64(time.Second))))
	}
	return nil
}
