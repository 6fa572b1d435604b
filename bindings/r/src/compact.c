// Making vectors and frames compact.

#include "compactvec.h"

// The owner behind `x`, or null. R wraps a shared vector when its attributes are set, and keeps it in data1.
Owner *find_owner(SEXP x) {
    for (; TYPEOF(x) == REALSXP && ALTREP(x); x = R_altrep_data1(x)) {
        if (R_altrep_inherits(x, compact_class)) return owner_of(x);
    }
    return NULL;
}

bool is_compact(const Owner *owner) {
    bool compact;
    check(cv_is_compact(owner->vec, &compact));
    return compact;
}

// Reads an ALTREP vector that has no pointer, such as a sequence, without making it allocate one.
static void append_regions(Owner *owner, SEXP x) {
    double block[BLOCK];
    bool compact;
    while ((R_xlen_t)owner->len < XLENGTH(x)) {
        R_xlen_t n = REAL_GET_REGION(x, owner->len, BLOCK, block);
        if (n <= 0) Rf_error("`x` ends before its length");
        check(cv_append(owner->vec, block, n));
        owner->len += n;
    }
    // Each choice of codes so far was made on a part of the values.
    check(cv_recompress(owner->vec, &compact));
    count_resident(owner);
}

static SEXP compact_doubles(SEXP x) {
    Owner *owner = find_owner(x);
    if ((owner && is_compact(owner)) || XLENGTH(x) <= OVERHEAD / 8) return x;
    SEXP result = PROTECT(new_shell());
    const double *values = DATAPTR_OR_NULL(x);
    CvVec *vec;
    check(cv_new(values, values ? XLENGTH(x) : 0, CV_SMALLEST, &vec));
    fill_shell(result, vec);
    owner = owner_of(result);
    if (!values) append_regions(owner, x);
    if (is_compact(owner) && owner->bytes + OVERHEAD < owner->len * sizeof(double)) {
        SHALLOW_DUPLICATE_ATTRIB(result, x);
    } else {
        finalize(R_altrep_data1(result));
        result = x;
    }
    UNPROTECT(1);
    return result;
}

SEXP compact(SEXP x) {
    if (TYPEOF(x) == REALSXP) return compact_doubles(x);
    if (TYPEOF(x) != VECSXP || !Rf_inherits(x, "data.frame")) return x;
    R_CheckStack();
    // Not Rf_shallow_duplicate, whose copy of a data.table claims spare columns that it does not have.
    SEXP result = PROTECT(Rf_allocVector(VECSXP, XLENGTH(x)));
    SHALLOW_DUPLICATE_ATTRIB(result, x);
    bool changed = false;
    for (R_xlen_t i = 0; i < XLENGTH(x); i++) {
        changed |= SET_VECTOR_ELT(result, i, compact(VECTOR_ELT(x, i))) != VECTOR_ELT(x, i);
    }
    // A data.table is changed in place, so two must share nothing.
    if (changed && Rf_inherits(x, "data.table")) {
        DUPLICATE_ATTRIB(result, x);
        for (R_xlen_t i = 0; i < XLENGTH(x); i++) {
            if (VECTOR_ELT(result, i) == VECTOR_ELT(x, i)) SET_VECTOR_ELT(result, i, Rf_duplicate(VECTOR_ELT(x, i)));
        }
    }
    UNPROTECT(1);
    return changed ? result : x;
}
