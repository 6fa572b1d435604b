// Loads the shared object that is its argument, uses it and unloads it, twenty times. The mappings that the library
// keeps for reuse must not pile up.

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "compact_vec.h"

#define ASSERT(holds) ((holds) ? (void)0 : failed(__LINE__, #holds))

enum { LEN = 1000000, VECTORS = 3, ROUNDS = 20 };
static double values[LEN];

static void failed(int line, const char *text) {
    fprintf(stderr, "FAILED at line %d: %s\n", line, text);
    exit(EXIT_FAILURE);
}

// The address space of the process, in pages. One vector of this test takes about 2,000 pages of 4 KiB.
static long mapped_pages(void) {
    long pages;
    FILE *statm = fopen("/proc/self/statm", "r");
    ASSERT(statm && fscanf(statm, "%ld", &pages) == 1);
    fclose(statm);
    return pages;
}

static void load_use_and_unload(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    ASSERT(library);
    __typeof__(cv_new) *make = dlsym(library, "cv_new");
    __typeof__(cv_release) *release = dlsym(library, "cv_release");
    ASSERT(make && release);

    CvVec *vectors[VECTORS];
    for (int i = 0; i < VECTORS; i++) ASSERT(make(values, LEN, 0, &vectors[i]) == CV_OK);
    for (int i = 0; i < VECTORS; i++) ASSERT(release(vectors[i]) == CV_OK);
    ASSERT(dlclose(library) == 0);
}

int main(int argc, char **argv) {
    ASSERT(argc == 2);
    for (int i = 0; i < LEN; i++) values[i] = i % 10000 / 100.0;

    // The first round also loads what the library depends on, which may stay.
    load_use_and_unload(argv[1]);
    long before = mapped_pages();
    for (int round = 1; round < ROUNDS; round++) load_use_and_unload(argv[1]);
    ASSERT(mapped_pages() - before < 100);
    return EXIT_SUCCESS;
}
