/* The way into the solver: the method table, and one call that prepares, runs, restores and verifies. */
#ifndef CQP_CORE_DRIVER_SOLVE_H
#define CQP_CORE_DRIVER_SOLVE_H

#include "core/run/task.h"

typedef struct {
    const char *name;
    const char *summary; /* one line */
    MethodRun *run;
    bool local; /* takes a non-convex objective */
} Method;

/* The k-th row of the table, or NULL past its end; the row with that name, or NULL. */
const Method *method_at(int k);
const Method *method_named(const char *name);

/* Only `problem` and `settings` are required. */
typedef struct {
    const Problem *problem;
    const Settings *settings;
    const Point *start; /* NaN where a value is unknown */
    const Observer *observer;
    Resources resources;
} SolveRequest;

/* Every outcome is a status: a failure is STATUS_ERROR with a message. The caller frees *solution. */
void solve(const SolveRequest *request, Solution *solution);

#endif
