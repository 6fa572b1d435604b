// The files of `save_compact`. design/r.md has their format.

#include <errno.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "compactvec.h"

static const char MAGIC[8] = "\x89" "CVR\r\n\x1A\n";

enum { VERSION = 1 };

// The offsets of the header's fields after the magic number, and its size.
enum { VERSION_AT = 8, SIZE_AT = 12, CHECKSUM_AT = 20, HEADER_SIZE = 24 };

typedef struct {
    FILE *stream;
    const char *path, *temporary;
    SEXP object;
    // Of the bytes of the outline that have gone by.
    uint64_t size;
    uint32_t checksum;
} File;

// The checksum is zlib's CRC-32.
static void count_bytes(File *file, const uint8_t *bytes, size_t len) {
    static uint32_t table[256];
    for (uint32_t byte = 0; !table[255]; byte++) {
        uint32_t entry = byte;
        for (int bit = 0; bit < 8; bit++) entry = entry >> 1 ^ (entry & 1 ? 0xEDB88320 : 0);
        table[byte] = entry;
    }
    uint32_t state = ~file->checksum;
    for (size_t i = 0; i < len; i++) state = state >> 8 ^ table[(state ^ bytes[i]) & 255];
    file->checksum = ~state;
    file->size += len;
}

static void check_system(bool has_succeeded) {
    if (!has_succeeded) Rf_error("%s", strerror(errno));
}

static void close_file(void *data) {
    File *file = data;
    if (file->stream) fclose(file->stream);
    if (file->temporary) remove(file->temporary);
}

// Saving.

static void put_number(uint8_t *bytes, size_t size, uint64_t number) {
    for (size_t i = 0; i < size; i++) bytes[i] = number >> 8 * i;
}

static size_t write_bytes(void *stream, const uint8_t *bytes, size_t len) { return fwrite(bytes, 1, len, stream); }

static void write_outline(R_outpstream_t out, void *bytes, int len) {
    File *file = out->data;
    count_bytes(file, bytes, len);
    check_system(write_bytes(file->stream, bytes, len) == (size_t)len);
}

static SEXP save(void *data) {
    File *file = data;
    struct stat old;
    if (!stat(file->path, &old)) {
        if (!S_ISREG(old.st_mode)) Rf_error("it is not a regular file");
        check_system(!access(file->path, W_OK));
        // Not every file system has permissions, so this may fail.
        fchmod(fileno(file->stream), old.st_mode & 0777);
    }
    SEXP parts = PROTECT(take_apart(file->object)), vectors = VECTOR_ELT(parts, VECTORS);

    struct R_outpstream_st out;
    R_InitOutPStream(&out, file, R_pstream_xdr_format, 3, NULL, write_outline, NULL, R_NilValue);
    check_system(!fseeko(file->stream, HEADER_SIZE, SEEK_SET));
    R_Serialize(PROTECT(Rf_xlengthgets(parts, VECTORS)), &out);
    for (R_xlen_t i = 0; i < XLENGTH(vectors); i++) {
        const CvStatus status = cv_write(owner_of(VECTOR_ELT(vectors, i))->vec, write_bytes, file->stream);
        check_system(status != CV_WRITE_FAILED);
        check(status);
        discard(VECTOR_ELT(vectors, i));
    }
    UNPROTECT(2);

    uint8_t header[HEADER_SIZE];
    memcpy(header, MAGIC, sizeof MAGIC);
    put_number(header + VERSION_AT, 4, VERSION);
    put_number(header + SIZE_AT, 8, file->size);
    put_number(header + CHECKSUM_AT, 4, file->checksum);
    check_system(!fseeko(file->stream, 0, SEEK_SET) && write_bytes(file->stream, header, HEADER_SIZE) == HEADER_SIZE);

    // The old file is replaced only when all of the new one is on the disk.
    check_system(!fflush(file->stream) && !fsync(fileno(file->stream)) && !rename(file->temporary, file->path));
    file->temporary = NULL;
    return R_NilValue;
}

// `temporary` is a name for a new file in the folder of `path`.
SEXP save_file(SEXP x, SEXP path, SEXP temporary) {
    File file = {.path = Rf_translateChar(Rf_asChar(path)), .temporary = Rf_translateChar(Rf_asChar(temporary))};
    file.object = x;
    check_system((file.stream = fopen(file.temporary, "wbx")));
    return R_ExecWithCleanup(save, &file, close_file, &file);
}

// Loading.

static uint64_t get_number(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) number |= (uint64_t)bytes[i] << 8 * i;
    return number;
}

static size_t read_bytes(void *stream, uint8_t *bytes, size_t len) { return fread(bytes, 1, len, stream); }

static void read_exactly(FILE *stream, void *bytes, size_t len) {
    if (read_bytes(stream, bytes, len) == len) return;
    check_system(!ferror(stream));
    Rf_error("it is cut short, or damaged");
}

static void read_outline(R_inpstream_t in, void *bytes, int len) { read_exactly(in->data, bytes, len); }

static SEXP load(void *data) {
    File *file = data;
    uint8_t header[HEADER_SIZE], bytes[1 << 14];
    if (read_bytes(file->stream, header, sizeof MAGIC) != sizeof MAGIC || memcmp(header, MAGIC, sizeof MAGIC)) {
        check_system(!ferror(file->stream));
        Rf_error("it is not a file of save_compact");
    }
    read_exactly(file->stream, header + sizeof MAGIC, HEADER_SIZE - sizeof MAGIC);
    const unsigned version = get_number(header + VERSION_AT, 4);
    if (version != VERSION) Rf_error("it is damaged, or needs a later compactvec: its format has version %u", version);

    // R can crash on a damaged outline, so it gets none before all of it has been checked.
    for (uint64_t size = get_number(header + SIZE_AT, 8); file->size < size;) {
        const size_t len = size - file->size < sizeof bytes ? size - file->size : sizeof bytes;
        read_exactly(file->stream, bytes, len);
        count_bytes(file, bytes, len);
    }
    if (file->checksum != get_number(header + CHECKSUM_AT, 4)) Rf_error("it is damaged: its checksum is wrong");

    struct R_inpstream_st in;
    R_InitInPStream(&in, file->stream, R_pstream_xdr_format, NULL, read_outline, NULL, R_NilValue);
    check_system(!fseeko(file->stream, HEADER_SIZE, SEEK_SET));
    SEXP x = put_together(PROTECT(R_Unserialize(&in)), read_bytes, file->stream);
    if (fgetc(file->stream) != EOF) Rf_error("it is damaged: it goes on after its last vector");
    UNPROTECT(1);
    return x;
}

SEXP load_file(SEXP path) {
    File file = {.stream = fopen(Rf_translateChar(Rf_asChar(path)), "rb")};
    check_system(file.stream);
    return R_ExecWithCleanup(load, &file, close_file, &file);
}
