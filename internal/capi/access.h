// The operations that the API is built from. Those that can call Go can also
// raise an error, and move the stack: no pointer to a slot outlives one.
#pragma once

#include <errno.h>
#include <string.h>

#include "_cgo_export.h"
#include "bridge.h"

#define INLINE static inline __attribute__((always_inline, unused))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#pragma GCC visibility push(hidden)

// control.c
_Noreturn void leave(lua_State *L);

// stack.c
extern value absent; // the nil at an index that has no value
value *pseudo_slot(lua_State *L, int i);
void push_through_go(lua_State *L, value v);

// heap.c
void *allocate(lua_State *L, size_t size);
void barrier_through_go(lua_State *L, header *object);
value new_string(lua_State *L, const char *text, size_t length);
uint64_t key_share(layout_seeds *seeds, uint64_t key, uint64_t offset); // of a layout

// table.c
table *new_table(lua_State *L, int size, int others);
value *find_other(table *t, value key);
bool try_raw_set(lua_State *L, table *t, value *slot, value key, value v);
bool try_length(table *t, lua_Unsigned *length);
bool try_cursor_after(table *t, value key, uint64_t *cursor);

#pragma GCC visibility pop

INLINE thread *thread_of(lua_State *L) { return (thread *)((char *)L - offsetof(thread, frame)); }
INLINE bridge *bridge_of(lua_State *L) { return bridges[thread_of(L)->bridge]; }

// GO runs a statement that calls Go, and leaves C if that has ended in an error or
// a yield. Modules expect errno to survive the API.
#define GO(L, statement)                   \
	do {                                   \
		int saved_errno = errno;           \
		statement;                         \
		errno = saved_errno;               \
		if (RARELY(bridge_of(L)->outcome)) \
			leave(L);                      \
	} while (0)

// ASK is GO for a call that has a result.
#define ASK(L, call)              \
	({                            \
		__typeof__(call) answer;  \
		GO(L, answer = call);     \
		answer;                   \
	})

// Values.

INLINE value nil_value(void) { return (value){0, TAG_NIL}; }
INLINE value int_value(lua_Integer n) { return (value){(uint64_t)n, TAG_INT}; }
INLINE value pointer_value(const void *p) { return (value){(uintptr_t)p, TAG_LIGHT_USERDATA}; }
INLINE value table_value(table *t) { return (value){(uintptr_t)t, TAG_TABLE}; }

INLINE value float_value(double f) {
	value v = {0, TAG_FLOAT};
	memcpy(&v.bits, &f, sizeof f);
	return v;
}

INLINE double as_float(value v) {
	double f;
	memcpy(&f, &v.bits, sizeof f);
	return f;
}

INLINE string *as_string(value v) { return (string *)v.bits; }
INLINE table *as_table(value v) { return (table *)v.bits; }
INLINE userdata *as_userdata(value v) { return (userdata *)v.bits; }

INLINE bool is_falsy(value v) { return v.tag <= TAG_FALSE; }
INLINE bool is_number(value v) { return v.tag == TAG_INT || v.tag == TAG_FLOAT; }
INLINE bool is_string(value v) { return v.tag == TAG_SHORT_STRING || v.tag == TAG_LONG_STRING; }
INLINE bool is_object(value v) { return v.tag >= TAG_SHORT_STRING; }

INLINE char *text_of(string *s) { return (char *)(s + 1); }
INLINE value *user_values(userdata *u) { return (value *)(u + 1); }
INLINE void *bytes_of(userdata *u) { return user_values(u) + u->num_values; }

INLINE int type_of(value v) {
	static const signed char types[16] = {
		[TAG_FALSE] = LUA_TBOOLEAN,          [TAG_TRUE] = LUA_TBOOLEAN,
		[TAG_INT] = LUA_TNUMBER,             [TAG_FLOAT] = LUA_TNUMBER,
		[TAG_SHORT_STRING] = LUA_TSTRING,    [TAG_LONG_STRING] = LUA_TSTRING,
		[TAG_LUA_FUNCTION] = LUA_TFUNCTION,  [TAG_GO_FUNCTION] = LUA_TFUNCTION,
		[TAG_USERDATA] = LUA_TUSERDATA,      [TAG_LIGHT_USERDATA] = LUA_TLIGHTUSERDATA,
		[TAG_TABLE] = LUA_TTABLE,            [TAG_THREAD] = LUA_TTHREAD,
	};
	return types[v.tag & 15];
}

