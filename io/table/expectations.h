/* The expected outcome of each model of a batch. */
#ifndef CQP_IO_TABLE_EXPECTATIONS_H
#define CQP_IO_TABLE_EXPECTATIONS_H

#include "io/table/results.h"

/* Expectations that extend the values of Status. */
enum {
    EXPECT_LOCAL = STATUS_COUNT + 1, /* any local solution; a listed objective is only the best known */
    EXPECT_BORDERLINE,               /* any claim */
    EXPECT_OPEN, /* optimal, or a limit with the objective between the bound and the best solution */
};

typedef struct {
    Identity model;
    bool folder_binds; /* it is named with a relative folder, which a model's path must end in */
    int status;
    double objective; /* NaN for any */
    long line;
    bool given; /* some model is this one */
} Expectation;

/* One reference. {0} may be freed. */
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

/* The first finds the row of a model, and the second the row that spells its model as `row` of another
 * reference does. NULL for none. */
const Expectation *expectations_row(const Expectations *reference, int model);
const Expectation *expectations_find(const Expectations *reference, const Expectation *row);

/* Whether some outcome meets both rows. Here and below, an objective must have
 * |objective - expected| <= tolerance * (1 + |expected|). */
bool expectations_agree(const Expectation *a, const Expectation *b, double tolerance);

/* Whether the outcome is as each of the references that list the model expects; if not, `why` says how it
 * differs. */
bool expectations_met(const Expectations *references, int count, int model, const Outcome *outcome,
                      double tolerance, char why[VERDICT_SIZE]);

#endif
