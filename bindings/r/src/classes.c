// The package's ALTREP classes, and which of them a vector has. coded.c and held.c give them their methods.

#include "compactvec.h"

// Both are indexed by the type of vector.
static R_altrep_class_t coded_classes[STRSXP + 1], held_classes[RAWSXP + 1];

void make_classes(DllInfo *dll) {
    const char *package = "compactvec";
    coded_classes[REALSXP] = R_make_altreal_class("compact_real", package, dll);
    coded_classes[INTSXP] = R_make_altinteger_class("compact_integer", package, dll);
    coded_classes[LGLSXP] = R_make_altlogical_class("compact_logical", package, dll);
    coded_classes[STRSXP] = R_make_altstring_class("compact_text", package, dll);

    held_classes[REALSXP] = R_make_altreal_class("held_real", package, dll);
    held_classes[INTSXP] = R_make_altinteger_class("held_integer", package, dll);
    held_classes[LGLSXP] = R_make_altlogical_class("held_logical", package, dll);
    held_classes[CPLXSXP] = R_make_altcomplex_class("held_complex", package, dll);
    held_classes[RAWSXP] = R_make_altraw_class("held_raw", package, dll);
    held_classes[STRSXP] = R_make_altstring_class("held_text", package, dll);
#if HAS_ALTREP_LISTS
    held_classes[VECSXP] = R_make_altlist_class("held_list", package, dll);
#endif
}

R_altrep_class_t coded_class(SEXPTYPE type) { return coded_classes[type]; }

bool can_code(SEXPTYPE type) { return type <= STRSXP && R_SEXP(coded_classes[type]); }

bool is_coded(SEXP x) { return ALTREP(x) && can_code(TYPEOF(x)) && R_altrep_inherits(x, coded_classes[TYPEOF(x)]); }

R_altrep_class_t held_class(SEXPTYPE type) { return held_classes[type]; }

bool can_hold(SEXPTYPE type) { return type <= RAWSXP && R_SEXP(held_classes[type]); }

bool is_held(SEXP x) { return ALTREP(x) && can_hold(TYPEOF(x)) && R_altrep_inherits(x, held_classes[TYPEOF(x)]); }

// Nothing else may refer to `plain`, and it has no attributes.
SEXP hold(SEXP plain) {
    PROTECT(plain);
    SEXP held = R_new_altrep(held_classes[TYPEOF(plain)], plain, R_NilValue);
    UNPROTECT(1);
    return held;
}
