//go:build cgo && (linux || darwin) && (amd64 || arm64)

// The API's operations on the stack itself.

#include "access.h"

value absent;

value *pseudo_slot(lua_State *L, int i) {
	if (i == LUA_REGISTRYINDEX)
		return &bridge_of(L)->registry;
	header *f = thread_of(L)->frame->function;
	int n = LUA_REGISTRYINDEX - i;
	if (f == NULL || f->kind != TAG_GO_FUNCTION || n > f->spare)
		return &absent;
	return (value *)((go_function *)f + 1) + (n - 1);
}

void push_through_go(lua_State *L, value v) { GO(L, goPush(L, v)); }

int lua_gettop(lua_State *L) { return thread_of(L)->top - base_of(thread_of(L)); }

int lua_absindex(lua_State *L, int i) { return i > 0 || i <= LUA_REGISTRYINDEX ? i : lua_gettop(L) + i + 1; }

INLINE uint32_t offset_of(thread *t, value *slot) { return (char *)slot - (char *)t->bottom; }

void lua_settop(lua_State *L, int i) {
	thread *t = thread_of(L);
	value *top = i < 0 ? t->top + i + 1 : base_of(t) + i;
	if (RARELY(top > t->limit || (t->num_to_close && t->to_close[t->num_to_close - 1] >= offset_of(t, top)))) {
		GO(L, goSetTop(L, top - base_of(t)));
		return;
	}
	for (value *slot = t->top; slot < top; slot++)
		slot->tag = TAG_NIL;
	t->top = top;
}

int lua_checkstack(lua_State *L, int n) {
	thread *t = thread_of(L);
	if (RARELY(n > t->limit - t->top) && !ASK(L, goCheckStack(L, n)))
		return 0;
	if (n > 0 && offset_of(t, t->top + n) > t->promised)
		t->promised = offset_of(t, t->top + n);
	return 1;
}

void lua_pushvalue(lua_State *L, int i) { push(L, at(L, i)); }

void lua_copy(lua_State *L, int from, int to) {
	value v = at(L, from), *slot = slot_at(L, to);
	if (RARELY(slot == &absent || to == LUA_REGISTRYINDEX))
		return;
	store(slot, v);
	barrier(L, to < LUA_REGISTRYINDEX ? thread_of(L)->frame->function : &thread_of(L)->head, v);
}

static void reverse(value *first, value *end) {
	for (; first < --end; first++) {
		value v = load(first);
		store(first, load(end));
		store(end, v);
	}
}

void lua_rotate(lua_State *L, int i, int n) {
	value *first = slot_at(L, i), *end = thread_of(L)->top;
	if (RARELY(first == &absent))
		return;
	if (n == -1) { // lua_remove
		value v = load(first);
		for (; first + 1 < end; first++)
			store(first, load(first + 1));
		store(first, v);
		return;
	}
	value *middle = n < 0 ? first - n : end - n;
	reverse(first, middle);
	reverse(middle, end);
	reverse(first, end);
}

void lua_xmove(lua_State *from, lua_State *to, int n) {
	if (from == to)
		return;
	for (int i = -n; i < 0; i++)
		push(to, at(from, i));
	drop(from, n);
}

void lua_toclose(lua_State *L, int i) { GO(L, goToClose(L, i)); }

void lua_closeslot(lua_State *L, int i) { GO(L, goCloseSlot(L, lua_absindex(L, i))); }
