// The life of a coded vector's handle, and the count of its memory.

#include <stdlib.h>

#include "compactvec.h"

// R's collector does not see this memory, so it is counted here. `low_water` is the least since the last collection.
static _Atomic size_t live_bytes;
static size_t live_handles, low_water;

_Atomic size_t generation;
uintptr_t r_thread;

static void recount(Owner *owner, size_t bytes) {
    live_bytes += bytes - owner->bytes;
    owner->bytes = bytes;
    if (live_bytes < low_water) low_water = live_bytes;
}

void count_resident(Owner *owner) {
    size_t bytes;
    check(cv_resident_bytes(owner->vec, &bytes));
    recount(owner, bytes);
}

// Gives up the handle, if there is one. `bytes_left` is what the owner has besides.
static void release_codes(Owner *owner, size_t bytes_left) {
    if (owner->vec) {
        cv_release(owner->vec);
        owner->vec = NULL;
        live_handles--;
    }
    recount(owner, bytes_left);
}

// The plain values, or else null, and then the codes stay for this thread to read even if another expands the vector.
const void *data_or_hold_codes(Owner *owner) {
    if (!owner->data && !owner->has_threads && !is_r_thread()) owner->has_threads = true;
    return owner->data;
}

// Records that a vector that is not double has its values at `data`, in `bytes` that R does not see. The codes are
// freed now if no other thread can be reading them, and else with the vector. A reader sets `has_threads` and then
// looks at `data`, and this does the two in the other order, so at least one of them sees what the other did.
void set_expanded(Owner *owner, void *data, size_t bytes) {
    owner->data = data;
    generation++;
    if (is_r_thread() && !owner->has_threads) {
        release_codes(owner, bytes);
    } else {
        recount(owner, owner->bytes + bytes);
    }
}

// Inside another class's Dataptr, R puts the collection off, and the dead are freed one round late.
static void collect_if_due(void) {
    const size_t least_growth = 128 << 20, growth = live_bytes - low_water;
    if (growth < least_growth || growth < low_water / 2) return;
    low_water = live_bytes;
    R_gc();
}

static void finalize(SEXP pointer) {
    Owner *owner = R_ExternalPtrAddr(pointer);
    if (!owner) return;
    R_ClearExternalPtr(pointer);
    generation++;
    release_codes(owner, 0);
    free(owner->integers);
    R_Free(owner);
}

// Frees at once a vector that R has never seen.
void discard(SEXP coded) { finalize(R_altrep_data1(coded)); }

Owner *owner_of(SEXP coded) {
    Owner *owner = R_ExternalPtrAddr(R_altrep_data1(coded));
    if (!owner) Rf_error("this compact vector was collected before the finalizer that uses it ran");
    return owner;
}

// This may start a collection, whose finalizers may run any R code, and so expand any vector.
SEXP new_shell(SEXPTYPE type) {
    collect_if_due();
    SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    R_RegisterCFinalizer(pointer, finalize);
    R_SetExternalPtrAddr(pointer, R_Calloc(1, Owner));
    SEXP shell = R_new_altrep(coded_class(type), pointer, R_NilValue);
    generation++;
    UNPROTECT(1);
    return shell;
}

void fill_shell(SEXP shell, CvVec *vec) {
    Owner *owner = owner_of(shell);
    owner->vec = vec;
    live_handles++;
    check(cv_len(vec, &owner->len));
    count_resident(owner);
}

// Does nothing to a vector of numbers, which has NULL for one.
void set_dictionary(SEXP coded, SEXP dictionary) {
    R_set_altrep_data2(coded, dictionary);
    if (dictionary != R_NilValue) owner_of(coded)->dictionary = STRING_PTR_RO(dictionary);
}

bool is_compact(SEXP x) {
    bool compact = false;
    if (is_coded(x) && !owner_of(x)->data) check(cv_is_compact(owner_of(x)->vec, &compact));
    return compact;
}

// Without attributes. It takes only the codes, where R would expand the original to copy it.
SEXP copy_coded(SEXP coded) {
    PROTECT(coded);
    SEXP copy = PROTECT(new_shell(TYPEOF(coded)));
    if (owner_of(coded)->data) {
        copy = hold(plain_copy(coded));
    } else {
        CvVec *vec;
        check(cv_copy(owner_of(coded)->vec, &vec));
        fill_shell(copy, vec);
        set_dictionary(copy, R_altrep_data2(coded));
    }
    UNPROTECT(2);
    return copy;
}

SEXP live_vectors(void) { return Rf_ScalarReal(live_handles); }
