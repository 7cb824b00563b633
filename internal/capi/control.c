//go:build cgo && (linux || darwin) && (amd64 || arm64)

// Entering and leaving C code, and the API's calls, errors and coroutines.

#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>

#include "access.h"

// A boundary is a call from Go to C. Only C frames lie above the innermost one.
typedef struct {
	jmp_buf landing;
	bridge *owner;
	int kind;
} boundary;

static _Thread_local boundary *innermost;

static void call_hook(lua_State *L, lua_Hook hook, int event, int line, intptr_t frame) {
	hook(L, &(lua_Debug){.event = event, .currentline = line, .frame = frame});
}

static __attribute__((noinline)) intptr_t call(lua_State *L, int kind, uintptr_t code, intptr_t a, intptr_t b, intptr_t c) {
	switch (kind) {
	case ENTER_FUNCTION:
		return ((lua_CFunction)code)(L);
	case ENTER_CONTINUATION:
		return ((lua_KFunction)code)(L, a, b);
	case ENTER_READER:
		return (intptr_t)((lua_Reader)code)(L, (void *)a, &bridge_of(L)->piece_size);
	case ENTER_WRITER:
		return ((lua_Writer)code)(L, (void *)a, b, (void *)c);
	case ENTER_HOOK:
		call_hook(L, (lua_Hook)code, a, b, c);
		return 0;
	default:
		((lua_WarnFunction)code)((void *)a, (char *)b, c);
		return 0;
	}
}

intptr_t enter(uintptr_t state, int kind, uintptr_t code, intptr_t a, intptr_t b, intptr_t c) {
	boundary here, *outer = innermost;
	volatile intptr_t result = 0;
	here.owner = bridge_of((lua_State *)state);
	here.kind = kind;
	innermost = &here;
	if (_setjmp(here.landing) == 0)
		result = call((lua_State *)state, kind, code, a, b, c);
	innermost = outer;
	return result;
}

// leave jumps to the innermost boundary. If that is another state's, or there is
// none, then no call of this state can be reached without crossing Go frames.
void leave(lua_State *L) {
	bridge *b = bridge_of(L);
	if (innermost && innermost->owner == b)
		_longjmp(innermost->landing, 1);
	goPushUnprotectedError(L);
	if (b->at_panic)
		b->at_panic(L);
	signal(SIGABRT, SIG_DFL); // or Go would print its own stacks
	abort();
}

int lua_error(lua_State *L) {
	bridge *b = bridge_of(L);
	b->error = pop(L);
	b->outcome = RAISED;
	leave(L);
}

void lua_callk(lua_State *L, int nargs, int want, lua_KContext context, lua_KFunction k) {
	GO(L, goCall(L, nargs, want, (uintptr_t)k, context));
}

int lua_pcallk(lua_State *L, int nargs, int want, int handler, lua_KContext context, lua_KFunction k) {
	return ASK(L, goPCall(L, nargs, want, handler, (uintptr_t)k, context));
}

int lua_yieldk(lua_State *L, int n, lua_KContext context, lua_KFunction k) {
	bridge *b = bridge_of(L);
	if (innermost == NULL || innermost->kind > ENTER_CONTINUATION) {
		GO(L, goYieldFromHook(L)); // an error unless it is a hook that can yield
		return 0;
	}
	b->count = n;
	b->k = (uintptr_t)k;
	b->context = context;
	b->outcome = YIELDED;
	leave(L);
}

lua_State *lua_newthread(lua_State *L) {
	GO(L, goPushThread(L));
	return lua_tothread(L, -1);
}

int lua_resume(lua_State *L, lua_State *from, int nargs, int *nresults) {
	return ASK(L, goResume(L, nargs, nresults));
}

int lua_status(lua_State *L) { return ASK(L, goStatus(L)); }
int lua_isyieldable(lua_State *L) { return ASK(L, goIsYieldable(L)); }
int lua_closethread(lua_State *L, lua_State *from) { return ASK(L, goCloseThread(L)); }
int lua_resetthread(lua_State *L) { return lua_closethread(L, NULL); }

int lua_load(lua_State *L, lua_Reader reader, void *data, const char *name, const char *mode) {
	return ASK(L, goLoad(L, (uintptr_t)reader, (uintptr_t)data, (char *)name, (char *)mode));
}

int lua_dump(lua_State *L, lua_Writer writer, void *data, int strip) {
	return ASK(L, goDump(L, (uintptr_t)writer, (uintptr_t)data, strip));
}

// A Go function has no address that C could call, so lua_tocfunction hands out these.

static int call_stub(lua_State *L, int n) { return ASK(L, goCallStub(L, n)); }

#define SIXTEEN(each, high)                                                                             \
	each(high##0) each(high##1) each(high##2) each(high##3) each(high##4) each(high##5) each(high##6)   \
	each(high##7) each(high##8) each(high##9) each(high##a) each(high##b) each(high##c) each(high##d)   \
	each(high##e) each(high##f)
#define EVERY_STUB(each)                                                                                \
	SIXTEEN(each, 0x0) SIXTEEN(each, 0x1) SIXTEEN(each, 0x2) SIXTEEN(each, 0x3) SIXTEEN(each, 0x4)      \
	SIXTEEN(each, 0x5) SIXTEEN(each, 0x6) SIXTEEN(each, 0x7) SIXTEEN(each, 0x8) SIXTEEN(each, 0x9)      \
	SIXTEEN(each, 0xa) SIXTEEN(each, 0xb) SIXTEEN(each, 0xc) SIXTEEN(each, 0xd) SIXTEEN(each, 0xe)      \
	SIXTEEN(each, 0xf)
#define DEFINE_STUB(n) static int stub_##n(lua_State *L) { return call_stub(L, n); }
#define LIST_STUB(n) stub_##n,

EVERY_STUB(DEFINE_STUB)

uintptr_t stub(int n) {
	static const lua_CFunction stubs[MAX_STUBS] = {EVERY_STUB(LIST_STUB)};
	return (uintptr_t)stubs[n];
}
