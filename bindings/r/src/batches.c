// Filling a coded vector from a source of values, a batch at a time.

#include <stdlib.h>

#include "compactvec.h"

// The most values that are converted to doubles before the handle gets them. Up to so many, codes are chosen once.
enum { BATCH = 1 << 21 };

typedef struct {
    SEXP shell;
    size_t len;
    Reader *read;
    void *source;
    double *batch;
} Job;

static SEXP run(void *data) {
    const Job *job = data;
    Owner *owner = owner_of(job->shell);
    for (size_t start = 0; start < job->len; start += BATCH) {
        size_t count = job->len - start < BATCH ? job->len - start : BATCH;
        for (size_t done = 0; done < count; done += BLOCK) {
            size_t n = count - done < BLOCK ? count - done : BLOCK;
            if (!job->read(job->source, start + done, n, job->batch + done)) return R_NilValue;
        }
        if (owner->vec) {
            check(cv_append(owner->vec, job->batch, count));
        } else {
            CvVec *vec;
            check(cv_new(job->batch, count, STORAGE, &vec));
            fill_shell(job->shell, vec);
        }
    }
    // Each choice of codes so far was made on a part of the values.
    bool compact;
    if (job->len > BATCH) check(cv_recompress(owner->vec, &compact));
    owner->len = job->len;
    count_resident(owner);
    return job->shell;
}

// Fills the empty `shell` with `len` values from `read`, which is asked for at most BLOCK at a time. The caller then
// gives text its dictionary, and asks `if_smaller`. False if the reader gave up.
bool encode(SEXP shell, size_t len, Reader *read, void *source) {
    Job job = {shell, len, read, source, malloc((len < BATCH ? len : BATCH) * sizeof(double))};
    if (!job.batch) Rf_error("there is no memory to make a compact vector");
    if (R_ExecWithCleanup(run, &job, free, job.batch) == shell) return true;
    discard(shell);
    return false;
}
