// A data file, as the parts of a data frame.

#include <limits.h>
#include <math.h>
#include <string.h>

#include "compactvec.h"

static SEXP string(CvText text) { return Rf_mkCharLenCE(text.start, text.len, CE_UTF8); }

enum { REMEMBERED = 8192 };

// A short cell that was met before. Most columns of text repeat a few, and R's own table of strings is slow to ask.
typedef struct {
    CvText text;
    uint64_t tail; // Its last 8 bytes.
    SEXP string;
} Known;

// The cell as a string, which the caller must protect for as long as `known` lives. A column does: it has each of its
// strings, in its dictionary if it is coded.
static SEXP cell_string(CvText text, Known *known) {
    if (text.len > 32) return string(text);
    uint32_t hash = 0;
    uint64_t tail = 0;
    for (size_t i = 0; i < text.len; i++) {
        hash = 33 * hash + (unsigned char)text.start[i];
        tail = tail << 8 | (unsigned char)text.start[i];
    }
    Known *slot = known + (hash * 2654435761u >> 16) % REMEMBERED;
    bool is_known = slot->string && slot->tail == tail && slot->text.len == text.len &&
                    (text.len <= 8 || !memcmp(slot->text.start, text.start, text.len));
    if (!is_known) {
        bool is_missing = text.len == 2 && !memcmp(text.start, "NA", 2);
        *slot = (Known){text, tail, is_missing ? NA_STRING : string(text)};
    }
    return slot->string;
}

// A column of text, coded or held.
static SEXP strings(const CvTable *table, size_t column, size_t rows, Known *known) {
    SEXP result = PROTECT(Rf_allocVector(STRSXP, rows));
    for (size_t row = 0; row < rows; row++) {
        CvText text;
        check(cv_table_text(table, column, row, &text));
        SET_STRING_ELT(result, row, cell_string(text, known));
    }
    SEXP coded = encode_vector(result);
    UNPROTECT(1);
    return coded ? coded : hold(result);
}

// The names of the rows, or NULL.
static SEXP row_names(const CvTable *table, size_t rows) {
    CvText text = {NULL, 0};
    if (rows > 0) check(cv_table_row_name(table, 0, &text));
    if (!text.start) return R_NilValue;
    SEXP result = PROTECT(Rf_allocVector(STRSXP, rows));
    for (size_t row = 0; row < rows; row++) {
        check(cv_table_row_name(table, row, &text));
        SET_STRING_ELT(result, row, string(text));
    }
    UNPROTECT(1);
    return result;
}

static SEXP notices(const CvTable *table) {
    size_t count;
    check(cv_table_notices(table, &count));
    SEXP result = PROTECT(Rf_allocVector(STRSXP, count));
    for (size_t index = 0; index < count; index++) {
        CvNotice notice;
        check(cv_table_notice(table, index, &notice));
        SET_STRING_ELT(result, index, string(notice.message));
    }
    UNPROTECT(1);
    return result;
}

static SEXP column_at(const CvTable *table, size_t column, size_t rows, Known *known) {
    SEXP shell = PROTECT(new_shell(REALSXP));
    CvVec *vec;
    check(cv_table_vector(table, column, &vec));
    if (vec) fill_shell(shell, vec);
    UNPROTECT(1);
    return vec ? shell : strings(table, column, rows, known);
}

static SEXP convert(void *table) {
    size_t rows, count, passed_over;
    check(cv_table_rows(table, &rows));
    check(cv_table_columns(table, &count));
    check(cv_table_passed_over(table, &passed_over));
    if (rows > INT_MAX) Rf_error("the file has more rows than a data frame can");

    const char *parts[] = {"columns", "names", "row_names", "rows", "passed_over", "notices", ""};
    SEXP result = PROTECT(Rf_mkNamed(VECSXP, parts));
    SEXP columns = SET_VECTOR_ELT(result, 0, Rf_allocVector(VECSXP, count));
    SEXP names = SET_VECTOR_ELT(result, 1, Rf_allocVector(STRSXP, count));
    Known *known = (Known *)S_alloc(REMEMBERED, sizeof(Known));
    for (size_t column = 0; column < count; column++) {
        CvText name;
        check(cv_table_name(table, column, &name));
        SET_STRING_ELT(names, column, string(name));
        SET_VECTOR_ELT(columns, column, column_at(table, column, rows, known));
    }
    SET_VECTOR_ELT(result, 2, row_names(table, rows));
    SET_VECTOR_ELT(result, 3, Rf_ScalarInteger(rows));
    SET_VECTOR_ELT(result, 4, Rf_ScalarReal(passed_over));
    SET_VECTOR_ELT(result, 5, notices(table));
    UNPROTECT(1);
    return result;
}

// This leaves each R vector with the only reference to its values.
static void free_table(void *table) { cv_table_free(table); }

SEXP read_table(SEXP path, SEXP settings) {
    size_t count = XLENGTH(settings);
    const char **texts = (const char **)R_alloc(count, sizeof *texts);
    for (size_t i = 0; i < count; i++) texts[i] = Rf_translateCharUTF8(STRING_ELT(settings, i));
    CvTable *table;
    check(cv_table_read(Rf_translateChar(STRING_ELT(path, 0)), STORAGE, texts, count, &table));
    return R_ExecWithCleanup(convert, table, free_table, table);
}

// Whether an integer has each value exactly. Negative zero and NaN are not whole.
static bool is_whole(SEXP column) {
    double block[BLOCK];
    const R_xlen_t len = XLENGTH(column);
    for (R_xlen_t start = 0; start < len; start += BLOCK) {
        const R_xlen_t count = REAL_GET_REGION(column, start, BLOCK, block);
        for (R_xlen_t i = 0; i < count; i++) {
            const double value = block[i];
            bool fits = fabs(value) <= INT_MAX && value == (int)value && (value != 0 || !signbit(value));
            if (!fits && !R_IsNA(value)) return false;
        }
    }
    return true;
}

// A column that `read_table` has just made, as integers if it has only whole numbers. They take over its handle.
SEXP whole_as_integers(SEXP column) {
    if (TYPEOF(column) != REALSXP || !is_coded(column) || !is_whole(column)) return column;
    SEXP integers = PROTECT(new_shell(INTSXP));
    CvVec *vec = owner_of(column)->vec;
    check(cv_retain(vec));
    fill_shell(integers, vec);
    discard(column);
    if (!is_smaller(integers)) {
        SEXP coded = integers;
        integers = hold(plain_copy(coded));
        discard(coded);
    }
    UNPROTECT(1);
    return integers;
}
