// The C interface, from C. With the argument `starved` it runs only the test that limits its address space.

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "compact_vec.h"

#define ASSERT(holds) ((holds) ? (void)0 : failed(__LINE__, #holds))
#define OK(call) ASSERT((call) == CV_OK)
#define FAILS(call, status, words) ASSERT((call) == (status) && strstr(cv_last_error(), words))
#define NULL_FAILS(call) FAILS(call, CV_NULL_ARGUMENT, "is null")

enum { LEN = 40000 };
static const double PI = 3.141592653589793;
static double plain[LEN];

static void failed(int line, const char *text) {
    fprintf(stderr, "FAILED at line %d: %s (%s)\n", line, text, cv_last_error());
    exit(EXIT_FAILURE);
}

static CvVec *make(uint32_t options) {
    for (size_t i = 0; i < LEN; i++) plain[i] = i * 7919 % 1000000 / 1000.0;
    const uint64_t specials[] = {0x7FF00000000007A2, 0x8000000000000000, 0xFFF0000000000000, 0x7FF8000000000000};
    memcpy(plain + 10, specials, sizeof specials);
    CvVec *vec;
    OK(cv_new(plain, LEN, options, &vec));
    return vec;
}

static bool has_plain_bits(const CvVec *vec) {
    double *values = malloc(sizeof plain), one;
    OK(cv_read_region(vec, 0, LEN, values));
    bool same = !memcmp(values, plain, sizeof plain);
    free(values);
    for (size_t i = 0; i < LEN; i += i < 20 ? 1 : 97) same &= !cv_get(vec, i, &one) && !memcmp(&one, plain + i, 8);
    return same;
}

static bool is_compact(const CvVec *vec) {
    bool compact;
    OK(cv_is_compact(vec, &compact));
    return compact;
}

static void reads_and_writes_stay_compact(void) {
    CvVec *vec = make(0);
    OK(cv_set(vec, 3, plain[3] = 2.5));
    plain[100] = plain[101] = 0.125;
    OK(cv_write_region(vec, 100, 2, plain + 100));
    OK(cv_push(vec, 1.5));
    OK(cv_append(vec, plain, 3));
    size_t indices[] = {LEN, 10, LEN + 3}, len, resident, reserved;
    double found[3], expected[] = {1.5, plain[10], plain[2]};
    OK(cv_gather(vec, indices, 3, found));
    OK(cv_len(vec, &len));
    OK(cv_resident_bytes(vec, &resident));
    OK(cv_reserved_bytes(vec, &reserved));
    ASSERT(!memcmp(found, expected, sizeof found) && len == LEN + 4 && resident < 6 * LEN && reserved >= 8 * LEN);
    ASSERT(is_compact(vec) && has_plain_bits(vec));
    OK(cv_release(vec));
}

static void options_decide_what_a_misfit_does(void) {
    CvVec *strict = make(CV_PAPER_SCHEMES), *wide = make(0), *lenient = make(CV_OUTLIERS);
    char text[CV_TEXT_SIZE];
    size_t outliers;
    OK(cv_set(strict, 5, 1234567.891));
    OK(cv_set(wide, 5, 1234567.891));
    ASSERT(!cv_expansion(strict, text) && strstr(text, "1234567.891 at index 5"));
    ASSERT(!cv_scheme(wide, text) && !strcmp(text, "scaled(3)"));
    OK(cv_set(lenient, 5, plain[5] = PI));
    ASSERT(!cv_outlier_count(lenient, &outliers) && outliers == 1 && is_compact(lenient) && has_plain_bits(lenient));
    OK(cv_release(strict) || cv_release(wide) || cv_release(lenient));
}

static size_t width(const CvVec *vec) {
    size_t bytes;
    OK(cv_width(vec, &bytes));
    return bytes;
}

