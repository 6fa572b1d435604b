// What the package's C files share. Rust returns a status and only C raises errors, so none skips a destructor.
//
// The package has two kinds of ALTREP vector. A *coded* one keeps its values behind a handle of the C interface. A
// *held* one has plain values that nothing else refers to. A function that returns a SEXP which may be null says so.
//
// The files are listed from the lowest to the highest. Each uses only those before it.

#ifndef COMPACTVEC_H
#define COMPACTVEC_H

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#define R_NO_REMAP
#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>
#include <Rversion.h>

#include <R_ext/Altrep.h>

#include "compact_vec.h"

// Nothing below is for other libraries, and the compiler makes quicker code when it knows that.
#pragma GCC visibility push(hidden)

#define HAS_ALTREP_LISTS (R_VERSION >= R_Version(4, 3, 0))

// The options of every handle.
enum { STORAGE = CV_PACKED };

// The values that are converted at a time, on the stack.
enum { BLOCK = 2048 };

// The least length of the subsets, vectors and columns that `keep_compact` makes compact.
enum { LONG = 10000 };

static inline void check(CvStatus status) {
    if (status != CV_OK) Rf_error("%s", cv_last_error());
}

// A handle stores doubles. It has integers, logicals and positions in a dictionary as whole numbers, or NA.
static inline int to_int(double value) { return value == value ? (int)value : NA_INTEGER; }

static inline void to_ints(const double *values, size_t count, int *out) {
    const double missing = NA_INTEGER;
    for (size_t i = 0; i < count; i++) out[i] = (int)(values[i] == values[i] ? values[i] : missing);
}

static inline void from_ints(const int *values, size_t count, double *out) {
    const int missing = NA_INTEGER;
    for (size_t i = 0; i < count; i++) out[i] = values[i] == missing ? NA_REAL : values[i];
}

// plain.c
size_t element_size(SEXPTYPE type);
SEXP unwrap(SEXP x);
SEXP plain_copy(SEXP x);
SEXP with_attributes(SEXP values, SEXP of);
SEXP plain_subset(SEXP x, const void *data, SEXP indices);

// classes.c
void make_classes(DllInfo *dll);
R_altrep_class_t coded_class(SEXPTYPE type);
bool can_code(SEXPTYPE type);
bool is_coded(SEXP x);
R_altrep_class_t held_class(SEXPTYPE type);
bool can_hold(SEXPTYPE type);
bool is_held(SEXP x);
SEXP hold(SEXP plain);

// owner.c

typedef enum { NOT_ASKED, YES, NO } Answer;

// What the external pointer in a coded vector's data1 points to. The data2 of text is its dictionary of distinct
// strings, or all its strings once it is expanded.
typedef struct {
    CvVec *vec;              // May be null once a vector that is not double has expanded.
    size_t len;
    _Atomic(void *) data;    // Null until R has asked for it.
    int *integers;           // The memory behind `data`, for integers and logicals.
    const SEXP *dictionary;  // The strings that the codes of text stand for.
    size_t bytes;            // The memory that R's collector does not see.
    atomic_bool has_threads; // Whether a thread other than R's has read the codes.
    Answer has_no_na, is_sorted;
} Owner;

// It changes whenever a coded vector is made, expands or is freed, so what was remembered of one holds until then.
extern _Atomic size_t generation;

// What tells this thread from the others. The first way is one instruction, which counts when R asks for each element.
#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__)) && (__GNUC__ >= 11 || __clang_major__ >= 14)
static inline uintptr_t this_thread(void) { return (uintptr_t)__builtin_thread_pointer(); }
#else
static inline uintptr_t this_thread(void) { return (uintptr_t)pthread_self(); }
#endif

extern uintptr_t r_thread;

static inline bool is_r_thread(void) { return this_thread() == r_thread; }

