//go:build cgo && (linux || darwin) && (amd64 || arm64)

// Small blocks and strings, made as package heap makes them.

#include "access.h"

static void *take_block(lua_State *L, int class, size_t size) {
	heap_view *h = &bridge_of(L)->heap;
	void **list = h->free_lists + class;
	if (RARELY(*list == NULL))
		GO(L, goRefill(L, class));
	void *block = *list;
	*list = *(void **)block;
	*h->debt += size;
	return block;
}

// allocate returns a block of up to MAX_SMALL bytes, and never collects.
void *allocate(lua_State *L, size_t size) {
	if (size <= MAX_TINY) {
		int class = (size + GRANULE - 1) / GRANULE;
		return take_block(L, class, class * GRANULE);
	}
	int shift = 64 - __builtin_clzll(size - 1) - 3;
	size_t quarters = (size - 1) >> shift;
	return take_block(L, 4 * shift + quarters - 11, (quarters + 1) << shift);
}

void barrier_through_go(lua_State *L, header *object) { GO(L, goTouch(L, (uintptr_t)object)); }

INLINE uint64_t fold(uint64_t a, uint64_t b) {
	unsigned __int128 product = (unsigned __int128)a * b;
	return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

INLINE uint64_t read_bytes(const void *p, size_t n) {
	uint64_t word = 0;
	memcpy(&word, p, n);
	return word;
}

// A short string starts with two words, padded with zeros.
typedef struct {
	uint64_t low, high;
} words;

INLINE words first_words(const unsigned char *p, size_t n) {
	if (n >= sizeof(words))
		return (words){read_bytes(p, 8), read_bytes(p + 8, 8)};
	if (n >= 8)
		return (words){read_bytes(p, 8), n > 8 ? read_bytes(p + n - 8, 8) >> 8 * (sizeof(words) - n) : 0};
	if (n >= 4)
		return (words){read_bytes(p, 4) | read_bytes(p + n - 4, 4) << 8 * (n - 4), 0};
	return (words){n ? p[0] | p[n / 2] << 8 * (n / 2) | p[n - 1] << 8 * (n - 1) : 0, 0};
}

INLINE uint32_t hash_text(const char *p, size_t n, words w, uint64_t seed) {
	uint64_t key = seed << 29 | seed >> 35, state = seed;
	if (n >= sizeof(words)) {
		for (size_t i = 0; i + sizeof(words) < n; i += sizeof(words))
			state = fold(read_bytes(p + i, 8) ^ key, read_bytes(p + i + 8, 8) ^ state);
		w = (words){read_bytes(p + n - 16, 8), read_bytes(p + n - 8, 8) ^ state};
	}
	return fold(w.low ^ key, w.high ^ (seed + n)) * HASH_PRIME >> 32;
}

INLINE bool holds(string *s, const char *text, size_t length, words w) {
	words *own = (words *)text_of(s);
	return own->low == w.low && own->high == w.high && s->length == length &&
	       (length <= sizeof(words) || memcmp(text_of(s), text, length) == 0);
}

// The parts of a group's control word.
static const uint64_t slot_lows = 0x01010101010101, slot_highs = 0x80808080808080;
static const uint64_t overflow_unit = 1ull << 56, max_overflow = 255ull << 56;

INLINE uint64_t control_byte(uint32_t hash) { return hash >> 25 | 0x80; }
INLINE int first_slot(uint64_t set) { return __builtin_ctzll(set) / 8; }

INLINE string *find_interned(intern_table *t, const char *text, size_t length, words w, uint32_t hash) {
	for (uint32_t i = hash;; i++) {
		intern_group *g = t->groups + (i & t->mask);
		uint64_t x = g->control ^ control_byte(hash) * slot_lows;
		for (uint64_t set = (x - slot_lows) & ~x & slot_highs; set; set &= set - 1) {
			string *s = g->slots[first_slot(set)];
			if (holds(s, text, length, w))
				return s;
		}
		if (g->control < overflow_unit || i - hash > t->mask)
			return NULL;
	}
}

static void add_interned(intern_table *t, string *s) {
	t->count++;
	for (uint32_t i = s->hash;; i++) {
		intern_group *g = t->groups + (i & t->mask);
		uint64_t empty = ~g->control & slot_highs;
		if (empty) {
			g->control |= control_byte(s->hash) << 8 * first_slot(empty);
			g->slots[first_slot(empty)] = s;
			return;
		}
		if (g->control < max_overflow)
			g->control += overflow_unit;
	}
}

static value fill_string(string *s, uint8_t tag, uint32_t hash, const char *text, size_t length) {
	*s = (string){{.kind = tag}, hash, length};
	memcpy(text_of(s), text, length);
	text_of(s)[length] = 0;
	return (value){(uintptr_t)s, tag};
}

static value string_through_go(lua_State *L, const char *text, size_t length) {
	return ASK(L, goNewString(L, (char *)text, length));
}

static value intern(lua_State *L, const char *text, size_t length) {
	heap_view *h = &bridge_of(L)->heap;
	intern_table *t = h->strings;
	words w = first_words((const unsigned char *)text, length);
	uint32_t hash = hash_text(text, length, w, t->seed) ^ t->salt;
	string *s = find_interned(t, text, length, w, hash);
	if (s) {
		if (*h->phase == PHASE_SWEEP) // it may be dead and not yet swept
			*mark_word((uintptr_t)s) |= mark_bit((uintptr_t)s);
		return (value){(uintptr_t)s, TAG_SHORT_STRING};
	}
	if (RARELY(t->count >= t->grow_at))
		return string_through_go(L, text, length);
	s = take_block(L, FIRST_STRING_CLASS + length / GRANULE, (length / GRANULE + 2) * GRANULE);
	*(words *)text_of(s) = w;
	value v = fill_string(s, TAG_SHORT_STRING, hash, text, length);
	add_interned(t, s);
	return v;
}

// new_string can collect only for a string that does not fit in a small block.
value new_string(lua_State *L, const char *text, size_t length) {
	heap_view *h = &bridge_of(L)->heap;
	if (length == 1) {
		string *s = h->chars[(unsigned char)text[0]];
		return s ? (value){(uintptr_t)s, TAG_SHORT_STRING} : string_through_go(L, text, 1);
	}
	if (length <= MAX_SHORT_STRING)
		return intern(L, length ? text : "", length);
	if (length >= MAX_SMALL - sizeof(string))
		return string_through_go(L, text, length);
	return fill_string(allocate(L, sizeof(string) + length + 1), TAG_LONG_STRING, h->strings->seed, text, length);
}

uint64_t key_share(layout_seeds *seeds, uint64_t key, uint64_t offset) {
	return fold(key ^ seeds->key, offset * HASH_PRIME ^ seeds->offset);
}