static void the_smallest_vector_widens_as_it_must(void) {
    CvVec *vec;
    size_t resident;
    const double *data;
    bool compact;
    for (size_t i = 0; i < LEN; i++) plain[i] = 1900 + i % 125;
    OK(cv_new(plain, LEN, CV_SMALLEST, &vec));
    ASSERT(width(vec) == 1 && has_plain_bits(vec) && !cv_resident_bytes(vec, &resident) && resident < 2 * LEN);
    for (size_t i = 0; i < LEN / 2; i++) OK(cv_set(vec, i, plain[i] = i));
    ASSERT(width(vec) == 2 && has_plain_bits(vec));
    ASSERT(!cv_data(vec, &data) && width(vec) == 8 && !memcmp(data, plain, sizeof plain));
    ASSERT(!cv_recompress(vec, &compact) && width(vec) == 2 && has_plain_bits(vec));
    OK(cv_release(vec));
}

static void packed_codes_take_a_few_bits_however_they_are_appended(void) {
    for (size_t i = 0; i < LEN; i++) plain[i] = i * 7919 % 1000003 % 100 / 3.0;
    for (size_t piece = 1; piece <= 10; piece += 9) {
        CvVec *vec;
        size_t bits;
        OK(cv_new(NULL, 0, CV_PACKED, &vec));
        for (size_t i = 0; i < LEN; i += piece) OK(piece == 1 ? cv_push(vec, plain[i]) : cv_append(vec, plain + i, piece));
        ASSERT(!cv_bits(vec, &bits) && bits == 7 && width(vec) == 1 && has_plain_bits(vec));
        OK(cv_release(vec));
    }
}

static void a_short_vector_saves_too_and_its_pointer_stays_valid(void) {
    CvVec *vec;
    size_t resident;
    const double *data;
    for (size_t i = 0; i < 1000; i++) plain[i] = i % 100;
    OK(cv_new(plain, 1000, CV_SMALLEST, &vec));
    ASSERT(!cv_resident_bytes(vec, &resident) && resident <= 1150);
    OK(cv_data(vec, &data) || cv_write_region(vec, 0, 1000, plain) || cv_set(vec, 7, plain[7] = PI));
    ASSERT(!memcmp(data, plain, 1000 * sizeof *data));
    OK(cv_release(vec));
}

static void the_data_pointer_expands_in_place_and_stays_valid(void) {
    CvVec *vec = make(0);
    const void *address;
    const double *data;
    double *writable;
    bool compact;
    OK(cv_address(vec, &address));
    ASSERT(!cv_data_if_expanded(vec, &data) && !data && is_compact(vec));
    ASSERT(!cv_data(vec, &data) && data == address && !is_compact(vec) && !memcmp(data, plain, sizeof plain));
    ASSERT(!cv_data_mut(vec, &writable) && writable == address);
    OK(cv_write_region(vec, 0, LEN, plain));
    writable[0] = plain[0] = PI;
    ASSERT(!cv_data_if_expanded(vec, &data) && data == address && has_plain_bits(vec));
    ASSERT(!cv_recompress(vec, &compact) && !compact);
    OK(cv_set(vec, 0, plain[0] = 1));
    ASSERT(!cv_recompress(vec, &compact) && compact && has_plain_bits(vec));
    OK(cv_release(vec));
}

static void a_shared_vector_is_copied_before_it_is_changed(void) {
    CvVec *vec = make(0), *other = vec, *copy;
    double *writable;
    bool compact;
    OK(cv_retain(vec));
    FAILS(cv_set(vec, 0, 1), CV_SHARED, "cv_make_unique");
    ASSERT(cv_push(vec, 1) == CV_SHARED && cv_append(vec, plain, 1) == CV_SHARED);
    ASSERT(cv_write_region(vec, 0, 1, plain) == CV_SHARED && cv_data_mut(vec, &writable) == CV_SHARED);
    ASSERT(cv_recompress(vec, &compact) == CV_SHARED);
    ASSERT(!cv_make_unique(&other) && other != vec && is_compact(other) && has_plain_bits(other));
    OK(cv_set(other, 0, PI));
    OK(cv_release(other));
    other = vec;
    ASSERT(!cv_make_unique(&other) && other == vec && !cv_copy(vec, &copy) && is_compact(vec));
    OK(cv_release(vec));
    ASSERT(is_compact(copy) && has_plain_bits(copy));
    OK(cv_release(copy));
}

