// What a module compiled for Lua 5.4 has built into it: the types, the constants
// and the structures of the manual's chapters 4 and 5, in the default configuration.
#pragma once

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

typedef struct lua_State lua_State;
typedef long long lua_Integer;
typedef unsigned long long lua_Unsigned;
typedef double lua_Number;
typedef intptr_t lua_KContext;

enum {
	LUA_VERSION_NUM = 504,
	LUA_MULTRET = -1,
	LUA_MINSTACK = 20,
	LUA_REGISTRYINDEX = -1001000, // upvalue i is at LUA_REGISTRYINDEX - i
	LUA_RIDX_GLOBALS = 2,
	LUA_REFNIL = -1,
	LUA_IDSIZE = 60,
	LUAL_BUFFERSIZE = 1024,
};

enum {
	LUA_TNONE = -1,
	LUA_TNIL,
	LUA_TBOOLEAN,
	LUA_TLIGHTUSERDATA,
	LUA_TNUMBER,
	LUA_TSTRING,
	LUA_TTABLE,
	LUA_TFUNCTION,
	LUA_TUSERDATA,
	LUA_TTHREAD,
};

enum { LUA_OK, LUA_YIELD, LUA_ERRRUN, LUA_ERRSYNTAX, LUA_ERRMEM, LUA_ERRERR, LUA_ERRFILE };

enum { LUA_OPEQ, LUA_OPLT, LUA_OPLE };

enum {
	LUA_GCSTOP,
	LUA_GCRESTART,
	LUA_GCCOLLECT,
	LUA_GCCOUNT,
	LUA_GCCOUNTB,
	LUA_GCSTEP,
	LUA_GCSETPAUSE,
	LUA_GCSETSTEPMUL,
	LUA_GCISRUNNING = 9,
	LUA_GCGEN,
	LUA_GCINC,
};

typedef struct {
	int event;
	const char *name, *namewhat, *what, *source;
	size_t srclen;
	int currentline, linedefined, lastlinedefined;
	unsigned char nups, nparams;
	char isvararg, istailcall;
	unsigned short ftransfer, ntransfer;
	char short_src[LUA_IDSIZE];
	intptr_t frame; // private: the index of the call in its thread
} lua_Debug;

typedef int (*lua_CFunction)(lua_State *);
typedef int (*lua_KFunction)(lua_State *, int status, lua_KContext);
typedef const char *(*lua_Reader)(lua_State *, void *data, size_t *size);
typedef int (*lua_Writer)(lua_State *, const void *piece, size_t size, void *data);
typedef void *(*lua_Alloc)(void *data, void *block, size_t old_size, size_t new_size);
typedef void (*lua_WarnFunction)(void *data, const char *piece, int more);
typedef void (*lua_Hook)(lua_State *, lua_Debug *);

typedef struct {
	const char *name;
	lua_CFunction func;
} luaL_Reg;

typedef struct {
	char *b;
	size_t size, n;
	lua_State *L;
	char init[LUAL_BUFFERSIZE];
} luaL_Buffer;

typedef struct {
	FILE *f;
	lua_CFunction closef; // NULL once the file is closed
} luaL_Stream;

// The functions that are used outside the file that defines them.

int lua_absindex(lua_State *L, int i);
int lua_gettop(lua_State *L);
void lua_settop(lua_State *L, int i);
void lua_rotate(lua_State *L, int i, int n);
int lua_checkstack(lua_State *L, int n);
int lua_type(lua_State *L, int i);
const char *lua_typename(lua_State *L, int type);
lua_Number lua_tonumberx(lua_State *L, int i, int *converted);
lua_Integer lua_tointegerx(lua_State *L, int i, int *converted);
const char *lua_tolstring(lua_State *L, int i, size_t *length);
void *lua_touserdata(lua_State *L, int i);
lua_State *lua_tothread(lua_State *L, int i);
const char *lua_pushlstring(lua_State *L, const char *text, size_t length);
const char *lua_pushstring(lua_State *L, const char *text);
const char *lua_pushvfstring(lua_State *L, const char *format, va_list args);
const char *lua_pushfstring(lua_State *L, const char *format, ...);
void lua_pushcclosure(lua_State *L, lua_CFunction f, int n);
void lua_createtable(lua_State *L, int size, int others);
void *lua_newuserdatauv(lua_State *L, size_t size, int count);
int lua_getfield(lua_State *L, int i, const char *name);
void lua_setfield(lua_State *L, int i, const char *name);
void lua_setglobal(lua_State *L, const char *name);
int lua_rawgeti(lua_State *L, int i, lua_Integer n);
void lua_rawseti(lua_State *L, int i, lua_Integer n);
lua_Unsigned lua_rawlen(lua_State *L, int i);
int lua_setmetatable(lua_State *L, int i);
void lua_callk(lua_State *L, int nargs, int want, lua_KContext context, lua_KFunction k);
void lua_concat(lua_State *L, int n);
void lua_len(lua_State *L, int i);
int lua_error(lua_State *L);
int luaL_error(lua_State *L, const char *format, ...);
int luaL_getmetafield(lua_State *L, int i, const char *name);
void luaL_buffinit(lua_State *L, luaL_Buffer *B);
void luaL_addlstring(luaL_Buffer *B, const char *text, size_t length);
void luaL_addstring(luaL_Buffer *B, const char *text);
void luaL_addvalue(luaL_Buffer *B);
void luaL_pushresult(luaL_Buffer *B);
