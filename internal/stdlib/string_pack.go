package stdlib

import (
	"github.com/perigee-lua/perigee/internal/stdlib/pack"
	"github.com/perigee-lua/perigee/internal/vm"
)

// checkPacking raises err, if there is one, blaming an argument if it is to blame.
func checkPacking(L *vm.State, arg int, err error) {
	if err != nil {
		raisePacking(L, arg, err)
	}
}

func raisePacking(L *vm.State, arg int, err error) {
	if problem, ok := err.(pack.ArgumentError); ok {
		L.ArgError(arg, string(problem))
	}
	raiseIf(L, err)
}

func stringPackSize(L *vm.State) int {
	size, err := pack.Size(L.CheckString(1), L.CheckStop)
	checkPacking(L, 1, err)
	L.PushInt(int64(size))
	return 1
}

func stringPack(L *vm.State) int {
	layout, out := pack.NewLayout(L.CheckString(1)), L.NewBuffer()
	L.PushNil() // the reference reports a missing value as nil
	for arg := 2; layout.More(); L.CheckStop() {
		field, err := layout.Next(out.Len())
		checkPacking(L, 1, err)
		out.AddZeros(field.Padding)
		if field.Kind == pack.Filler {
			out.AddZeros(field.Size)
			continue
		}
		packField(L, &out, field, arg)
		arg++
	}
	out.Push()
	return 1
}

func packField(L *vm.State, out *vm.Buffer, field pack.Field, arg int) {
	switch field.Kind {
	case pack.Int, pack.Uint:
		data, err := field.AppendInt(out.Reserve(pack.MaxIntSize), L.CheckInt(arg))
		checkPacking(L, arg, err)
		out.Commit(len(data))
	case pack.Float:
		out.Commit(len(field.AppendFloat(out.Reserve(pack.MaxIntSize), L.CheckFloat(arg))))
	default:
		text := L.CheckString(arg)
		header, zeros, err := field.AppendHeader(out.Reserve(pack.MaxIntSize), text)
		checkPacking(L, arg, err)
		out.Commit(len(header))
		out.AddString(text)
		out.AddZeros(zeros)
	}
}

func stringUnpack(L *vm.State) int {
	layout, data := pack.NewLayout(L.CheckString(1)), L.CheckString(2)
	at, args := optStart(L, 3, data), L.Top()
	L.ArgCheck(at <= len(data), 3, "initial position out of string")
	for ; layout.More(); L.CheckStop() {
		field, err := layout.Next(at)
		checkPacking(L, 1, err)
		at += field.Padding
		L.ArgCheck(field.Size <= len(data)-at, 2, string(pack.ErrShortData))
		L.NeedStack(2, "too many results")
		at += unpackField(L, field, data[at:])
	}
	L.PushInt(int64(at + 1))
	return L.Top() - args
}

// unpackField pushes a field's value, if it has one, and returns its size.
func unpackField(L *vm.State, field pack.Field, data string) int {
	switch field.Kind {
	case pack.Int, pack.Uint:
		n, err := field.Int(data)
		checkPacking(L, 2, err)
		L.PushInt(n)
	case pack.Float:
		L.PushFloat(field.Float(data))
	case pack.Fixed, pack.Counted, pack.Terminated:
		text, size, err := field.Text(data)
		checkPacking(L, 2, err)
		L.PushString(text)
		return size
	}
	return field.Size
}
