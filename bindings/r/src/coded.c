// The methods by which R reads a region of a coded vector, copies it and expands it. Serialized_state is left unset,
// because a reader without the package would get an empty vector. What R has seen is never recompressed: its pointers
// may live for ever.

#include <stdlib.h>
#include <string.h>

#include "element.h"

static R_xlen_t length_method(SEXP x) { return recent_owner(x)->len; }

// How many of the `count` values from `start` on there are.
static size_t clamp(const Owner *owner, size_t start, R_xlen_t count) {
    if (count <= 0 || start >= owner->len) return 0;
    return (size_t)count < owner->len - start ? (size_t)count : owner->len - start;
}

static CvStatus read_integers(const Owner *owner, size_t start, size_t count, int *out) {
    double block[BLOCK];
    for (size_t done = 0; done < count; done += BLOCK) {
        size_t n = count - done < BLOCK ? count - done : BLOCK;
        CvStatus status = cv_read_region(owner->vec, start + done, n, block);
        if (status != CV_OK) return status;
        to_ints(block, n, out + done);
    }
    return CV_OK;
}

static R_xlen_t real_region(SEXP x, R_xlen_t start, R_xlen_t wanted, double *out) {
    size_t count = clamp(owner_of(x), start, wanted);
    if (count > 0) check(cv_read_region(owner_of(x)->vec, start, count, out));
    return count;
}

static R_xlen_t integer_region(SEXP x, R_xlen_t start, R_xlen_t wanted, int *out) {
    Owner *owner = owner_of(x);
    const int *data = data_or_hold_codes(owner);
    size_t count = clamp(owner, start, wanted);
    if (count > 0 && data) memcpy(out, data + start, count * sizeof *out);
    if (!data) check(read_integers(owner, start, count, out));
    return count;
}

// Expanding. Parallel loops, in `colSums` for one, ask for numbers from several threads at once. The values are safe,
// but R's collector is not: R saves, clears and restores its flag around the call, out of any class's reach.

static const void *dataptr_or_null_method(SEXP x) { return recent_owner(x)->data; }

static void expand_reals(Owner *owner) {
    const double *data;
    check(cv_data(owner->vec, &data));
    if (!atomic_exchange(&owner->data, (void *)data)) count_resident(owner);
    generation++;
}

// The integers are not in an R vector, since only R's own thread may allocate one.
static void expand_integers(Owner *owner) {
    static pthread_mutex_t expanding = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&expanding);
    if (!owner->data) {
        int *integers = malloc(owner->len * sizeof *integers);
        if (integers && read_integers(owner, 0, owner->len, integers) == CV_OK) {
            owner->integers = integers;
            set_expanded(owner, integers, owner->len * sizeof *integers);
        } else {
            free(integers);
        }
    }
    pthread_mutex_unlock(&expanding);
    if (!owner->data) Rf_error("there is no memory to expand a compact vector");
}

static void expand_text(SEXP x, Owner *owner) {
    SEXP strings = PROTECT(Rf_allocVector(STRSXP, owner->len));
    double codes[BLOCK];
    for (size_t start = 0; start < owner->len; start += BLOCK) {
        size_t count = clamp(owner, start, BLOCK);
        check(cv_read_region(owner->vec, start, count, codes));
        set_strings(strings, start, count, codes, R_altrep_data2(x));
    }
    set_expanded(owner, (void *)STRING_PTR_RO(strings), 0);
    // Another thread may still be reading the dictionary, so the owner's pointer keeps it alive.
    if (owner->vec) R_SetExternalPtrProtected(R_altrep_data1(x), R_altrep_data2(x));
    R_set_altrep_data2(x, strings);
    UNPROTECT(1);
}

NOT_INLINE static void *expanded_data(SEXP x) {
    Owner *owner = recent_owner(x);
    if (owner->data) return owner->data;
    switch (TYPEOF(x)) {
    case REALSXP: expand_reals(owner); break;
    case STRSXP: expand_text(x, owner); break;
    default: expand_integers(owner);
    }
    return owner->data;
}

// `c` asks for the pointer once for each element.
static void *dataptr_method(SEXP x, Rboolean writable) {
    void *data = is_current(window_of(x), x) ? window_of(x)->owner->data : NULL;
    return LIKELY(data) ? data : expanded_data(x);
}

static void text_set_elt(SEXP x, R_xlen_t index, SEXP value) {
    dataptr_method(x, TRUE);
    SET_STRING_ELT(R_altrep_data2(x), index, value);
}

static SEXP duplicate_method(SEXP x, Rboolean deep) { return copy_coded(x); }

static R_altrep_class_t with_methods(SEXPTYPE type) {
    const R_altrep_class_t class = coded_class(type);
    R_set_altrep_Length_method(class, length_method);
    R_set_altrep_Duplicate_method(class, duplicate_method);
    R_set_altvec_Dataptr_method(class, dataptr_method);
    R_set_altvec_Dataptr_or_null_method(class, dataptr_or_null_method);
    R_set_altvec_Extract_subset_method(class, subset_method);
    return class;
}

void set_coded_methods(void) {
    R_set_altreal_Get_region_method(with_methods(REALSXP), real_region);
    R_set_altinteger_Get_region_method(with_methods(INTSXP), integer_region);
    R_set_altlogical_Get_region_method(with_methods(LGLSXP), integer_region);
    R_set_altstring_Set_elt_method(with_methods(STRSXP), text_set_elt);
}
