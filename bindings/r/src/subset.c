// `x[i]` of a coded or held vector. R has made the indices positive by now. Those that are NA or past the end give NA.

#include "compactvec.h"

typedef struct {
    const Owner *owner;
    SEXP indices;
} Picks;

// A reader of the stored values at the indices.
static bool gather(void *source, size_t start, size_t count, double *out) {
    const Picks *picks = source;
    const size_t len = picks->owner->len;
    int buffer[BLOCK];
    size_t wanted[BLOCK];
    const int *all = INTEGER_OR_NULL(picks->indices), *given = all ? all + start : buffer;
    for (R_xlen_t done = 0, n; !all && (size_t)done < count; done += n) {
        n = INTEGER_GET_REGION(picks->indices, start + done, count - done, buffer + done);
        if (n <= 0) Rf_error("the indices end before their length");
    }
    bool any_missing = false;
    for (size_t i = 0; i < count; i++) {
        size_t index = (size_t)given[i] - 1;
        any_missing |= index >= len;
        wanted[i] = index < len ? index : 0;
    }
    check(cv_gather(picks->owner->vec, wanted, count, out));
    for (size_t i = 0; any_missing && i < count; i++) {
        if (wanted[i] + 1 != (size_t)given[i]) out[i] = NA_REAL;
    }
    return true;
}

static SEXP decoded_subset(SEXP x, SEXP indices) {
    const size_t len = XLENGTH(indices);
    SEXP result = PROTECT(Rf_allocVector(TYPEOF(x), len));
    Picks picks = {owner_of(x), indices};
    double block[BLOCK];
    for (size_t start = 0; start < len; start += BLOCK) {
        size_t count = len - start < BLOCK ? len - start : BLOCK;
        gather(&picks, start, count, TYPEOF(x) == REALSXP ? REAL(result) + start : block);
        if (TYPEOF(x) == STRSXP) set_strings(result, start, count, block, R_altrep_data2(x));
        if (TYPEOF(x) == INTSXP || TYPEOF(x) == LGLSXP) to_ints(block, count, INTEGER(result) + start);
    }
    UNPROTECT(1);
    return result;
}

static SEXP ordinary_subset(SEXP x, SEXP indices) {
    const void *data = DATAPTR_OR_NULL(x);
    return data ? plain_subset(x, data, indices) : decoded_subset(x, indices);
}

// Null if it would save no memory. Text shares its dictionary with `x`.
static SEXP coded_subset(SEXP x, SEXP indices) {
    SEXP result = PROTECT(new_shell(TYPEOF(x)));
    if (owner_of(x)->data) {
        SEXP plain = PROTECT(ordinary_subset(x, indices));
        result = encode_vector(plain);
        UNPROTECT(1);
    } else {
        encode(result, XLENGTH(indices), gather, &(Picks){owner_of(x), indices});
        set_dictionary(result, R_altrep_data2(x));
        result = if_smaller(result);
    }
    UNPROTECT(1);
    return result;
}

static bool takes_all_in_order(SEXP x, SEXP indices) {
    const R_xlen_t len = XLENGTH(x);
    if (XLENGTH(indices) != len) return false;
    int block[BLOCK];
    for (R_xlen_t start = 0, count; start < len; start += count) {
        count = INTEGER_GET_REGION(indices, start, BLOCK, block);
        if (count <= 0) return false;
        for (R_xlen_t i = 0; i < count; i++) {
            if (block[i] != start + i + 1) return false;
        }
    }
    return true;
}

SEXP subset_method(SEXP x, SEXP indices, SEXP call) {
    if (TYPEOF(indices) != INTSXP || XLENGTH(x) == 0) return NULL;
    if (XLENGTH(indices) < LONG) return ordinary_subset(x, indices);
    const bool is_copy = takes_all_in_order(x, indices);
    // `x[seq_along(x)]` is the plain copy that ?compact advises for threads. R has that sequence as ALTREP, where a
    // filter or a join that happens to keep every row has ordinary indices.
    if (is_copy && ALTREP(indices)) return note_plain_copy(plain_copy(x));
    if (!is_keeping()) return ordinary_subset(x, indices);
    if (is_copy && is_compact(x)) return copy_coded(x);
    // What does not shrink is held, so that the rows taken from a frame have no plain column.
    SEXP coded = is_coded(x) ? coded_subset(x, indices) : NULL;
    return coded ? coded : hold(ordinary_subset(x, indices));
}
