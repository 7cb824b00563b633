//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The API's tests, conversions, pushes and operators.

#include "access.h"

int lua_type(lua_State *L, int i) {
	value *slot = slot_at(L, i);
	return slot == &absent ? LUA_TNONE : type_of(load(slot));
}

const char *lua_typename(lua_State *L, int type) {
	static const char names[][9] = {
		"no value", "nil", "boolean", "userdata", "number", "string", "table", "function", "userdata", "thread",
	};
	return names[type + 1];
}

// number_at converts a numeral. Its result is not a number if that fails.
INLINE value number_at(lua_State *L, int i) {
	value v = at(L, i);
	return RARELY(is_string(v)) ? ASK(L, goParseNumber(text_of(as_string(v)), as_string(v)->length)) : v;
}

int lua_isnumber(lua_State *L, int i) { return is_number(number_at(L, i)); }
int lua_isinteger(lua_State *L, int i) { return at(L, i).tag == TAG_INT; }
int lua_isstring(lua_State *L, int i) { return is_string(at(L, i)) || is_number(at(L, i)); }
int lua_iscfunction(lua_State *L, int i) { return at(L, i).tag == TAG_GO_FUNCTION; }
int lua_isuserdata(lua_State *L, int i) { return at(L, i).tag == TAG_USERDATA || at(L, i).tag == TAG_LIGHT_USERDATA; }
int lua_toboolean(lua_State *L, int i) { return !is_falsy(at(L, i)); }

lua_Number lua_tonumberx(lua_State *L, int i, int *converted) {
	value v = number_at(L, i);
	if (converted)
		*converted = is_number(v);
	return v.tag == TAG_FLOAT ? as_float(v) : v.tag == TAG_INT ? (lua_Number)(lua_Integer)v.bits : 0;
}

lua_Integer lua_tointegerx(lua_State *L, int i, int *converted) {
	value v = number_at(L, i);
	lua_Integer n = v.bits;
	bool ok = v.tag == TAG_INT || (v.tag == TAG_FLOAT && float_to_int(as_float(v), &n));
	if (converted)
		*converted = ok;
	return ok ? n : 0;
}

static value int_to_string(lua_State *L, lua_Integer n) {
	char digits[24], *end = digits + sizeof digits, *p = end;
	lua_Unsigned rest = n < 0 ? -(lua_Unsigned)n : (lua_Unsigned)n;
	do
		*--p = '0' + rest % 10;
	while (rest /= 10);
	if (n < 0)
		*--p = '-';
	return new_string(L, p, end - p);
}

static value convert_in_place(lua_State *L, int i, value number) {
	value v = number.tag == TAG_INT ? int_to_string(L, number.bits) : ASK(L, goNumberToString(L, number));
	store(slot_at(L, i), v);
	barrier(L, i < LUA_REGISTRYINDEX ? thread_of(L)->frame->function : &thread_of(L)->head, v);
	safe_point(L);
	return v;
}

const char *lua_tolstring(lua_State *L, int i, size_t *length) {
	value v = at(L, i);
	if (RARELY(is_number(v)))
		v = convert_in_place(L, i, v);
	if (length)
		*length = is_string(v) ? as_string(v)->length : 0;
	return is_string(v) ? text_of(as_string(v)) : NULL;
}

void *lua_touserdata(lua_State *L, int i) {
	value v = at(L, i);
	if (v.tag != TAG_USERDATA)
		return v.tag == TAG_LIGHT_USERDATA ? (void *)v.bits : NULL;
	// Of the userdata that hold Go values, only a file has bytes for C.
	if (RARELY(as_userdata(v)->handle) && !ASK(L, goShareFile(L, v)))
		return NULL;
	return bytes_of(as_userdata(v));
}

lua_State *lua_tothread(lua_State *L, int i) {
	value v = at(L, i);
	if (v.tag != TAG_THREAD)
		return NULL;
	thread *t = (thread *)v.bits;
	t->bridge = thread_of(L)->bridge;
	return (lua_State *)&t->frame;
}

lua_CFunction lua_tocfunction(lua_State *L, int i) {
	value v = at(L, i);
	return v.tag == TAG_GO_FUNCTION ? (lua_CFunction)ASK(L, goToCFunction(L, v)) : NULL;
}

const void *lua_topointer(lua_State *L, int i) {
	value v = at(L, i);
	if (v.tag == TAG_USERDATA)
		return bytes_of(as_userdata(v));
	return is_object(v) || v.tag == TAG_LIGHT_USERDATA ? (void *)v.bits : NULL;
}

size_t lua_stringtonumber(lua_State *L, const char *text) {
	size_t length = strlen(text);
	value v = ASK(L, goParseNumber((char *)text, length));
	if (!is_number(v))
		return 0;
	push(L, v);
	return length + 1;
}

