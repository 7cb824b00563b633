package lua

import (
	"math"
	"reflect"
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A census says what keys a table has.
type census struct {
	count, strings int64
	items, last    int64 // the positive integers, and the greatest of them
}

func (d *decoder) survey(t *vm.Table) (c census, failure *ConversionError) {
	for key := range t.All {
		d.step()
		if c.count++; key.IsString() {
			c.strings++
		} else if key.IsInt() && key.Int() > 0 {
			c.items, c.last = c.items+1, max(c.last, key.Int())
		}
	}
	return c, d.spend((c.count + 4) * heap.ValueSize)
}

func (d *decoder) decodeTable(t *vm.Table, to reflect.Value) *ConversionError {
	c, failure := d.survey(t)
	switch kind := to.Kind(); {
	case failure != nil:
		return failure
	case kind == reflect.Slice, kind == reflect.Array:
		return d.decodeList(t, c, to)
	case kind == reflect.Map:
		return d.decodeMap(t, to)
	case kind == reflect.Struct && !isOpaque(to.Type()):
		return d.decodeStruct(t, to)
	}
	return mismatch(t.Value(), to.Type())
}

func (d *decoder) decodeList(t *vm.Table, c census, to reflect.Value) *ConversionError {
	if c.items != c.count {
		return cannotConvert("list expected, got a table with other keys")
	}
	each := min(max(int64(to.Type().Elem().Size()), 1), math.MaxInt32)
	if failure := d.spend(min(c.last, math.MaxInt32) * each); failure != nil {
		return failure
	}
	n := int(c.last)
	if to.Kind() == reflect.Slice {
		to.Set(reflect.MakeSlice(to.Type(), n, n))
	} else if n != to.Len() {
		return cannotConvert("list of %d expected, got %d", to.Len(), n)
	}
	for i := range n {
		if failure := d.decode(t.Get(heap.Int(int64(i+1))), to.Index(i)); failure != nil {
			return failure.under(i + 1)
		}
	}
	return nil
}

func (d *decoder) decodeMap(t *vm.Table, to reflect.Value) *ConversionError {
	if to.IsNil() {
		to.Set(reflect.MakeMap(to.Type()))
	}
	for key, value := range t.All {
		if failure := d.spend(int64(to.Type().Key().Size() + to.Type().Elem().Size())); failure != nil {
			return failure
		}
		goKey, goValue := reflect.New(to.Type().Key()).Elem(), reflect.New(to.Type().Elem()).Elem()
		failure := d.decode(key, goKey)
		if failure == nil && !goKey.Comparable() {
			failure = cannotConvert("Go cannot compare it")
		}
		if failure != nil {
			return cannotConvert("bad key (%v)", failure).under(keyForPath(key))
		}
		if failure := d.decode(value, goValue); failure != nil {
			return failure.under(keyForPath(key))
		}
		to.SetMapIndex(goKey, goValue)
	}
	return nil
}

func (d *decoder) decodeStruct(t *vm.Table, to reflect.Value) *ConversionError {
	for _, f := range fieldsOf(to.Type()) {
		key, value := findField(t, f.name)
		if key.IsNil() {
			continue
		}
		target, failure := reach(to, f.index)
		if failure == nil {
			failure = d.decode(value, target)
		}
		if failure != nil {
			return failure.under(keyForPath(key))
		}
	}
	return nil
}

// findField returns the entry with a name, or else the least whose key differs only in case.
func findField(t *vm.Table, name string) (key, value vm.Value) {
	for k, v := range t.All {
		switch {
		case !k.IsString() || !strings.EqualFold(k.Text(), name):
		case k.Text() == name:
			return k, v
		case key.IsNil() || k.Text() < key.Text():
			key, value = k, v
		}
	}
	return key, value
}

// reach returns a struct's field, making the embedded structs on the way to it.
func reach(v reflect.Value, index []int) (reflect.Value, *ConversionError) {
	for _, i := range index {
		if v.Kind() == reflect.Pointer && v.IsNil() {
			if !v.CanSet() {
				return v, cannotConvert("cannot set the embedded %s", v.Type())
			}
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = reflect.Indirect(v).Field(i)
	}
	return v, nil
}

func (d *decoder) decodeAnyTable(t *vm.Table) (any, *ConversionError) {
	c, failure := d.survey(t)
	if failure != nil {
		return nil, failure
	}
	var to reflect.Value
	switch {
	case c.strings == c.count:
		to = reflect.New(reflect.TypeFor[map[string]any]()).Elem()
		failure = d.decodeMap(t, to)
	case c.items == c.count && c.last == c.count:
		to = reflect.New(reflect.TypeFor[[]any]()).Elem()
		failure = d.decodeList(t, c, to)
	default:
		to = reflect.New(reflect.TypeFor[map[any]any]()).Elem()
		failure = d.decodeMap(t, to)
	}
	if failure != nil {
		return nil, failure
	}
	return to.Interface(), nil
}