// A coded vector is made in two steps, so that no R error can come between a reference and its owner: first the empty
// shell, and then `fill_shell`, which takes over the one reference to `vec`.
SEXP new_shell(SEXPTYPE type);
void fill_shell(SEXP shell, CvVec *vec);
void set_dictionary(SEXP coded, SEXP dictionary);
void discard(SEXP coded);
Owner *owner_of(SEXP coded);
void count_resident(Owner *owner);
const void *data_or_hold_codes(Owner *owner);
void set_expanded(Owner *owner, void *data, size_t bytes);
bool is_compact(SEXP x);
SEXP copy_coded(SEXP coded);
SEXP live_vectors(void);

// batches.c

// Writes the `count` values from `start` on to `out`. False gives up.
typedef bool Reader(void *source, size_t start, size_t count, double *out);

bool encode(SEXP shell, size_t len, Reader *read, void *source);

// text.c

// A source of strings. Those with the same key are the same, and the key of NA is 0.
typedef struct {
    const void *source;
    void (*read_keys)(const void *source, size_t start, size_t count, uintptr_t *keys);
    SEXP (*string_at)(const void *source, size_t index);
} Strings;

bool encode_strings(SEXP shell, size_t len, const Strings *strings);
bool encode_text(SEXP shell, SEXP x);
void set_strings(SEXP strings, size_t start, size_t count, const double *codes, SEXP dictionary);
size_t text_bytes(SEXP strings);

// encode.c
SEXP encode_vector(SEXP x);
bool is_smaller(SEXP coded);
SEXP if_smaller(SEXP coded);
SEXP coded_or_held(SEXP coded);

// frame.c
typedef SEXP Convert(SEXP column, void *context);

bool is_frame(SEXP x);
bool must_stay_plain(SEXP frame);
SEXP map_columns(SEXP frame, Convert *convert, void *context);
SEXP plain_column(SEXP column, void *unused);
SEXP compact(SEXP x);
SEXP stays_plain(SEXP x);
bool is_risky_table(SEXP table);
void warn_of_risky_table(void);

// heap.c
void give_back(size_t replaced_bytes);

// marks.c
typedef enum { DOES_NOT_SHRINK = 1, NEW_PLAIN_COPY, PLAIN_COPY } Mark;

void renew_marks(SEXP env);
bool has_mark(SEXP core, Mark mark, SEXP env);
void add_mark(SEXP core, Mark mark, SEXP env);
SEXP note_plain_copy(SEXP copy);

// keep.c
bool is_keeping(void);
SEXP rebind(SEXP env);
SEXP rebind_globals(void);
SEXP set_keeping(SEXP on);
SEXP count_block(SEXP change);

// subset.c
SEXP subset_method(SEXP x, SEXP indices, SEXP call);

// element.c, whose quick ways are in element.h
void set_element_methods(void);

// shortcuts.c
void set_shortcut_methods(void);

// coded.c and held.c
void set_coded_methods(void);
void set_held_methods(void);

// info.c
SEXP info(SEXP x);
SEXP is_compact_vector(SEXP x);

// parse.c

// Gives false if `text` does not have the form.
typedef bool Parser(CvText text, double *out);

Parser parse_logical, parse_date, parse_time;

static inline bool is_word(CvText text, const char *word) {
    return text.len == strlen(word) && !memcmp(text.start, word, text.len);
}

// column.c
typedef struct {
    const char **all;
    size_t count;
} Words;

// A column of a table, and the user's words for a missing value.
typedef struct {
    const CvTable *table;
    size_t column, rows;
    Words missing;
} Cells;

SEXP utf8_string(CvText text);
bool is_among(CvText text, Words words);
SEXP table_column(const Cells *cells, bool guesses);
SEXP whole_as_integers(SEXP column);

// table.c
SEXP read_table(SEXP path, SEXP settings);

// outline.c

// The parts of an object as it is saved. All but VECTORS, which are coded, are what R serializes.
enum { OUTLINE, PLACES, LENGTHS, VECTORS };

SEXP take_apart(SEXP x);
SEXP put_together(SEXP parts, CvRead read, void *context);

// file.c
SEXP save_file(SEXP x, SEXP path, SEXP temporary);
SEXP load_file(SEXP path);

#pragma GCC visibility pop

#endif
