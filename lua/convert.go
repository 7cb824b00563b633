package lua

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A ConversionError says why a value could not pass between Lua and Go.
type ConversionError struct {
	Path    string // to the bad part, such as servers[2].port; empty for the value itself
	Problem string

	cause error
}

// Error returns the path and the problem.
func (e *ConversionError) Error() string {
	if e.Path == "" {
		return e.Problem
	}
	return e.Path + ": " + e.Problem
}

// Unwrap returns the error of a method such as UnmarshalText, or nil.
func (e *ConversionError) Unwrap() error { return e.cause }

func cannotConvert(format string, args ...any) *ConversionError {
	return &ConversionError{Problem: fmt.Sprintf(format, args...)}
}

const (
	maxNesting = 1000
	maxPath    = 200
)

func tooDeep() *ConversionError { return cannotConvert("nested too deeply, or cyclic") }

// under puts a key in front of the path.
func (e *ConversionError) under(key any) *ConversionError {
	if e.Path != "" && e.Path[0] != '[' {
		e.Path = "." + e.Path
	}
	if name, ok := key.(string); !ok {
		e.Path = fmt.Sprintf("[%v]", key) + e.Path
	} else if name = name[:min(len(name), maxPath)]; isIdentifier(name) {
		e.Path = name + e.Path
	} else {
		e.Path = "[" + strconv.Quote(name) + "]" + e.Path
	}
	if len(e.Path) > maxPath {
		e.Path = e.Path[:maxPath] + "..."
	}
	return e
}

func isIdentifier(s string) bool {
	for i, c := range s {
		if c != '_' && (c|0x20 < 'a' || c|0x20 > 'z') && (i == 0 || c < '0' || c > '9') {
			return false
		}
	}
	return s != ""
}

// A field is a struct's field as Lua sees it.
type field struct {
	name      string
	index     []int
	omitEmpty bool
}

var structFields sync.Map // from reflect.Type to []field

// fieldsOf lists the exported fields of a struct, with those of embedded structs.
func fieldsOf(t reflect.Type) []field {
	if known, ok := structFields.Load(t); ok {
		return known.([]field)
	}
	var fields []field
	var whole []int // the last embedded field that was not flattened
	for _, f := range reflect.VisibleFields(t) {
		name, options, _ := strings.Cut(f.Tag.Get("lua"), ",")
		if whole != nil && len(f.Index) > len(whole) && slices.Equal(f.Index[:len(whole)], whole) {
			continue
		}
		if f.Anonymous && name == "" && isStruct(f.Type) {
			continue
		}
		if whole = f.Index; name == "-" || !f.IsExported() {
			continue
		}
		if name == "" {
			name = f.Name
		}
		fields = append(fields, field{name, f.Index, slices.Contains(strings.Split(options, ","), "omitempty")})
	}
	structFields.Store(t, fields)
	return fields
}

func isStruct(t reflect.Type) bool {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return t.Kind() == reflect.Struct && t != reflect.TypeFor[Ref]()
}

// isOpaque reports whether a struct, such as a time.Time, would lose all that it holds.
func isOpaque(t reflect.Type) bool { return t.NumField() > 0 && len(fieldsOf(t)) == 0 }

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}
