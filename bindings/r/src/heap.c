// Returning freed memory to the system. R frees a plain column to glibc's heap, which keeps the pages for later use, so
// the process would stay as large as if the column had never been replaced.

#include "compactvec.h"

#ifdef __GLIBC__
#include <malloc.h>

static bool collected = true;

static void note_collection(SEXP sentinel) { collected = true; }

// It does nothing unless R has collected since the last time, which it learns from an object that nothing refers to.
void trim_heap(void) {
    if (!collected) return;
    malloc_trim(0);
    R_RegisterCFinalizer(PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue)), note_collection);
    UNPROTECT(1);
    collected = false;
}
#else
void trim_heap(void) {}
#endif
