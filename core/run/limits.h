/* The iterations of one run, and what limits them. */
#ifndef CQP_CORE_RUN_LIMITS_H
#define CQP_CORE_RUN_LIMITS_H

#include "core/model/settings.h"

typedef struct {
    long iterations;       /* so far, of all stages */
    long max_iterations;   /* the user's, or SETTING_AUTOMATIC */
    long stage_end;        /* without the user's limit, the stage under way ends at this count */
    long patience_end;     /* looking harder at a close point ends at this count; 0 if there is none */
    double iteration_cost; /* of the stage under way; 0 if it is that of the factors */
    bool reached;          /* the user's limit has refused an iteration */
    bool stage_reached;    /* the stage's has */
} Limits;

static inline void limits_begin_stage(Limits *limits, long max_iterations)
{
    limits->stage_end = limits->iterations + max_iterations;
    limits->stage_reached = false;
    limits->iteration_cost = 0.0;
}

static inline bool limits_patience_is_over(const Limits *limits)
{
    return limits->patience_end > 0 && limits->iterations >= limits->patience_end;
}

static inline bool limits_allow_iteration(Limits *limits)
{
    if (limits->max_iterations == SETTING_AUTOMATIC)
        limits->stage_reached = limits->iterations >= limits->stage_end;
    else
        limits->reached = limits->iterations >= limits->max_iterations;
    return !limits->reached && !limits->stage_reached;
}

/* The user's limit for a run within this one. */
static inline long limits_remaining(const Limits *limits)
{
    return limits->max_iterations == SETTING_AUTOMATIC ? SETTING_AUTOMATIC
                                                       : limits->max_iterations - limits->iterations;
}

/* Counts the iterations of such a run, against the user's limit and not the stage's. */
static inline void limits_add_inner(Limits *limits, const Limits *inner)
{
    limits->iterations += inner->iterations;
    limits->stage_end += inner->iterations;
    limits->reached |= inner->reached;
}

#endif
