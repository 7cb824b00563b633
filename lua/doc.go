// Package lua embeds Lua 5.4 in Go programs. It needs no cgo.
//
//	L, err := lua.New()
//	if err != nil {
//		return err
//	}
//	defer L.Close()
//	L.Register("shout", lua.Bind(strings.ToUpper))
//	return L.DoString(`print(shout("hello"))`)
//
// # The stack
//
// As in Lua's C API, values pass through a stack. Index 1 is the first value of
// the current call and -1 is the last; [RegistryIndex] and [UpvalueIndex] name
// values outside it. The stack grows by itself. An index above the top can be
// read, as a value of the type [TypeNone]. [State.Push], [State.To] and [Bind]
// convert whole Go values and functions. Every string is a copy.
//
// # Errors
//
// Methods that return an error catch Lua's errors, as an [*Error]. The others
// raise them. Inside a [Function], that ends the function and the error goes on
// to its caller in Lua. Elsewhere it is a panic with the *Error, which
// [State.Protect] turns into a result. Metamethods and lack of memory can make
// any method that reads a field or makes a value raise an error.
//
// Misuse, such as a bad index, too few values or a closed state, is a panic that
// says what is wrong. Inside a Function every panic becomes a Lua error that wraps
// a [*PanicError]. The state is usable after each of these.
//
// # Goroutines
//
// A state and its threads are for one goroutine at a time. States share nothing,
// so each goroutine can have its own with no lock, and one [Chunk] serves them all.
// To stop a script from another goroutine, cancel its context.
package lua
