/* The iteration that all interior-point methods share: measure, stop or factor, log, step. */
#ifndef CQP_CORE_METHODS_IPM_LOOP_H
#define CQP_CORE_METHODS_IPM_LOOP_H

#include "core/methods/ipm/step.h"

/* The table of every interior-point method starts with these columns. */
/* clang-format off */
#define IPM_COLUMNS                                                                                          \
    {"p-feas", CELL_REAL, false}, {"d-feas", CELL_REAL, false}, {"com-slk", CELL_REAL, false},               \
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false}, {"target", CELL_REAL, false}
/* clang-format on */

/* What a method proposes at an iterate, with its direction in ipm->step. */
typedef struct {
    Lengths lengths;
    double target; /* for the mean complementarity */
    double shown;  /* as the step in the log */
    bool sound;    /* false if the factors gave no accurate direction */
} Proposal;

typedef struct {
    const char *name;
    long max_iterations;
    void *context;
    /* Called with fresh factors, and with at least one pair. */
    Proposal (*propose)(void *context, Ipm *ipm);
    /* The target where it is known without a solve; may be NULL. */
    double (*target)(const Ipm *ipm);
    /* May be NULL. Called at each iterate but the first, before the stopping test; true leaves the loop. */
    bool (*leave)(void *context, Ipm *ipm);
    /* May be NULL. Called at an optimal iterate; true asks for a better one. */
    bool (*wants_more)(void *context, const Ipm *ipm);
    bool weighs_free_columns; /* the residuals then follow a step less exactly; see proximal.h */
} IpmMethod;

/* Begins the method's stage. Call ipm_free also after an error. */
Error ipm_begin(Ipm *ipm, Task *task, const IpmMethod *method);

/* Makes the first iterate from `start`, or by the rule if that is NULL. */
Error ipm_start(Ipm *ipm, const Point *start, StartRule rule);

/* Announces a method that goes on from another's iterate. */
void ipm_hand_over(Ipm *ipm, const IpmMethod *method);

/* Iterates until the task is finished, the method stalls, or it asks to leave. */
Error ipm_iterate(Ipm *ipm, const IpmMethod *method);

/* From the task's start if there is one; from the rule's if there is none or that one stalls. */
Error ipm_solve(Ipm *ipm, const IpmMethod *method, StartRule rule);

#endif
