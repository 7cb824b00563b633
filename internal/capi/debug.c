//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The debug interface.

#include "access.h"
#include "libc.h"

int lua_getstack(lua_State *L, int level, lua_Debug *ar) { return ASK(L, goGetStack(L, level, ar)); }
int lua_getinfo(lua_State *L, const char *what, lua_Debug *ar) { return ASK(L, goGetInfo(L, (char *)what, ar)); }

const char *lua_getlocal(lua_State *L, const lua_Debug *ar, int n) { return ASK(L, goGetLocal(L, (lua_Debug *)ar, n)); }
const char *lua_setlocal(lua_State *L, const lua_Debug *ar, int n) { return ASK(L, goSetLocal(L, (lua_Debug *)ar, n)); }

const char *lua_getupvalue(lua_State *L, int i, int n) { return ASK(L, goGetUpvalue(L, at(L, i), n)); }
const char *lua_setupvalue(lua_State *L, int i, int n) { return ASK(L, goSetUpvalue(L, at(L, i), n)); }
void *lua_upvalueid(lua_State *L, int i, int n) { return (void *)ASK(L, goUpvalueID(at(L, i), n)); }
void lua_upvaluejoin(lua_State *L, int i, int n, int j, int m) { GO(L, goJoinUpvalues(L, at(L, i), n, at(L, j), m)); }

// This is the one function that a signal handler may call. Go cannot be called from there.
void lua_sethook(lua_State *L, lua_Hook hook, int mask, int count) {
	hook_request request = {L, (uintptr_t)hook, mask, count};
	if (!in_signal_handler()) {
		GO(L, goSetHook(request));
		return;
	}
	bridge *b = bridge_of(L);
	b->signalled = request;
	__sync_bool_compare_and_swap((uintptr_t *)b->interrupt, 0, b->request);
}

lua_Hook lua_gethook(lua_State *L) { return (lua_Hook)ASK(L, goGetHook(L)); }
int lua_gethookmask(lua_State *L) { return ASK(L, goGetHookMask(L)); }
int lua_gethookcount(lua_State *L) { return ASK(L, goGetHookCount(L)); }

static void call_go_hook(lua_State *L, lua_Debug *ar) { GO(L, goCallHook(L, ar->event, ar->currentline)); }

uintptr_t hook_stub(void) { return (uintptr_t)call_go_hook; }
