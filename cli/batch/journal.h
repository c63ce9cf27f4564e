/* The results file while a batch runs: safe on disk row by row. */
#ifndef CQP_CLI_BATCH_JOURNAL_H
#define CQP_CLI_BATCH_JOURNAL_H

#include "cli/batch/catalogue.h"
#include "io/results.h"

/* {0} writes nothing, and may be closed. */
typedef struct {
    const char *path;
    FILE *stream;
} Journal;

/* What --resume needs. Rows that still hold mark their items as done, and go to `take`. */
typedef struct {
    Catalogue *catalogue;
    const char *options;
    ResultTaker *take;
    void *context;
} Resumption;

/* Starts afresh, or else keeps every row of the file but those of models that must run again. ERROR_INPUT
 * has been reported; after ERROR_OUTPUT, here and below, errno says why. */
Error journal_open(Journal *journal, const char *path, const Resumption *resumption);
Error journal_add(Journal *journal, const Result *result);
Error journal_close(Journal *journal);

#endif
