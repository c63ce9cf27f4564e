/* The iteration that all interior-point methods share: measure, stop or factor, log, step. */
#ifndef CQP_CORE_METHODS_IPM_LOOP_H
#define CQP_CORE_METHODS_IPM_LOOP_H

#include "core/methods/ipm/proximal.h"
#include "core/methods/ipm/slack_form.h"
#include "core/methods/ipm/stall.h"

/* All that is needed to go on from an iterate. */
typedef struct IpmPause {
    Proximal proximal;
    double at[];
} IpmPause;

/* The state of a method, which may not move. Each member has one file that writes to it. */
typedef struct {
    const Task *task;
    bool published; /* the method then works on the slack form, and not on the task's problem */
    SlackForm form;
    Iterate iterate;
    Newton newton;
    Unreduced unreduced; /* for --kkt unreduced */
    Proximal proximal;
    StallWatch watch;
    Step step;         /* a method sets its direction, and the loop the rest */
    int near_iterates; /* so far below the method's pause_error */
    IpmPause *pause;   /* once it has paused; the caller frees it */
    Arena arena;
} Ipm;

/* What a method proposes at an iterate. */
typedef struct {
    Lengths lengths, alpha; /* see Step */
    double target;          /* for the mean complementarity */
    bool accurate;          /* false if the factors gave no accurate direction */
} Proposal;

typedef struct {
    const char *name;
    long max_iterations;
    void *context;
    /* Called with fresh factors, and with at least one pair. */
    Proposal (*propose)(void *context, Newton *newton, Variables *direction);
    /* The target where it is known without a solve; may be NULL. */
    double (*target)(const Progress *progress);
    /* May be NULL. Called at each iterate but the first, before the stopping test; true leaves the loop. */
    bool (*leave)(void *context, const Ipm *ipm);
    /* May be NULL. Called at an optimal iterate; true asks for a better one. */
    bool (*wants_more)(void *context, const Ipm *ipm);
    int pause_delay;          /* iterates below pause_error that go by */
    double pause_error;       /* below it, the loop pauses: the iterate becomes the best point, unverified */
    bool weighs_free_columns; /* see newton_factor */
} IpmMethod;

/* Begins the method's stage, at `point`, or by the rule if that is NULL. START_RULE_AFFINE goes on from
 * either. Call ipm_free also after an error.
 */
Error ipm_begin(Ipm *ipm, const Task *task, const IpmMethod *method, const Point *point, StartRule rule);
void ipm_free(Ipm *ipm);

/* As ipm_begin, from a pause on the same problem. */
Error ipm_resume(Ipm *ipm, const Task *task, const IpmMethod *method, const IpmPause *pause);

/* Begins the stage of a method that goes on from another's iterate. */
void ipm_hand_over(Ipm *ipm, const IpmMethod *method);

/* Iterates until the run is over, the method stalls or pauses, or it asks to leave. Only a pause and the
 * unreduced system allocate. */
Error ipm_iterate(Ipm *ipm, const IpmMethod *method);

#endif
