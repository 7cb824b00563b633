// Package vm runs Lua: calls, the interpreter, metamethods, errors, coroutines,
// hooks and debug information. Libraries use it through the api_*.go files.
//
// # Control
//
// Lua calls, pcall, metamethods and coroutine switches never recurse in Go. Each
// of them rearranges frames and returns a [flow], which tells the loop in
// [State.drive] what to do next. Go's stack grows only when Go code calls Lua and
// waits ([State.Call]); a coroutine cannot yield across such a call.
//
// Instructions run in two ways. [State.step] executes any official instruction in
// full, and is the definition. [State.interpret] runs the common cases from the
// function's running form, and leaves every other to step, having changed nothing.
// While a hook is set only step runs, so hooks cost nothing when off.
//
// # Invariants
//
//  1. Only verified code runs, so operands are not checked again. Types are: no
//     payload is used as an address before its tag has been read.
//  2. A frame's PC is the instruction that it last started, and is stored before
//     anything can raise an error, call or collect.
//  3. The collector runs only at safe points: after an instruction that
//     allocates, and when a Go function returns. It may move the stack and the
//     CallInfo records, and so may any call or push.
//  4. While a Go function waits for Lua code, nothing but that function can write
//     to its slots. So a string or a table that it keeps on the stack stays alive.
//  5. An error travels in State.thrown. It reaches its pcall or resume as
//     flowThrow, or as a panic if Go frames are in the way.
package vm