static void *read_expand_and_write(void *reference) {
    CvVec *vec = reference;
    const double *data;
    ASSERT(!*cv_last_error() && has_plain_bits(vec));
    ASSERT(!cv_data(vec, &data) && !memcmp(data, plain, sizeof plain));
    OK(cv_make_unique(&vec) || cv_set(vec, 0, PI) || cv_release(vec));
    return NULL;
}

static void threads_with_references_of_their_own(void) {
    CvVec *vec = make(0);
    pthread_t threads[4];
    for (int i = 0; i < 4; i++) ASSERT(!cv_retain(vec) && !pthread_create(threads + i, NULL, read_expand_and_write, vec));
    OK(cv_release(vec));
    for (int i = 0; i < 4; i++) ASSERT(!pthread_join(threads[i], NULL));
}

static void bad_arguments_change_nothing(void) {
    CvVec *vec = make(0), *out = NULL;
    double value = 7;
    size_t indices[] = {0, LEN};
    FAILS(cv_get(vec, LEN, &value), CV_OUT_OF_RANGE, "40000");
    FAILS(cv_set(vec, SIZE_MAX, PI), CV_OUT_OF_RANGE, "index");
    FAILS(cv_gather(vec, indices, 2, &value), CV_OUT_OF_RANGE, "40000");
    FAILS(cv_read_region(vec, LEN - 1, 2, &value), CV_OUT_OF_RANGE, "39999");
    FAILS(cv_read_region(vec, 2, SIZE_MAX, &value), CV_OUT_OF_RANGE, "past");
    FAILS(cv_write_region(vec, LEN + 1, 0, &PI), CV_OUT_OF_RANGE, "past");
    FAILS(cv_new(plain, SIZE_MAX, 0, &out), CV_NO_MEMORY, "values");
    FAILS(cv_append(vec, plain, SIZE_MAX / 32), CV_NO_MEMORY, "memory");
    FAILS(cv_new(plain, 1, 64, &out), CV_BAD_ARGUMENT, "0x40");
    OK(cv_read_region(vec, LEN, 0, NULL) || cv_append(vec, NULL, 0));
    ASSERT(value == 7 && !out && is_compact(vec) && has_plain_bits(vec));
    OK(cv_release(vec));
}

static void every_null_is_an_error(void) {
    CvVec *vec = make(0), *out = NULL;
    double value, *writable;
    const double *data;
    const void *address;
    size_t size = 0;
    bool flag;
    char text[CV_TEXT_SIZE];
#define BOTH(call, out) (NULL_FAILS(call(NULL, out)), NULL_FAILS(call(vec, NULL)))
    BOTH(cv_copy, &out), BOTH(cv_data, &data), BOTH(cv_data_mut, &writable), BOTH(cv_data_if_expanded, &data);
    BOTH(cv_recompress, &flag), BOTH(cv_len, &size), BOTH(cv_is_compact, &flag), BOTH(cv_resident_bytes, &size);
    BOTH(cv_reserved_bytes, &size), BOTH(cv_outlier_count, &size), BOTH(cv_address, &address);
    BOTH(cv_width, &size), BOTH(cv_scheme, text), BOTH(cv_expansion, text);
    NULL_FAILS(cv_new(NULL, 1, 0, &out)), NULL_FAILS(cv_new(plain, 1, 0, NULL));
    NULL_FAILS(cv_retain(NULL)), NULL_FAILS(cv_release(NULL));
    NULL_FAILS(cv_make_unique(NULL)), NULL_FAILS(cv_make_unique(&out));
    NULL_FAILS(cv_get(NULL, 0, &value)), NULL_FAILS(cv_get(vec, 0, NULL));
    NULL_FAILS(cv_set(NULL, 0, 1)), NULL_FAILS(cv_push(NULL, 1));
    NULL_FAILS(cv_append(NULL, plain, 1)), NULL_FAILS(cv_append(vec, NULL, 1));
    NULL_FAILS(cv_read_region(NULL, 0, 1, &value)), NULL_FAILS(cv_read_region(vec, 0, 1, NULL));
    NULL_FAILS(cv_write_region(NULL, 0, 1, plain)), NULL_FAILS(cv_write_region(vec, 0, 1, NULL));
    NULL_FAILS(cv_gather(NULL, &size, 1, &value)), NULL_FAILS(cv_gather(vec, NULL, 1, &value));
    NULL_FAILS(cv_gather(vec, &size, 1, NULL));
    ASSERT(is_compact(vec) && has_plain_bits(vec));
    OK(cv_release(vec));
}

