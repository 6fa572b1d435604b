// A data file, as the parts of a data frame.

#include <limits.h>
#include <string.h>

#include "compactvec.h"

// The names of the rows, or NULL.
static SEXP row_names(const CvTable *table, size_t rows) {
    CvText text = {NULL, 0};
    if (rows > 0) check(cv_table_row_name(table, 0, &text));
    if (!text.start) return R_NilValue;
    SEXP result = PROTECT(Rf_allocVector(STRSXP, rows));
    for (size_t row = 0; row < rows; row++) {
        check(cv_table_row_name(table, row, &text));
        SET_STRING_ELT(result, row, utf8_string(text));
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
        SET_STRING_ELT(result, index, utf8_string(notice.message));
    }
    UNPROTECT(1);
    return result;
}

typedef struct {
    CvTable *table;
    const char **settings; // The "name=value" strings of the C interface.
    size_t setting_count;
    bool guesses;
} Reading;

// The values of the settings that begin with `prefix`.
static Words words_of(const Reading *reading, const char *prefix) {
    Words words = {(const char **)R_alloc(reading->setting_count, sizeof(char *)), 0};
    for (size_t i = 0; i < reading->setting_count; i++) {
        const char *setting = reading->settings[i];
        if (!strncmp(setting, prefix, strlen(prefix))) words.all[words.count++] = setting + strlen(prefix);
    }
    return words;
}

static SEXP convert(void *data) {
    const Reading *reading = data;
    const CvTable *table = reading->table;
    size_t rows, count, passed_over;
    check(cv_table_rows(table, &rows));
    check(cv_table_columns(table, &count));
    check(cv_table_passed_over(table, &passed_over));
    if (rows > INT_MAX) Rf_error("the file has more rows than a data frame can");

    const char *parts[] = {"columns", "names", "row_names", "rows", "passed_over", "notices", ""};
    SEXP result = PROTECT(Rf_mkNamed(VECSXP, parts));
    SEXP columns = SET_VECTOR_ELT(result, 0, Rf_allocVector(VECSXP, count));
    SEXP names = SET_VECTOR_ELT(result, 1, Rf_allocVector(STRSXP, count));
    const Words missing = words_of(reading, "missing="), text_columns = words_of(reading, "text=");
    for (size_t column = 0; column < count; column++) {
        CvText name;
        check(cv_table_name(table, column, &name));
        SET_STRING_ELT(names, column, utf8_string(name));
        const bool guesses = reading->guesses && !is_among(name, text_columns);
        SET_VECTOR_ELT(columns, column, table_column(&(Cells){table, column, rows, missing}, guesses));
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

// The `settings` are those of the C interface, and "guess=true".
SEXP read_table(SEXP path, SEXP settings) {
    Reading reading = {.settings = (const char **)R_alloc(XLENGTH(settings), sizeof(char *))};
    for (R_xlen_t i = 0; i < XLENGTH(settings); i++) {
        const char *setting = Rf_translateCharUTF8(STRING_ELT(settings, i));
        if (!strcmp(setting, "guess=true")) {
            reading.guesses = true;
        } else {
            reading.settings[reading.setting_count++] = setting;
        }
    }
    const char *name = Rf_translateChar(STRING_ELT(path, 0));
    check(cv_table_read(name, STORAGE, reading.settings, reading.setting_count, &reading.table));
    return R_ExecWithCleanup(convert, &reading, free_table, reading.table);
}
