// How a vector is stored.

#include "compactvec.h"

static SEXP string_or_na(const char *text) { return *text ? Rf_mkString(text) : Rf_ScalarString(NA_STRING); }

SEXP info(SEXP x) {
    Owner *owner = find_owner(x);
    if (!owner) return R_NilValue;
    char scheme[CV_TEXT_SIZE], reason[CV_TEXT_SIZE];
    size_t outliers, width;
    check(cv_scheme(owner->vec, scheme));
    check(cv_expansion(owner->vec, reason));
    check(cv_outlier_count(owner->vec, &outliers));
    check(cv_width(owner->vec, &width));
    const char *names[] = {"compact", "scheme", "resident_bytes", "outliers", "reason", "width", ""};
    SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
    SET_VECTOR_ELT(result, 0, Rf_ScalarLogical(is_compact(owner)));
    SET_VECTOR_ELT(result, 1, string_or_na(scheme));
    SET_VECTOR_ELT(result, 2, Rf_ScalarReal(owner->bytes));
    SET_VECTOR_ELT(result, 3, Rf_ScalarReal(outliers));
    SET_VECTOR_ELT(result, 4, string_or_na(reason));
    SET_VECTOR_ELT(result, 5, Rf_ScalarReal(width));
    UNPROTECT(1);
    return result;
}
