//go:build cgo && (linux || darwin) && (amd64 || arm64)

// Building strings. A luaL_Buffer has one slot of the stack, which keeps the
// userdata that it has grown into.

#include "access.h"

void luaL_buffinit(lua_State *L, luaL_Buffer *B) {
	B->L = L;
	B->b = B->init;
	B->size = sizeof B->init;
	B->n = 0;
	push(L, pointer_value(B));
}

static void grow(luaL_Buffer *B, size_t more, int own_slot) {
	lua_State *L = B->L;
	if (more > SIZE_MAX - B->n)
		luaL_error(L, "buffer too large");
	size_t size = B->size + (B->size < MAX_SMALL ? B->size : B->size / 2);
	if (size < B->n + more)
		size = B->n + more;
	B->b = memcpy(lua_newuserdatauv(L, size, 0), B->b, B->n);
	B->size = size;
	value storage = pop(L);
	put(L, slot_at(L, own_slot), storage);
}

INLINE char *room_for(luaL_Buffer *B, size_t more, int own_slot) {
	if (RARELY(more > B->size - B->n))
		grow(B, more, own_slot);
	return B->b + B->n;
}

INLINE void append(luaL_Buffer *B, const char *text, size_t length, int own_slot) {
	if (length > 0) {
		memcpy(room_for(B, length, own_slot), text, length);
		B->n += length;
	}
}

char *luaL_prepbuffsize(luaL_Buffer *B, size_t size) { return room_for(B, size, -1); }

char *luaL_buffinitsize(lua_State *L, luaL_Buffer *B, size_t size) {
	luaL_buffinit(L, B);
	return room_for(B, size, -1);
}

void luaL_addlstring(luaL_Buffer *B, const char *text, size_t length) { append(B, text, length, -1); }
void luaL_addstring(luaL_Buffer *B, const char *text) { luaL_addlstring(B, text, strlen(text)); }

void luaL_addvalue(luaL_Buffer *B) {
	size_t length;
	const char *text = lua_tolstring(B->L, -1, &length);
	append(B, text, length, -2);
	drop(B->L, 1);
}

void luaL_pushresult(luaL_Buffer *B) {
	value result = new_string(B->L, B->b, B->n);
	put(B->L, slot_at(B->L, -1), result);
	safe_point(B->L);
}

void luaL_pushresultsize(luaL_Buffer *B, size_t size) {
	B->n += size;
	luaL_pushresult(B);
}

void luaL_addgsub(luaL_Buffer *B, const char *text, const char *old, const char *new) {
	for (const char *found; *old && (found = strstr(text, old)); text = found + strlen(old)) {
		luaL_addlstring(B, text, found - text);
		luaL_addstring(B, new);
	}
	luaL_addstring(B, text);
}

const char *luaL_gsub(lua_State *L, const char *text, const char *old, const char *new) {
	luaL_Buffer B;
	luaL_buffinit(L, &B);
	luaL_addgsub(&B, text, old, new);
	luaL_pushresult(&B);
	return lua_tolstring(L, -1, NULL);
}

static void add_number(luaL_Buffer *B, value number) {
	push(B->L, number);
	luaL_addvalue(B);
}

// add_code_point writes the original UTF-8, which has up to six bytes.
static void add_code_point(luaL_Buffer *B, uint32_t code) {
	int length = code < 0x80 ? 1 : (35 - __builtin_clz(code)) / 5;
	char *p = room_for(B, length, -1);
	for (int i = length - 1; i > 0; i--, code >>= 6)
		p[i] = 0x80 | (code & 0x3F);
	p[0] = length == 1 ? code : 0xFF00 >> length | code;
	B->n += length;
}

static void add_formatted(luaL_Buffer *B, char conversion, va_list *args) {
	const size_t longest_pointer = 32;
	const char *text;
	switch (conversion) {
	case 's':
		text = va_arg(*args, const char *);
		luaL_addstring(B, text ? text : "(null)");
		break;
	case 'd':
		add_number(B, int_value(va_arg(*args, int)));
		break;
	case 'I':
		add_number(B, int_value(va_arg(*args, lua_Integer)));
		break;
	case 'f':
		add_number(B, float_value(va_arg(*args, double)));
		break;
	case 'c':
		luaL_addlstring(B, &(char){va_arg(*args, int)}, 1);
		break;
	case 'U':
		add_code_point(B, va_arg(*args, long));
		break;
	case 'p':
		B->n += snprintf(room_for(B, longest_pointer, -1), longest_pointer, "%p", va_arg(*args, void *));
		break;
	case '%':
		luaL_addstring(B, "%");
		break;
	default:
		lua_pushfstring(B->L, "invalid conversion '%%%c' to 'lua_pushfstring'", conversion);
		lua_error(B->L);
	}
}

const char *lua_pushvfstring(lua_State *L, const char *format, va_list args) {
	luaL_Buffer B;
	va_list rest;
	va_copy(rest, args);
	luaL_buffinit(L, &B);
	for (const char *mark; (mark = strchr(format, '%')); format = mark + 2) {
		luaL_addlstring(&B, format, mark - format);
		add_formatted(&B, mark[1], &rest);
	}
	va_end(rest);
	luaL_addstring(&B, format);
	luaL_pushresult(&B);
	return lua_tolstring(L, -1, NULL);
}

const char *lua_pushfstring(lua_State *L, const char *format, ...) {
	va_list args;
	va_start(args, format);
	const char *text = lua_pushvfstring(L, format, args);
	va_end(args);
	return text;
}
