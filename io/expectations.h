/* What each model of a batch is expected to come to. */
#ifndef CQP_IO_EXPECTATIONS_H
#define CQP_IO_EXPECTATIONS_H

#include "io/results.h"

typedef struct Expectation Expectation;

/* {0} expects every model to be optimal, and may be freed. */
typedef struct {
    Expectation *rows;
    size_t count, room;
} Expectations;

enum {
    VERDICT_SIZE = 160
};

/* ERROR_INPUT is explained to the diagnostics. The caller frees *reference, also after an error. */
Error expectations_read(const char *path, const Diagnostics *diagnostics, Expectations *reference);
void expectations_free(Expectations *reference);

bool expectations_list(const Expectations *reference, const char *name);

/* Whether the result is as expected; if not, `why` says how it differs. Objectives may differ by
 * `tolerance` times 1 + |the expected one|. */
bool expectations_met(const Expectations *reference, const Result *result, double tolerance,
                      char why[VERDICT_SIZE]);

#endif
