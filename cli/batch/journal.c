#include "cli/batch/journal.h"

#include "cli/batch/job.h"
#include "cli/message.h"
#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    const Resumption *resumption;
    FILE *kept;
} Sieve;

static Error sift(void *context, const Result *result)
{
    const Sieve *sieve = context;
    const Resumption *resumption = sieve->resumption;
    Item *item = catalogue_find(resumption->catalogue, result->file);
    if (!item || !item->chosen) {
        results_write(sieve->kept, result);
        return ERROR_NONE;
    }
    char checksum[CHECKSUM_SIZE];
    job_checksum(item->path, checksum);
    /* An error may have been the machine's fault. */
    if (item->done || result->outcome.status == STATUS_ERROR || strcmp(checksum, result->checksum) != 0 ||
        strcmp(resumption->options, result->options) != 0)
        return ERROR_NONE;
    item->done = true;
    results_write(sieve->kept, result);
    return resumption->take(resumption->context, result);
}

/* A kill can come before the header is whole. */
static bool has_rows(FILE *stream)
{
    char start[512];
    ssize_t length = pread(fileno(stream), start, sizeof start, 0);
    return length > 0 && !results_header_begins(start, length);
}

/* Replaces the file that `path` leads to, so that a kill meanwhile loses nothing. */
static Error keep_sound_rows(const char *path, const Resumption *resumption)
{
    char real[PATH_MAX];
    Diagnostics diagnostics = message_diagnostics(path);
    Output *output;
    Error error = realpath(path, real) ? output_open(real, &output) : ERROR_OUTPUT;
    if (error)
        return error;
    Sieve sieve = {resumption, output_stream(output)};
    results_write_header(sieve.kept);
    return output_conclude(output, results_read(path, &diagnostics, sift, &sieve));
}

/* Opens for appending. A lock on a regular file keeps two batches from mixing their rows. */
static Error open_locked(Journal *journal, bool *regular)
{
    struct stat status;
    *regular = stat(journal->path, &status) != 0 || S_ISREG(status.st_mode);
    journal->stream = fopen(journal->path, *regular ? "a+e" : "ae");
    if (!journal->stream)
        return ERROR_OUTPUT;
    if (!*regular || fcntl(fileno(journal->stream), F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0 ||
        (errno != EAGAIN && errno != EACCES))
        return ERROR_NONE;
    message_print("%s: another batch is writing this file", journal->path);
    return ERROR_INPUT;
}

static Error make_safe(Journal *journal)
{
    if (fflush(journal->stream) != 0 || ferror(journal->stream))
        return ERROR_OUTPUT;
    return fdatasync(fileno(journal->stream)) == 0 || errno == EINVAL || errno == EROFS ? ERROR_NONE
                                                                                        : ERROR_OUTPUT;
}

Error journal_open(Journal *journal, const char *path, const Resumption *resumption)
{
    bool regular = false;
    *journal = (Journal){path, output_is_stdout(path) ? stdout : NULL};
    Error error = journal->stream ? ERROR_NONE : open_locked(journal, &regular);
    if (error)
        return error;
    if (resumption && regular && has_rows(journal->stream)) {
        error = keep_sound_rows(path, resumption);
        if (!error)
            error = journal_close(journal);
        return error ? error : open_locked(journal, &regular);
    }
    if (regular && ftruncate(fileno(journal->stream), 0) != 0)
        return ERROR_OUTPUT;
    results_write_header(journal->stream);
    return make_safe(journal);
}

Error journal_add(Journal *journal, const Result *result)
{
    if (!journal->stream)
        return ERROR_NONE;
    results_write(journal->stream, result);
    return make_safe(journal);
}

Error journal_close(Journal *journal)
{
    FILE *stream = journal->stream;
    journal->stream = NULL;
    return !stream || stream == stdout || fclose(stream) == 0 ? ERROR_NONE : ERROR_OUTPUT;
}
