/* What each model of a batch is expected to come to. */
#ifndef CQP_IO_TABLE_EXPECTATIONS_H
#define CQP_IO_TABLE_EXPECTATIONS_H

#include "io/table/results.h"

/* Beside the statuses. */
enum {
    EXPECT_LOCAL = STATUS_COUNT + 1, /* any local solution; a listed objective is only the best known */
    EXPECT_BORDERLINE,               /* any claim */
};

typedef struct {
    Identity model;
    bool folder_binds; /* it is named with a relative folder, which a model's path must end in */
    int status;
    double objective; /* NaN for any */
    long line;
    bool given; /* some model is this one */
} Expectation;

/* {0} expects every model to be optimal, and may be freed. */
typedef struct {
    Expectation *rows;
    size_t count, room;
    int *row_of; /* for each model */
    Arena arena;
} Expectations;

enum {
    VERDICT_SIZE = 160
};

/* ERROR_INPUT is explained to the diagnostics, here and below. The caller frees *reference, also after an
 * error. */
Error expectations_read(const char *path, const Diagnostics *diagnostics, Expectations *reference);
void expectations_free(Expectations *reference);

/* Finds the row of each model. Below, a model is its place in this list. */
Error expectations_assign(Expectations *reference, const Identity *models, int count,
                          const Diagnostics *diagnostics);

bool expectations_list(const Expectations *reference, int model);

/* Whether the outcome is as expected; if not, `why` says how it differs. Objectives may differ by
 * `tolerance` times 1 + |the expected one|. */
bool expectations_met(const Expectations *reference, int model, const Outcome *outcome, double tolerance,
                      char why[VERDICT_SIZE]);

#endif
