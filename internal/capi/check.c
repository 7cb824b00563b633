//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The auxiliary library's errors and checks of arguments.

#include "access.h"

void luaL_where(lua_State *L, int level) { GO(L, goWhere(L, level)); }

int luaL_error(lua_State *L, const char *format, ...) {
	va_list args;
	va_start(args, format);
	lua_pushvfstring(L, format, args);
	va_end(args);
	GO(L, goAddPosition(L));
	return lua_error(L);
}

int luaL_argerror(lua_State *L, int i, const char *problem) {
	GO(L, goArgError(L, i, (char *)problem));
	return 0;
}

static const char *kind_at(lua_State *L, int i) {
	if (luaL_getmetafield(L, i, "__name") == LUA_TSTRING)
		return lua_tolstring(L, -1, NULL);
	return at(L, i).tag == TAG_LIGHT_USERDATA ? "light userdata" : lua_typename(L, lua_type(L, i));
}

int luaL_typeerror(lua_State *L, int i, const char *expected) {
	return luaL_argerror(L, i, lua_pushfstring(L, "%s expected, got %s", expected, kind_at(L, lua_absindex(L, i))));
}

void luaL_checkany(lua_State *L, int i) {
	if (slot_at(L, i) == &absent)
		luaL_argerror(L, i, "value expected");
}

void luaL_checktype(lua_State *L, int i, int type) {
	if (lua_type(L, i) != type)
		luaL_typeerror(L, i, lua_typename(L, type));
}

lua_Number luaL_checknumber(lua_State *L, int i) {
	int converted;
	lua_Number f = lua_tonumberx(L, i, &converted);
	if (!converted)
		luaL_typeerror(L, i, "number");
	return f;
}

lua_Integer luaL_checkinteger(lua_State *L, int i) {
	value v = at(L, i);
	if (v.tag == TAG_INT)
		return v.bits;
	int converted;
	lua_Integer n = lua_tointegerx(L, i, &converted);
	if (!converted) {
		luaL_checknumber(L, i);
		luaL_argerror(L, i, "number has no integer representation");
	}
	return n;
}

const char *luaL_checklstring(lua_State *L, int i, size_t *length) {
	const char *text = lua_tolstring(L, i, length);
	if (text == NULL)
		luaL_typeerror(L, i, "string");
	return text;
}

lua_Number luaL_optnumber(lua_State *L, int i, lua_Number otherwise) {
	return at(L, i).tag == TAG_NIL ? otherwise : luaL_checknumber(L, i);
}

lua_Integer luaL_optinteger(lua_State *L, int i, lua_Integer otherwise) {
	return at(L, i).tag == TAG_NIL ? otherwise : luaL_checkinteger(L, i);
}

const char *luaL_optlstring(lua_State *L, int i, const char *otherwise, size_t *length) {
	if (at(L, i).tag != TAG_NIL)
		return luaL_checklstring(L, i, length);
	if (length)
		*length = otherwise ? strlen(otherwise) : 0;
	return otherwise;
}

int luaL_checkoption(lua_State *L, int i, const char *otherwise, const char *const options[]) {
	const char *name = otherwise && at(L, i).tag == TAG_NIL ? otherwise : luaL_checklstring(L, i, NULL);
	int which = 0;
	while (options[which] && strcmp(options[which], name) != 0)
		which++;
	return options[which] ? which : luaL_argerror(L, i, lua_pushfstring(L, "invalid option '%s'", name));
}

void *luaL_testudata(lua_State *L, int i, const char *name) {
	value v = at(L, i);
	if (v.tag != TAG_USERDATA && v.tag != TAG_LIGHT_USERDATA)
		return NULL;
	value wanted = raw_get(L, as_table(bridge_of(L)->registry), name_value(L, name));
	return wanted.tag == TAG_TABLE && as_table(wanted) == metatable_of(L, v) ? lua_touserdata(L, i) : NULL;
}

void *luaL_checkudata(lua_State *L, int i, const char *name) {
	void *p = luaL_testudata(L, i, name);
	if (p == NULL)
		luaL_typeerror(L, i, name);
	return p;
}

void luaL_checkstack(lua_State *L, int n, const char *why) {
	if (!lua_checkstack(L, n))
		luaL_error(L, why ? "stack overflow (%s)" : "stack overflow", why);
}

void luaL_checkversion_(lua_State *L, lua_Number version, size_t number_sizes) {
	if (number_sizes != sizeof(lua_Integer) * 16 + sizeof(lua_Number))
		luaL_error(L, "core and library have incompatible numeric types");
	if (version != LUA_VERSION_NUM)
		luaL_error(L, "version mismatch: app. needs Lua %f, library provides %f", version, (lua_Number)LUA_VERSION_NUM);
}
