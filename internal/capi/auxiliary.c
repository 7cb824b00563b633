//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The rest of the auxiliary library.

#include <sys/wait.h>

#include "access.h"

static void remove_below_top(lua_State *L) {
	value top = pop(L);
	store(slot_at(L, -1), top);
}

int luaL_getmetafield(lua_State *L, int i, const char *name) {
	table *meta = metatable_of(L, at(L, i));
	value field = meta ? raw_get(L, meta, name_value(L, name)) : nil_value();
	return field.tag == TAG_NIL ? LUA_TNIL : push(L, field);
}

int luaL_callmeta(lua_State *L, int i, const char *name) {
	value object = at(L, i);
	if (luaL_getmetafield(L, i, name) == LUA_TNIL)
		return 0;
	push(L, object);
	lua_callk(L, 1, 1, 0, NULL);
	return 1;
}

// replace_with_new_table makes a table in place of the top value, and stores it
// in a field of the table at an absolute index too.
static void replace_with_new_table(lua_State *L, int i, const char *name, int others) {
	drop(L, 1);
	lua_createtable(L, 0, others);
	push(L, at(L, -1));
	lua_setfield(L, i, name);
}

int luaL_newmetatable(lua_State *L, const char *name) {
	if (lua_getfield(L, LUA_REGISTRYINDEX, name) != LUA_TNIL)
		return 0;
	replace_with_new_table(L, LUA_REGISTRYINDEX, name, 2);
	lua_pushstring(L, name);
	lua_setfield(L, -2, "__name");
	return 1;
}

void luaL_setmetatable(lua_State *L, const char *name) {
	lua_getfield(L, LUA_REGISTRYINDEX, name);
	lua_setmetatable(L, -2);
}

int luaL_getsubtable(lua_State *L, int i, const char *name) {
	i = lua_absindex(L, i);
	if (lua_getfield(L, i, name) == LUA_TTABLE)
		return 1;
	replace_with_new_table(L, i, name, 0);
	return 0;
}

void luaL_setfuncs(lua_State *L, const luaL_Reg *entry, int upvalues) {
	int library = lua_gettop(L) - upvalues;
	for (; entry->name; entry++) {
		if (entry->func) {
			for (int i = 1; i <= upvalues; i++)
				push(L, at(L, library + i));
			lua_pushcclosure(L, entry->func, upvalues);
		} else {
			push(L, (value){0, TAG_FALSE});
		}
		lua_setfield(L, library, entry->name);
	}
	drop(L, upvalues);
}

void luaL_requiref(lua_State *L, const char *name, lua_CFunction open, int as_global) {
	luaL_getsubtable(L, LUA_REGISTRYINDEX, "_LOADED");
	lua_getfield(L, -1, name);
	if (is_falsy(at(L, -1))) {
		drop(L, 1);
		lua_pushcclosure(L, open, 0);
		lua_pushstring(L, name);
		lua_callk(L, 1, 1, 0, NULL);
		push(L, at(L, -1));
		lua_setfield(L, -3, name);
	}
	remove_below_top(L);
	if (as_global) {
		push(L, at(L, -1));
		lua_setglobal(L, name);
	}
}

lua_Integer luaL_len(lua_State *L, int i) {
	int converted;
	lua_len(L, i);
	lua_Integer length = lua_tointegerx(L, -1, &converted);
	if (!converted)
		luaL_error(L, "object length is not an integer");
	drop(L, 1);
	return length;
}

const char *luaL_tolstring(lua_State *L, int i, size_t *length) {
	value v = at(L, i);
	GO(L, goPushDisplay(L, v));
	return lua_tolstring(L, -1, length);
}

void luaL_traceback(lua_State *L, lua_State *of, const char *message, int level) {
	GO(L, goTraceback(L, of, (char *)message, level));
}

// Released references form a list, through their own entries, that ends in zero.
// Its head is where the reference implementation keeps it.
enum { RELEASED_REFERENCES = LUA_RIDX_GLOBALS + 1 };

static lua_Integer link_at(lua_State *L, int i, lua_Integer reference) {
	value link = raw_get(L, as_table(at(L, i)), int_value(reference));
	return link.tag == TAG_INT ? (lua_Integer)link.bits : 0;
}

static void set_link(lua_State *L, int i, lua_Integer reference, lua_Integer link) {
	push(L, int_value(link));
	lua_rawseti(L, i, reference);
}

int luaL_ref(lua_State *L, int i) {
	if (at(L, -1).tag == TAG_NIL) {
		drop(L, 1);
		return LUA_REFNIL;
	}
	i = lua_absindex(L, i);
	lua_Integer reference = link_at(L, i, RELEASED_REFERENCES);
	set_link(L, i, RELEASED_REFERENCES, reference ? link_at(L, i, reference) : 0);
	if (reference == 0)
		reference = lua_rawlen(L, i) + 1;
	lua_rawseti(L, i, reference);
	return reference;
}

void luaL_unref(lua_State *L, int i, int reference) {
	if (reference < 0)
		return;
	i = lua_absindex(L, i);
	set_link(L, i, reference, link_at(L, i, RELEASED_REFERENCES));
	set_link(L, i, RELEASED_REFERENCES, reference);
}

int luaL_loadbufferx(lua_State *L, const char *chunk, size_t size, const char *name, const char *mode) {
	return ASK(L, goLoadBuffer(L, (char *)chunk, size, (char *)name, (char *)mode));
}

int luaL_loadstring(lua_State *L, const char *chunk) { return luaL_loadbufferx(L, chunk, strlen(chunk), chunk, NULL); }

int luaL_loadfilex(lua_State *L, const char *name, const char *mode) {
	return ASK(L, goLoadFile(L, (char *)name, (char *)mode));
}

int luaL_fileresult(lua_State *L, int succeeded, const char *name) {
	int code = errno;
	if (succeeded) {
		push(L, (value){0, TAG_TRUE});
		return 1;
	}
	push(L, nil_value());
	lua_pushfstring(L, "%s%s%s", name ? name : "", name ? ": " : "", code ? strerror(code) : "(no extra info)");
	push(L, int_value(code));
	return 3;
}

int luaL_execresult(lua_State *L, int status) {
	if (status != 0 && errno != 0)
		return luaL_fileresult(L, 0, NULL);
	push(L, status == 0 ? (value){0, TAG_TRUE} : nil_value());
	lua_pushstring(L, WIFSIGNALED(status) ? "signal" : "exit");
	push(L, int_value(WIFSIGNALED(status) ? WTERMSIG(status) : WIFEXITED(status) ? WEXITSTATUS(status) : status));
	return 3;
}
