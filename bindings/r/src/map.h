// A hash table from addresses, or other words that are not zero, to words. Its memory is R's, so no error leaks it.

#ifndef MAP_H
#define MAP_H

#include <string.h>

#include "compactvec.h"

typedef struct {
    uintptr_t key, value;
} Entry;

typedef struct {
    SEXP box; // A list of the one raw vector that has the entries.
    Entry *entries;
    size_t count, capacity;
} Map;

// The entry of `key`, or else the empty one where it belongs.
static inline Entry *map_find(const Map *map, uintptr_t key) {
    for (size_t at = key * UINT64_C(0x9E3779B97F4A7C15) >> 32;; at++) {
        Entry *entry = map->entries + (at & (map->capacity - 1));
        if (entry->key == key || !entry->key) return entry;
    }
}

static inline void map_resize(Map *map, size_t capacity) {
    const Map old = *map;
    SEXP memory = Rf_allocVector(RAWSXP, capacity * sizeof(Entry));
    map->entries = memset(RAW(memory), 0, XLENGTH(memory));
    map->capacity = capacity;
    for (size_t at = 0; at < old.capacity; at++) {
        if (old.entries[at].key) *map_find(map, old.entries[at].key) = old.entries[at];
    }
    SET_VECTOR_ELT(map->box, 0, memory);
}

// Makes `map` an empty table. The caller protects the result for as long as it uses the table.
static inline SEXP map_new(Map *map) {
    *map = (Map){.box = PROTECT(Rf_allocVector(VECSXP, 1))};
    map_resize(map, 256);
    UNPROTECT(1);
    return map->box;
}

static inline bool map_has(const Map *map, uintptr_t key) { return map_find(map, key)->key; }

// Does nothing if `key` is there already.
static inline void map_add(Map *map, uintptr_t key, uintptr_t value) {
    if (map_has(map, key)) return;
    if (map->count >= map->capacity / 2) map_resize(map, 2 * map->capacity);
    *map_find(map, key) = (Entry){key, value};
    map->count++;
}

#endif
