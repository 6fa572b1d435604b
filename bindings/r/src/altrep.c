// The ALTREP class. Sum is left unset because R sums in long double, and Serialized_state because a reader without
// the package would get an empty vector. What R has seen is never recompressed: its pointers may live for ever.

#include "compactvec.h"

static R_xlen_t length_method(SEXP x) { return owner_of(x)->len; }

static const void *dataptr_or_null_method(SEXP x) { return owner_of(x)->data; }

// Parallel loops, in `colSums` for one, call this from several threads at once. The values are safe, but R's
// collector is not: R saves, clears and restores its flag around this call, out of any class's reach. See ?compact.
static void *dataptr_method(SEXP x, Rboolean writable) {
    Owner *owner = owner_of(x);
    if (!owner->data) {
        const double *data;
        check(cv_data(owner->vec, &data));
        if (!atomic_exchange(&owner->data, (double *)data)) count_resident(owner);
    }
    return owner->data;
}

static double elt_method(SEXP x, R_xlen_t index) {
    double value;
    check(cv_get(owner_of(x)->vec, index, &value));
    return value;
}

static R_xlen_t region_method(SEXP x, R_xlen_t start, R_xlen_t count, double *out) {
    Owner *owner = owner_of(x);
    R_xlen_t rest = (R_xlen_t)owner->len - start;
    if (count > rest) count = rest;
    if (count <= 0) return 0;
    check(cv_read_region(owner->vec, start, count, out));
    return count;
}

// R has made the indices positive by now. Those that are NA or past the end give NA.
static SEXP subset_method(SEXP x, SEXP indices, SEXP call) {
    Owner *owner = owner_of(x);
    if (owner->data || owner->len == 0 || TYPEOF(indices) != INTSXP) return NULL;
    R_xlen_t count = XLENGTH(indices);
    SEXP result = PROTECT(Rf_allocVector(REALSXP, count));
    int given[BLOCK];
    size_t wanted[BLOCK];
    for (R_xlen_t start = 0; start < count; start += BLOCK) {
        R_xlen_t n = INTEGER_GET_REGION(indices, start, BLOCK, given);
        double *out = REAL(result) + start;
        for (R_xlen_t i = 0; i < n; i++) {
            wanted[i] = given[i] > 0 && (size_t)given[i] <= owner->len ? given[i] - 1 : 0;
        }
        check(cv_gather(owner->vec, wanted, n, out));
        for (R_xlen_t i = 0; i < n; i++) {
            if (wanted[i] + 1 != (size_t)given[i]) out[i] = NA_REAL;
        }
    }
    UNPROTECT(1);
    return result;
}

// Without this, R would expand the original to copy it. An expanded one it may copy as it likes.
static SEXP duplicate_method(SEXP x, Rboolean deep) {
    if (owner_of(x)->data) return NULL;
    PROTECT(x);
    SEXP copy = PROTECT(new_shell());
    CvVec *vec;
    check(cv_copy(owner_of(x)->vec, &vec));
    fill_shell(copy, vec);
    UNPROTECT(2);
    return copy;
}

void register_classes(DllInfo *dll) {
    compact_class = R_make_altreal_class("compact_real", "compactvec", dll);
    R_set_altrep_Length_method(compact_class, length_method);
    R_set_altrep_Duplicate_method(compact_class, duplicate_method);
    R_set_altvec_Dataptr_method(compact_class, dataptr_method);
    R_set_altvec_Dataptr_or_null_method(compact_class, dataptr_or_null_method);
    R_set_altvec_Extract_subset_method(compact_class, subset_method);
    R_set_altreal_Elt_method(compact_class, elt_method);
    R_set_altreal_Get_region_method(compact_class, region_method);
}
