// What the passes of keep.c remember of a vector, so that they leave it as it is.
//
// No vector is kept alive, so a mark may come to fit a new one, which is then not compacted. That costs memory, and no
// value. A pass over an environment renews the marks of that environment which it meets, and drops its others.

#include "map.h"

// Beyond so many, the marks that no pass renews are dropped, such as those of functions that have returned.
enum { MOST_MARKS = 4096 };

// From the key of each mark to the address of its environment: those of earlier passes, and those of the latest.
static Map old_marks, new_marks;

static uintptr_t mix(uint64_t key, uint64_t word) { return (key ^ key >> 29 ^ word) * UINT64_C(0xBF58476D1CE4E5B9); }

// A digest of the address, the length and a few values, since R often gives a new vector a dead one's address. A plain
// copy that a name is known to have needs no values, and may be changed in place.
static uintptr_t key_of(SEXP core, Mark mark, SEXP env) {
    const size_t len = XLENGTH(core), size = element_size(TYPEOF(core)), samples = mark == PLAIN_COPY ? 0 : 8;
    const char *data = DATAPTR_OR_NULL(core);
    uintptr_t key = mix(mix(mix(mark, (uintptr_t)env), (uintptr_t)core), len);
    for (size_t i = 0; data && i < samples; i++) {
        uint64_t word = 0;
        memcpy(&word, data + (len - 1) / (samples - 1) * i * size, size < sizeof word ? size : sizeof word);
        key = mix(key, word);
    }
    return key | 1;
}

// Begins a pass over `env`.
void renew_marks(SEXP env) {
    Map kept;
    PROTECT(map_new(&kept));
    for (size_t at = 0; new_marks.count < MOST_MARKS && at < new_marks.capacity; at++) {
        const Entry entry = new_marks.entries[at];
        if (entry.key && entry.value != (uintptr_t)env) map_add(&kept, entry.key, entry.value);
    }
    R_PreserveObject(kept.box);
    if (old_marks.box) R_ReleaseObject(old_marks.box);
    old_marks = new_marks;
    new_marks = kept;
    UNPROTECT(1);
}

bool has_mark(SEXP core, Mark mark, SEXP env) {
    const uintptr_t key = key_of(core, mark, env);
    return map_has(&new_marks, key) || (old_marks.box && map_has(&old_marks, key));
}

void add_mark(SEXP core, Mark mark, SEXP env) { map_add(&new_marks, key_of(core, mark, env), (uintptr_t)env); }

// Nobody knows yet which environment will have the copy, so its mark lasts until the next pass over the global one.
SEXP note_plain_copy(SEXP copy) {
    PROTECT(copy);
    if (!new_marks.box || new_marks.count >= MOST_MARKS) renew_marks(R_GlobalEnv);
    add_mark(copy, NEW_PLAIN_COPY, R_GlobalEnv);
    UNPROTECT(1);
    return copy;
}
