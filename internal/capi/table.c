//go:build cgo && (linux || darwin) && (amd64 || arm64)

// Tables, as package heap keeps them. A function named try_ reports false, having
// changed nothing that matters, when the work is Go's.

#include "access.h"

static size_t nodes_for(size_t keys) { return keys <= 1 ? keys : 2ull << (63 - __builtin_clzll(keys - 1)); }

// new_table returns NULL unless the table's parts fit in its own block.
table *new_table(lua_State *L, int size, int others) {
	size_t nodes = nodes_for(others), bytes = sizeof(table) + nodes * sizeof(node) + size * sizeof(value);
	if (bytes > MAX_TINY)
		return NULL;
	heap_view *h = &bridge_of(L)->heap;
	table *t = allocate(L, bytes);
	node *own = (node *)(t + 1);
	*t = (table){
		.head = {.kind = TAG_TABLE, .flags = FLAGS_INLINE_PARTS},
		.array = (value *)(own + nodes),
		.size = size,
		.hint = size,
		.nodes = nodes ? own : h->no_nodes,
		.mask = nodes ? nodes - 1 : 0,
		.unused_below = nodes,
		.layout = nodes * h->seeds->size,
	};
	if (bytes > sizeof(table))
		memset(own, 0, bytes - sizeof(table));
	return t;
}

// main_position takes a plain key.
INLINE node *main_position(table *t, value key) {
	if (key.tag == TAG_SHORT_STRING)
		return t->nodes + (as_string(key)->hash & t->mask);
	if (key.tag == TAG_INT)
		return int_position(t, key.bits);
	return t->nodes + (__builtin_bswap32(key.bits * HASH_PRIME >> 32) & t->mask);
}

value *find_other(table *t, value key) { return find_in_chain(main_position(t, key), key); }

INLINE value key_of(node *n) { return (value){n->key_bits, n->key_tag}; }
INLINE node *successor(node *n) { return n->next ? following(n) : NULL; }
INLINE void link_to(node *n, node *to) { n->next = to ? (uint64_t *)to - (uint64_t *)n : 0; }

// toggle_key adds a node's key to the table's layout, or removes it.
INLINE void toggle_key(heap_view *h, table *t, node *n) {
	if (n->key_tag == TAG_SHORT_STRING)
		t->layout ^= key_share(h->seeds, n->key_bits, (char *)n - (char *)t->nodes);
}

static node *take_unused_node(table *t) {
	while (t->unused_below > 0)
		if (t->nodes[--t->unused_below].key_tag == TAG_NIL)
			return t->nodes + t->unused_below;
	return NULL;
}

// resolve_collision finds a node for a key whose main position is in use.
static node *resolve_collision(heap_view *h, table *t, node *taken) {
	// An entry that moved during marking could be missed.
	if (!is_plain_key(key_of(taken)) || (*h->phase == PHASE_MARK && t->head.watched))
		return NULL;
	node *unused = take_unused_node(t), *previous = main_position(t, key_of(taken));
	if (unused == NULL)
		return NULL;
	if (previous == taken) {
		link_to(unused, successor(taken));
		link_to(taken, unused);
		return unused;
	}
	*unused = *taken;
	toggle_key(h, t, unused);
	link_to(unused, successor(taken));
	while (following(previous) != taken)
		previous = following(previous);
	link_to(previous, unused);
	link_to(taken, NULL);
	return taken;
}

// claim_node gives a new plain key a node, or returns NULL.
static node *claim_node(heap_view *h, table *t, value key) {
	node *n = main_position(t, key);
	if (t->nodes == h->no_nodes || (n->value_tag != TAG_NIL && !(n = resolve_collision(h, t, n))))
		return NULL;
	if (key.tag == TAG_SHORT_STRING)
		t->key_bits |= 1u << (as_string(key)->hash >> KEY_BIT_SHIFT);
	toggle_key(h, t, n);
	n->key_bits = key.bits;
	n->key_tag = key.tag;
	n->observed = false;
	toggle_key(h, t, n);
	return n;
}

static bool try_insert(lua_State *L, table *t, value key, value v) {
	heap_view *h = &bridge_of(L)->heap;
	if (v.tag == TAG_NIL)
		return true;
	if (t->head.flags & (FLAG_OBSERVED | FLAG_PRESIZED) || as_string(key) == h->index_name)
		return false;
	node *n = claim_node(h, t, key);
	if (n == NULL)
		return false;
	store((value *)n, v);
	t->head.spare = 0;
	barrier(L, &t->head, key);
	barrier(L, &t->head, v);
	return true;
}

// try_raw_set takes a plain key, and the slot that find has given for it.
bool try_raw_set(lua_State *L, table *t, value *slot, value key, value v) {
	if (slot == NULL)
		return try_insert(L, t, key, v);
	if (key.tag == TAG_SHORT_STRING) {
		if (((node *)slot)->observed)
			return false;
		if (slot->tag == TAG_NIL)
			t->head.spare = 0;
	}
	store(slot, v);
	barrier(L, &t->head, v);
	return true;
}

// try_length serves the tables whose border is at the hint.
bool try_length(table *t, lua_Unsigned *length) {
	*length = t->hint;
	if (t->hint > 0 && t->array[t->hint - 1].tag == TAG_NIL)
		return false;
	if (t->hint < t->size)
		return t->array[t->hint].tag == TAG_NIL;
	value *beyond = find_int(t, t->size + 1ull);
	return beyond == NULL || beyond->tag == TAG_NIL;
}

// try_cursor_after gives the number of array slots and nodes up to a key's own.
bool try_cursor_after(table *t, value key, uint64_t *cursor) {
	if (key.tag == TAG_NIL || (key.tag == TAG_INT && key.bits - 1 < t->size)) {
		*cursor = key.tag == TAG_NIL ? 0 : key.bits;
		return true;
	}
	node *n = is_plain_key(key) ? (node *)find_other(t, key) : NULL;
	if (n)
		*cursor = t->size + (n - t->nodes) + 1;
	return n != NULL;
}
