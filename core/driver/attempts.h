/* The steps that the policies are made of. Each does nothing once the run is over. */
#ifndef CQP_CORE_DRIVER_ATTEMPTS_H
#define CQP_CORE_DRIVER_ATTEMPTS_H

#include "core/driver/cache.h"
#include "core/driver/methods.h"
#include "core/run/run.h"

typedef struct {
    Run *run;
    const Settings *settings;
    const Method *method;
    Cache *cache;       /* may be NULL */
    Prepared spare;     /* for whatever is not kept */
    bool has_no_factor; /* the method needs none, or none fits */
} Policy;

/* What the settings ask for, within what is allowed. */
Preparation preparation(const Policy *policy, Preparation allowed);

/* Prepares the model afresh, as the settings ask within what is allowed, and attaches it. It is kept in the
 * cache if there is one. */
void prepare(Policy *policy, Preparation allowed, Cache *cache, const Point *start, const Observer *observer);

/* With the run's task. */
void attempt(Run *run, MethodRun *method);
void attempt_from(Run *run, MethodRun *method, const Point *start);

void announce(const Run *run, const char *text);

#endif
