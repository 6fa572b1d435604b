// Reading a coded vector one element at a time, as `is.na`, `unique` and much else in R do.
//
// R's own thread keeps a *window* of decoded values for each of a few vectors. A window starts when elements are read
// in order, and doubles each time that the reading reaches its end. A read elsewhere is a *stray*, and decodes only its
// own value. Strays are remembered too, as `unique` and `match` return again and again to the first place of each
// value. Other threads remember nothing.

#include "element.h"

Window windows[WINDOWS];

// A window starts after so many strays in order, with so many values.
enum { FEWEST_VALUES = 4 };

typedef struct {
    size_t serial, index; // The serial is that of the vector's window.
    Element value;
} Stray;

static Stray strays[1 << 13];

// The owner of a vector that has no current window. On R's thread, this gives the vector one.
Owner *open_window(SEXP x) {
    static size_t last_serial;
    Owner *owner = owner_of(x);
    if (!is_r_thread()) return owner;
    Window *window = window_of(x);
    window->x = x;
    window->generation = generation;
    window->owner = owner;
    window->serial = ++last_serial;
    window->start = window->count = window->next_stray = window->strays_in_order = 0;
    return owner;
}

NOT_INLINE static void decode(const Owner *owner, SEXPTYPE type, size_t start, size_t count, Element *out) {
    double values[MOST_VALUES];
    check(count == 1 ? cv_get(owner->vec, start, values) : cv_read_region(owner->vec, start, count, values));
    if (type == REALSXP) {
        for (size_t i = 0; i < count; i++) out[i].real = values[i];
    } else if (type != STRSXP) {
        for (size_t i = 0; i < count; i++) out[i].integer = to_int(values[i]);
    } else {
        const SEXP *distinct = owner->dictionary, missing = NA_STRING;
        for (size_t i = 0; i < count; i++) out[i].string = isnan(values[i]) ? missing : distinct[(int)values[i]];
    }
}

static Element move_window(Window *window, SEXPTYPE type, size_t start, size_t count) {
    if (count > MOST_VALUES) count = MOST_VALUES;
    if (count > window->owner->len - start) count = window->owner->len - start;
    decode(window->owner, type, start, count, window->values);
    window->start = start;
    window->count = count;
    window->strays_in_order = 0;
    return window->values[0];
}

static Element read_codes(Window *window, SEXPTYPE type, size_t index) {
    if (window->count && index == window->start + window->count) {
        return move_window(window, type, index, 2 * window->count);
    }
    Stray *stray = strays + index % (sizeof strays / sizeof *strays);
    if (stray->serial == window->serial && stray->index == index) return stray->value;
    window->strays_in_order = index == window->next_stray ? window->strays_in_order + 1 : 0;
    window->next_stray = index + 1;
    if (window->strays_in_order == FEWEST_VALUES) return move_window(window, type, index, FEWEST_VALUES);
    decode(window->owner, type, index, 1, &stray->value);
    stray->serial = window->serial;
    stray->index = index;
    return stray->value;
}

NOT_INLINE static Element read_outside_window(SEXP x, SEXPTYPE type, size_t index) {
    Owner *owner = recent_owner(x);
    if (index >= owner->len) Rf_error("the index is past the end of a compact vector");
    const void *data = owner->data;
    if (!data && is_r_thread()) return read_codes(window_of(x), type, index);
    if (!data) data = data_or_hold_codes(owner);
    Element one;
    if (!data) {
        decode(owner, type, index, 1, &one);
    } else if (type == REALSXP) {
        one.real = ((const double *)data)[index];
    } else if (type == STRSXP) {
        one.string = ((const SEXP *)data)[index];
    } else {
        one.integer = ((const int *)data)[index];
    }
    return one;
}

static inline Element element(SEXP x, SEXPTYPE type, size_t index) {
    const Window *window = window_of(x);
    const bool is_inside = is_current(window, x) && LIKELY(index - window->start < window->count);
    return is_inside ? window->values[index - window->start] : read_outside_window(x, type, index);
}

static double real_elt(SEXP x, R_xlen_t index) { return element(x, REALSXP, index).real; }
static int integer_elt(SEXP x, R_xlen_t index) { return element(x, INTSXP, index).integer; }
static SEXP text_elt(SEXP x, R_xlen_t index) { return element(x, STRSXP, index).string; }

void set_element_methods(void) {
    R_set_altreal_Elt_method(coded_class(REALSXP), real_elt);
    R_set_altinteger_Elt_method(coded_class(INTSXP), integer_elt);
    R_set_altlogical_Elt_method(coded_class(LGLSXP), integer_elt);
    R_set_altstring_Elt_method(coded_class(STRSXP), text_elt);
}
