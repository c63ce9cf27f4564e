/* One solve, as the steps of its plan see it. */
#ifndef CQP_CORE_DRIVER_DRIVER_H
#define CQP_CORE_DRIVER_DRIVER_H

#include "core/driver/cache.h"
#include "core/methods/ipm/hybrid.h"
#include "core/run/run.h"

typedef struct {
    Run run;                  /* first, so that a task leads here */
    const PlanStep *step;     /* under way */
    const signed char *basis; /* to start from, or NULL */
    Cache *cache;
    bool solves_once; /* so each part of the cache is freed as early as can be; no decision depends on it */
    ModelForm form;   /* that is attached */
    Prepared *ready[MODEL_FORMS]; /* the forms that this solve has prepared, or NULL */
    bool presolve_has_reduced;
    IpmPause *pause; /* on that form; or NULL */
    long paused_at;  /* the count of iterations at the last pause, or -1 */
    StepRecord records[MAX_PLAN_STEPS];
    int record_count;
} Driver;

/* Makes this the form that the run's tasks are for. It is prepared once in a solve. */
Error driver_attach(Driver *driver, ModelForm form);

static inline Driver *driver_of(const Task *task)
{
    return (Driver *)task->run;
}

#endif
