// Text as codes into a dictionary. R keeps each distinct string once for each encoding, so its address stands for it.

#include <limits.h>

#include "map.h"

typedef struct {
    const SEXP *strings;
    Map codes;
    size_t most; // With more distinct strings than this, the text does not repeat enough.
} Text;

static bool read_codes(void *source, size_t start, size_t count, double *out) {
    Text *text = source;
    for (size_t i = 0; i < count; i++) {
        SEXP string = text->strings[start + i];
        if (string == NA_STRING) {
            out[i] = NA_REAL;
            continue;
        }
        const Entry *known = map_find(&text->codes, (uintptr_t)string);
        out[i] = (int)(known->key ? known->value : text->codes.count);
        if (known->key) continue;
        if (text->codes.count == text->most) return false;
        map_add(&text->codes, (uintptr_t)string, text->codes.count);
    }
    return true;
}

// Fills the empty `shell` with the strings of `x`. False if more than half of them are distinct.
bool encode_text(SEXP shell, SEXP x) {
    // A vector that has no pointer may make its strings as they are asked for, and keep none.
    SEXP plain = PROTECT(DATAPTR_OR_NULL(x) ? x : plain_copy(x));
    const size_t len = XLENGTH(x);
    Text text = {.strings = DATAPTR_OR_NULL(plain), .most = len / 2 < INT_MAX ? len / 2 : INT_MAX};
    PROTECT(map_new(&text.codes));
    bool filled = encode(shell, len, read_codes, &text);
    if (filled) {
        SEXP dictionary = Rf_allocVector(STRSXP, text.codes.count);
        for (size_t at = 0; at < text.codes.capacity; at++) {
            const Entry entry = text.codes.entries[at];
            if (entry.key) SET_STRING_ELT(dictionary, entry.value, (SEXP)entry.key);
        }
        set_dictionary(shell, dictionary);
    }
    UNPROTECT(2);
    return filled;
}

// Writes the strings that `codes` stand for to `strings`, from `start` on.
void set_strings(SEXP strings, size_t start, size_t count, const double *codes, SEXP dictionary) {
    const SEXP *distinct = STRING_PTR_RO(dictionary);
    for (size_t i = 0; i < count; i++) {
        SET_STRING_ELT(strings, start + i, codes[i] == codes[i] ? distinct[(int)codes[i]] : NA_STRING);
    }
}

// As `object.size` counts it: a header, and the characters with their final zero in the least of R's sizes.
static size_t string_bytes(SEXP string) {
    static const size_t header = 48, small_sizes[] = {8, 16, 32, 48, 64, 128};
    const size_t needed = (size_t)LENGTH(string) + 1;
    for (size_t i = 0; i < sizeof small_sizes / sizeof *small_sizes; i++) {
        if (needed <= small_sizes[i]) return header + small_sizes[i];
    }
    return header + (needed + 7) / 8 * 8;
}

// A pointer for each element, and each distinct string once.
size_t text_bytes(SEXP strings) {
    const R_xlen_t len = XLENGTH(strings);
    size_t bytes = len * sizeof(SEXP);
    Map seen;
    PROTECT(map_new(&seen));
    for (R_xlen_t i = 0; i < len; i++) {
        SEXP string = STRING_ELT(strings, i);
        if (string == NA_STRING || map_has(&seen, (uintptr_t)string)) continue;
        bytes += string_bytes(string);
        map_add(&seen, (uintptr_t)string, 0);
    }
    UNPROTECT(1);
    return bytes;
}
