// What Go and C share besides the heap. doc.go has the rules.
#pragma once

#include "abi.h"
#include "layout.h"

// Why C code must stop, or has stopped, before its end.
enum {
	RUNNING,
	PANICKED,  // Go has stopped a panic, to raise again once C has been left
	RAISED,    // lua_error
	YIELDED,   // lua_yieldk
	SUSPENDED, // the callee of lua_callk or lua_pcallk has yielded
	CAUGHT,    // lua_pcallk has caught an error that its continuation is to get
};

typedef struct {
	lua_State *L;
	uintptr_t hook;
	int mask, count;
} hook_request;

// A bridge is a state's C side.
typedef struct {
	int outcome;
	heap_view heap;
	value registry;

	value error;          // for RAISED
	int count;            // of values for YIELDED, or the status for CAUGHT; both use the next two
	uintptr_t k;          // a lua_KFunction
	lua_KContext context;
	size_t piece_size;    // of what a lua_Reader has returned

	// What a signal handler has asked of lua_sethook, and how it gets Go's attention:
	// by storing the second word at the address in the first.
	hook_request signalled;
	uintptr_t interrupt, request;

	lua_Alloc allocate;
	void *allocator_data;
	lua_CFunction at_panic;
} bridge;

enum { MAX_BRIDGES = 1 << 12, MAX_STUBS = 256 };

// The kinds of C code that Go calls.
enum { ENTER_FUNCTION, ENTER_CONTINUATION, ENTER_HOOK, ENTER_READER, ENTER_WRITER, ENTER_WARN };

#pragma GCC visibility push(hidden)

extern bridge *bridges[MAX_BRIDGES];

bridge *open_bridge(int id);
void close_bridge(int id);

// enter calls C code of some kind with up to three arguments besides the state,
// and is where that code lands when it is left by a long jump.
intptr_t enter(uintptr_t state, int kind, uintptr_t code, intptr_t a, intptr_t b, intptr_t c);

// stub returns the C function that stands for a state's Go function n.
uintptr_t stub(int n);

// hook_stub returns the lua_Hook that stands for a hook written in Go.
uintptr_t hook_stub(void);

// close_lua_file is the closef of the files that Lua has opened.
uintptr_t close_lua_file(void);

#pragma GCC visibility pop
