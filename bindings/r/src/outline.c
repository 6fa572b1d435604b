// An object as it is saved: an *outline*, which R serializes, and the coded vectors that were taken out of it.
//
// In the outline, a coded vector's stand-in has its type and attributes, and no elements but the dictionary of text.
// Its *place* is its number among the object's nodes, counting from 0: first a list, then all that is in each element.

#include <limits.h>

#include "compactvec.h"

// Gives the new `values` copies of the attributes of another. Serializing a compact attribute then expands only a copy.
static SEXP with_own_attributes(SEXP values, SEXP of) {
    PROTECT(values);
    DUPLICATE_ATTRIB(values, of);
    UNPROTECT(1);
    return values;
}

typedef struct {
    size_t nodes, count;
    SEXP last; // The end of a pairlist that has, for each of the `count` coded vectors, the vector and its place.
} Taking;

static void append(Taking *taking, SEXP value) { taking->last = SETCDR(taking->last, Rf_cons(value, R_NilValue)); }

static SEXP outline_of(SEXP x, Taking *taking) {
    R_CheckStack();
    const size_t place = taking->nodes++;
    if (TYPEOF(x) == VECSXP) {
        SEXP list = PROTECT(Rf_allocVector(VECSXP, XLENGTH(x)));
        for (R_xlen_t i = 0; i < XLENGTH(x); i++) {
            SET_VECTOR_ELT(list, i, outline_of(PROTECT(VECTOR_ELT(x, i)), taking));
            UNPROTECT(1);
        }
        UNPROTECT(1);
        return with_own_attributes(list, x);
    }
    if (!Rf_isVectorAtomic(x)) return Rf_duplicate(x);
    // A copy, as a finalizer could expand the original before it is written.
    SEXP coded = is_compact(unwrap(x)) ? copy_coded(unwrap(x)) : encode_vector(x);
    // R serializes a held vector as a plain one, and only reads it, so this one may borrow the values.
    if (!coded || !is_coded(coded)) return with_own_attributes(hold(x), x);
    append(taking, coded);
    append(taking, Rf_ScalarReal(place));
    taking->count++;
    SEXP stand_in = TYPEOF(x) == STRSXP ? plain_copy(R_altrep_data2(coded)) : Rf_allocVector(TYPEOF(x), 0);
    return with_own_attributes(stand_in, x);
}

// A list of the four parts that the header names.
SEXP take_apart(SEXP x) {
    SEXP parts = PROTECT(Rf_allocVector(VECSXP, VECTORS + 1)), cell = PROTECT(Rf_cons(R_NilValue, R_NilValue));
    Taking taking = {.last = cell};
    SET_VECTOR_ELT(parts, OUTLINE, outline_of(x, &taking));
    double *places = REAL(SET_VECTOR_ELT(parts, PLACES, Rf_allocVector(REALSXP, taking.count)));
    double *lengths = REAL(SET_VECTOR_ELT(parts, LENGTHS, Rf_allocVector(REALSXP, taking.count)));
    SEXP vectors = SET_VECTOR_ELT(parts, VECTORS, Rf_allocVector(VECSXP, taking.count));
    for (size_t i = 0; i < taking.count; i++, cell = CDDR(cell)) {
        lengths[i] = XLENGTH(SET_VECTOR_ELT(vectors, i, CADR(cell)));
        places[i] = Rf_asReal(CADDR(cell));
    }
    UNPROTECT(2);
    return parts;
}

typedef struct {
    const double *places, *lengths;
    size_t count, done, nodes;
    CvRead read;
    void *context;
} Putting;

static void refuse_misfit(void) { Rf_error("it is damaged: its vectors do not fit its outline"); }

// Whether each value is NA or a whole number from `least` to `most`.
static bool is_within(const Owner *owner, double least, double most) {
    double block[BLOCK];
    for (size_t start = 0; start < owner->len; start += BLOCK) {
        const size_t count = owner->len - start < BLOCK ? owner->len - start : BLOCK;
        check(cv_read_region(owner->vec, start, count, block));
        for (size_t i = 0; i < count; i++) {
            if (!isnan(block[i]) && (block[i] < least || block[i] > most || block[i] != (int)block[i])) return false;
        }
    }
    return true;
}

static SEXP read_vector(SEXP stand_in, Putting *putting) {
    const SEXPTYPE type = TYPEOF(stand_in);
    if (!can_code(type)) refuse_misfit();
    SEXP coded = PROTECT(new_shell(type));
    CvVec *vec;
    check(cv_read(putting->read, putting->context, &vec));
    fill_shell(coded, vec);
    const Owner *owner = owner_of(coded);
    const double least = type == STRSXP ? 0 : -INT_MAX, most = type == STRSXP ? XLENGTH(stand_in) - 1 : INT_MAX;
    if (owner->len != putting->lengths[putting->done++]) refuse_misfit();
    if (type != REALSXP && !is_within(owner, least, most)) refuse_misfit();
    if (type == STRSXP) set_dictionary(coded, plain_copy(stand_in));
    UNPROTECT(1);
    return with_attributes(coded, stand_in);
}

// Gives the new `frame` columns of one kind, as `compact` does, so that data.table cannot tear its rows.
static SEXP made_whole(SEXP frame) {
    if (must_stay_plain(frame)) return map_columns(frame, plain_column, NULL);
    for (R_xlen_t i = 0; i < XLENGTH(frame); i++) {
        SEXP column = VECTOR_ELT(frame, i);
        if (ALTREP(column) || is_frame(column) || !can_hold(TYPEOF(column))) continue;
        SET_VECTOR_ELT(frame, i, with_attributes(hold(plain_copy(column)), column));
    }
    return frame;
}

static SEXP filled(SEXP node, Putting *putting) {
    R_CheckStack();
    const size_t place = putting->nodes++;
    if (putting->done < putting->count && putting->places[putting->done] == place) return read_vector(node, putting);
    if (TYPEOF(node) != VECSXP) return node;
    for (R_xlen_t i = 0; i < XLENGTH(node); i++) SET_VECTOR_ELT(node, i, filled(VECTOR_ELT(node, i), putting));
    return is_frame(node) ? made_whole(node) : node;
}

// The object whose `parts` were just unserialized. `read` gives its coded vectors.
SEXP put_together(SEXP parts, CvRead read, void *context) {
    if (TYPEOF(parts) != VECSXP || XLENGTH(parts) != VECTORS) refuse_misfit();
    SEXP places = VECTOR_ELT(parts, PLACES), lengths = VECTOR_ELT(parts, LENGTHS);
    if (TYPEOF(places) != REALSXP || TYPEOF(lengths) != REALSXP || XLENGTH(places) != XLENGTH(lengths)) refuse_misfit();
    Putting putting = {REAL(places), REAL(lengths), XLENGTH(places), .read = read, .context = context};
    SEXP x = filled(VECTOR_ELT(parts, OUTLINE), &putting);
    if (putting.done != putting.count) refuse_misfit();
    return x;
}
