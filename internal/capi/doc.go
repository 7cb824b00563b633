// Package capi gives the lua command the C API of Lua 5.4, so that it loads modules
// compiled for the reference. It needs cgo; without that it is empty.
//
// A call from C to Go costs as much as twenty API functions should. So the API is
// written in C, directly on the objects of packages heap and stack, and asks Go
// only for what can run Lua code, collect, grow something or invalidate native code.
//
//	abi.h      what modules have compiled into them
//	layout.h   our objects, as C sees them; layout.go pins it
//	access.h   what the API is built from
//	*.c        the API
//	api_*.go   the functions that C calls
//
// Invariants:
//
//  1. No panic crosses a C frame. Every function that C calls stops any panic, and
//     leaves it in the bridge; it is raised again once C has been left.
//  2. No long jump crosses a Go frame. Go calls module code only through enter,
//     which sets the jump's target, and a jump goes to the innermost enter.
//  3. Between the two, the VM is left exactly as the error or the yield found it.
//  4. A lua_State* is an address inside a stack.Thread. C may use any thread, so it
//     treats a thread as any other object, with a barrier.
//  5. C does not keep the address of a slot across a call to Go.
//  6. A goroutine that has loaded a library stays on its OS thread.
package capi