void lua_pushnil(lua_State *L) { push(L, nil_value()); }
void lua_pushboolean(lua_State *L, int b) { push(L, (value){0, b ? TAG_TRUE : TAG_FALSE}); }
void lua_pushinteger(lua_State *L, lua_Integer n) { push(L, int_value(n)); }
void lua_pushnumber(lua_State *L, lua_Number f) { push(L, float_value(f)); }
void lua_pushlightuserdata(lua_State *L, void *p) { push(L, pointer_value(p)); }

const char *lua_pushlstring(lua_State *L, const char *text, size_t length) {
	value v = new_string(L, text, length);
	push(L, v);
	safe_point(L);
	return text_of(as_string(v));
}

const char *lua_pushstring(lua_State *L, const char *text) {
	if (text)
		return lua_pushlstring(L, text, strlen(text));
	push(L, nil_value());
	return NULL;
}

void lua_pushcclosure(lua_State *L, lua_CFunction f, int n) { GO(L, goPushCFunction(L, (uintptr_t)f, n)); }

int lua_pushthread(lua_State *L) {
	push(L, (value){(uintptr_t)thread_of(L), TAG_THREAD});
	return ASK(L, goIsMainThread(L));
}

void *lua_newuserdatauv(lua_State *L, size_t size, int count) {
	size_t prefix = sizeof(userdata) + count * sizeof(value);
	userdata *u;
	if (RARELY(size > INT64_MAX - prefix)) {
		lua_pushstring(L, "memory allocation error: block too big");
		lua_error(L);
	}
	if (RARELY(size > MAX_SMALL || prefix + size > MAX_SMALL)) {
		u = (userdata *)ASK(L, goNewUserdata(L, size, count));
	} else {
		u = allocate(L, prefix + size);
		*u = (userdata){.head = {.kind = TAG_USERDATA}, .num_values = count, .size = size};
		for (int i = 0; i < count; i++)
			user_values(u)[i].tag = TAG_NIL;
	}
	push(L, (value){(uintptr_t)u, TAG_USERDATA});
	safe_point(L);
	return bytes_of(u);
}

int lua_getiuservalue(lua_State *L, int i, int n) {
	userdata *u = as_userdata(at(L, i));
	if (n >= 1 && (size_t)n <= u->num_values)
		return push(L, load(user_values(u) + (n - 1)));
	push(L, nil_value());
	return LUA_TNONE;
}

int lua_setiuservalue(lua_State *L, int i, int n) {
	userdata *u = as_userdata(at(L, i));
	value v = pop(L);
	if (n < 1 || (size_t)n > u->num_values)
		return 0;
	store(user_values(u) + (n - 1), v);
	barrier(L, &u->head, v);
	return 1;
}

static bool int_equals_float(value n, value f) {
	lua_Integer exact;
	return n.tag == TAG_INT && f.tag == TAG_FLOAT && float_to_int(as_float(f), &exact) && exact == (lua_Integer)n.bits;
}

static bool raw_equal(value a, value b) {
	if (a.tag != b.tag)
		return int_equals_float(a, b) || int_equals_float(b, a);
	if (a.tag == TAG_FLOAT)
		return as_float(a) == as_float(b);
	if (a.tag <= TAG_TRUE || a.bits == b.bits)
		return true;
	return a.tag == TAG_LONG_STRING && as_string(a)->length == as_string(b)->length &&
	       memcmp(text_of(as_string(a)), text_of(as_string(b)), as_string(a)->length) == 0;
}

int lua_rawequal(lua_State *L, int i, int j) {
	value *a = slot_at(L, i), *b = slot_at(L, j);
	return a != &absent && b != &absent && raw_equal(load(a), load(b));
}

static bool may_call_eq(lua_State *L, value a, value b) {
	return a.tag == b.tag && a.bits != b.bits && (a.tag == TAG_TABLE || a.tag == TAG_USERDATA) &&
	       (metatable_of(L, a) || metatable_of(L, b));
}

int lua_compare(lua_State *L, int i, int j, int op) {
	if (slot_at(L, i) == &absent || slot_at(L, j) == &absent)
		return 0;
	value a = at(L, i), b = at(L, j);
	if (op == LUA_OPEQ && !may_call_eq(L, a, b))
		return raw_equal(a, b);
	if (a.tag == TAG_INT && b.tag == TAG_INT)
		return op == LUA_OPLT ? (int64_t)a.bits < (int64_t)b.bits : (int64_t)a.bits <= (int64_t)b.bits;
	if (a.tag == TAG_FLOAT && b.tag == TAG_FLOAT)
		return op == LUA_OPLT ? as_float(a) < as_float(b) : as_float(a) <= as_float(b);
	return ASK(L, goCompare(L, a, b, op));
}

void lua_arith(lua_State *L, int op) { GO(L, goArith(L, op)); }

void lua_concat(lua_State *L, int n) { GO(L, goConcat(L, n)); }
