// The windows of element.c, for the methods that R calls once for each element.

#ifndef ELEMENT_H
#define ELEMENT_H

#include "compactvec.h"

// These mark the slow and the quick part of such a method, so that the quick part has no stack frame and no jump.
#define NOT_INLINE __attribute__((noinline))
#define LIKELY(condition) __builtin_expect(!!(condition), 1)

enum { WINDOWS = 16, MOST_VALUES = 1024 };

typedef union {
    double real;
    int integer;
    SEXP string;
} Element;

typedef struct {
    SEXP x;
    size_t generation, serial;
    Owner *owner;
    size_t start, count;
    size_t next_stray, strays_in_order; // The index after the last stray, and the length of the run that it ended.
    Element values[MOST_VALUES];
} Window;

#pragma GCC visibility push(hidden)
extern Window windows[WINDOWS];
Owner *open_window(SEXP x);
#pragma GCC visibility pop

// The one place where `x` may have a window. R's objects of this kind are 7 words apart, which spreads them evenly.
static inline Window *window_of(SEXP x) { return windows + (uintptr_t)x / sizeof(void *) % WINDOWS; }

static inline bool is_current(const Window *window, SEXP x) {
    return LIKELY(is_r_thread()) && LIKELY(window->x == x) && LIKELY(window->generation == generation);
}

// As `owner_of`, but quicker when it is asked again and again.
static inline Owner *recent_owner(SEXP x) { return is_current(window_of(x), x) ? window_of(x)->owner : open_window(x); }

#endif
