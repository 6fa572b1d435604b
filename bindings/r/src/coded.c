// The methods of coded vectors. Sum is left unset because R sums in long double, and Serialized_state because a reader
// without the package would get an empty vector. What R has seen is never recompressed: its pointers may live for ever.

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "compactvec.h"

// Reading.

static R_xlen_t length_method(SEXP x) { return owner_of(x)->len; }

static double stored(const Owner *owner, R_xlen_t index) {
    double value;
    check(cv_get(owner->vec, index, &value));
    return value;
}

static void check_index(const Owner *owner, R_xlen_t index) {
    if ((size_t)index >= owner->len) Rf_error("the index is past the end of a compact vector");
}

static double real_elt(SEXP x, R_xlen_t index) { return stored(owner_of(x), index); }

static int integer_elt(SEXP x, R_xlen_t index) {
    const Owner *owner = owner_of(x);
    check_index(owner, index);
    return owner->data ? owner->integers[index] : to_int(stored(owner, index));
}

static SEXP text_elt(SEXP x, R_xlen_t index) {
    const Owner *owner = owner_of(x);
    if (owner->data) return STRING_ELT(R_altrep_data2(x), index);
    int code = to_int(stored(owner, index));
    return code == NA_INTEGER ? NA_STRING : STRING_ELT(R_altrep_data2(x), code);
}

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
    const Owner *owner = owner_of(x);
    size_t count = clamp(owner, start, wanted);
    if (count > 0 && owner->data) memcpy(out, owner->integers + start, count * sizeof *out);
    if (!owner->data) check(read_integers(owner, start, count, out));
    return count;
}

// Expanding. Parallel loops, in `colSums` for one, ask for numbers from several threads at once. The values are safe,
// but R's collector is not: R saves, clears and restores its flag around the call, out of any class's reach.

static const void *dataptr_or_null_method(SEXP x) { return owner_of(x)->data; }

static void *real_dataptr(SEXP x, Rboolean writable) {
    Owner *owner = owner_of(x);
    if (!owner->data) {
        const double *data;
        check(cv_data(owner->vec, &data));
        if (!atomic_exchange(&owner->data, (void *)data)) count_resident(owner);
    }
    return owner->data;
}

// The integers are not in an R vector, since only R's own thread may allocate one.
static void *integer_dataptr(SEXP x, Rboolean writable) {
    static pthread_mutex_t expanding = PTHREAD_MUTEX_INITIALIZER;
    Owner *owner = owner_of(x);
    if (owner->data) return owner->data;
    pthread_mutex_lock(&expanding);
    if (!owner->data) {
        int *integers = malloc(owner->len * sizeof *integers);
        if (integers && read_integers(owner, 0, owner->len, integers) == CV_OK) {
            owner->integers = integers;
            owner->data = integers;
            release_codes(owner, owner->len * sizeof *integers);
        } else {
            free(integers);
        }
    }
    pthread_mutex_unlock(&expanding);
    if (!owner->data) Rf_error("there is no memory to expand a compact vector");
    return owner->data;
}

static void *text_dataptr(SEXP x, Rboolean writable) {
    Owner *owner = owner_of(x);
    if (owner->data) return owner->data;
    SEXP strings = PROTECT(Rf_allocVector(STRSXP, owner->len));
    double codes[BLOCK];
    for (size_t start = 0; start < owner->len; start += BLOCK) {
        size_t count = clamp(owner, start, BLOCK);
        check(cv_read_region(owner->vec, start, count, codes));
        set_strings(strings, start, count, codes, R_altrep_data2(x));
    }
    R_set_altrep_data2(x, strings);
    owner->data = (void *)STRING_PTR_RO(strings);
    release_codes(owner, 0);
    UNPROTECT(1);
    return owner->data;
}

static void text_set_elt(SEXP x, R_xlen_t index, SEXP value) {
    text_dataptr(x, TRUE);
    SET_STRING_ELT(R_altrep_data2(x), index, value);
}

static SEXP duplicate_method(SEXP x, Rboolean deep) { return copy_coded(x); }

static R_altrep_class_t with_methods(SEXPTYPE type, R_altvec_Dataptr_method_t dataptr) {
    const R_altrep_class_t class = coded_class(type);
    R_set_altrep_Length_method(class, length_method);
    R_set_altrep_Duplicate_method(class, duplicate_method);
    R_set_altvec_Dataptr_method(class, dataptr);
    R_set_altvec_Dataptr_or_null_method(class, dataptr_or_null_method);
    R_set_altvec_Extract_subset_method(class, subset_method);
    return class;
}

void set_coded_methods(void) {
    const R_altrep_class_t real = with_methods(REALSXP, real_dataptr);
    R_set_altreal_Elt_method(real, real_elt);
    R_set_altreal_Get_region_method(real, real_region);

    const R_altrep_class_t integer = with_methods(INTSXP, integer_dataptr);
    R_set_altinteger_Elt_method(integer, integer_elt);
    R_set_altinteger_Get_region_method(integer, integer_region);

    const R_altrep_class_t logical = with_methods(LGLSXP, integer_dataptr);
    R_set_altlogical_Elt_method(logical, integer_elt);
    R_set_altlogical_Get_region_method(logical, integer_region);

    const R_altrep_class_t text = with_methods(STRSXP, text_dataptr);
    R_set_altstring_Elt_method(text, text_elt);
    R_set_altstring_Set_elt_method(text, text_set_elt);
}