INLINE bool float_to_int(double f, lua_Integer *n) {
	if (!(f >= -0x1p63 && f < 0x1p63))
		return false;
	*n = (lua_Integer)f;
	return (double)*n == f;
}

INLINE value load(const value *slot) { return (value){slot->bits, slot->tag}; }

INLINE void store(value *slot, value v) {
	slot->bits = v.bits;
	slot->tag = v.tag;
}

// The collector.

INLINE uint64_t *mark_word(uintptr_t block) {
	return (uint64_t *)(block & ~(uintptr_t)CHUNK_MASK) + (block & CHUNK_MASK) / GRANULE / 64;
}

INLINE uint64_t mark_bit(uintptr_t block) { return 1ull << (block / GRANULE % 64); }

// barrier follows a store of v in an object.
INLINE void barrier(lua_State *L, header *object, value v) {
	if (RARELY(object->watched) && is_object(v) && !(*mark_word(v.bits) & mark_bit(v.bits)))
		barrier_through_go(L, object);
}

// safe_point follows the push of a new object.
INLINE void safe_point(lua_State *L) {
	if (RARELY(*bridge_of(L)->heap.debt > 0))
		GO(L, goCheckGC(L));
}

// The stack.

INLINE value *base_of(thread *t) { return (value *)((char *)t->bottom + t->frame->base); }

INLINE value *slot_at(lua_State *L, int i) {
	thread *t = thread_of(L);
	if (i > 0) {
		value *slot = base_of(t) + (i - 1);
		return slot < t->top ? slot : &absent;
	}
	return RARELY(i <= LUA_REGISTRYINDEX) ? pseudo_slot(L, i) : t->top + i;
}

INLINE value at(lua_State *L, int i) { return load(slot_at(L, i)); }
INLINE void drop(lua_State *L, int n) { thread_of(L)->top -= n; }
INLINE value pop(lua_State *L) { return load(--thread_of(L)->top); }

// push returns the value's type. L need not be running, so it has a barrier.
INLINE int push(lua_State *L, value v) {
	thread *t = thread_of(L);
	if (RARELY(t->top >= t->limit || (is_object(v) && t->head.watched)))
		push_through_go(L, v);
	else
		store(t->top++, v);
	return type_of(v);
}

// put replaces a slot of the stack, and returns the value's type.
INLINE int put(lua_State *L, value *slot, value v) {
	store(slot, v);
	barrier(L, &thread_of(L)->head, v);
	return type_of(v);
}

INLINE value name_value(lua_State *L, const char *name) { return new_string(L, name, strlen(name)); }

// Tables. A search returns the key's slot, which may hold nil, or NULL.

INLINE node *following(node *n) { return (node *)((uint64_t *)n + n->next); }

INLINE value *find_in_chain(node *n, value key) {
	for (; n->key_bits != key.bits || n->key_tag != key.tag; n = following(n))
		if (n->next == 0)
			return NULL;
	return (value *)n;
}

INLINE node *int_position(table *t, uint64_t i) {
	return t->nodes + ((i >> 32 ? i % (t->mask | 1) : (uint32_t)i % (t->mask | 1)) & t->mask);
}

INLINE value *find_int(table *t, uint64_t i) {
	if (i - 1 >= t->hint) {
		if (i - 1 >= t->size)
			return find_in_chain(int_position(t, i), int_value(i));
		t->hint = i;
	}
	return t->array + (i - 1);
}

// is_plain_key reports whether C can search for a key: whether it equals only
// values with the same tag and payload.
INLINE bool is_plain_key(value key) {
	return key.tag == TAG_INT || (key.tag >= TAG_LIGHT_USERDATA && key.tag != TAG_LONG_STRING);
}

// find takes a plain key.
INLINE value *find(table *t, value key) {
	if (key.tag == TAG_SHORT_STRING)
		return find_in_chain(t->nodes + (as_string(key)->hash & t->mask), key);
	return key.tag == TAG_INT ? find_int(t, key.bits) : find_other(t, key);
}

INLINE value raw_get(lua_State *L, table *t, value key) {
	if (RARELY(!is_plain_key(key)))
		return ASK(L, goRawGet(table_value(t), key));
	value *slot = find(t, key);
	return slot ? load(slot) : nil_value();
}

INLINE table *metatable_of(lua_State *L, value v) {
	if (v.tag == TAG_TABLE)
		return as_table(v)->meta;
	if (v.tag == TAG_USERDATA)
		return as_userdata(v)->meta;
	return (table *)ASK(L, goMetatable(L, v));
}
