// What R calls when it loads the library.

#define _GNU_SOURCE
#include <dlfcn.h>

#include "compactvec.h"

// For the tests, as what asks for a vector's pointer differs between types, and between versions of R.
static SEXP expand(SEXP x) {
    (void)DATAPTR_RO(x);
    return R_NilValue;
}

void R_init_compactvec(DllInfo *dll) {
    static const R_CallMethodDef calls[] = {
        {"compact", (DL_FUNC)compact, 1},
        {"count_block", (DL_FUNC)count_block, 1},
        {"expand", (DL_FUNC)expand, 1},
        {"info", (DL_FUNC)info, 1},
        {"is_compact", (DL_FUNC)is_compact_vector, 1},
        {"live_vectors", (DL_FUNC)live_vectors, 0},
        {"load", (DL_FUNC)load_file, 1},
        {"read_table", (DL_FUNC)read_table, 2},
        {"rebind", (DL_FUNC)rebind, 1},
        {"rebind_globals", (DL_FUNC)rebind_globals, 0},
        {"save", (DL_FUNC)save_file, 3},
        {"set_keeping", (DL_FUNC)set_keeping, 1},
        {"stays_plain", (DL_FUNC)stays_plain, 1},
        {"whole_as_integers", (DL_FUNC)whole_as_integers, 1},
        {NULL, NULL, 0},
    };
    R_registerRoutines(dll, NULL, calls, NULL, NULL);
    R_useDynamicSymbols(dll, FALSE);
    r_thread = this_thread();
    make_classes(dll);
    set_coded_methods();
    set_element_methods();
    set_shortcut_methods();
    set_held_methods();

    // Finalizers may be pending when R unloads this library, so it holds itself in memory.
    Dl_info library;
    if (dladdr(&r_thread, &library)) dlopen(library.dli_fname, RTLD_LAZY | RTLD_NODELETE);
}
