// `compact`, of a vector or a whole frame.

#include "compactvec.h"

bool is_frame(SEXP x) { return TYPEOF(x) == VECSXP && Rf_inherits(x, "data.frame"); }

static R_xlen_t row_count(SEXP frame) { return Rf_xlength(Rf_getAttrib(frame, R_RowNamesSymbol)); }

// Whether data.table would sort one of the columns in place, whatever was done to it: a list, before R 4.3. The rows
// then stay whole only if all columns are plain. data.table refuses to sort a column of another length.
bool must_stay_plain(SEXP frame) {
    for (R_xlen_t i = 0; !can_hold(VECSXP) && i < XLENGTH(frame); i++) {
        SEXP column = VECTOR_ELT(frame, i);
        if (TYPEOF(column) == VECSXP && !is_frame(column) && XLENGTH(column) == row_count(frame)) return true;
    }
    return false;
}

// A new frame of the converted columns, which shares no attribute with `frame`.
SEXP map_columns(SEXP frame, Convert *convert, void *context) {
    R_CheckStack();
    // Not Rf_shallow_duplicate, whose copy of a data.table claims spare columns that it does not have.
    SEXP result = PROTECT(Rf_allocVector(VECSXP, XLENGTH(frame)));
    DUPLICATE_ATTRIB(result, frame);
    for (R_xlen_t i = 0; i < XLENGTH(result); i++) {
        SET_VECTOR_ELT(result, i, convert(PROTECT(VECTOR_ELT(frame, i)), context));
        UNPROTECT(1);
    }
    UNPROTECT(1);
    return result;
}

// An ordinary vector that shares nothing with `column`.
SEXP plain_column(SEXP column, void *unused) {
    if (is_frame(column)) return map_columns(column, plain_column, NULL);
    if (!element_size(TYPEOF(column))) return Rf_duplicate(column);
    SEXP copy = PROTECT(plain_copy(column));
    copy = with_attributes(TYPEOF(column) == VECSXP ? Rf_duplicate(copy) : copy, column);
    UNPROTECT(1);
    return copy;
}

// A coded or held vector that shares nothing with `column`, which data.table may yet change in place.
static SEXP own_column(SEXP column, void *unused) {
    if (is_frame(column)) return compact(column);
    if (!can_hold(TYPEOF(column))) return Rf_duplicate(column);
    SEXP values = is_compact(unwrap(column)) ? copy_coded(unwrap(column)) : encode_vector(column);
    if (values) return with_attributes(values, column);
    values = PROTECT(plain_copy(column));
    values = with_attributes(hold(TYPEOF(column) == VECSXP ? Rf_duplicate(values) : values), column);
    UNPROTECT(1);
    return values;
}

SEXP compact(SEXP x) {
    if (is_frame(x)) return map_columns(x, must_stay_plain(x) ? plain_column : own_column, NULL);
    SEXP coded = is_compact(unwrap(x)) ? NULL : encode_vector(x);
    return coded ? with_attributes(coded, x) : x;
}

SEXP stays_plain(SEXP x) { return Rf_ScalarLogical(is_frame(x) && must_stay_plain(x)); }

// Whether a data.table has columns of this package, and data.table can treat it otherwise than a plain one. That is so
// if it has plain columns too, or if it became a data.table only because `setDT` was called on another name for it,
// which leaves it without data.table's reference to itself.
bool is_risky_table(SEXP table) {
    bool has_ours = false, has_plain = false;
    for (R_xlen_t i = 0; i < XLENGTH(table); i++) {
        SEXP column = VECTOR_ELT(table, i), core = unwrap(column);
        has_ours |= is_coded(core) || is_held(core);
        has_plain |= !ALTREP(column);
    }
    return has_ours && (has_plain || Rf_getAttrib(table, Rf_install(".internal.selfref")) == R_NilValue);
}

void warn_of_risky_table(void) {
    static bool has_warned;
    if (has_warned) return;
    has_warned = true;
    Rf_warningcall(R_NilValue,
                   "A data.table has compact columns that data.table will not change by reference for other objects "
                   "that share them. `setorder` or `setkey` on one such object can tear the rows of another, and `:=` "
                   "may not reach it. Write `t <- compact(t)`, and see ?compact. This is said once in a session.");
}