static void write_file(char *path, const char *file) {
    int descriptor = mkstemp(path);
    ASSERT(write(descriptor, file, strlen(file)) == (ssize_t)strlen(file) && !close(descriptor));
}

static bool starts_with(CvText text, const char *start) {
    return text.len >= strlen(start) && !memcmp(text.start, start, strlen(start));
}

static void a_file_becomes_vectors_and_text(void) {
    char path[] = "/tmp/compact-vec-XXXXXX";
    const char file[] = "Title\n\ncity\tx\nOslo\t1,234\nRome\t5,678\n", *comma = "decimal=comma", *bad = "colour=red";
    write_file(path, file);
    CvTable *table;
    FAILS(cv_table_read(path, 0, NULL, 0, &table), CV_BAD_FILE, "line 4, column 2");
    FAILS(cv_table_read(path, 0, &bad, 1, &table), CV_BAD_ARGUMENT, "colour=red");
    NULL_FAILS(cv_table_read(NULL, 0, NULL, 0, &table)), NULL_FAILS(cv_table_read(path, 0, NULL, 1, &table));
    NULL_FAILS(cv_table_read(path, 0, NULL, 0, NULL)), NULL_FAILS(cv_table_free(NULL));
    OK(cv_table_read(path, 0, &comma, 1, &table));
    unlink(path);

    size_t rows, columns, lines;
    CvText text;
    CvVec *vec;
    double value;
    OK(cv_table_rows(table, &rows) || cv_table_columns(table, &columns) || cv_table_passed_over(table, &lines));
    ASSERT(rows == 2 && columns == 2 && lines == 2);
    ASSERT(!cv_table_name(table, 0, &text) && text.len == 4 && !memcmp(text.start, "city", 4));
    ASSERT(!cv_table_text(table, 0, 1, &text) && text.len == 4 && !memcmp(text.start, "Rome", 4));
    ASSERT(!cv_table_text(table, 1, 1, &text) && !text.start && !cv_table_row_name(table, 0, &text) && !text.start);
    ASSERT(cv_table_text(table, 0, 2, &text) == CV_OUT_OF_RANGE && cv_table_vector(table, 2, &vec) == CV_OUT_OF_RANGE);
    NULL_FAILS(cv_table_rows(NULL, &rows)), NULL_FAILS(cv_table_vector(table, 1, NULL));
    ASSERT(!cv_table_vector(table, 0, &vec) && !vec);
    OK(cv_table_vector(table, 1, &vec) || cv_table_free(table));
    ASSERT(!cv_get(vec, 1, &value) && value == 5.678 && is_compact(vec));
    OK(cv_release(vec));
}

