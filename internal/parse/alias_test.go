package parse_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/perigee-lua/perigee/internal/parse"
	"github.com/perigee-lua/perigee/internal/undump"
)

// The VM passes strings that live in its own heap, which it may then free.
func TestResultsOwnTheirStrings(t *testing.T) {
	name := strings.Clone("@chunk name")
	for _, src := range []string{
		"local up = 'short' return function() return up, [[" + strings.Repeat("long", 1000) + "]], global end",
		"x = 1 name", "x = “", "goto name", "x = 'abc\n",
	} {
		p, err := parse.Compile(src, name, 0)
		checkOwned(t, reflect.ValueOf([]any{p, err}), src, name)
		if err != nil {
			continue
		}
		for _, chunk := range []string{string(undump.Dump(p, false)), undump.Signature} {
			loaded, err := undump.Load(chunk, name)
			checkOwned(t, reflect.ValueOf([]any{loaded, err}), chunk, name)
		}
	}
}

// checkOwned fails if a string that v reaches points into one of the inputs.
func checkOwned(t *testing.T, v reflect.Value, inputs ...string) {
	switch v.Kind() {
	case reflect.String:
		for _, input := range inputs {
			if offset := v.Pointer() - reflect.ValueOf(input).Pointer(); offset < uintptr(len(input)) {
				t.Errorf("%.20q points into %.20q", v.String(), input)
			}
		}
	case reflect.Pointer, reflect.Interface:
		checkOwned(t, v.Elem(), inputs...)
	case reflect.Slice:
		for i := range v.Len() {
			checkOwned(t, v.Index(i), inputs...)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			checkOwned(t, v.Field(i), inputs...)
		}
	}
}
