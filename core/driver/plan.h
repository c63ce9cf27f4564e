/* What is tried, and in which order: all that `auto` chooses, and every retry and fallback. */
#ifndef CQP_CORE_DRIVER_PLAN_H
#define CQP_CORE_DRIVER_PLAN_H

#include "core/model/solution.h"
#include "core/run/counter.h"
#include "core/run/task.h"

/* All that the plan knows of a solve, beside its settings. */
typedef struct {
    long rows, columns, q_entries;
    bool linear, convex;
    bool has_start, has_basis;
    bool is_resolve; /* the solver has solved a problem like this before */
    bool only_nearly_convex;
} Features;

typedef enum {
    DO_CHECK_START,
    DO_WARM_START,
    DO_NAMED_METHOD,
    DO_SIMPLEX,
    DO_DENSE, /* the dual active-set method */
    DO_PDHG,
    DO_HYBRID, /* pc, and arcs for a degenerate end */
    DO_PC,
    DO_FAR_ARC,
    DO_LOCAL_SEARCH,
    DO_MULTISTART,
    DO_POLISH,
    DO_POLISH_X,
    DO_CERTIFICATE,
    DO_SETTLE,
    DO_CROSSOVER,
    DO_QP_CROSSOVER,
    DO_WORKING_SET,
    DO_RANGES,
} Action;

/* The form of the model that a step works on, as far as the settings allow presolve and scaling. */
typedef enum {
    ON_MODEL,     /* as it is; the simplex method scales it for itself */
    ON_PRESOLVED, /* presolved and scaled, with large penalties shrunk */
    ON_WHOLE,     /* only scaled */
    ON_PLAIN,     /* presolved and scaled */
    ON_EXTENDED,  /* only scaled, with factors in extended precision */
    ON_UNREDUCED, /* ON_PRESOLVED where there is no presolve; no plan names it */
    MODEL_FORMS
} ModelForm;

typedef enum {
    FROM_SCRATCH,
    FROM_START,    /* the user's, or the last solve's */
    FROM_BASIS,    /* likewise */
    FROM_BEST,     /* the best point of the steps before on this form, or else the start */
    FROM_SOLUTION, /* that has been claimed */
} Origin;

/* A step is passed over unless this holds. Up to IF_ALL_STALLED, each also means that nothing is claimed yet.
 */
typedef enum {
    IF_UNSOLVED,
    IF_FEW_ROWS, /* these two after presolve */
    IF_LARGE,
    IF_EXPENSIVE_FACTOR, /* beside the steps of pdhg */
    IF_HAS_POINT,        /* from the steps before on this form */
    IF_PAUSED,           /* the interior-point method has, near a solution */
    IF_HAS_PAUSED,       /* at any time */
    IF_NEAR,             /* the best point nearly meets the tolerance */
    IF_STALLED,          /* the last method stopped short of its own limit on iterations */
    IF_STALLED_PRESOLVED,
    IF_NO_ROOM, /* for a factor; no other step that factors follows then */
    IF_ALL_STALLED,
    IF_ANY,
    IF_X_UNCERTAIN,
    IF_NO_VERTEX,       /* or for a QP, no exact active set */
    IF_NO_CHEAP_VERTEX, /* the same, after some more iterations, and with room for a factor */
    IF_VERTEX,
} Condition;

typedef struct {
    Action action;
    ModelForm form;
    Origin from;
    Condition when;
    Budget budget;
    LimitRule limits;
    bool may_pause;   /* for the crossover that follows */
    bool is_fallback; /* the first methods have given up */
    bool is_optional; /* nobody asked for it, so it may run out of memory */
    const char *note; /* for the log, as it begins; may be NULL */
} PlanStep;

typedef struct {
    char refusal[MESSAGE_SIZE]; /* why there is no plan; else empty */
    PlanStep steps[MAX_PLAN_STEPS];
    int count;
} Plan;

/* Up to the first size, `auto` ends an LP at a vertex whatever it costs. From the second on, it gives the
 * simplex method a short trial; and up to the count of rows, a long one, without presolve if it has few
 * columns too. */
enum {
    PLAN_SMALL = 1000,
    PLAN_LARGE = 20000,
    PLAN_FEW_ROWS = 50,
    PLAN_FEW_COLUMNS = 200
};

/* A pure function. It does not read the limit on iterations. */
Plan plan_make(const Features *features, const Settings *settings);

#endif
