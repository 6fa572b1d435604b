// What another package might do, for test-native.R.

#include <pthread.h>
#include <stdatomic.h>

#include <Rinternals.h>

#include <R_ext/Altrep.h>

// A view of a part of a vector. Like R's wrapper it has a vector in data1, and two integers in data2.

static R_altrep_class_t view_class;

static R_xlen_t view_length(SEXP x) { return INTEGER(R_altrep_data2(x))[1]; }

static double view_elt(SEXP x, R_xlen_t i) { return REAL_ELT(R_altrep_data1(x), INTEGER(R_altrep_data2(x))[0] + i); }

SEXP view(SEXP parent, SEXP start_and_length) { return R_new_altrep(view_class, parent, start_and_length); }

void R_init_other(DllInfo *dll) {
    view_class = R_make_altreal_class("view", "other", dll);
    R_set_altrep_Length_method(view_class, view_length);
    R_set_altreal_Elt_method(view_class, view_elt);
}

// One thread reads integers while another asks for their pointer.

typedef struct {
    SEXP x;
    const int *expected;
    R_xlen_t len;
    atomic_bool has_begun, has_expanded;
    R_xlen_t wrong;
} Race;

static void *read_elements(void *data) {
    Race *race = data;
    for (R_xlen_t i = 0, after = 0; after < 1000; i = (i + 1) % race->len, after += race->has_expanded) {
        race->wrong += INTEGER_ELT(race->x, i) != race->expected[i];
        race->has_begun = 1;
    }
    return NULL;
}

static void *expand(void *data) {
    Race *race = data;
    while (!race->has_begun) continue;
    (void)INTEGER_RO(race->x);
    race->has_expanded = 1;
    return NULL;
}

// Gives the number of wrong values that were read.
SEXP race(SEXP x, SEXP expected, SEXP r_reads) {
    Race race = {.x = x, .expected = INTEGER_RO(expected), .len = XLENGTH(x)};
    pthread_t other;
    if (pthread_create(&other, NULL, asLogical(r_reads) ? expand : read_elements, &race)) error("no thread");
    (asLogical(r_reads) ? read_elements : expand)(&race);
    pthread_join(other, NULL);
    return ScalarReal(race.wrong);
}
