// What is done alike to vectors of every type.

#include <string.h>

#include "compactvec.h"

// The bytes of one element of a plain vector, or 0 for a type that is not a vector of data.
size_t element_size(SEXPTYPE type) {
    switch (type) {
    case RAWSXP: return 1;
    case LGLSXP:
    case INTSXP: return sizeof(int);
    case REALSXP: return sizeof(double);
    case CPLXSXP: return sizeof(Rcomplex);
    case STRSXP:
    case VECSXP: return sizeof(SEXP);
    default: return 0;
    }
}

// R wraps a shared vector when its attributes are set, in a class such as `wrap_real`. The vector is then in data1.
static bool is_wrapper(SEXP x) {
    if (!ALTREP(x)) return false;
#if R_VERSION >= R_Version(4, 6, 0)
    SEXP name = R_altrep_class_name(x), package = R_altrep_class_package(x);
#else
    SEXP about = ATTRIB(ALTREP_CLASS(x)), name = CAR(about), package = CADR(about);
#endif
    return package == R_BaseSymbol && !strncmp(CHAR(PRINTNAME(name)), "wrap_", 5);
}

// The vector that has the values of `x`. Use it to ask how they are stored, and read them through `x`.
SEXP unwrap(SEXP x) {
    while (is_wrapper(x)) x = R_altrep_data1(x);
    return x;
}

// Gives the new vector `values` the attributes of another.
SEXP with_attributes(SEXP values, SEXP of) {
    PROTECT(values);
    SHALLOW_DUPLICATE_ATTRIB(values, of);
    UNPROTECT(1);
    return values;
}

#define COPY_REGIONS(TYPE)                                                          \
    for (R_xlen_t done = 0, count; done < len; done += count) {                     \
        count = TYPE##_GET_REGION(x, done, len - done, TYPE(copy) + done);          \
        if (count <= 0) Rf_error("a vector ends before its length");                \
    }

// Without attributes. It does not ask for the pointer of `x`.
SEXP plain_copy(SEXP x) {
    R_xlen_t len = XLENGTH(x);
    SEXP copy = PROTECT(Rf_allocVector(TYPEOF(x), len));
    switch (TYPEOF(x)) {
    case RAWSXP: COPY_REGIONS(RAW) break;
    case LGLSXP: COPY_REGIONS(LOGICAL) break;
    case INTSXP: COPY_REGIONS(INTEGER) break;
    case REALSXP: COPY_REGIONS(REAL) break;
    case CPLXSXP: COPY_REGIONS(COMPLEX) break;
    case STRSXP:
        for (R_xlen_t i = 0; i < len; i++) SET_STRING_ELT(copy, i, STRING_ELT(x, i));
        break;
    default:
        for (R_xlen_t i = 0; i < len; i++) SET_VECTOR_ELT(copy, i, VECTOR_ELT(x, i));
    }
    UNPROTECT(1);
    return copy;
}

#define EACH_PICK(Element, missing, store)                                                           \
    for (R_xlen_t i = 0; i < count; i++) {                                                           \
        Element value = at[i] > 0 && at[i] <= len ? ((const Element *)data)[at[i] - 1] : (missing);  \
        store;                                                                                       \
    }

// The elements of `x`, which lie at `data`, at integer `indices`. Those that are NA or past the end give NA.
SEXP plain_subset(SEXP x, const void *data, SEXP indices) {
    const R_xlen_t len = XLENGTH(x), count = XLENGTH(indices);
    const int *at = INTEGER_RO(indices);
    SEXP result = PROTECT(Rf_allocVector(TYPEOF(x), count));
    void *out = (void *)DATAPTR_RO(result);
    switch (TYPEOF(x)) {
    case RAWSXP: EACH_PICK(Rbyte, 0, ((Rbyte *)out)[i] = value) break;
    case LGLSXP:
    case INTSXP: EACH_PICK(int, NA_INTEGER, ((int *)out)[i] = value) break;
    case REALSXP: EACH_PICK(double, NA_REAL, ((double *)out)[i] = value) break;
    case CPLXSXP: EACH_PICK(Rcomplex, ((Rcomplex){.r = NA_REAL, .i = NA_REAL}), ((Rcomplex *)out)[i] = value) break;
    case STRSXP: EACH_PICK(SEXP, NA_STRING, SET_STRING_ELT(result, i, value)) break;
    default: EACH_PICK(SEXP, R_NilValue, SET_VECTOR_ELT(result, i, value))
    }
    UNPROTECT(1);
    return result;
}