static void what_could_surprise_is_a_notice(void) {
    char path[] = "/tmp/compact-vec-XXXXXX";
    const char *strict = "strict=true";
    write_file(path, "seed,wins\n01,9\n16a,7\n8,4\n\nSource: a poll\n");
    CvTable *table;
    FAILS(cv_table_read(path, 0, &strict, 1, &table), CV_BAD_FILE, "16a");
    OK(cv_table_read(path, 0, NULL, 0, &table));
    unlink(path);

    size_t count, lines;
    CvNotice notice;
    CvText text;
    ASSERT(!cv_table_notices(table, &count) && count == 2 && !cv_table_passed_over(table, &lines) && lines == 2);
    ASSERT(!cv_table_notice(table, 0, &notice) && notice.line == 3 && notice.column == 1 && notice.count == 1);
    ASSERT(starts_with(notice.kind, "mixed_column") && starts_with(notice.text, "16a"));
    ASSERT(starts_with(notice.message, "line 3, column 1 (\"seed\")"));
    ASSERT(!cv_table_notice(table, 1, &notice) && starts_with(notice.kind, "footer") && notice.column == 0);
    ASSERT(!cv_table_text(table, 0, 0, &text) && starts_with(text, "01"));
    FAILS(cv_table_notice(table, 2, &notice), CV_OUT_OF_RANGE, "2");
    NULL_FAILS(cv_table_notices(NULL, &count)), NULL_FAILS(cv_table_notice(table, 0, NULL));
    OK(cv_table_free(table));
}

static void short_rows_are_padded_on_request(void) {
    char path[] = "/tmp/compact-vec-XXXXXX";
    const char *fill = "fill=true";
    write_file(path, "a,b\n1,2.5\n3\n5,6.5\n");
    CvTable *table;
    FAILS(cv_table_read(path, 0, NULL, 0, &table), CV_BAD_FILE, "`fill`");
    OK(cv_table_read(path, 0, &fill, 1, &table));
    unlink(path);

    CvVec *vec;
    double padded, last;
    OK(cv_table_vector(table, 1, &vec) || cv_table_free(table));
    OK(cv_get(vec, 1, &padded) || cv_get(vec, 2, &last));
    ASSERT(padded != padded && last == 6.5 && is_compact(vec));
    OK(cv_release(vec));
}

static void columns_are_selected_and_a_quoted_na_is_a_word(void) {
    char path[] = "/tmp/compact-vec-XXXXXX";
    const char *select[] = {"select=n", "select=land"}, *unknown = "select=z";
    write_file(path, "land,other,n\n\"NA\",x,1\n\"DE \",y,2\nNA,z,3\n");
    CvTable *table;
    FAILS(cv_table_read(path, 0, &unknown, 1, &table), CV_BAD_ARGUMENT, "`select`");
    OK(cv_table_read(path, 0, select, 2, &table));
    unlink(path);

    size_t columns;
    CvText text;
    bool missing;
    ASSERT(!cv_table_columns(table, &columns) && columns == 2);
    for (size_t row = 0; row < 3; row++) {
        ASSERT(!cv_table_text(table, 1, row, &text) && starts_with(text, row == 1 ? "DE " : "NA"));
        ASSERT(!cv_table_text_is_missing(table, 1, row, &missing) && missing == (row == 2));
    }
    ASSERT(!cv_table_text_is_missing(table, 0, 0, &missing) && !missing);
    FAILS(cv_table_text_is_missing(table, 1, 3, &missing), CV_OUT_OF_RANGE, "3");
    OK(cv_table_free(table));
}

// Bytes in memory, which end at `end`.
typedef struct {
    uint8_t bytes[2 * sizeof plain];
    size_t at, end;
} Buffer;

static size_t advance(Buffer *buffer, size_t len) {
    if (len > buffer->end - buffer->at) len = buffer->end - buffer->at;
    buffer->at += len;
    return len;
}

static size_t put(void *context, const uint8_t *bytes, size_t len) {
    Buffer *buffer = context;
    len = advance(buffer, len);
    memcpy(buffer->bytes + buffer->at - len, bytes, len);
    return len;
}

