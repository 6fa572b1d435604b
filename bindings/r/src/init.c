// What R calls when it loads the library.

#define _GNU_SOURCE
#include <dlfcn.h>

#include "compactvec.h"

void R_init_compactvec(DllInfo *dll) {
    static const R_CallMethodDef calls[] = {
        {"compact", (DL_FUNC)compact, 1},
        {"info", (DL_FUNC)info, 1},
        {"live_vectors", (DL_FUNC)live_vectors, 0},
        {"read_table", (DL_FUNC)read_table, 2},
        {NULL, NULL, 0},
    };
    R_registerRoutines(dll, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    register_classes(dll);

    // Finalizers may be pending when R unloads this library, so it holds itself in memory.
    Dl_info library;
    if (dladdr(&compact_class, &library)) dlopen(library.dli_fname, RTLD_LAZY | RTLD_NODELETE);
}
