// One column of a data file, as a coded or held vector.

#include <limits.h>
#include <string.h>

#include "compactvec.h"

SEXP utf8_string(CvText text) { return Rf_mkCharLenCE(text.start, text.len, CE_UTF8); }

bool is_among(CvText text, Words words) {
    for (size_t i = 0; i < words.count; i++) {
        if (is_word(text, words.all[i])) return true;
    }
    return false;
}

// Text.

// Its `start` is null if the cell is missing.
static CvText cell_at(const Cells *cells, size_t row) {
    CvText text;
    bool is_missing = false;
    check(cv_table_text(cells->table, cells->column, row, &text));
    if (is_word(text, "NA")) check(cv_table_text_is_missing(cells->table, cells->column, row, &is_missing));
    return is_missing ? (CvText){NULL, 0} : text;
}

// The reader keeps a cell that repeats once, so its address is its key. An empty cell has no address of its own.
static void read_keys(const void *cells, size_t start, size_t count, uintptr_t *keys) {
    for (size_t i = 0; i < count; i++) {
        const CvText text = cell_at(cells, start + i);
        keys[i] = text.start && text.len == 0 ? 1 : (uintptr_t)text.start;
    }
}

static SEXP string_at(const void *cells, size_t row) {
    const CvText text = cell_at(cells, row);
    return text.start ? utf8_string(text) : NA_STRING;
}

static SEXP text_column(const Cells *cells) {
    SEXP result = PROTECT(new_shell(STRSXP));
    if (cells->rows > 0 && encode_strings(result, cells->rows, &(Strings){cells, read_keys, string_at})) {
        result = coded_or_held(result);
    } else {
        SEXP plain = PROTECT(Rf_allocVector(STRSXP, cells->rows));
        for (size_t row = 0; row < cells->rows; row++) SET_STRING_ELT(plain, row, string_at(cells, row));
        // The reader may miss the repeats in a column that begins with very many different cells.
        SEXP coded = encode_vector(plain);
        result = coded ? coded : hold(plain);
        UNPROTECT(1);
    }
    UNPROTECT(1);
    return result;
}

// Text that stands for logicals, dates or times.

typedef struct {
    const Cells *cells;
    Parser *parse;
    bool has_value;
} Parsing;

static bool read_parsed(void *source, size_t start, size_t count, double *out) {
    Parsing *parsing = source;
    for (size_t i = 0; i < count; i++) {
        const CvText text = cell_at(parsing->cells, start + i);
        if (text.len == 0 || is_word(text, "NA") || is_among(text, parsing->cells->missing)) {
            out[i] = NA_REAL;
        } else if (parsing->parse(text, out + i)) {
            parsing->has_value = true;
        } else {
            return false;
        }
    }
    return true;
}

// Null unless `parse` takes every cell that is not missing, and there is one.
static SEXP parsed_column(const Cells *cells, SEXPTYPE type, Parser *parse) {
    SEXP shell = PROTECT(new_shell(type));
    Parsing parsing = {cells, parse, false};
    const bool is_parsed = cells->rows > 0 && encode(shell, cells->rows, read_parsed, &parsing) && parsing.has_value;
    UNPROTECT(1);
    return is_parsed ? coded_or_held(shell) : NULL;
}

static SEXP guessed_text(const Cells *cells) {
    SEXP column = parsed_column(cells, LGLSXP, parse_logical);
    if (column) return column;
    if ((column = parsed_column(cells, REALSXP, parse_date))) {
        PROTECT(column);
        Rf_classgets(column, PROTECT(Rf_mkString("Date")));
        UNPROTECT(2);
    } else if ((column = parsed_column(cells, REALSXP, parse_time))) {
        PROTECT(column);
        SEXP class = PROTECT(Rf_allocVector(STRSXP, 2)), zone = PROTECT(Rf_mkString("UTC"));
        SET_STRING_ELT(class, 0, Rf_mkChar("POSIXct"));
        SET_STRING_ELT(class, 1, Rf_mkChar("POSIXt"));
        Rf_classgets(column, class);
        Rf_setAttrib(column, Rf_install("tzone"), zone);
        UNPROTECT(3);
    }
    return column ? column : text_column(cells);
}

// Numbers.

// The narrowest type that has each value exactly: logical if all are NA. Negative zero and NaN are not whole.
static SEXPTYPE narrowest_type(SEXP column) {
    double block[BLOCK];
    SEXPTYPE type = LGLSXP;
    const R_xlen_t len = XLENGTH(column);
    for (R_xlen_t start = 0; start < len; start += BLOCK) {
        const R_xlen_t count = REAL_GET_REGION(column, start, BLOCK, block);
        for (R_xlen_t i = 0; i < count; i++) {
            const double value = block[i];
            if (fabs(value) <= INT_MAX && value == (int)value && (value != 0 || !signbit(value))) {
                type = INTSXP;
            } else if (!R_IsNA(value)) {
                return REALSXP;
            }
        }
    }
    return type;
}

// A vector of `type` that takes over the handle of the new `column`.
static SEXP retyped(SEXP column, SEXPTYPE type) {
    if (type == REALSXP) return column;
    SEXP result = PROTECT(new_shell(type));
    CvVec *vec = owner_of(column)->vec;
    check(cv_retain(vec));
    fill_shell(result, vec);
    discard(column);
    UNPROTECT(1);
    return coded_or_held(result);
}

// A column that `read_table` has just made, as integers if it has only whole numbers.
SEXP whole_as_integers(SEXP column) {
    if (TYPEOF(column) != REALSXP || !is_coded(column) || narrowest_type(column) == REALSXP) return column;
    return retyped(column, INTSXP);
}

SEXP table_column(const Cells *cells, bool guesses) {
    SEXP column = PROTECT(new_shell(REALSXP));
    CvVec *vec;
    check(cv_table_vector(cells->table, cells->column, &vec));
    if (vec) {
        fill_shell(column, vec);
        if (guesses) column = retyped(column, narrowest_type(column));
    } else {
        column = guesses ? guessed_text(cells) : text_column(cells);
    }
    UNPROTECT(1);
    return column;
}
