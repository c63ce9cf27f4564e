/* The results file of a batch, as docs/formats.md describes it. */
#ifndef CQP_IO_RESULTS_H
#define CQP_IO_RESULTS_H

#include "io/diagnostics.h"
#include "io/outcome.h"

#include <stdio.h>

typedef struct {
    const char *name, *file;
    const char *options;  /* that can change the outcome */
    const char *checksum; /* of the file; empty if it has none */
    Outcome outcome;
} Result;

void results_write_header(FILE *stream);
void results_write(FILE *stream, const Result *result);

/* The texts of the result die when the call returns. */
typedef Error ResultTaker(void *context, const Result *result);

/* A torn last line is left out, with a warning. ERROR_INPUT is explained to the diagnostics. */
Error results_read(const char *path, const Diagnostics *diagnostics, ResultTaker *take, void *context);

/* Whether text[length] is the header line, or the start of it. */
bool results_header_begins(const char *text, size_t length);

#endif
