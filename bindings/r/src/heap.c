// Returning the memory of replaced vectors to the system. R would collect them only when its heap is full again. It
// then frees a plain column to glibc's heap, which keeps the pages for later use. So the process would stay as large as
// if the column had never been replaced.

#include <stdio.h>
#include <unistd.h>

#include "compactvec.h"

#ifdef __GLIBC__
#include <malloc.h>

static bool collected = true;

static void note_collection(SEXP sentinel) { collected = true; }

// It does nothing unless R has collected since the last time, which it learns from an object that nothing refers to.
static void trim_heap(void) {
    if (!collected) return;
    malloc_trim(0);
    R_RegisterCFinalizer(PROTECT(R_MakeExternalPtr(NULL, R_NilValue, R_NilValue)), note_collection);
    UNPROTECT(1);
    collected = false;
}
#else
static void trim_heap(void) {}
#endif

// The memory of the process in bytes, or 0 if the system does not tell it as Linux does.
static size_t resident_bytes(void) {
    FILE *figures = fopen("/proc/self/statm", "r");
    size_t pages = 0;
    if (!figures) return 0;
    if (fscanf(figures, "%*s %zu", &pages) != 1) pages = 0;
    fclose(figures);
    return pages * sysconf(_SC_PAGESIZE);
}

// A collection takes a tenth of a second or so. It starts when much has been replaced since the last one, or when the
// process has grown by much and by half, as it does from the work space that a step such as `lm` leaves behind.
void give_back(size_t replaced_bytes) {
    static size_t replaced, least_resident = SIZE_MAX;
    const size_t resident = resident_bytes();
    if (resident < least_resident) least_resident = resident;
    const size_t growth = resident - least_resident;
    replaced += replaced_bytes;
    const bool is_due = replaced >= (32 << 20) || (growth >= (128 << 20) && growth >= least_resident / 2);
    if (is_due) R_gc();
    trim_heap();
    if (!is_due) return;
    replaced = 0;
    least_resident = resident_bytes();
}
