package stdlib

import (
	"strings"

	"github.com/perigee-lua/perigee/internal/heap"
	"github.com/perigee-lua/perigee/internal/stdlib/format"
	"github.com/perigee-lua/perigee/internal/vm"
)

// A formatter is a call of string.format in progress.
type formatter struct {
	out  vm.Buffer
	arg  int         // the index of the argument being converted
	spec format.Spec // its conversion
	text string      // the source of spec

	plainStrings bool // strings are known to have no __tostring
}

func stringFormat(L *vm.State) int {
	rest, last := L.CheckString(1), L.Top()
	f := formatter{out: L.NewBuffer(), arg: 1}
	for ; rest != ""; L.CheckStop() {
		switch {
		case rest[0] != '%':
			rest = f.copyText(rest)
		case len(rest) > 1 && rest[1] == '%':
			f.out.AddByte('%')
			rest = rest[2:]
		default:
			f.arg++
			L.ArgCheck(f.arg <= last, f.arg, "no value")
			spec, size, err := format.Parse(rest)
			raiseIf(L, err)
			f.spec, f.text, rest = spec, rest[:size], rest[size:]
			f.convert(L)
		}
	}
	f.out.Push()
	return 1
}

// copyText adds some of what comes before the next '%', and returns the remainder.
// It is usually a few bytes, for which one loop beats a search and a copy.
func (f *formatter) copyText(text string) string {
	piece := text[:min(len(text), heap.LongWork)]
	out := f.out.Reserve(len(piece))[:len(piece)]
	n := 0
	for ; n < len(piece) && piece[n] != '%'; n++ {
		out[n] = piece[n]
	}
	f.out.Commit(n)
	return text[n:]
}

// room and add bracket a conversion that appends to the result.
func (f *formatter) room() []byte     { return f.out.Reserve(format.MaxLen) }
func (f *formatter) add(piece []byte) { f.out.Commit(len(piece)) }

func (f *formatter) checkSpec(L *vm.State) {
	if !f.spec.Valid() {
		f.reject(L)
	}
}

func (f *formatter) reject(L *vm.State) { L.Errorf("%s", f.spec.Fault(f.text)) }

// convert adds one argument. Whether it or its conversion is checked first
// follows the reference.
func (f *formatter) convert(L *vm.State) {
	switch f.spec.Kind() {
	case format.Integer:
		n := L.CheckInt(f.arg)
		f.checkSpec(L)
		f.add(f.spec.AppendInt(f.room(), n))
	case format.Float:
		x := L.CheckFloat(f.arg)
		f.checkSpec(L)
		f.add(f.spec.AppendFloat(f.room(), x))
	case format.HexFloat:
		f.checkSpec(L)
		f.add(f.spec.AppendFloat(f.room(), L.CheckFloat(f.arg)))
	case format.Char:
		f.checkSpec(L)
		f.add(f.spec.AppendChar(f.room(), byte(L.CheckInt(f.arg))))
	case format.Pointer:
		f.checkSpec(L)
		f.add(f.spec.AppendPointer(f.room(), uint64(vm.Pointer(L.Arg(f.arg)))))
	case format.String:
		f.addDisplay(L, L.Arg(f.arg))
	case format.Literal:
		f.checkSpec(L)
		f.addLiteral(L, L.Arg(f.arg))
	default:
		f.reject(L)
	}
}

func (f *formatter) addDisplay(L *vm.State, v vm.Value) {
	if f.spec.Bare() && f.displaysAsItself(L, v) {
		f.out.AddValue(v)
		return
	}
	text := L.PushDisplay(v)
	f.plainStrings = false // Lua code may have run
	if !f.spec.Bare() {
		L.ArgCheck(strings.IndexByte(text, 0) < 0, f.arg, "string contains zeros")
		f.checkSpec(L)
	}
	if f.spec.KeepsWhole(text) {
		f.out.AddString(text)
	} else {
		f.add(f.spec.AppendString(f.room(), text))
	}
	L.Drop(1)
}

func (f *formatter) displaysAsItself(L *vm.State, v vm.Value) bool {
	if !v.IsString() {
		return v.IsNumber() && L.Metatable(v) == nil
	}
	f.plainStrings = f.plainStrings || L.Metafield(v, "__tostring").IsNil()
	return f.plainStrings
}

func (f *formatter) addLiteral(L *vm.State, v vm.Value) {
	switch {
	case v.IsString():
		f.addQuoted(L, v.Text())
	case v.IsInt():
		f.add(format.AppendIntLiteral(f.room(), v.Int()))
	case v.IsFloat():
		f.add(format.AppendFloatLiteral(f.room(), v.Float()))
	case v.IsNil() || v.Type() == heap.TypeBoolean:
		f.addDisplay(L, v)
	default:
		L.ArgError(f.arg, "value has no literal form")
	}
}

func (f *formatter) addQuoted(L *vm.State, text string) {
	const piece = format.MaxLen / format.MaxEscapeLen
	f.out.AddByte('"')
	for from := 0; from < len(text); from += piece {
		f.add(format.AppendEscaped(f.room(), text, from, min(from+piece, len(text))))
		L.CheckStop()
	}
	f.out.AddByte('"')
}
