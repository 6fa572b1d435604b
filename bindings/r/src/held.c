// The methods of held vectors, which are the columns that do not shrink. data.table sorts a plain column in place, for
// every frame that has it, but replaces an ALTREP one with a copy in the frame that it sorts. So a frame that had both
// kinds would be torn when another name for it was sorted. The plain values are in data1.

#include "compactvec.h"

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

static R_altrep_class_t with_methods(SEXPTYPE type) {
    const R_altrep_class_t class = held_class(type);
    R_set_altrep_Length_method(class, length_method);
    R_set_altrep_Duplicate_method(class, duplicate_method);
    R_set_altvec_Dataptr_method(class, dataptr_method);
    R_set_altvec_Dataptr_or_null_method(class, dataptr_or_null_method);
    R_set_altvec_Extract_subset_method(class, subset_method);
    return class;
}

void set_held_methods(void) {
    R_set_altreal_Elt_method(with_methods(REALSXP), real_elt);
    R_set_altinteger_Elt_method(with_methods(INTSXP), integer_elt);
    R_set_altlogical_Elt_method(with_methods(LGLSXP), logical_elt);
    R_set_altcomplex_Elt_method(with_methods(CPLXSXP), complex_elt);
    R_set_altraw_Elt_method(with_methods(RAWSXP), raw_elt);
    R_set_altstring_Elt_method(with_methods(STRSXP), text_elt);
    R_set_altstring_Set_elt_method(held_class(STRSXP), text_set_elt);
#if HAS_ALTREP_LISTS
    R_set_altlist_Elt_method(with_methods(VECSXP), list_elt);
    R_set_altlist_Set_elt_method(held_class(VECSXP), list_set_elt);
#endif
}
