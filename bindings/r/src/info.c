// How a vector is stored. Nothing here expands one.

#include <string.h>

#include "compactvec.h"

static SEXP string_or_na(const char *text) { return *text ? Rf_mkString(text) : Rf_ScalarString(NA_STRING); }

static size_t value_bytes(SEXP core) {
    if (is_coded(core)) return owner_of(core)->bytes + (TYPEOF(core) == STRSXP ? text_bytes(R_altrep_data2(core)) : 0);
    return TYPEOF(core) == STRSXP ? text_bytes(core) : XLENGTH(core) * element_size(TYPEOF(core));
}

// `x` is an atomic vector.
SEXP info(SEXP x) {
    SEXP core = unwrap(x), levels = Rf_getAttrib(x, R_LevelsSymbol);
    const CvVec *vec = is_coded(core) && (TYPEOF(x) == REALSXP || is_compact(core)) ? owner_of(core)->vec : NULL;
    char scheme[CV_TEXT_SIZE] = "", reason[CV_TEXT_SIZE];
    size_t outliers = 0, width = element_size(TYPEOF(x)), bits = 8 * width;
    if (vec) {
        check(cv_scheme(vec, scheme));
        check(cv_expansion(vec, reason));
        check(cv_outlier_count(vec, &outliers));
        check(cv_width(vec, &width));
        check(cv_bits(vec, &bits));
    } else {
        strcpy(reason, is_coded(core)  ? "the data pointer was asked for"
                       : is_held(core) ? "it is a plain copy, or codes would save nothing"
                                       : "it is an ordinary R object");
    }
    const size_t bytes = value_bytes(core) + (Rf_isFactor(x) && Rf_isString(levels) ? value_bytes(unwrap(levels)) : 0);

    const char *names[] = {"compact", "scheme", "resident_bytes", "outliers", "reason", "width", "bits", ""};
    SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(result, 0, Rf_ScalarLogical(is_compact(core)));
    SET_VECTOR_ELT(result, 1, string_or_na(scheme));
    SET_VECTOR_ELT(result, 2, Rf_ScalarReal(bytes));
    SET_VECTOR_ELT(result, 3, Rf_ScalarReal(outliers));
    SET_VECTOR_ELT(result, 4, string_or_na(reason));
    SET_VECTOR_ELT(result, 5, Rf_ScalarReal(vec || TYPEOF(x) == REALSXP ? width : NA_REAL));
    SET_VECTOR_ELT(result, 6, Rf_ScalarReal(bits));
    UNPROTECT(1);
    return result;
}

SEXP is_compact_vector(SEXP x) { return Rf_ScalarLogical(is_compact(unwrap(x))); }
