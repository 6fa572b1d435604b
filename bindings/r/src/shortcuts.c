// The methods that spare R a walk over the elements of a coded vector. They answer only while it is compact, as an
// expanded one can be written to unseen. Sum is left unset, because R sums in long double.

#include "compactvec.h"

// Whether no value is NA or NaN and, if `in_order`, none is less than the one before it or is -0, which sorts as 0.
static bool scan(const Owner *owner, bool in_order) {
    double block[BLOCK], last = -INFINITY;
    for (size_t start = 0; start < owner->len; start += BLOCK) {
        const size_t count = owner->len - start < BLOCK ? owner->len - start : BLOCK;
        check(cv_read_region(owner->vec, start, count, block));
        for (size_t i = 0; i < count; i++) {
            const double value = block[i];
            if (isnan(value) || (in_order && (value < last || (value == 0 && signbit(value))))) return false;
            last = value;
        }
    }
    return true;
}

// Each question is answered by one scan, the first time that R's own thread asks it.
static bool holds(Owner *owner, Answer *answer, bool in_order) {
    if (owner->data || !is_r_thread()) return false;
    if (*answer == NOT_ASKED) *answer = scan(owner, in_order) ? YES : NO;
    return *answer == YES;
}

static int no_na_method(SEXP x) { return holds(owner_of(x), &owner_of(x)->has_no_na, false); }

// R returns a sorted vector as it is, where its quicksort would have shuffled the names of equal values.
static int is_sorted_method(SEXP x) {
    if (Rf_getAttrib(x, R_NamesSymbol) != R_NilValue) return UNKNOWN_SORTEDNESS;
    return holds(owner_of(x), &owner_of(x)->is_sorted, true) ? SORTED_INCR : UNKNOWN_SORTEDNESS;
}

// Integers and logicals as doubles, which is what the handle has. R does any other conversion, and sets the attributes.
static SEXP coerce_method(SEXP x, int type) {
    if (type != REALSXP || owner_of(x)->data) return NULL;
    const size_t len = owner_of(x)->len;
    SEXP result = PROTECT(Rf_allocVector(REALSXP, len));
    const double missing = NA_REAL;
    for (size_t start = 0; start < len; start += BLOCK) {
        const size_t count = len - start < BLOCK ? len - start : BLOCK;
        double *out = REAL(result) + start;
        check(cv_read_region(owner_of(x)->vec, start, count, out));
        for (size_t i = 0; i < count; i++) out[i] = isnan(out[i]) ? missing : out[i];
    }
    UNPROTECT(1);
    return result;
}

void set_shortcut_methods(void) {
    R_set_altreal_No_NA_method(coded_class(REALSXP), no_na_method);
    R_set_altinteger_No_NA_method(coded_class(INTSXP), no_na_method);
    R_set_altlogical_No_NA_method(coded_class(LGLSXP), no_na_method);
    R_set_altstring_No_NA_method(coded_class(STRSXP), no_na_method);
    R_set_altreal_Is_sorted_method(coded_class(REALSXP), is_sorted_method);
    R_set_altinteger_Is_sorted_method(coded_class(INTSXP), is_sorted_method);
    R_set_altrep_Coerce_method(coded_class(INTSXP), coerce_method);
    R_set_altrep_Coerce_method(coded_class(LGLSXP), coerce_method);
}
