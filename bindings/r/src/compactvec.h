// What the package's C files share. Rust returns a status and only C raises errors, so none skips a destructor.

#ifndef COMPACTVEC_H
#define COMPACTVEC_H

#include <stdatomic.h>

#define R_NO_REMAP
#include <R.h>
#include <Rinternals.h>
#include <R_ext/Rdynload.h>
#include <R_ext/Altrep.h>

#include "compact_vec.h"

static inline void check(CvStatus status) {
    if (status != CV_OK) Rf_error("%s", cv_last_error());
}


enum { BLOCK = 2048 };

// About what a vector takes besides its values: R's objects, the owner and the handle.
enum { OVERHEAD = 512 };

// What the external pointer in data1 points to.
typedef struct {
    CvVec *vec;
    size_t len;
    _Atomic(double *) data; // Null until R has asked for it.
    size_t bytes;           // Its share of `live_bytes`.
} Owner;
extern R_altrep_class_t compact_class;
void register_classes(DllInfo *dll);

Owner *owner_of(SEXP x);
Owner *find_owner(SEXP x);
bool is_compact(const Owner *owner);
void count_resident(Owner *owner);
void finalize(SEXP pointer);

// An R vector is made in two steps, so that no R error can come between a reference and its owner: first the empty
// shell, and then `fill_shell`, which takes over the one reference to `vec`.
SEXP new_shell(void);
void fill_shell(SEXP shell, CvVec *vec);

SEXP compact(SEXP x);
SEXP info(SEXP x);
SEXP live_vectors(void);
SEXP read_table(SEXP path, SEXP settings);

#endif