// It gives a few bytes at a time, as a pipe may.
static size_t take(void *context, uint8_t *bytes, size_t len) {
    Buffer *buffer = context;
    len = advance(buffer, len < 999 ? len : 999);
    memcpy(bytes, buffer->bytes + buffer->at - len, len);
    return len;
}

static void vectors_are_stored_one_after_another_and_damage_is_an_error(void) {
    static Buffer buffer = {.end = sizeof buffer.bytes};
    CvVec *vectors[] = {make(0), make(CV_PACKED)}, *loaded = NULL;
    for (int i = 0; i < 2; i++) OK(cv_write(vectors[i], put, &buffer));
    ASSERT(buffer.at < 8 * LEN && is_compact(vectors[0]) && is_compact(vectors[1]));
    buffer.end = buffer.at, buffer.at = 0;
    for (int i = 0; i < 2; i++) {
        OK(cv_read(take, &buffer, &loaded));
        ASSERT(is_compact(loaded) && has_plain_bits(loaded));
        OK(cv_release(loaded));
    }
    loaded = NULL;
    ASSERT(buffer.at == buffer.end && cv_read(take, &buffer, &loaded) == CV_BAD_FILE);
    buffer.at = 0, buffer.bytes[1000] ^= 1;
    ASSERT(cv_read(take, &buffer, &loaded) == CV_BAD_FILE && !loaded);
    buffer.at = 0, buffer.end = 1000;
    FAILS(cv_write(vectors[1], put, &buffer), CV_WRITE_FAILED, "callback");
    NULL_FAILS(cv_write(NULL, put, &buffer)), NULL_FAILS(cv_write(vectors[0], NULL, &buffer));
    NULL_FAILS(cv_read(NULL, &buffer, &loaded)), NULL_FAILS(cv_read(take, &buffer, NULL));
    OK(cv_release(vectors[0]) || cv_release(vectors[1]));
}

static void refused_memory_is_an_error_and_loses_nothing(void) {
    CvVec *vec = make(0), *other;
    ASSERT(!setrlimit(RLIMIT_AS, &(struct rlimit){100 << 20, 100 << 20}));
    while (cv_push(vec, 1.5) == CV_OK) continue;
    FAILS(cv_push(vec, 1.5), CV_NO_MEMORY, "memory");
    FAILS(cv_copy(vec, &other), CV_NO_MEMORY, "memory");
    OK(cv_retain(other = vec));
    ASSERT(cv_make_unique(&other) == CV_NO_MEMORY && other == vec && is_compact(vec) && has_plain_bits(vec));
    while (cv_new(plain, 3, 0, &other) == CV_OK) continue;
    FAILS(cv_new(plain, 3, 0, &other), CV_NO_MEMORY, "memory");
}

#define RUN(test) (test(), printf("ok %s\n", #test), passed++)

int main(int argc, char **argv) {
    int passed = 0;
    if (argc > 1 && !strcmp(argv[1], "starved")) {
        RUN(refused_memory_is_an_error_and_loses_nothing);
    } else {
        RUN(reads_and_writes_stay_compact);
        RUN(options_decide_what_a_misfit_does);
        RUN(the_smallest_vector_widens_as_it_must);
        RUN(packed_codes_take_a_few_bits_however_they_are_appended);
        RUN(a_short_vector_saves_too_and_its_pointer_stays_valid);
        RUN(the_data_pointer_expands_in_place_and_stays_valid);
        RUN(a_shared_vector_is_copied_before_it_is_changed);
        RUN(bad_arguments_change_nothing);
        RUN(threads_with_references_of_their_own);
        RUN(every_null_is_an_error);
        RUN(a_file_becomes_vectors_and_text);
        RUN(what_could_surprise_is_a_notice);
        RUN(short_rows_are_padded_on_request);
        RUN(columns_are_selected_and_a_quoted_na_is_a_word);
        RUN(vectors_are_stored_one_after_another_and_damage_is_an_error);
    }
    printf("%d passed\n", passed);
    return EXIT_SUCCESS;
}
