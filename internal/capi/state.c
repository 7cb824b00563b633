//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The API's operations on whole states, and the standard libraries.

#include <stdlib.h>

#include "access.h"

const char lua_ident[] = "$LuaVersion: Lua 5.4.8 (Perigee) $";

bridge *bridges[MAX_BRIDGES];

// A state's objects are in its own heap. This allocator serves modules alone.
static void *use_malloc(void *data, void *block, size_t old_size, size_t new_size) {
	if (new_size > 0)
		return realloc(block, new_size);
	free(block);
	return NULL;
}

static int report_panic(lua_State *L) {
	const char *message = is_string(at(L, -1)) ? lua_tolstring(L, -1, NULL) : "error object is not a string";
	fprintf(stderr, "PANIC: unprotected error in call to Lua API (%s)\n", message);
	return 0;
}

bridge *open_bridge(int id) {
	bridge *b = bridges[id] = malloc(sizeof *b);
	if (b)
		*b = (bridge){.allocate = use_malloc, .at_panic = report_panic};
	return b;
}

void close_bridge(int id) {
	free(bridges[id]);
	bridges[id] = NULL;
}

lua_State *luaL_newstate(void) { return (lua_State *)goNewState(); }

void lua_setallocf(lua_State *L, lua_Alloc f, void *data) {
	bridge_of(L)->allocate = f;
	bridge_of(L)->allocator_data = data;
}

lua_Alloc lua_getallocf(lua_State *L, void **data) {
	if (data)
		*data = bridge_of(L)->allocator_data;
	return bridge_of(L)->allocate;
}

lua_CFunction lua_atpanic(lua_State *L, lua_CFunction f) {
	lua_CFunction previous = bridge_of(L)->at_panic;
	bridge_of(L)->at_panic = f;
	return previous;
}

lua_State *lua_newstate(lua_Alloc f, void *data) {
	lua_State *L = luaL_newstate();
	if (L) {
		lua_setallocf(L, f, data);
		lua_atpanic(L, NULL);
		goSetWarn(L, 0, 0);
	}
	return L;
}

void lua_close(lua_State *L) { goCloseState(L); }

lua_Number lua_version(lua_State *L) { return LUA_VERSION_NUM; }
int lua_setcstacklimit(lua_State *L, unsigned limit) { return 200; } // it has no effect since 5.4.3

void lua_setwarnf(lua_State *L, lua_WarnFunction f, void *data) { GO(L, goSetWarn(L, (uintptr_t)f, (uintptr_t)data)); }
void lua_warning(lua_State *L, const char *piece, int more) { GO(L, goWarn(L, (char *)piece, more)); }

int lua_gc(lua_State *L, int what, ...) {
	int count = what == LUA_GCINC ? 3 : what == LUA_GCGEN ? 2 : what >= LUA_GCSTEP && what <= LUA_GCSETSTEPMUL;
	int numbers[3] = {0};
	va_list args;
	va_start(args, what);
	for (int i = 0; i < count; i++)
		numbers[i] = va_arg(args, int);
	va_end(args);
	return ASK(L, goControlCollector(L, what, numbers[0], numbers[1], numbers[2]));
}

void luaL_openlibs(lua_State *L) { GO(L, goOpenLibraries(L)); }

static int open_library(lua_State *L, char *name) {
	GO(L, goOpenLibrary(L, name));
	return 1;
}

int luaopen_base(lua_State *L) { return open_library(L, "_G"); }
int luaopen_coroutine(lua_State *L) { return open_library(L, "coroutine"); }
int luaopen_debug(lua_State *L) { return open_library(L, "debug"); }
int luaopen_io(lua_State *L) { return open_library(L, "io"); }
int luaopen_math(lua_State *L) { return open_library(L, "math"); }
int luaopen_os(lua_State *L) { return open_library(L, "os"); }
int luaopen_package(lua_State *L) { return open_library(L, "package"); }
int luaopen_string(lua_State *L) { return open_library(L, "string"); }
int luaopen_table(lua_State *L) { return open_library(L, "table"); }
int luaopen_utf8(lua_State *L) { return open_library(L, "utf8"); }

static int close_file(lua_State *L) { return ASK(L, goCloseFile(L)); }

uintptr_t close_lua_file(void) { return (uintptr_t)close_file; }
