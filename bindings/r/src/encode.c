// Making a coded vector of an R vector, if that saves memory.

#include "compactvec.h"

// About what a coded vector takes besides its values: R's objects, the owner and the handle.
enum { OVERHEAD = 512 };

static bool is_too_short(SEXPTYPE type, size_t len) { return len * element_size(type) <= OVERHEAD; }

// Whether it takes less than a plain vector. The strings themselves are not counted, as that has them too.
bool is_smaller(SEXP coded) {
    const Owner *owner = owner_of(coded);
    size_t dictionary = Rf_xlength(R_altrep_data2(coded)) * sizeof(SEXP);
    return is_compact(coded) && owner->bytes + dictionary + OVERHEAD < owner->len * element_size(TYPEOF(coded));
}

// Gives `coded` if it saves memory, or else frees it and gives null.
SEXP if_smaller(SEXP coded) {
    if (is_smaller(coded)) return coded;
    discard(coded);
    return NULL;
}

// Gives `coded` if it saves memory, or else frees it and gives a held vector of its values.
SEXP coded_or_held(SEXP coded) {
    if (is_smaller(coded)) return coded;
    SEXP held = hold(plain_copy(PROTECT(coded)));
    discard(coded);
    UNPROTECT(1);
    return held;
}

// Reads a vector that has no pointer, such as a sequence, without making it allocate one.
static bool read_numbers(void *source, size_t start, size_t count, double *out) {
    SEXP x = source;
    int whole[BLOCK];
    for (R_xlen_t done = 0, n; (size_t)done < count; done += n) {
        n = TYPEOF(x) == REALSXP  ? REAL_GET_REGION(x, start + done, count - done, out + done)
            : TYPEOF(x) == INTSXP ? INTEGER_GET_REGION(x, start + done, count - done, whole + done)
                                  : LOGICAL_GET_REGION(x, start + done, count - done, whole + done);
        if (n <= 0) Rf_error("a vector ends before its length");
    }
    if (TYPEOF(x) != REALSXP) from_ints(whole, count, out);
    return true;
}

// A coded vector of the values of `x`, without attributes, or null if it would save no memory.
SEXP encode_vector(SEXP x) {
    const SEXPTYPE type = TYPEOF(x);
    if (!can_code(type) || is_too_short(type, XLENGTH(x))) return NULL;
    SEXP shell = PROTECT(new_shell(type));
    const double *doubles = type == REALSXP ? DATAPTR_OR_NULL(x) : NULL;
    bool filled = true;
    if (doubles) {
        CvVec *vec;
        check(cv_new(doubles, XLENGTH(x), STORAGE, &vec));
        fill_shell(shell, vec);
    } else {
        filled = type == STRSXP ? encode_text(shell, x) : encode(shell, XLENGTH(x), read_numbers, x);
    }
    UNPROTECT(1);
    return filled ? if_smaller(shell) : NULL;
}
