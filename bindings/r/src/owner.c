// The life of a vector's handle, and the count of its memory.

#include "compactvec.h"


R_altrep_class_t compact_class;

// R's collector does not see this memory, so it is counted here. `low_water` is the least since the last collection.
static _Atomic size_t live_bytes;
static size_t live_count, low_water;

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

// Inside another class's Dataptr, R puts the collection off, and the dead are freed one round late.
static void collect_if_due(void) {
    const size_t least_growth = 128 << 20, growth = live_bytes - low_water;
    if (growth < least_growth || growth < low_water / 2) return;
    low_water = live_bytes;
    R_gc();
}

void finalize(SEXP pointer) {
    Owner *owner = R_ExternalPtrAddr(pointer);
    if (!owner) return;
    R_ClearExternalPtr(pointer);
    if (owner->vec) {
        cv_release(owner->vec);
        recount(owner, 0);
        live_count--;
    }
    R_Free(owner);
}

Owner *owner_of(SEXP x) {
    Owner *owner = R_ExternalPtrAddr(R_altrep_data1(x));
    if (!owner) Rf_error("this compact vector was collected before the finalizer that uses it ran");
    return owner;
}

SEXP new_shell(void) {
    collect_if_due();
    SEXP pointer = PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue));
    R_RegisterCFinalizer(pointer, finalize);
    R_SetExternalPtrAddr(pointer, R_Calloc(1, Owner));
    SEXP shell = R_new_altrep(compact_class, pointer, R_NilValue);
    UNPROTECT(1);
    return shell;
}

void fill_shell(SEXP shell, CvVec *vec) {
    Owner *owner = owner_of(shell);
    owner->vec = vec;
    live_count++;
    check(cv_len(vec, &owner->len));
    count_resident(owner);
}


SEXP live_vectors(void) { return Rf_ScalarReal(live_count); }
