// The ALTREP classes of the columns that do not shrink. data.table sorts a plain column in place, for every frame that
// has it, but replaces an ALTREP one with a copy in the frame that it sorts. So a frame that had both kinds would be
// torn when another name for it was sorted. The plain values are in data1.

#include "compactvec.h"

static R_altrep_class_t classes[RAWSXP + 1];

bool can_hold(SEXPTYPE type) { return type <= RAWSXP && R_SEXP(classes[type]); }

bool is_held(SEXP x) { return ALTREP(x) && can_hold(TYPEOF(x)) && R_altrep_inherits(x, classes[TYPEOF(x)]); }

// Nothing else may refer to `plain`, and it has no attributes.
SEXP hold(SEXP plain) {
    PROTECT(plain);
    SEXP held = R_new_altrep(classes[TYPEOF(plain)], plain, R_NilValue);
    UNPROTECT(1);
    return held;
}

static R_xlen_t length_method(SEXP x) { return XLENGTH(R_altrep_data1(x)); }

static const void *dataptr_or_null_method(SEXP x) { return DATAPTR_RO(R_altrep_data1(x)); }

static void *dataptr_method(SEXP x, Rboolean writable) { return (void *)dataptr_or_null_method(x); }

// The copy is held too, so that a copy of a frame has no plain column.
static SEXP duplicate_method(SEXP x, Rboolean deep) {
    return hold(deep ? Rf_duplicate(R_altrep_data1(x)) : Rf_shallow_duplicate(R_altrep_data1(x)));
}

static double real_elt(SEXP x, R_xlen_t index) { return REAL_ELT(R_altrep_data1(x), index); }
static int integer_elt(SEXP x, R_xlen_t index) { return INTEGER_ELT(R_altrep_data1(x), index); }
static int logical_elt(SEXP x, R_xlen_t index) { return LOGICAL_ELT(R_altrep_data1(x), index); }
static Rcomplex complex_elt(SEXP x, R_xlen_t index) { return COMPLEX_ELT(R_altrep_data1(x), index); }
static Rbyte raw_elt(SEXP x, R_xlen_t index) { return RAW_ELT(R_altrep_data1(x), index); }
static SEXP text_elt(SEXP x, R_xlen_t index) { return STRING_ELT(R_altrep_data1(x), index); }
static void text_set_elt(SEXP x, R_xlen_t index, SEXP value) { SET_STRING_ELT(R_altrep_data1(x), index, value); }

#if HAS_ALTREP_LISTS
static SEXP list_elt(SEXP x, R_xlen_t index) { return VECTOR_ELT(R_altrep_data1(x), index); }
static void list_set_elt(SEXP x, R_xlen_t index, SEXP value) { SET_VECTOR_ELT(R_altrep_data1(x), index, value); }
#endif

static R_altrep_class_t add(SEXPTYPE type, R_altrep_class_t class) {
    R_set_altrep_Length_method(class, length_method);
    R_set_altrep_Duplicate_method(class, duplicate_method);
    R_set_altvec_Dataptr_method(class, dataptr_method);
    R_set_altvec_Dataptr_or_null_method(class, dataptr_or_null_method);
    R_set_altvec_Extract_subset_method(class, subset_method);
    return classes[type] = class;
}

void register_held_classes(DllInfo *dll) {
    const char *package = "compactvec";
    R_set_altreal_Elt_method(add(REALSXP, R_make_altreal_class("held_real", package, dll)), real_elt);
    R_set_altinteger_Elt_method(add(INTSXP, R_make_altinteger_class("held_integer", package, dll)), integer_elt);
    R_set_altlogical_Elt_method(add(LGLSXP, R_make_altlogical_class("held_logical", package, dll)), logical_elt);
    R_set_altcomplex_Elt_method(add(CPLXSXP, R_make_altcomplex_class("held_complex", package, dll)), complex_elt);
    R_set_altraw_Elt_method(add(RAWSXP, R_make_altraw_class("held_raw", package, dll)), raw_elt);
    R_set_altstring_Elt_method(add(STRSXP, R_make_altstring_class("held_text", package, dll)), text_elt);
    R_set_altstring_Set_elt_method(classes[STRSXP], text_set_elt);
#if HAS_ALTREP_LISTS
    R_set_altlist_Elt_method(add(VECSXP, R_make_altlist_class("held_list", package, dll)), list_elt);
    R_set_altlist_Set_elt_method(classes[VECSXP], list_set_elt);
#endif
}
