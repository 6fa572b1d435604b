// Text as codes into a dictionary.

#include <limits.h>

#include "map.h"

typedef struct {
    const Strings *strings;
    Map codes;
    size_t most; // With more distinct strings than this, the text does not repeat enough.
} Text;

static bool read_codes(void *source, size_t start, size_t count, double *out) {
    Text *text = source;
    uintptr_t keys[BLOCK];
    text->strings->read_keys(text->strings->source, start, count, keys);
    for (size_t i = 0; i < count; i++) {
        if (!keys[i]) {
            out[i] = NA_REAL;
            continue;
        }
        const Entry *known = map_find(&text->codes, keys[i]);
        out[i] = (int)(known->key ? known->value : text->codes.count);
        if (known->key) continue;
        if (text->codes.count == text->most) return false;
        map_add(&text->codes, keys[i], text->codes.count);
    }
    return true;
}

// The codes were given in the order of the rows, so each first appears after those below it.
static SEXP dictionary_of(const Text *text, size_t len) {
    SEXP dictionary = PROTECT(Rf_allocVector(STRSXP, text->codes.count));
    const Strings *strings = text->strings;
    uintptr_t keys[BLOCK];
    for (size_t start = 0, code = 0; code < text->codes.count; start += BLOCK) {
        const size_t count = len - start < BLOCK ? len - start : BLOCK;
        strings->read_keys(strings->source, start, count, keys);
        for (size_t i = 0; i < count; i++) {
            if (!keys[i] || map_find(&text->codes, keys[i])->value != code) continue;
            SET_STRING_ELT(dictionary, code++, strings->string_at(strings->source, start + i));
        }
    }
    UNPROTECT(1);
    return dictionary;
}

// Fills the empty `shell` with `len` strings. False if more than half of them are distinct.
bool encode_strings(SEXP shell, size_t len, const Strings *strings) {
    Text text = {.strings = strings, .most = len / 2 < INT_MAX ? len / 2 : INT_MAX};
    PROTECT(map_new(&text.codes));
    const bool filled = encode(shell, len, read_codes, &text);
    if (filled) set_dictionary(shell, dictionary_of(&text, len));
    UNPROTECT(1);
    return filled;
}

// R keeps each distinct string once for each encoding, so its address is its key.
static void read_addresses(const void *source, size_t start, size_t count, uintptr_t *keys) {
    const SEXP *strings = (const SEXP *)source + start;
    for (size_t i = 0; i < count; i++) keys[i] = strings[i] == NA_STRING ? 0 : (uintptr_t)strings[i];
}

static SEXP string_at(const void *source, size_t index) { return ((const SEXP *)source)[index]; }

// As `encode_strings`, for the strings of `x`.
bool encode_text(SEXP shell, SEXP x) {
    // A vector that has no pointer may make its strings as they are asked for, and keep none.
    SEXP plain = PROTECT(DATAPTR_OR_NULL(x) ? x : plain_copy(x));
    const Strings strings = {DATAPTR_OR_NULL(plain), read_addresses, string_at};
    const bool filled = encode_strings(shell, XLENGTH(x), &strings);
    UNPROTECT(1);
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
