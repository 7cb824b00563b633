// The objects of packages heap and stack, as C sees them. layout.go does not
// compile unless every offset and constant here is the same as there.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
	TAG_NIL,
	TAG_FALSE,
	TAG_TRUE,
	TAG_INT,
	TAG_FLOAT,
	TAG_LIGHT_USERDATA,
	TAG_SHORT_STRING = 8,
	TAG_LONG_STRING,
	TAG_TABLE,
	TAG_LUA_FUNCTION,
	TAG_GO_FUNCTION,
	TAG_USERDATA,
	TAG_THREAD,
};

// Store a value with store(): in a node, its padding is in use.
typedef struct {
	uint64_t bits;
	uint8_t tag;
} value;

typedef struct {
	uint8_t kind;
	bool watched;
	uint8_t flags, spare;
} header;

enum { FLAGS_INLINE_PARTS = 4 | 8, FLAG_OBSERVED = 32, FLAG_PRESIZED = 128 };

typedef struct {
	header head;
	uint32_t hash;
	size_t length;
} string; // then the bytes and a zero

typedef struct {
	uint64_t value_bits;
	uint8_t value_tag, key_tag;
	bool observed;
	int32_t next; // in words
	uint64_t key_bits;
} node;

typedef struct table {
	header head; // spare has the LACKS bits
	uint32_t hint;
	value *array;
	node *nodes;
	struct table *meta;
	uint32_t size, mask, unused_below, key_bits;
	uint64_t layout;
} table;

enum { LACKS_INDEX = 1, LACKS_NEWINDEX = 2, LACKS_GC = 4, LACKS_LEN = 16, KEY_BIT_SHIFT = 27 };

typedef struct {
	header head;
	uint32_t handle; // not zero if it holds a Go value
	table *meta;
	size_t num_values, size;
} userdata; // then the user values and the bytes

typedef struct {
	header head; // spare is the number of upvalues
	uint32_t for_go[3];
} go_function; // then the upvalues

typedef struct {
	uintptr_t pc;
	header *function;
	uintptr_t resume;
	uint32_t base;
} call_info; // its start

typedef struct {
	header head;
	uint8_t flags[6];
	uint16_t bridge;
	uint32_t promised;
	void *extra;
	call_info *frame; // a lua_State* points here, so the extra space lies before it
	value *top, *bottom, *limit;
	uintptr_t last_frame, frames, open;
	uint32_t *to_close;
	uint32_t num_to_close;
} thread; // its start

enum { GROUP_SLOTS = 7, MAX_SHORT_STRING = 40 };

typedef struct {
	uint64_t control;
	string *slots[GROUP_SLOTS];
} intern_group;

typedef struct {
	intern_group *groups;
	uint32_t mask;
	int64_t count, grow_at;
	uint64_t seed;
	uint32_t salt;
} intern_table;

typedef struct {
	uint64_t key, offset, size, meta;
} layout_seeds;

enum { GRANULE = 16, MAX_TINY = 256, MAX_SMALL = 32 << 10, FIRST_STRING_CLASS = 45, CHUNK_MASK = (2 << 20) - 1 };

enum { PHASE_MARK = 1, PHASE_SWEEP = 3 };

#define HASH_PRIME 0x9E3779B97F4A7C15ull

// The parts of a heap that C uses.
typedef struct {
	int64_t *debt;
	void **free_lists;
	string **chars;
	node *no_nodes;
	string *index_name;
	intern_table *strings;
	layout_seeds *seeds;
	uint8_t *phase;
} heap_view;
