//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The API's operations on tables and metatables.

#include "access.h"

void lua_createtable(lua_State *L, int size, int others) {
	size = size > 0 ? size : 0;
	others = others > 0 ? others : 0;
	table *t = new_table(L, size, others);
	push(L, table_value(t ? t : (table *)ASK(L, goNewTable(L, size, others))));
	safe_point(L);
}

// try_index follows a few __index tables. That field can only be in the first node.
INLINE bool try_index(lua_State *L, value object, value key, value *result) {
	for (int hops = 0; hops < 8 && object.tag == TAG_TABLE && is_plain_key(key); hops++) {
		table *t = as_table(object);
		value *slot = find(t, key);
		*result = slot ? load(slot) : nil_value();
		if (result->tag != TAG_NIL || t->meta == NULL)
			return true;
		node *first = t->meta->nodes;
		if (first->key_tag != TAG_SHORT_STRING || (string *)first->key_bits != bridge_of(L)->heap.index_name ||
		    first->value_tag == TAG_NIL)
			return true;
		object = load((value *)first);
	}
	return false;
}

INLINE value get(lua_State *L, value object, value key) {
	value v;
	return try_index(L, object, key, &v) ? v : ASK(L, goIndex(L, object, key));
}

INLINE bool try_assign(lua_State *L, value object, value key, value v) {
	if (object.tag != TAG_TABLE || !is_plain_key(key))
		return false;
	table *t = as_table(object);
	value *slot = find(t, key);
	bool is_raw = (slot && slot->tag != TAG_NIL) || t->meta == NULL || t->meta->head.spare & LACKS_NEWINDEX;
	return is_raw && try_raw_set(L, t, slot, key, v);
}

// set assigns the top value, and then drops n values.
INLINE void set(lua_State *L, value object, value key, int n) {
	value v = at(L, -1);
	if (!try_assign(L, object, key, v))
		GO(L, goSetIndex(L, object, key, v));
	drop(L, n);
}

INLINE void raw_set(lua_State *L, int i, value key, int n) {
	value v = at(L, -1);
	table *t = as_table(at(L, i));
	if (!is_plain_key(key) || !try_raw_set(L, t, find(t, key), key, v))
		GO(L, goRawSet(L, table_value(t), key, v));
	drop(L, n);
}

static value globals(lua_State *L) {
	return raw_get(L, as_table(bridge_of(L)->registry), int_value(LUA_RIDX_GLOBALS));
}

int lua_gettable(lua_State *L, int i) {
	value v = get(L, at(L, i), at(L, -1));
	return put(L, slot_at(L, -1), v);
}

int lua_geti(lua_State *L, int i, lua_Integer n) { return push(L, get(L, at(L, i), int_value(n))); }
int lua_getfield(lua_State *L, int i, const char *name) { return push(L, get(L, at(L, i), name_value(L, name))); }
int lua_getglobal(lua_State *L, const char *name) { return push(L, get(L, globals(L), name_value(L, name))); }

void lua_settable(lua_State *L, int i) { set(L, at(L, i), at(L, -2), 2); }
void lua_seti(lua_State *L, int i, lua_Integer n) { set(L, at(L, i), int_value(n), 1); }
void lua_setfield(lua_State *L, int i, const char *name) { set(L, at(L, i), name_value(L, name), 1); }
void lua_setglobal(lua_State *L, const char *name) { set(L, globals(L), name_value(L, name), 1); }

int lua_rawget(lua_State *L, int i) {
	value v = raw_get(L, as_table(at(L, i)), at(L, -1));
	return put(L, slot_at(L, -1), v);
}

int lua_rawgeti(lua_State *L, int i, lua_Integer n) { return push(L, raw_get(L, as_table(at(L, i)), int_value(n))); }
int lua_rawgetp(lua_State *L, int i, const void *p) { return push(L, raw_get(L, as_table(at(L, i)), pointer_value(p))); }

void lua_rawset(lua_State *L, int i) { raw_set(L, i, at(L, -2), 2); }
void lua_rawseti(lua_State *L, int i, lua_Integer n) { raw_set(L, i, int_value(n), 1); }
void lua_rawsetp(lua_State *L, int i, const void *p) { raw_set(L, i, pointer_value(p), 1); }

lua_Unsigned lua_rawlen(lua_State *L, int i) {
	value v = at(L, i);
	lua_Unsigned length;
	if (v.tag == TAG_TABLE)
		return try_length(as_table(v), &length) ? length : (lua_Unsigned)ASK(L, goRawLength(v));
	return is_string(v) ? as_string(v)->length : v.tag == TAG_USERDATA ? as_userdata(v)->size : 0;
}

void lua_len(lua_State *L, int i) {
	value v = at(L, i);
	bool is_raw = is_string(v) || (v.tag == TAG_TABLE && (!as_table(v)->meta || as_table(v)->meta->head.spare & LACKS_LEN));
	push(L, is_raw ? int_value(lua_rawlen(L, i)) : ASK(L, goLength(L, v)));
}

INLINE int give_entry(lua_State *L, value key, value v) {
	put(L, slot_at(L, -1), key);
	push(L, v);
	return 1;
}

int lua_next(lua_State *L, int i) {
	table *t = as_table(at(L, i));
	uint64_t cursor;
	if (RARELY(!try_cursor_after(t, at(L, -1), &cursor)))
		return ASK(L, goNext(L, table_value(t)));
	for (; cursor < t->size; cursor++)
		if (t->array[cursor].tag != TAG_NIL)
			return give_entry(L, int_value(cursor + 1), load(t->array + cursor));
	for (node *n = t->nodes + (cursor - t->size); n <= t->nodes + t->mask; n++)
		if (n->value_tag != TAG_NIL)
			return give_entry(L, (value){n->key_bits, n->key_tag}, load((value *)n));
	drop(L, 1);
	return 0;
}

int lua_getmetatable(lua_State *L, int i) {
	table *meta = metatable_of(L, at(L, i));
	if (meta)
		push(L, table_value(meta));
	return meta != NULL;
}

// try_set_metatable leaves to Go the objects that get a finalizer.
static bool try_set_metatable(lua_State *L, value object, table *meta) {
	if (meta && !(meta->head.spare & LACKS_GC))
		return false;
	if (object.tag == TAG_USERDATA) {
		as_userdata(object)->meta = meta;
	} else if (object.tag == TAG_TABLE && !(as_table(object)->head.flags & FLAG_OBSERVED)) {
		table *t = as_table(object);
		uint64_t factor = bridge_of(L)->heap.seeds->meta;
		t->layout ^= (uintptr_t)t->meta * factor ^ (uintptr_t)meta * factor;
		t->meta = meta;
	} else {
		return false;
	}
	if (meta)
		barrier(L, (header *)object.bits, table_value(meta));
	return true;
}

int lua_setmetatable(lua_State *L, int i) {
	value object = at(L, i), meta = at(L, -1);
	if (!try_set_metatable(L, object, meta.tag == TAG_TABLE ? as_table(meta) : NULL))
		GO(L, goSetMetatable(L, object, meta));
	drop(L, 1);
	return 1;
}
